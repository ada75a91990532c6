"""Judging a client: running it at a simulator, watching it and provoking it."""
