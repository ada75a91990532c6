"""Reads a recording of ours, or a HAR that another tool saved."""

import json
import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from functools import lru_cache
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit

from pydantic import ValidationError
from pydantic_core import from_json

from roadproof.engine.checks import Halt
from roadproof.engine.documents import files_in
from roadproof.engine.exchange import Exchange
from roadproof.recording.dialect import Dialect
from roadproof.recording.har import FORMAT, Heading, Log
from roadproof.recording.masking import Masker
from roadproof.recording.model import MAX_RECORDING_BYTES, Call, Event, Recording
from roadproof.recording.paths import base_for, bases_in, below, identify
from roadproof.standard import Standard, find_standard, standard_names
from roadwire.errors import InputError
from roadwire.files import decode_text, read_start
from roadwire.jsontext import json_path, member
from roadwire.times import parse_time

KIND = "recording"
CUT_SHORT = "The recording was cut short. What it holds is read."
ENDED = "stopped"
"""The `_ended` of a recording that lost nothing."""
_START_BYTES = 2**16
_OPENING = re.compile(rb'[\xef\xbb\xbf\xff\xfe\s]*\{\s*"log"\s*:\s*\{')
_MEMBERS = re.compile(rb'"(entries|creator|pages)"\s*:')
_SIGN_BYTES = 2**14


def is_recording(path: Path) -> bool:
    start = read_start(path, _START_BYTES).replace(b"\0", b"")
    return bool(_OPENING.match(start) and _MEMBERS.search(start)) or path.suffix.lower() == ".har"


class _UnknownTrafficError(InputError):
    """A sound HAR, of something else."""


def find_recordings(
    paths: Sequence[Path], kind: str | None, standard: Standard | None, edition: str | None
) -> list[Recording]:
    """Those among the files and folders that `validate` is given."""
    is_named, found = (kind or "").lower() == KIND, []
    for path in dict.fromkeys(paths) if kind is None or is_named else ():
        if not path.is_dir():
            found += read_recordings(path, standard, edition) if is_named or is_recording(path) else []
            continue
        for file in filter(is_recording, files_in(path)):
            with suppress(_UnknownTrafficError):
                found += read_recordings(file, standard, edition)
    if is_named and not found:
        raise InputError(f"{paths[0]}: holds no recording.")
    return found


def stamp_of(path: Path) -> tuple[int, int]:
    """Changes when the file does."""
    read_start(path)
    return path.stat().st_mtime_ns, path.stat().st_size


def read_recordings(path: Path, standard: Standard | None = None, edition: str | None = None) -> list[Recording]:
    """One for each standard and address in the file, the busiest of a standard first."""
    log, events, is_cut = _read(path, stamp_of(path))
    if log.heading:
        return [_own(path, log.heading, events, standard, edition, CUT_SHORT if is_cut else log.ended or CUT_SHORT)]
    calls = [each for each in events if isinstance(each, Call) and re.match("https?://", each.exchange.url)]
    standards = [standard] if standard else [each for each in map(find_standard, standard_names()) if each.traffic]
    found = [
        _foreign(path, each, edition, base, calls, len(events), is_cut=is_cut)
        for each in standards
        for base in _bases(each, [call.exchange for call in calls], is_named=standard is not None)
    ]
    if not found:
        what, cure = (
            (standard.title, "") if standard else ("a standard that Roadproof knows", " Name it with --standard.")
        )
        raise _UnknownTrafficError(f"{path}: none of its {len(events)} requests is for {what}.{cure}")
    return found


def _own(
    path: Path, heading: Heading, events: Sequence[Event], wanted: Standard | None, edition: str | None, ending: str
) -> Recording:
    standard = find_standard(heading.standard)
    if wanted and wanted.name != standard.name:
        raise InputError(f"{path}: is a recording of {standard.name}, not of {wanted.name}.")
    notices = () if ending == ENDED else (ending,)
    recording = Recording(path, standard, standard.editions[0], heading.url, tuple(events), heading.options)
    return _identified(replace(recording, notices=notices), edition or heading.edition)


def _foreign(
    path: Path, standard: Standard, edition: str | None, base: str, calls: Sequence[Call], count: int, *, is_cut: bool
) -> Recording:
    own = tuple(each for each in calls if below(each.exchange.url, base) is not None)
    notices = [CUT_SHORT] * is_cut
    if len(own) < count:
        notices.append(f"{count - len(own)} of its {count} requests are not under {base}, and are passed over.")
    recording = Recording(path, standard, standard.editions[0], base, own, is_own=False, notices=tuple(notices))
    return _identified(recording, edition)


