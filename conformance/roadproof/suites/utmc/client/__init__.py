"""The suite that judges a UTMC requester."""
