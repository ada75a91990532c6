"""What `replay` does with a recording."""

import json
import math
import os
import tempfile
from collections.abc import Sequence
from contextlib import ExitStack
from dataclasses import asdict, dataclass, replace
from pathlib import Path

from roadproof.cli.clients import parse_address
from roadproof.cli.judging import Judging, narrow
from roadproof.cli.progress import Progress
from roadproof.cli.serve import awaiting_stop
from roadproof.engine.jobs import Source
from roadproof.engine.target import Target, is_read_only, load_target, make_target
from roadproof.recording.judging import jobs_for, options_for
from roadproof.recording.model import Difference, Recording
from roadproof.recording.reading import read_recordings
from roadproof.recording.recorder import Recorder, Session
from roadproof.recording.replaying import Outcome, Replay, Wishes
from roadproof.reports.console import new_console
from roadproof.reports.folder import DIFFERENCES
from roadproof.reports.wording import plural
from roadproof.standard import find_standard
from roadsim.runtime.host import Host
from roadsim.runtime.simulator import Launch
from roadwire.errors import InputError
from roadwire.files import read_toml

REPLAYED = "replayed.har"
FORMAT = 1
_SHOWN, _SHOWN_OF_ONE, _WIDTH = 20, 3, 200


@dataclass(frozen=True)
class Rerun:
    """The options of `replay` that only a recording takes."""

    speed: str | None = None
    standard: str | None = None
    faults: Sequence[str] = ()
    swaps: Sequence[str] = ()
    ignored: Sequence[str] = ()
    listen: str | None = None


def rerun(path: Path, source: Source, options: Rerun, judging: Judging, only: list[str] | None) -> int:
    """Returns the exit status."""
    recording, speed = _chosen(path, options.standard, source.file), _speed(options.speed)
    is_bundled, standard = source.file is None and source.url is None, recording.standard
    if options.faults and not is_bundled:
        raise InputError("--fault is for the bundled simulator. Leave out --target and --url.")
    if options.listen:
        if not is_bundled:
            raise InputError("--listen plays the server's part, so it takes no --target or --url.")
        return _broadcast(recording, speed, parse_address(options.listen))
    if (kept := judging.report_dir / REPLAYED).resolve() == path.resolve():
        raise InputError(f"{path}: would be replaced by its own replay. Copy it, or give another --report-dir.")
    with ExitStack() as running:
        if is_bundled:
            launch = Launch(faults=tuple(options.faults), edition=standard.launched_edition(recording.edition))
            target = make_target(standard, running.enter_context(Host(standard.load_simulator(), launch)).target)
        else:
            target = load_target(standard, source.file, source.url)
        wishes = replace(
            _leave(recording, target, source), speed=speed, swaps=_swaps(options.swaps), ignored=options.ignored
        )
        # The bundled simulator's own files are gone by the time that its traffic is judged.
        given = options_for(standard, Target({}) if is_bundled else target, {})
        jobs = narrow(jobs_for([replace(recording, path=kept)], given, sides=["server"]), only)
        judging.prepare()
        recorder = running.enter_context(Recorder(Session(standard, target, kept, recording.edition, given)))
        with Progress(len(recording.events), "events") as progress:
            outcome = Replay(recording, recorder, wishes).run(lambda: progress.advance(f"Replaying {standard.name}"))
    outcome.notices[:0] = recording.notices
    cause = outcome.cause or (recorder.trouble.result() if recorder.trouble.done() else None)
    _print(outcome, path, "the bundled simulator" if is_bundled else target.url)
    found = [each for each in outcome.differences if each.matters]
    places: dict[str, list[str]] = {}
    for each in found:
        places.setdefault(each.subject, []).append(each.place)
    objections = [f"The replay differs in {subject}: {_cut(', '.join(own))}" for subject, own in places.items()]
    if judging.strict and outcome.skipped and not cause:
        cause = f"--strict allows no request to be left out, and {outcome.skipped.total()} were."
    judging = replace(judging, objections=tuple(objections), files={DIFFERENCES: _stored(outcome, path)})
    return judging.run([replace(job, obstacle=cause or recording.obstacle) for job in jobs])


