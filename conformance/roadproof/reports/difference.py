"""Compares two results."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal

from roadproof.engine.results import RequirementResult, Result, Run
from roadproof.reports import wording

Kind = Literal["new failure", "lost coverage", "new warning", "mended", "new coverage"]
KINDS: tuple[Kind, ...] = ("new failure", "lost coverage", "new warning", "mended", "new coverage")
REGRESSIONS = KINDS[:2]
_SEVERITY = {"pass": 0, "warn": 1, "fail": 2}
"""Of the verdicts that mean that something was judged."""


@dataclass(frozen=True)
class Change:
    kind: Kind
    run: str
    requirement: str
    before: str
    after: str
    detail: str


def changes(old: Result, new: Result) -> list[Change]:
    """The worst first."""
    by_edition = any(len(_runs(each, False)) < len(each.runs) for each in (old, new))
    before, after = _runs(old, by_edition), _runs(new, by_edition)
    found = [change for name in before | after for change in _changes(name, before.get(name), after.get(name))]
    return sorted(found, key=lambda change: KINDS.index(change.kind))


def _runs(result: Result, by_edition: bool) -> dict[str, Run]:
    """A product that moves to another edition is still the same product."""
    return {" ".join(filter(None, (r.standard, r.edition * by_edition, r.role or r.side))): r for r in result.runs}


def _changes(name: str, old: Run | None, new: Run | None) -> Iterator[Change]:
    before, after = ({each.id: each for each in run.requirements} if run else {} for run in (old, new))
    for requirement in before | after:
        was, now = before.get(requirement), after.get(requirement)
        if kind := _kind(was, now):
            words = [each.verdict if each else "absent" for each in (was, now)]
            yield Change(kind, name, requirement, words[0], words[1], _detail(now, new))


def _kind(was: RequirementResult | None, now: RequirementResult | None) -> Kind | None:
    before, after = (_SEVERITY.get(each.verdict) if each else None for each in (was, now))
    if before == after:
        return None
    if after is None:
        return "lost coverage"
    if after > (before or 0):
        return "new failure" if after == _SEVERITY["fail"] else "new warning"
    return "new coverage" if before is None else "mended"


def _detail(now: RequirementResult | None, run: Run | None) -> str:
    if now is None:
        return "The new run does not have it." if run else "The new report has no such run."
    if now.findings:
        return wording.placed_line(now.findings[0])
    return (run.cause if run and now.gap == "blocked" else None) or now.reason or ""
