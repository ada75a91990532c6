"""V-Log, the ASCII log and stream of a Dutch traffic light controller."""
