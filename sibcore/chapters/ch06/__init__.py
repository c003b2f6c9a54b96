"""Chapter 6: optimality and certificates."""
