"""Counts the checks on a document or a stream of any length, and keeps the first of those that did not hold."""

from collections import Counter
from collections.abc import Iterable

from roadproof.engine.checks import Check, Outcome
from roadproof.engine.figures import Figure
from roadproof.engine.results import Place

MAX_KEPT = 200
"""For one requirement and outcome."""


class Tally:
    def __init__(self, prefix: str = "") -> None:
        """One rule serves several sides, so it names a requirement without the side's `prefix`."""
        self.held: Counter[str] = Counter()
        self.broken: Counter[str] = Counter()
        self.checks: list[Check] = []
        self.figures: list[Figure] = []
        self._prefix = prefix
        self._kept: Counter[tuple[str, Outcome]] = Counter()

    def hold(self, name: str) -> None:
        self.held[self._prefix + name] += 1

    def fail(self, name: str, expected: str, observed: str, place: Place | None = None, message: str = "") -> None:
        self.add([Check(name, "broken", message, expected, observed, place)])

    def warn(self, name: str, expected: str, observed: str, place: Place | None = None, message: str = "") -> None:
        self.add([Check(name, "caution", message, expected, observed, place)])

    def expect(self, name: str, holds: object, expected: str, observed: str, place: Place | None = None) -> None:
        self.hold(name) if holds else self.fail(name, expected, observed, place)

    def excuse(self, names: Iterable[str], outcome: Outcome, reason: str) -> None:
        """Says why these were not judged. It passes over those that were."""
        self.add(Check(name, outcome, reason) for name in names if not self.has_judged(name))

    def has_judged(self, name: str) -> bool:
        whole = self._prefix + name
        return bool(self.held[whole]) or any(kept == whole for kept, _ in self._kept)

    def add(self, checks: Iterable[Check]) -> None:
        for check in checks:
            name = self._prefix + check.requirement
            if check.outcome == "held":
                self.held[name] += 1
                continue
            self.broken[name] += check.outcome in ("broken", "caution")
            self._kept[name, check.outcome] += 1
            if self._kept[name, check.outcome] <= MAX_KEPT:
                self.checks.append(
                    Check(name, check.outcome, check.message, check.expected, check.observed, check.place)
                )

    def of(self, requirement: str) -> list[Check]:
        return [check for check in self.checks if check.requirement == requirement]
