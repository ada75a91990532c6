"""The suite that judges a UDAP client."""
