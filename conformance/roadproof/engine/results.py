"""The record of a run. result.json is these classes, and reports/result.schema.json describes them."""

from collections import Counter
from dataclasses import dataclass, field
from typing import Any, Literal

from pydantic import TypeAdapter

from roadproof.engine.figures import Figure
from roadwire.catalogue import Basis, Erratum, Level, Side

FORMAT: Literal[1] = 1

Verdict = Literal["conforms", "does-not-conform", "inconclusive"]
RequirementVerdict = Literal["pass", "fail", "warn", "not-applicable", "not-tested"]
Gap = Literal["left-out", "blocked", "unobservable"]
"""Why a requirement is not tested: the user's choice, anything else in this run, or its nature."""


@dataclass(frozen=True)
class HttpRecord:
    method: str
    url: str
    request_headers: dict[str, str]
    request_body: str
    status: int
    response_headers: dict[str, str]
    response_body: str
    milliseconds: float


@dataclass(frozen=True)
class StreamEvent:
    seconds: float
    connection: str
    direction: Literal["sent", "received", "note"]
    name: str
    detail: str


@dataclass(frozen=True)
class Place:
    """Where in a file or a stream."""

    file: str
    line: int | None = None
    column: int | None = None
    path: str | None = None
    text: str | None = None


@dataclass(frozen=True)
class Finding:
    severity: Literal["fail", "warn"]
    message: str
    expected: str
    observed: str
    scenario: str
    repeat: str
    exchange: HttpRecord | None = None
    stream: tuple[StreamEvent, ...] = ()
    output: str | None = None
    place: Place | None = None


@dataclass(frozen=True)
class RequirementResult:
    id: str
    clause: str
    level: Level
    basis: Basis
    summary: str
    verdict: RequirementVerdict
    findings: tuple[Finding, ...] = ()
    checks_held: int = 0
    checks_broken: int = 0
    gap: Gap | None = None
    reason: str | None = None
    scenarios: tuple[str, ...] = ()
    errata: tuple[str, ...] = ()

    @property
    def is_must(self) -> bool:
        return self.level == "must" and self.basis != "assumed"


@dataclass(frozen=True)
class OperationResult:
    """How many of its successes kept to their schema, and how many did not."""

    id: str
    route: str
    valid_replies: int
    invalid_replies: int


@dataclass(frozen=True)
class Run:
    standard: str
    title: str
    edition: str
    side: Side
    verdict: Verdict
    target: str
    seed: int
    versions: dict[str, str]
    started: str
    seconds: float
    requirements: tuple[RequirementResult, ...]
    role: str | None = None
    left_out: int = 0
    cause: str | None = None
    simulated: bool = False
    faults: tuple[str, ...] = ()
    read_only: bool = False
    scenarios: int = 0
    exchanges: int = 0
    notices: tuple[str, ...] = ()
    errata: tuple[Erratum, ...] = ()
    figures: tuple[Figure, ...] = ()
    recorded: bool = False
    operations: tuple[OperationResult, ...] = ()

    @property
    def uncovered(self) -> list[OperationResult]:
        return [operation for operation in self.operations if not operation.valid_replies]

    def having(self, verdict: RequirementVerdict) -> list[RequirementResult]:
        return [requirement for requirement in self.requirements if requirement.verdict == verdict]

    @property
    def counts(self) -> Counter[str]:
        return Counter(requirement.verdict for requirement in self.requirements)


@dataclass(frozen=True)
class Result:
    format: Literal[1]
    verdict: Verdict
    runs: tuple[Run, ...]
    strict: bool = False
    gate: Literal["pass", "fail"] | None = None
    gate_reasons: tuple[str, ...] = ()
    known_failures: dict[str, str] = field(default_factory=dict)

    @property
    def left_out(self) -> int:
        return sum(run.left_out for run in self.runs)

    @property
    def exit_status(self) -> int:
        if self.verdict == "inconclusive":
            return 3
        if self.gate == "fail" or (self.gate is None and self.verdict == "does-not-conform"):
            return 1
        return 3 if self.strict and self.left_out else 0

    def to_json(self) -> str:
        return TypeAdapter(Result).dump_json(self, indent=2, exclude_none=True).decode() + "\n"


def combine(runs: list[Run], *, strict: bool = False) -> Result:
    worst_first: tuple[Verdict, ...] = ("does-not-conform", "inconclusive", "conforms")
    verdict = min((run.verdict for run in runs), key=worst_first.index, default=worst_first[1])
    return Result(FORMAT, verdict, tuple(runs), strict)


def result_schema() -> dict[str, Any]:
    """What `make schema` writes to reports/result.schema.json."""
    described = {
        "$schema": "https://json-schema.org/draft/2020-12/schema",
        "title": "Roadproof result",
        "description": "result.json, format 1. A later release may add members; readers should ignore unknown ones.",
    }
    return described | TypeAdapter(Result).json_schema() | described
