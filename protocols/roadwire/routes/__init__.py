"""OGC API - Routes: the names that its editions give to things."""
