"""Chapter 4: existence, and how it fails."""
