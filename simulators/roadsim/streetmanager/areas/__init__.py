"""One module for each part of the service. docs/streetmanager-areas.md says how to add one."""
