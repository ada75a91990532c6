"""The steps of the server suite. Each module has its `STEPS`, and is found by being here."""
