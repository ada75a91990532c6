"""Records real traffic, judges it offline, and plays it again."""
