"""Believable mistakes of a routing server, and legal oddities."""

from roadsim.routes.faults import common, computing, stored, variations
from roadsim.routes.faults.model import spoiling
from roadsim.runtime.deviations import Deviations
from roadsim.runtime.faults import HTTP_FAULTS

DEVIATIONS = Deviations(
    [*common.FAULTS, *computing.FAULTS, *stored.FAULTS, *spoiling("routes.rem."), *variations.VARIATIONS, *HTTP_FAULTS]
)
