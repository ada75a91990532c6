"""Reference simulators: a shared runtime, and one package for each standard."""
