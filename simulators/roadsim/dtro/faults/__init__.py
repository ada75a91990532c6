"""Believable mistakes of a D-TRO service, and its legal oddities."""

from roadsim.dtro.faults import access, finding, publishing, reading, variations
from roadsim.dtro.faults.means import DEVIATIONS

__all__ = ["DEVIATIONS", "access", "finding", "publishing", "reading", "variations"]
