"""Chapter 3: subdifferentials and normal cones."""
