"""What rules and steps say about a requirement, and the ways in which a scenario ends early."""

from dataclasses import dataclass
from typing import Literal

from roadproof.engine.results import Place

LATE = "The harness itself"
"""How every reason starts that owns up to our own timing."""
UNREPEATED = "A POST is not safe to repeat."

Outcome = Literal["held", "broken", "caution", "blocked", "left-out", "not-applicable"]
"""A caution only warns, even on a `must`: the standard can be read so that the behaviour is legal."""


@dataclass(frozen=True)
class Check:
    requirement: str
    outcome: Outcome
    message: str = ""
    expected: str = ""
    observed: str = ""
    place: Place | None = None


def check(requirement: str, holds: object, *, expected: str, observed: str, message: str = "") -> Check:
    return Check(requirement, "held") if holds else Check(requirement, "broken", message, expected, observed)


class ScenarioEnd(Exception):
    """Ends the scenario. The text is the reason."""

    outcome: Outcome


class Broken(ScenarioEnd):
    """An expectation failed, and is already recorded."""

    outcome = "broken"


class Blocked(ScenarioEnd):
    """The scenario cannot judge, through no choice of the user's."""

    outcome = "blocked"


class Late(Blocked):
    """The harness missed its own timing, so the scenario starts again."""


class LeftOut(ScenarioEnd):
    """The user chose not to test this."""

    outcome = "left-out"


class NotApplicable(ScenarioEnd):
    """The requirement does not concern this target."""

    outcome = "not-applicable"


class Halt(Blocked):
    """No later scenario could judge either, so the run stops with this one cause."""
