"""Invented MAPs and SPATs, for the udap reference client and the vlog specimens."""
