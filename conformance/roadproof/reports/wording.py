"""The phrases that all views share."""

from collections import defaultdict
from urllib.parse import urlsplit

from roadproof.engine.results import Finding, RequirementResult, Result, Run

VERDICTS = {"conforms": "Conforms", "does-not-conform": "Does not conform", "inconclusive": "Inconclusive"}
OUTCOMES = {
    "fail": "failed",
    "warn": "warned",
    "not-tested": "not tested",
    "pass": "passed",
    "not-applicable": "not applicable",
}


def plural(count: int, noun: str) -> str:
    return f"{count} {noun}{'' if count == 1 else 's'}"


def verdict_line(whole: Result | Run) -> str:
    if whole.verdict == "conforms" and whole.left_out:
        return f"Conforms in part: {plural(whole.left_out, 'mandatory requirement')} left out"
    return VERDICTS[whole.verdict]


def counts_line(run: Run) -> str:
    counts = run.counts
    return ", ".join(f"{counts[verdict]} {words}" for verdict, words in OUTCOMES.items() if counts[verdict])


def coverage_line(run: Run) -> str:
    covered = len(run.operations) - len(run.uncovered)
    return f"{covered} of {plural(len(run.operations), 'operation')} gave a successful, schema-valid reply"


def subject(run: Run) -> str:
    if not run.simulated:
        return run.target
    return f"the bundled {'client' if run.role else 'simulator'}" + (
        f" with {', '.join(run.faults)}" if run.faults else ""
    )


def scope_line(run: Run) -> str:
    if run.side == "document" or run.recorded:
        return f"{heading(run)}, {run.target}"
    return f"{heading(run)}, {subject(run)} as {run.role}" if run.role else f"{heading(run)} at {subject(run)}"


def heading(run: Run) -> str:
    return f"{run.title} {run.edition}"


def request_line(finding: Finding) -> str | None:
    if finding.exchange is None:
        return None
    parts = urlsplit(finding.exchange.url)
    return f"{finding.exchange.method} {parts.path}{'?' if parts.query else ''}{parts.query}"


def place_line(finding: Finding) -> str | None:
    if (place := finding.place) is None:
        return None
    position = ":".join(str(each) for each in (place.file, place.line, place.column) if each is not None)
    return f"{position} {place.path}" if place.path else position


def placed_line(finding: Finding) -> str:
    return f"{place_line(finding) or finding.scenario}: expected {finding.expected}, observed {finding.observed}"


def untested_by_reason(run: Run) -> dict[str, list[RequirementResult]]:
    """Leaves out what no run could test."""
    groups = defaultdict(list)
    for result in run.having("not-tested"):
        if result.gap != "unobservable":
            groups[result.reason or ""].append(result)
    return groups


def gate_line(result: Result) -> str | None:
    if result.gate is None:
        return None
    if result.gate == "fail" and not result.known_failures and any(run.recorded for run in result.runs):
        return "Gate: fail"
    return f"Gate: {result.gate}, with {plural(len(result.known_failures), 'known failure')}"
