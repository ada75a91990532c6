"""The Street Manager interface, as its simulator and its suites both need it."""
