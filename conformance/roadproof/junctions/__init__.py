"""Rules and drawings for MAP and SPAT, which the udap and the vlog suites share."""
