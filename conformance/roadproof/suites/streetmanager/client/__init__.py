"""The suite that judges a system which uses Street Manager."""
