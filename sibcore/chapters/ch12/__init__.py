"""Chapter 12: siting a facility."""
