"""D-TRO orders: their schemas and rules, which the validator and the simulator share."""
