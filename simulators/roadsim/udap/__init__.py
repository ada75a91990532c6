"""A UDAP broker: its REST API and its streaming service."""
