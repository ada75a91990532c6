"""Believable mistakes of a UDAP platform, and legal oddities."""

from itertools import chain

from roadsim.runtime.deviations import Deviations
from roadsim.runtime.faults import HTTP_FAULTS
from roadsim.udap.faults import access, administration, conversion, routing, sessions, stream, timers, variations

_MODULES = (sessions, stream, routing, timers, administration, access, conversion)
DEVIATIONS = Deviations(chain(*(module.FAULTS for module in _MODULES), variations.VARIATIONS, HTTP_FAULTS))
