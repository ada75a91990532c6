"""The UTMC implementer."""
