"""The page at /_sim/. Only `briefing` is imported before somebody opens it."""
