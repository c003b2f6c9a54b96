"""Chapter 5: uniqueness, and how it fails."""
