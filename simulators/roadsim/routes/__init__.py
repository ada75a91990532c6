"""A routing server for OGC API - Routes."""