def _chosen(path: Path, standard: str | None, target: Path | None) -> Recording:
    named = standard or (read_toml(target).get("standard") if target else None)
    first, *others = read_recordings(path, find_standard(str(named)) if named else None)
    if names := sorted({each.standard.name for each in others} - {first.standard.name}):
        raise InputError(f"{path}: has traffic of {', '.join([first.standard.name, *names])}. Choose with --standard.")
    return first


def _speed(text: str | None) -> float:
    try:
        speed = math.inf if text == "max" else float((text or "1").lower().removesuffix("x"))
    except ValueError:
        speed = math.nan
    if not speed >= 0.01:
        raise InputError(f"--speed {text} must be a number from 0.01, or max.")
    return speed


def _swaps(pairs: Sequence[str]) -> dict[str, str]:
    swaps = {}
    for old, _, new in (each.partition("=") for each in pairs):
        if not (old and new):
            raise InputError("--swap needs OLD=NEW.")
        # A secret is better kept off the command line.
        is_variable = new.startswith("${") and new.endswith("}")
        if is_variable and not os.environ.get(new[2:-1]):
            raise InputError(f"--swap reads the environment variable {new[2:-1]}, which is not set.")
        swaps[old] = os.environ[new[2:-1]] if is_variable else new
    return swaps


def _leave(recording: Recording, target: Target, source: Source) -> Wishes:
    if not recording.standard.writes:
        return Wishes(may_leave_loopback=True)
    read_only = is_read_only(target, read_only=source.read_only, allow_writes=source.allow_writes)
    is_allowed = source.allow_writes or bool(target.get("allow_writes"))
    return Wishes(read_only=read_only, may_leave_loopback=is_allowed and not read_only)


def _broadcast(recording: Recording, speed: float, address: tuple[str, int]) -> int:
    standard = recording.standard
    with tempfile.TemporaryDirectory(prefix="roadproof-") as folder, awaiting_stop() as wait:
        dialect = standard.load_dialect()(recording.edition, {})
        if (settings := dialect.broadcast(recording, speed, Path(folder))) is None:
            raise InputError(f"--listen is for a stream that needs no client, and {standard.name} has none.")
        with Host(standard.load_simulator(), Launch(*address, settings=settings)) as host:
            print(f'Each reader gets {recording.path} from its start.\n  url = "{host.target["url"]}"')
            print("Ready. Ctrl-C stops it.", flush=True)
            wait(math.inf, bool)
    return 0


def _print(outcome: Outcome, path: Path, target: str) -> None:
    console, found = new_console(), [each for each in outcome.differences if each.matters]
    by_subject: dict[str, list[Difference]] = {}
    for each in found:
        by_subject.setdefault(each.subject, []).append(each)
    for subject, own in list(by_subject.items())[:_SHOWN]:
        console.print(f"\nDIFFERS {subject}", style="bold red")
        for each in own[:_SHOWN_OF_ONE]:
            console.print(f"  {each.place}\n    recorded  {_cut(each.recorded)}\n    replayed  {_cut(each.replayed)}")
        if len(own) > _SHOWN_OF_ONE:
            console.print(f"  ... and {len(own) - _SHOWN_OF_ONE} more in {DIFFERENCES}.")
    console.print()
    for reason, count in list(outcome.skipped.items())[:_SHOWN]:
        console.print(f"Not sent: {plural(count, 'request')}, since {reason}.")
    for notice in outcome.notices[:_SHOWN]:
        console.print(f"Notice: {notice}")
    counts = ((outcome.requests, "request"), (outcome.streams, "stream"))
    sent = " and ".join(plural(*each) for each in counts if each[0]) or "nothing"
    verdict = f"{plural(len(found), 'difference')} that matter{'s' * (len(found) == 1)}"
    minor = len(outcome.differences) - len(found)
    console.print(f"Replayed {sent} of {path} at {target}: {verdict}" + f", and {minor} that do not" * bool(minor))


def _stored(outcome: Outcome, path: Path) -> str:
    return json.dumps({"format": FORMAT, "recording": str(path), **vars(outcome)}, indent=2, default=asdict) + "\n"


def _cut(text: str) -> str:
    return text if len(text) <= _WIDTH else text[: _WIDTH - 3] + "..."
