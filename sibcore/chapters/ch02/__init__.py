"""Chapter 2: norms, distance functions and projections."""
