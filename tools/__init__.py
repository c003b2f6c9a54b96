"""Builders for the course's notebooks, book and other forms. Not part of the package."""
