"""What the command line asks of a worker, and what the worker reports back."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Literal

from roadproof.engine import own
from roadproof.engine.cases import Case, load_cases
from roadproof.engine.checks import Check
from roadproof.engine.clients.subject import Subject
from roadproof.engine.figures import Figure
from roadproof.engine.results import HttpRecord, StreamEvent
from roadproof.engine.shares import Share
from roadproof.engine.target import Target
from roadproof.standard import Standard
from roadwire.catalogue import Requirement, Side

StepStatus = Literal["passed", "failed", "broken", "skipped"]


@dataclass(frozen=True)
class Paper:
    """A file to be judged."""

    path: Path
    kind: str
    side: Side = "document"
    """A recording is judged once for each side that speaks in it."""


@dataclass(frozen=True)
class Source:
    """How the user named a target."""

    file: Path | None = None
    url: str | None = None
    read_only: bool = False
    allow_writes: bool = False
    edition: str | None = None


@dataclass(frozen=True)
class Job:
    """One suite, run once at one target."""

    standard: Standard
    edition: str
    seed: int = 1
    target: Target | None = None
    """None for the bundled simulator, which the worker starts with `faults` and `settings`."""
    faults: tuple[str, ...] = ()
    settings: Mapping[str, object] = field(default_factory=dict)
    only: frozenset[str] | None = None
    read_only: bool = False
    rate: float | None = None
    stop_at_first: bool = False
    """Stop once a chosen requirement is broken."""
    command: tuple[str, ...] = ()
    """The command line that repeats the job, without --only."""
    client: Subject | None = None
    """Set to judge a client instead of a server. `faults` are then the bundled client's."""
    papers: tuple[Paper, ...] = ()
    """Set to judge documents. `settings` are then the options of `validate`."""
    has_specimens: bool = False
    """Whether the papers are the bundled specimens, which are made with `faults`."""
    obstacle: str | None = None
    """Why the target cannot be judged, if that showed while its edition was sought."""
    source: Source | None = None
    """None unless the user named a target."""
    features: tuple[own.OwnFeature, ...] = ()
    """A tester's own, which run instead of the standard's."""
    features_path: Path | None = None
    shard: Share | None = None
    piece: Share | None = None
    """The part of the shard that one worker runs."""
    fuzzed: Mapping[str, Sequence[Any]] = field(default_factory=dict)
    """The cases that each scenario is to send, from the run that is replayed."""

    @property
    def side(self) -> Side:
        return self.papers[0].side if self.papers else "client" if self.client else "server"

    def requirements(self) -> list[Requirement]:
        found = self.standard.catalogue().of(self.side, self.edition, self.client.role if self.client else None)
        kinds = {paper.kind for paper in self.papers}
        found = [each for each in found if not each.kinds or kinds.intersection(each.kinds)]
        return own.requirements_of(self.features) + found

    def all_cases(self) -> tuple[Case, ...]:
        if self.features:
            return own.cases_of(self.features)
        if not self.papers:
            return load_cases(self.standard.features / self.side)
        requirements = [each for each in self.requirements() if not each.unobservable]
        tags = {
            kind: (kind, *(f"req:{each.id}" for each in requirements if kind in (each.kinds or (kind,))))
            for kind in {paper.kind for paper in self.papers}
        }
        return tuple(Case(p.path, 0, p.kind, str(p.path), str(p.path), 0, tags[p.kind], ()) for p in self.papers)

    def chosen(self) -> set[str]:
        ids = {requirement.id for requirement in self.requirements()}
        return ids if self.only is None else ids & self.only

    def cases(self) -> list[Case]:
        cases = self.cases_of_all_shards()
        for share in filter(None, (self.shard, self.piece)):
            cases = share.of(cases)
        return cases

    def cases_of_all_shards(self) -> list[Case]:
        chosen = self.chosen()
        fitting = (case for case in self.all_cases() if self.edition in (case.tagged("edition:") or (self.edition,)))
        return [case for case in fitting if chosen.intersection(case.requirements)]


@dataclass(frozen=True)
class Note:
    """A check that did not simply hold, with its evidence."""

    check: Check
    exchange: HttpRecord | None = None
    stream: tuple[StreamEvent, ...] = ()
    output: str = ""


@dataclass(frozen=True)
class Opened:
    url: str
    conditional: Mapping[str, str]
    operations: dict[str, str] = field(default_factory=dict)
    """Those whose coverage is reported, each with its method and path."""


@dataclass(frozen=True)
class Announced:
    """Something that the user must see at once."""

    text: str


@dataclass(frozen=True)
class Played:
    case: Case
    held: Counter[str]
    broken: Counter[str]
    notes: tuple[Note, ...]
    steps: tuple[StepStatus, ...]
    """Of the steps that ran."""
    figures: tuple[Figure, ...] = ()
    fuzzed: tuple[Any, ...] = ()
    valid_replies: dict[str, int] = field(default_factory=dict)
    invalid_replies: dict[str, int] = field(default_factory=dict)
    """Both count successes, by operation."""


@dataclass(frozen=True)
class Closed:
    seconds: float = 0.0
    exchanges: int = 0
    notices: tuple[str, ...] = ()
    cause: str | None = None
    """Why the run stopped early."""


@dataclass(frozen=True)
class Misused:
    """The worker found a mistake of the user's."""

    message: str


Event = Opened | Announced | Played | Closed | Misused
