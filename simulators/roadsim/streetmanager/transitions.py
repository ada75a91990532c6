"""The life of a permit, as a table. What no row allows is refused."""

from dataclasses import dataclass

UNDECIDED = "closed_undecided"
"""Stands for a closed permit that still awaits its decision."""
_AWAITING = "submitted under_assessment"
_OPEN = f"{_AWAITING} permit_modification_request"
_ANY = "planned immediate paa"
_PERMITS = "planned immediate"
_LIVE = "planned in_progress"


@dataclass(frozen=True)
class Move:
    action: str
    kinds: str
    permit_is: str
    works_are: str
    permit_becomes: str | None = None
    works_become: str | None = None
    setting: str | None = None
    """Where the sources disagree: the setting that must be on."""

    def fits(self, action: str, kind: str, permit: str, works: str) -> bool:
        lists = ((kind, self.kinds), (permit, self.permit_is), (works, self.works_are))
        return action == self.action and all(value in allowed.split() for value, allowed in lists)


MOVES = (
    Move("marked as under assessment", _ANY, "submitted", _LIVE, "under_assessment"),
    Move("granted", _ANY, _OPEN, _LIVE, "granted"),
    Move("granted", _PERMITS, UNDECIDED, "completed"),
    Move("refused", _ANY, _OPEN, _LIVE, "refused"),
    Move("refused", _PERMITS, UNDECIDED, "completed"),
    Move("deemed", _ANY, _AWAITING, _LIVE, "granted"),
    Move("sent back for modification", _PERMITS, _AWAITING, _LIVE, "permit_modification_request"),
    Move("revoked", _ANY, "granted", _LIVE, "revoked"),
    Move("cancelled", "planned paa", f"{_OPEN} granted revoked", "planned", "cancelled", "cancelled"),
    Move("cancelled", "planned paa", "refused", "planned", "cancelled", "cancelled", "refused_can_be_cancelled"),
    Move("cancelled", "immediate", f"{_OPEN} granted refused", "in_progress", "cancelled", "cancelled"),
    Move("started", "planned", f"{_AWAITING} granted", "planned", None, "in_progress"),
    Move("started", "planned", "permit_modification_request", "planned", None, "in_progress", "start_during_changes"),
    Move("returned to planned", "planned", f"{_OPEN} granted refused", "in_progress", None, "planned"),
    Move("stopped", _PERMITS, f"{_OPEN} granted refused revoked", "in_progress", "closed", "completed"),
    Move("returned to progress", _PERMITS, f"closed {UNDECIDED}", "completed", None, "in_progress"),
    Move("followed by another", "paa", f"{_AWAITING} granted", "planned", "progressed"),
    Move("followed by another", _ANY, f"closed {UNDECIDED} cancelled refused", "planned completed cancelled"),
    Move("followed by another", _ANY, "revoked", "planned", setting="revoked_can_be_followed"),
    Move("changed", _PERMITS, f"{_AWAITING} granted", _LIVE),
    Move("changed", _PERMITS, "permit_modification_request", _LIVE, "submitted"),
    Move("changed", _PERMITS, "revoked", "in_progress"),
    Move("changed by the authority", _PERMITS, "granted", _LIVE),
    Move("given other traffic management", _PERMITS, f"{_OPEN} granted refused revoked", "in_progress"),
    Move("corrected for excavation", _PERMITS, f"{_OPEN} granted refused revoked", "in_progress"),
    Move("corrected for excavation", _PERMITS, f"closed {UNDECIDED}", "completed"),
)
