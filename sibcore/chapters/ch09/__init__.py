"""Chapter 9: the subgradient method."""
