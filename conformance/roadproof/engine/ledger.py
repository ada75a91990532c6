"""Turns a job's events into verdicts. Only recorded evidence can make a pass."""

import platform
from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import replace
from datetime import UTC, datetime
from functools import cache
from importlib.metadata import version

from roadproof.engine.cases import Case, FeatureError
from roadproof.engine.clients.subject import command_line
from roadproof.engine.figures import MAX_FIGURES
from roadproof.engine.jobs import Closed, Event, Job, Note, Opened, Played
from roadproof.engine.results import Finding, OperationResult, RequirementResult, Run, Verdict
from roadwire.catalogue import Requirement
from roadwire.times import format_time

MAX_FINDINGS = 5
MAX_DOCUMENT_FINDINGS = 1000
MAX_REPEATED_FILES = 8
STOPPED = "The run stopped before this was judged."
_EMPTY_SHARD = (
    "Nothing was tested, since this shard has no scenario. Those that could disturb each other stay in the first, "
    "unless --own-target says that each shard has a target to itself."
)
_TOOLS = ("roadproof", "pytest", "pytest-bdd", "schemathesis", "hypothesis", "openapi-core", "jsonschema", "httpx")


class Ledger:
    def __init__(self, job: Job) -> None:
        self.job = job
        self.played: list[Played] = []
        self.closed: Closed | None = None
        self.opened = Opened(job.target.url if job.target else "", {})
        self._started = datetime.now(UTC)
        self.is_abandoned = False
        try:
            self.cases = job.cases()
            self._elsewhere = {
                name for case in set(job.cases_of_all_shards()) - set(self.cases) for name in case.requirements
            }
        except FeatureError:
            # The worker's linter reports it.
            self.cases, self._elsewhere = [], set()

    def add(self, event: Event) -> None:
        if isinstance(event, Opened):
            self.opened = event
        elif isinstance(event, Played):
            self.played.append(event)
        elif isinstance(event, Closed):
            self.closed = _joined(self.closed, event) if self.closed else event

    def abandon(self, cause: str) -> None:
        """We broke off, so no verdict on the whole is safe."""
        self.is_abandoned = True
        self.closed = replace(self.closed or Closed((datetime.now(UTC) - self._started).total_seconds()), cause=cause)

    def run(self) -> Run:
        job, catalogue = self.job, self.job.standard.catalogue()
        closed = self.closed or Closed(cause=STOPPED)
        chosen = job.chosen()
        if not job.papers:
            # Pieces and shards come in any order, and the findings must not.
            order = {case.name: ("overlaps" in case.tags, index) for index, case in enumerate(self.cases)}
            self.played.sort(key=lambda played: order.get(played.case.name, (True, len(order))))
        results = tuple(self._judge(each, each.id in chosen) for each in job.requirements())
        if job.features:
            # A tester's run is about their scenarios, and whatever the rules saw in them.
            named = {name for case in job.all_cases() for name in case.requirements}
            results = tuple(each for each in results if each.id in named or each.verdict in ("pass", "warn", "fail"))
        cause = closed.cause or (_EMPTY_SHARD if job.shard and self._elsewhere and not self.cases else _cause(results))
        verdict: Verdict = "inconclusive" if cause else "conforms"
        if any(result.verdict == "fail" for result in results) and not self.is_abandoned:
            verdict, cause = "does-not-conform", closed.cause
        applied = {name for result in results for name in result.errata}
        return Run(
            standard=job.standard.name,
            title=job.standard.title,
            edition=job.edition,
            side=job.side,
            role=job.client.role if job.client else None,
            verdict=verdict,
            target=self.opened.url,
            seed=job.seed,
            versions=_versions(),
            started=format_time(self._started),
            seconds=round(closed.seconds, 2),
            requirements=results,
            left_out=sum(result.is_must and result.gap == "left-out" for result in results),
            cause=cause,
            simulated=job.client.is_bundled if job.client else not (job.target or job.source or job.papers),
            recorded=bool(job.papers) and job.side != "document",
            faults=job.faults,
            read_only=job.read_only,
            scenarios=sum("skipped" not in played.steps for played in self.played),
            exchanges=closed.exchanges,
            notices=closed.notices,
            errata=tuple(erratum for erratum in catalogue.errata if erratum.id in applied),
            figures=tuple({each.title: each for played in self.played for each in played.figures}.values())[
                :MAX_FIGURES
            ],
            operations=self._operations(),
        )

    def _operations(self) -> tuple[OperationResult, ...]:
        valid, invalid = Counter[str](), Counter[str]()
        for played in self.played:
            valid.update(played.valid_replies)
            invalid.update(played.invalid_replies)
        routes = sorted(self.opened.operations.items(), key=lambda each: each[1].split()[::-1])
        return tuple(OperationResult(name, route, valid[name], invalid[name]) for name, route in routes)

    def _judge(self, requirement: Requirement, is_chosen: bool) -> RequirementResult:
        name = requirement.id
        result = RequirementResult(
            name, requirement.clause, requirement.level, requirement.basis, requirement.summary, "not-tested"
        )
        if requirement.unobservable:
            return replace(result, gap="unobservable", reason=requirement.unobservable)
        if not is_chosen:
            return replace(result, gap="left-out", reason="Not chosen by --only.")
        notes: dict[str, list[tuple[Case, Note]]] = defaultdict(list)
        for played in self.played:
            for note in played.notes:
                if note.check.requirement == name:
                    notes[note.check.outcome].append((played.case, note))
        own = [case for case in self.cases if name in case.requirements]
        result = replace(
            result,
            checks_held=sum(played.held[name] for played in self.played),
            checks_broken=sum(played.broken[name] for played in self.played),
            scenarios=tuple(case.name for case in own),
            findings=self._findings(requirement, notes["broken"] + notes["caution"]),
        )
        reasons = {outcome: found[0][1].check.message for outcome, found in notes.items() if found}
        if {case.name for case in own} - {played.case.name for played in self.played}:
            reasons.setdefault("blocked", STOPPED)
        elif name in self._elsewhere or (self.job.shard and not (result.checks_held or reasons)):
            reasons.setdefault("left-out", "It needs the other shards.")
        elif not own and not self.job.features:
            reasons.setdefault("blocked", STOPPED)
        result = self._settle(result, reasons)
        if result.verdict in ("pass", "fail", "warn"):
            return replace(result, errata=tuple(each.id for each in self.job.standard.catalogue().errata_of(name)))
        return result

    def _settle(self, result: RequirementResult, reasons: dict[str, str]) -> RequirementResult:
        if any(finding.severity == "fail" for finding in result.findings):
            return replace(result, verdict="fail")
        # A caution on a `must` does not stand in for a scenario that could not run.
        if result.findings and not (result.is_must and "blocked" in reasons):
            return replace(result, verdict="warn")
        if "blocked" in reasons:
            return replace(result, gap="blocked", reason=reasons["blocked"])
        if "left-out" in reasons:
            return replace(result, gap="left-out", reason=reasons["left-out"])
        if result.checks_held:
            return replace(result, verdict="pass")
        if reason := reasons.get("not-applicable") or self.opened.conditional.get(result.id):
            return replace(result, verdict="not-applicable", reason=reason)
        return replace(result, gap="blocked", reason="The target sent nothing by which to judge this.")

    def _findings(self, requirement: Requirement, notes: Sequence[tuple[Case, Note]]) -> tuple[Finding, ...]:
        findings: dict[object, Finding] = {}
        chosen = self.job.chosen() if notes else set()
        # Evidence from the requirement's own scenario is the easiest to read and to repeat.
        for case, note in sorted(notes, key=lambda n: (n[1].check.outcome, requirement.id not in n[0].requirements)):
            check = note.check
            is_own = requirement.id in case.requirements
            anchor = next((each for each in case.requirements if each in chosen), requirement.id)
            only = requirement.id if is_own else f"{requirement.id},{anchor}"
            finding = Finding(
                severity="fail" if check.outcome == "broken" and requirement.can_fail else "warn",
                message=check.message or requirement.summary,
                expected=check.expected,
                observed=check.observed,
                scenario=case.name,
                repeat=command_line([*self.job.command, "--only", only, *self._operands(case)]),
                exchange=note.exchange,
                stream=note.stream,
                output=note.output or None,
                place=check.place,
            )
            findings.setdefault(check, finding)
        return tuple(findings.values())[: MAX_DOCUMENT_FINDINGS if self.job.papers else MAX_FINDINGS]

    def _operands(self, case: Case) -> list[str]:
        """What ends the command that repeats it."""
        if self.job.client:
            return ["--", *self.job.client.command] if self.job.client.command else []
        # One file may be judged by another, as a SPAT is by its MAP.
        files = (
            [str(each.path) for each in self.job.papers] if len(self.job.papers) <= MAX_REPEATED_FILES else [case.name]
        )
        return ["--"] * any(each.startswith("-") for each in files) + files


def _joined(one: Closed, other: Closed) -> Closed:
    """Of two parts that ran side by side."""
    notices = tuple(dict.fromkeys((*one.notices, *other.notices)))
    return Closed(max(one.seconds, other.seconds), one.exchanges + other.exchanges, notices, one.cause or other.cause)


def _cause(results: Sequence[RequirementResult]) -> str | None:
    if blocked := [result for result in results if result.is_must and result.gap == "blocked"]:
        reasons = [result.reason for result in blocked]
        return max(reasons, key=reasons.count)
    if not any(result.verdict in ("pass", "warn", "fail") for result in results):
        reasons = [result.reason for result in results if result.scenarios]
        return f"Nothing was tested. {reasons[0] if reasons else 'No chosen requirement can be observed.'}"
    return None


@cache
def _versions() -> dict[str, str]:
    return {name: version(name) for name in _TOOLS} | {"python": platform.python_version()}
