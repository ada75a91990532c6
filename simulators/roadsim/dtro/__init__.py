"""The D-TRO service, its reference clients and sample orders."""
