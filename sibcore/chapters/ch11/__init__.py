"""Chapter 11: faster methods."""
