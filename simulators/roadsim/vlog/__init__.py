"""A traffic light controller that streams V-Log."""
