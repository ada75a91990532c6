"""Routing on a road network. Import from the modules: only `model` is free of heavy libraries."""
