"""What every simulator shares: clock, HTTP, faults, journal and control API."""
