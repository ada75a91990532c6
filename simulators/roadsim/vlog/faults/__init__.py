"""Believable mistakes of a controller, and legal oddities."""

from roadsim.runtime.deviations import Deviations
from roadsim.vlog.faults import stream, variations

DEVIATIONS = Deviations([*stream.FAULTS, *variations.VARIATIONS])
