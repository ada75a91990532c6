"""What a report folder keeps besides its result: how to run it again, and a shard's evidence for `merge`."""

import json
import os
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from importlib.metadata import version
from pathlib import Path
from typing import Any, Literal, TypeVar

from pydantic import TypeAdapter, ValidationError

from roadproof.engine.clients.subject import Subject
from roadproof.engine.jobs import Closed, Job, Opened, Paper, Played, Source
from roadproof.engine.ledger import Ledger
from roadproof.engine.own import OwnFeature
from roadproof.engine.results import Result
from roadproof.engine.shares import Share
from roadproof.standard import find_standard
from roadwire.errors import InputError
from roadwire.files import read_text
from roadwire.jsontext import JsonError, json_path, member, parse_json

RESULT, REPLAY, SHARD = "result.json", "replay.json", "shard.json"
FORMAT: Literal[1] = 1
Stored = TypeVar("Stored")


@dataclass(frozen=True)
class Recipe:
    """A job without its secrets. A target's file is named, and read again."""

    standard: str
    edition: str
    seed: int
    folder: Path
    """Where the command ran, and its relative paths start."""
    command: tuple[str, ...] = ()
    source: Source | None = None
    faults: tuple[str, ...] = ()
    settings: dict[str, Any] = field(default_factory=dict)
    only: tuple[str, ...] | None = None
    read_only: bool = False
    rate: float | None = None
    client: Subject | None = None
    papers: tuple[Paper, ...] = ()
    features: tuple[OwnFeature, ...] = ()
    features_path: Path | None = None
    shard: Share | None = None
    fuzzed: dict[str, list[Any]] = field(default_factory=dict)
    """The generated cases of each scenario."""

    @classmethod
    def of(cls, ledger: Ledger) -> "Recipe":
        job = ledger.job
        fuzzed = {name: list(each) for name, each in job.fuzzed.items()}
        return cls(
            standard=job.standard.name,
            edition=job.edition,
            seed=job.seed,
            folder=Path.cwd(),
            command=job.command,
            source=job.source,
            faults=job.faults,
            settings=dict(job.settings),
            only=None if job.only is None else tuple(sorted(job.only)),
            read_only=job.read_only,
            rate=job.rate,
            client=job.client and replace(job.client, environment={}, mark=""),
            papers=job.papers,
            features=job.features,
            features_path=job.features_path,
            shard=job.shard,
            fuzzed=fuzzed | {each.case.name: list(each.fuzzed) for each in ledger.played if each.fuzzed},
        )

    def job(self) -> Job:
        """With no target yet."""
        standard = find_standard(self.standard)
        return Job(
            standard=standard,
            edition=standard.edition(self.edition),
            seed=self.seed,
            faults=self.faults,
            # An option of `validate` may name a file.
            settings={n: str(self.found(Path(v))) for n, v in self.settings.items()} if self.papers else self.settings,
            only=None if self.only is None else frozenset(self.only),
            read_only=self.read_only,
            rate=self.rate,
            command=self.command,
            client=self.client and self._subject(self.client),
            papers=tuple(replace(each, path=self.found(each.path)) for each in self.papers),
            source=self.source,
            features=self.features,
            features_path=self.features_path and self.found(self.features_path),
            shard=self.shard,
            fuzzed=self.fuzzed,
        )

    def _subject(self, client: Subject) -> Subject:
        folder = self.folder if self.folder.is_dir() else Path.cwd()
        return replace(client, folder=folder, environment=dict(os.environ), mark=Subject(client.role).mark)

    def found(self, path: Path) -> Path:
        """Where it was, or else from here, as in a report that came from another machine."""
        return self.folder / path if self.folder != Path.cwd() and (self.folder / path).exists() else path


@dataclass(frozen=True)
class Replay:
    format: Literal[1]
    runs: tuple[Recipe, ...]


@dataclass(frozen=True)
class Evidence:
    """Of one run in one shard."""

    opened: Opened
    played: tuple[Played, ...]
    closed: Closed | None
    is_abandoned: bool


@dataclass(frozen=True)
class Shard:
    format: Literal[1]
    version: str
    runs: tuple[Evidence, ...]


def files_of(ledgers: Sequence[Ledger]) -> dict[str, str]:
    """Each name with its text."""
    files = {REPLAY: _dump(Replay(FORMAT, tuple(map(Recipe.of, ledgers))))}
    if ledgers and ledgers[0].job.shard:
        runs = (
            Evidence(each.opened, tuple(replace(p, fuzzed=()) for p in each.played), each.closed, each.is_abandoned)
            for each in ledgers
        )
        files[SHARD] = _dump(Shard(FORMAT, version("roadproof"), tuple(runs)))
    return files


def _dump(stored: Replay | Shard) -> str:
    # The json module can write a lone surrogate, which a fuzz case or a file's name may hold.
    def plain(value: Any) -> Any:
        return (
            sorted(value)
            if isinstance(value, frozenset)
            else value.as_posix()
            if isinstance(value, Path)
            else vars(value)
        )

    return json.dumps(stored, default=plain) + "\n"


def load_result(path: Path) -> Result:
    """`path` is a report folder, or the file in it."""
    return _load(path if path.is_file() else _file_in(path, RESULT, "Give a folder that holds a report."), Result)


def load_replay(folder: Path) -> Replay:
    return _load(_file_in(folder, REPLAY, "Only a report that has one can be run again. Run its command anew."), Replay)


def load_shard(folder: Path) -> Shard:
    return _load(_file_in(folder, SHARD, "Give the report folders of runs with --shard."), Shard)


def _file_in(folder: Path, name: str, cure: str) -> Path:
    if not folder.is_dir():
        raise InputError(f"{folder}: there is no such folder.")
    if not (folder / name).is_file():
        raise InputError(f"{folder}: has no {name}. {cure}")
    return folder / name


def _load(path: Path, kind: type[Stored]) -> Stored:
    try:
        document = parse_json(read_text(path))
    except JsonError as error:
        raise InputError(f"{path}: is {error}.") from None
    if (found := member(document, "format")) != FORMAT:
        cure = "Upgrade Roadproof." if isinstance(found, int) and found > FORMAT else "Roadproof did not write it."
        raise InputError(f"{path}: has the format {found}, and this Roadproof reads {FORMAT}. {cure}")
    try:
        return TypeAdapter(kind).validate_python(document)
    except ValidationError as error:
        first = error.errors()[0]
        raise InputError(f"{path}: is damaged at {json_path(first['loc'])}: {first['msg']}.") from None
