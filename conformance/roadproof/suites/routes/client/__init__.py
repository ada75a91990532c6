"""The suite that judges a client of OGC API - Routes."""
