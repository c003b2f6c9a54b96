"""Chapter 8: few targets decide."""
