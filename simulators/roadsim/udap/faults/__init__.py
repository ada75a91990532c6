"""Believable mistakes of a UDAP platform."""

from roadsim.runtime.deviations import Deviations
from roadsim.udap.faults import access, administration, conversion, routing, sessions, stream, timers

FAULTS = Deviations(
    fault
    for module in (sessions, stream, routing, timers, administration, access, conversion)
    for fault in module.FAULTS
)
