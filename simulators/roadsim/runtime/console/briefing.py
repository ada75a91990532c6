"""What the console cannot know by itself, and whoever starts a simulator hands in."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal, Protocol

from roadsim.runtime.capture import Answered, Passed


@dataclass(frozen=True)
class Finding:
    requirement: str
    side: str
    verdict: Literal["fail", "warn"]
    clause: str
    summary: str
    message: str
    expected: str
    observed: str
    entry: int | None
    """The exchange's number in the journal. None for a stream."""


class Judge(Protocol):
    """Hears an unbroken stretch of traffic in order, off the simulator's thread."""

    def take(self, item: Answered | Passed) -> Sequence[Finding]: ...

    def take_stock(self, now: float) -> Sequence[Finding]:
        """Judges what it has put off, having heard everything until now."""


@dataclass(frozen=True)
class Briefing:
    name: str = ""
    title: str = "Roadproof"
    key_help: Mapping[str, str] = field(default_factory=dict)
    judge: Callable[[Mapping[str, Any]], Judge] | None = None
    """Makes one for this target. It is called only once findings are asked for, so it may load what it likes."""
