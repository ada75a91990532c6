"""Believable mistakes of a UTMC implementer, and legal oddities."""

from roadsim.runtime.deviations import Deviations
from roadsim.runtime.faults import HTTP_FAULTS
from roadsim.utmc.faults import security, status, triggers, variations

DEVIATIONS = Deviations([*status.FAULTS, *triggers.FAULTS, *security.FAULTS, *variations.VARIATIONS, *HTTP_FAULTS])
