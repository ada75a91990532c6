"""MAPEM and SPATEM in UPER."""
