"""Divides a job's scenarios among shards or workers."""

from collections.abc import Sequence
from dataclasses import dataclass

from roadproof.engine.cases import Case

INDEPENDENT = "independent"
"""The tag of a scenario that neither disturbs another at the same target, nor is disturbed by one."""
TOGETHER = "together"
"""The tag of scenarios that build on what the others of that tag saw, and so are never parted."""


@dataclass(frozen=True)
class Share:
    number: int
    """From 1."""
    count: int
    has_own_target: bool = False

    def of(self, cases: Sequence[Case]) -> list[Case]:
        """The same on every machine. Scenarios that cannot be parted go to the first share."""

        def is_bound(case: Case) -> bool:
            return TOGETHER in case.tags or not (self.has_own_target or INDEPENDENT in case.tags)

        loads, own = [sum(map(is_bound, cases)), *[0] * (self.count - 1)], []
        for case in cases:
            index = 0 if is_bound(case) else loads.index(min(loads))
            loads[index] += not is_bound(case)
            if index == self.number - 1:
                own.append(case)
        return own
