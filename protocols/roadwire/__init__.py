"""Loaders for the specs, and codecs that do no I/O."""
