"""The Street Manager service. Each module of areas/ serves some operations, and is found by being there."""
