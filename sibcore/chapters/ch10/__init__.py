"""Chapter 10: three norms, three experiments."""
