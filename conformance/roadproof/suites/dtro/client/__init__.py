"""The suite that judges a D-TRO consumer or publisher."""
