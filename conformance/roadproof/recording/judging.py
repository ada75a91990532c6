"""Judges recordings offline. Each side of a standard is a run, and each file stands in the place of a scenario."""

import time
from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import lru_cache
from pathlib import Path

from roadproof.engine.checks import Check
from roadproof.engine.jobs import Closed, Event, Job, Note, Opened, Paper, Played
from roadproof.engine.redaction import MAX_REASON, Redactor
from roadproof.engine.target import Target
from roadproof.recording.dialect import Dialect
from roadproof.recording.model import Recording, Sender
from roadproof.recording.reading import read_recordings, stamp_of
from roadproof.recording.testimony import Testimony
from roadproof.standard import Standard, find_standard
from roadwire.errors import InputError, describe_crash

_UNSHOWN = {
    "server": "The traffic does not show it. `roadproof check` provokes what a recording cannot.",
    "client": "The traffic does not show it. `roadproof check-client` provokes what a recording cannot.",
}
_OTHER = {"server": "client", "client": "server"}
_EXCUSES = ("left-out", "not-applicable")


def options_for(standard: Standard, target: Target, flags: Mapping[str, object]) -> dict[str, str]:
    """Those that the standard's witness takes. A flag outranks the target file."""
    names = standard.load_dialect().options
    given = {name: str(value) for name, value in flags.items() if value is not None}
    if unused := [name for name in given if name not in names]:
        raise InputError(f"--{unused[0]} does not apply to {standard.name}. Leave it out.")
    return {name: str(target[name]) for name in names if target.get(name)} | given


def jobs_for(
    recordings: Sequence[Recording],
    options: Mapping[str, str],
    *,
    repeated: Sequence[str] = (),
    sides: Sequence[Sender] = ("server", "client"),
) -> list[Job]:
    """`repeated` are further arguments of the `validate` that repeats a finding."""
    files: dict[tuple[str, str], dict[Path, Standard]] = {}
    for each in recordings:
        files.setdefault((each.standard.name, each.edition), {})[each.path] = each.standard
    jobs = []
    for (_, edition), paths in files.items():
        standard = next(iter(paths.values()))
        dialect: type[Dialect] = standard.load_dialect()
        own = {name: value for name, value in options.items() if name in dialect.options}
        command = (
            "roadproof",
            "validate",
            *repeated,
            *(x for name, value in own.items() for x in (f"--{name}", value)),
        )
        for side in (each for each in dialect.sides if each in sides):
            papers = tuple(Paper(path, side, side) for path in paths)
            jobs.append(Job(standard, edition, settings=own, command=command, papers=papers))
    return jobs


def judge_recordings(job: Job, emit: Callable[[Event], None]) -> None:
    started, names, redactor = time.monotonic(), [str(each.path) for each in job.papers], Redactor()
    emit(
        Opened(redactor.line(f"the {job.side} in {', '.join(names) if len(names) <= 3 else f'{len(names)} files'}"), {})
    )
    try:
        closed = _judge(job, emit)
    except InputError:
        raise
    except Exception as error:
        closed = Closed(cause=describe_crash(error))
    notices = tuple(redactor.line(each, MAX_REASON) for each in dict.fromkeys(closed.notices))
    cause = closed.cause and redactor.line(closed.cause, MAX_REASON)
    emit(replace(closed, seconds=time.monotonic() - started, notices=notices, cause=cause))


def _judge(job: Job, emit: Callable[[Event], None]) -> Closed:
    options = tuple((name, str(value)) for name, value in job.settings.items())
    heard = [_hear(each.path, stamp_of(each.path), job.standard.name, job.edition, options) for each in job.papers]
    judged = {name for _, each in heard for name in (*+each.held, *+each.broken)}
    notices, causes, wanted = [], [], set(job.cases())
    for case, (recordings, testimony) in zip(job.all_cases(), heard, strict=True):
        prefix = f"{case.name}: " * (len(heard) > 1)
        causes += [each.obstacle or (None if each.events else f"{case.name} holds no traffic.") for each in recordings]
        if job.side == "server":
            causes.append(testimony.cause and prefix + testimony.cause)
        # They hold for both sides, and are said once.
        if job.side == "server" or job.only is not None:
            notices += [prefix + text for text in _notices(recordings, testimony)]
        if case in wanted:
            own = {each.id for each in job.requirements()}
            held, broken = (Counter({name: each[name] for name in own}) for each in (testimony.held, testimony.broken))
            notes = tuple(_notes(testimony, case.requirements, judged, _UNSHOWN[job.side]))
            figures = tuple(testimony.figures) if job.side == job.standard.load_dialect().sides[-1] else ()
            emit(Played(case, +held, +broken, notes, ("passed",), figures))
    if not judged.intersection(each.id for each in job.requirements()):
        cure = f" --only {_OTHER[job.side]} judges the other side alone." if judged else ""
        causes.append(f"Nothing was tested: no rule for the {job.side} applies to this traffic.{cure}")
    exchanges = sum(len(each.calls) for recordings, _ in heard for each in recordings)
    return Closed(0, exchanges, tuple(notices), job.obstacle or next(filter(None, causes), None))


def _notes(testimony: Testimony, requirements: Sequence[str], judged: set[str], unshown: str) -> Iterator[Note]:
    """What one connection or file could not show does not undo what another did."""
    for name in requirements:
        for outcome in ("broken", "caution", "blocked"):
            yield from testimony.notes.get((name, outcome), ())
        if name not in judged:
            excuses = (note for outcome in _EXCUSES for note in testimony.notes.get((name, outcome), ()))
            yield next(excuses, Note(Check(name, "left-out", unshown)))


def _notices(recordings: Sequence[Recording], testimony: Testimony) -> Iterator[str]:
    yield from (text for each in recordings for text in each.notices)
    for reason, count in testimony.unjudged.items():
        yield f"{count} {'reply is' if count == 1 else 'replies are'} not judged: {reason}."


@lru_cache(maxsize=64)
def _hear(
    path: Path, _: object, name: str, edition: str, options: tuple[tuple[str, str], ...]
) -> tuple[list[Recording], Testimony]:
    """Both sides' runs share one hearing."""
    standard = find_standard(name)
    recordings = read_recordings(path, standard, edition)
    testimony = Testimony(str(path), is_own=recordings[0].is_own)
    for recording in (each for each in recordings if each.events and not each.obstacle):
        witness = standard.load_dialect()(edition, {**recording.options, **dict(options)}).witness(testimony)
        for event in recording.events:
            witness.take(event)
        witness.finish(recording.events[-1].at)
    return recordings, testimony
