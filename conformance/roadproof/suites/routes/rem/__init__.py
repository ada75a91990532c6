"""The rules of the Route Exchange Model, for a server's replies and for files alike."""
