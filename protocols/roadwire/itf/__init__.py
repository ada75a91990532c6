"""ITF topology files, and the conversion of a topology and its V-Log to MAP and SPAT."""
