"""Converts the files that users hand us."""
