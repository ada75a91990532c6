"""Simulators in your own tests. It needs no pytest; the fixtures are in `roadproof.testing.fixtures`."""

from roadproof.testing.handles import Clock, Faults, Journal
from roadproof.testing.running import RunningSimulator, simulator
from roadsim.runtime.console.briefing import Finding
from roadsim.runtime.simulator import NotFoundError
from roadwire.errors import InputError

__all__ = ["Clock", "Faults", "Finding", "InputError", "Journal", "NotFoundError", "RunningSimulator", "simulator"]
