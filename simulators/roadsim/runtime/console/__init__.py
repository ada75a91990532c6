"""The page at /_sim/. The runtime imports only `briefing` before somebody opens it."""
