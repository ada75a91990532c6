"""Judges files offline. Each file stands in the place of a scenario."""

import tempfile
import time
from abc import ABC, abstractmethod
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import replace
from pathlib import Path

from roadproof.engine.jobs import Closed, Event, Job, Note, Opened, Paper, Played
from roadproof.engine.redaction import Redactor
from roadproof.engine.tally import Tally
from roadproof.standard import Standard
from roadwire.errors import InputError, describe_crash, suggestion
from roadwire.files import read_start


class Judge(ABC):
    """One is made for each run. `options` are those of the command line that its standard declares."""

    def __init__(self, edition: str, options: Mapping[str, object], papers: Sequence[Paper]) -> None:
        self.edition, self.options, self.papers = edition, options, papers
        self.notices: list[str] = []

    def grounds(self) -> list[str]:
        """What it judged by, for the report. Unlike a notice, this tells of nothing amiss."""
        return []

    @staticmethod
    @abstractmethod
    def recognise(path: Path) -> str | None:
        """The file's kind, by its content, if it is one of this standard's."""

    @staticmethod
    def edition_of(path: Path) -> str | None:
        """None for the default."""
        return None

    @abstractmethod
    def judge(self, paper: Paper) -> Tally: ...


def sort_out(
    paths: Sequence[Path],
    standards: Sequence[Standard],
    kind: str | None,
    skip: Callable[[Path], None],
    taken: Collection[Path] = (),
) -> list[tuple[Standard, list[Paper]]]:
    """In a folder, a file of no known kind is skipped. One that the user named is a mistake.

    Those that are `taken` are judged elsewhere.
    """
    owners = {name: each for each in standards if each.documents for name, _ in each.documents.kinds}
    if kind is not None and kind.lower() not in owners:
        raise InputError(f"There is no kind {kind}. {suggestion(kind, owners)}")
    found: dict[Path, Paper] = {}
    for path in dict.fromkeys(paths):
        every = files_in(path) if path.is_dir() else [path]
        files = [each for each in every if each not in taken]
        known = {file: _kind_of(file, owners) if path.is_dir() or not kind else kind.lower() for file in files}
        chosen = {file: name for file, name in known.items() if name and name == (kind or name).lower()}
        if not chosen and len(files) == len(every):
            what = "holds no file" if path.is_dir() else "is not"
            raise InputError(f"{path}: {what} of a kind that can be judged. Name it with --kind: {', '.join(owners)}.")
        for file in files:
            if file not in chosen:
                skip(file)
            elif not read_start(file):
                raise InputError(f"{file}: is empty.")
            else:
                found[file] = Paper(file, chosen[file])
    shares = ((each, [paper for paper in found.values() if owners[paper.kind] is each]) for each in standards)
    return [(standard, papers) for standard, papers in shares if papers]


def files_in(folder: Path) -> list[Path]:
    visible = (each for each in folder.rglob("*") if not any(p[0] == "." for p in each.relative_to(folder).parts))
    return sorted(each for each in visible if each.is_file() and each.stat().st_size)


def _kind_of(path: Path, owners: Mapping[str, Standard]) -> str | None:
    if not read_start(path):
        raise InputError(f"{path}: is empty.")
    kinds = (each.load_judge().recognise(path) for each in {each.name: each for each in owners.values()}.values())
    return next(filter(None, kinds), None)


def judge_documents(job: Job, emit: Callable[[Event], None]) -> None:
    started, notices, cause = time.monotonic(), [], None
    names = [str(paper.path) for paper in job.papers]
    emit(Opened(", ".join(names) if len(names) <= 3 else f"{len(names)} files", {}))
    try:
        notices = _judge_specimens(job, emit) if job.has_specimens else _judge(job, job.papers, job.settings, emit)
    except InputError:
        raise
    except Exception as error:
        cause = Redactor().line(describe_crash(error))
    emit(Closed(time.monotonic() - started, 0, tuple(map(Redactor().line, notices)), cause))


def _judge_specimens(job: Job, emit: Callable[[Event], None]) -> list[str]:
    with tempfile.TemporaryDirectory(prefix="roadproof-") as folder:
        specimens = job.standard.load_specimens()(Path(folder), job.edition, job.seed, job.faults)
        papers = [Paper(specimens.write(paper.kind), paper.kind) for paper in job.papers]
        return _judge(job, papers, specimens.options(), emit)


def _judge(
    job: Job, papers: Sequence[Paper], options: Mapping[str, object], emit: Callable[[Event], None]
) -> list[str]:
    judge: Judge = job.standard.load_judge()(job.edition, options, papers)
    redactor, wanted = Redactor(), set(job.cases())
    for paper, case in zip(papers, job.all_cases(), strict=True):
        if case in wanted:
            tally = judge.judge(paper)
            notes = tuple(Note(redactor.check(check)) for check in tally.checks)
            figures = tuple(replace(each, title=redactor.line(each.title)) for each in tally.figures)
            emit(Played(case, tally.held, +tally.broken, notes, ("passed",), figures))
    return judge.notices + ([] if job.has_specimens else judge.grounds())
