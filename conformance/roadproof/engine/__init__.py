"""Runs scenarios at a target and turns what it sees into verdicts. It names no standard."""
