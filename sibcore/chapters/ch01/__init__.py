"""Chapter 1: the problem."""
