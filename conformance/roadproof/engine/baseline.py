"""Known failures. They still run, and decide the gate but never the verdict."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from datetime import date, datetime
from pathlib import Path
from typing import Any

import tomli_w

from roadproof.engine.redaction import printable
from roadproof.engine.results import Result
from roadwire.errors import InputError, suggestion
from roadwire.files import read_toml, write_whole

FORMAT = 1


@dataclass(frozen=True)
class Known:
    id: str
    reason: str
    expires: date | None = None
    """The last day on which the entry holds."""


def load_baseline(path: Path) -> dict[str, Known]:
    document = read_toml(path)
    _only_keys(document, ("format", "known"), path)
    if document.get("format") != FORMAT:
        raise InputError(f"{path}: needs format = {FORMAT}, the baseline format that this Roadproof reads.")
    entries = document.get("known", [])
    if not isinstance(entries, list) or not all(isinstance(entry, dict) for entry in entries):
        raise InputError(f"{path}: write each known failure under its own [[known]].")
    baseline: dict[str, Known] = {}
    for number, entry in enumerate(entries, start=1):
        _only_keys(entry, ("id", "reason", "expires"), path)
        for key in ("id", "reason"):
            if not isinstance(entry.get(key), str) or not entry[key].strip():
                raise InputError(f"{path}: entry {number} needs {key}, as text in quotes.")
        if entry["id"] in baseline:
            raise InputError(f"{path}: {entry['id']} is listed twice. Remove one.")
        baseline[entry["id"]] = Known(entry["id"], entry["reason"], _day(entry.get("expires"), number, path))
    return baseline


def _only_keys(table: Mapping[str, Any], known: tuple[str, ...], path: Path) -> None:
    for name in table:
        if name not in known:
            raise InputError(f"{path}: there is no key {name}. {suggestion(name, known)}")


def _day(value: Any, number: int, path: Path) -> date | None:
    if isinstance(value, datetime):
        return value.date()
    try:
        return value if value is None or isinstance(value, date) else date.fromisoformat(value)
    except (TypeError, ValueError):
        raise InputError(f"{path}: entry {number} must give expires as a date, such as 2030-01-31.") from None


def write_baseline(path: Path, result: Result, earlier: Mapping[str, Known]) -> None:
    """Lists what fails now, and what that hides. Earlier entries stay as written unless they now pass."""
    judged = {each.id: each for run in result.runs for each in run.requirements if each.verdict != "not-tested"}
    entries = {name: known for name, known in earlier.items() if name not in judged or judged[name].verdict == "fail"}
    for name, each in judged.items():
        if each.verdict == "fail":
            entries.setdefault(name, Known(name, f"Observed {each.findings[0].observed}"))
    for each in (each for run in result.runs for each in run.requirements):
        if each.is_must and each.gap == "blocked":
            entries.setdefault(each.id, Known(each.id, f"Not tested. {each.reason}"))
    tables = ({key: value for key, value in vars(known).items() if value} for known in entries.values())
    write_whole(path, f"format = {FORMAT}\n" + "".join(f"\n[[known]]\n{tomli_w.dumps(table)}" for table in tables))


def apply_baseline(result: Result, baseline: Mapping[str, Known], today: date) -> Result:
    reasons = tuple(printable(reason) for reason in _objections(result, baseline, today))
    failing = {each.id for run in result.runs for each in run.having("fail")}
    known = {name: printable(entry.reason) for name, entry in baseline.items() if name in failing}
    return replace(result, gate="fail" if reasons else "pass", gate_reasons=reasons, known_failures=known)


def _objections(result: Result, baseline: Mapping[str, Known], today: date) -> Iterator[str]:
    results = {each.id: each for run in result.runs for each in run.requirements}
    for run in result.runs:
        if run.cause:
            yield f"{run.standard} was not judged in full. {run.cause}"
            continue
        # A known failure can hide another requirement. That gap has to be accepted by name too.
        for each in run.requirements:
            if each.is_must and each.gap == "blocked" and each.id not in baseline:
                yield f"{each.id} could not be tested, and is not in the baseline."
    for name, each in results.items():
        if each.verdict == "fail" and name not in baseline:
            yield f"{name} is a new failure."
    for name, known in baseline.items():
        if name not in results:
            yield f"{name} is in the baseline, but is no requirement of this run."
        elif known.expires and known.expires < today:
            yield f"{name}: its entry expired on {known.expires}."
        elif results[name].verdict in ("pass", "warn", "not-applicable"):
            yield f"{name} no longer fails. Remove its entry."