def _identified(recording: Recording, edition: str | None) -> Recording:
    """Names the edition and each operation. Another tool's file also loses its secrets here."""
    kind: type[Dialect] = recording.standard.load_dialect()
    obstacle = None
    try:
        edition = edition or kind.edition_of([each.exchange for each in recording.calls])
    except Halt as halt:
        obstacle = str(halt)
    edition = recording.standard.edition(edition)
    api, masker = kind(edition, {}).api, Masker()
    base = (
        base_for(api, recording.url, [each.exchange.url for each in recording.calls])
        if recording.is_own
        else recording.url
    )

    def named(call: Call) -> Call:
        operation, values = identify(api, base, call.exchange.method, call.exchange.url)
        exchange = replace(call.exchange, operation=operation)
        if recording.is_own:
            return replace(call, exchange=exchange, has_whole_request=True, has_whole_reply=True)
        return replace(call, exchange=masker.exchange(exchange, values))

    events = tuple(named(each) if isinstance(each, Call) else each for each in recording.events)
    return replace(recording, edition=edition, url=base, events=events, obstacle=obstacle)


def _bases(standard: Standard, exchanges: Sequence[Exchange], *, is_named: bool) -> list[str]:
    kind: type[Dialect] = standard.load_dialect()
    # Paths such as /search and /sessions are on every other site too.
    marked = [each for each in exchanges if kind.signs.search(_outline(each))]
    apis = [api for edition in standard.editions if (api := kind(edition, {}).api)]
    found = max((bases_in(api, marked) for api in apis), key=len, default=[])
    if is_named and not found:
        found = max((bases_in(api, exchanges) for api in apis), key=len, default=[])[:1]
    return [each for each in found if "@" not in urlsplit(each).netloc]


def _outline(exchange: Exchange) -> str:
    bodies = (each[:_SIGN_BYTES].decode(errors="replace") for each in (exchange.request_body, exchange.body))
    return "\n".join([exchange.url, *exchange.request_headers, *bodies])


@lru_cache(maxsize=1)
def _read(path: Path, _: object) -> tuple[Log, list[Event], bool]:
    if len(raw := read_start(path, MAX_RECORDING_BYTES + 1)) > MAX_RECORDING_BYTES:
        raise InputError(f"{path}: is larger than the limit of {MAX_RECORDING_BYTES // 2**20} MiB.")
    document, is_cut = _parse(decode_text(raw, path).rstrip("\0\x1a"), path)
    if not isinstance(member(document, "log"), dict):
        is_collection = member(document, "info") and member(document, "item")
        cure = "It is a Postman collection, which holds no traffic." if is_collection else "A HAR has the member log."
        raise InputError(f"{path}: is no recording. {cure}")
    if (found := member(document, "log", "_roadproof", "format")) not in (None, FORMAT):
        raise InputError(f"{path}: has the format {found!r}, and this Roadproof reads {FORMAT}. Upgrade it.")
    try:
        log = Log.model_validate(document["log"])
    except ValidationError as error:
        first = error.errors()[0]
        raise InputError(f"{path}: is damaged at log.{json_path(first['loc'])}: {first['msg']}.") from None
    return log.model_copy(update={"stream": [], "entries": []}), _events(log, path), is_cut


def _events(log: Log, path: Path) -> list[Event]:
    moment = parse_time(log.heading.started) if log.heading else None
    if log.heading and (moment is None or not re.fullmatch(r"(https?|tcp)://[^/\s]+(/\S*)?", log.heading.url)):
        raise InputError(f"{path}: is damaged at log._roadproof: it lacks a time in started, or a URL in url.")
    at = started = moment.timestamp() if moment else 0.0
    events: list[Event] = [each.passage(started) for each in log.stream]
    for index, entry in enumerate(log.entries):
        try:
            call = entry.call(index + 1, at)
        except ValueError as error:
            raise InputError(f"{path}: is damaged at log.entries[{index}]: {error}.") from None
        at = call.at
        events += [call, *(each.passage(started) for each in entry.stream)]
    return sorted(events, key=lambda each: each.at)


def _parse(text: str, path: Path) -> tuple[Any, bool]:
    """Also says whether the end was missing."""
    if not text.strip():
        raise InputError(f"{path}: is empty.")
    try:
        return json.loads(text), False
    except RecursionError:
        raise InputError(f"{path}: is nested too deeply to be read.") from None
    except ValueError as error:
        mistake = f"{path}: is not JSON: {error}."
        # Two files that were joined must not be taken for the first alone.
        if "Extra data" in str(error):
            raise InputError(mistake) from None
    # Our own files have an event on each line, and only the last lines can be torn.
    is_own = '"_roadproof"' in text.partition("\n")[0] and "\n" in text
    for torn in (1, 2) if is_own else ():
        start = text.rsplit("\n", torn)[0]
        if start.endswith(("[", "}")) and (document := _start_of(start)):
            return document, True
    if not is_own and isinstance(log := member(document := _start_of(text), "log"), dict):
        _drop_last(log)
        return document, True
    raise InputError(mistake)


def _start_of(text: str) -> Any:
    try:
        return from_json(text, allow_partial=True)
    except ValueError:
        return None


def _drop_last(log: dict[str, Any]) -> None:
    """The event in which the file ends may lack any of its parts."""
    entries = log.get("entries")
    last = entries[-1] if isinstance(entries, list) and entries else log
    for events in (member(last, "_stream"), entries):
        if isinstance(events, list) and events:
            events.pop()
            return
