"""Writes a recording so that it is a whole HAR after every event.

Each event overwrites the closing brackets and ends with them again. That is why stream events are listed in the
`_stream` of the entry before them: only the last list of a JSON file can grow in place.
"""

import json
import os
import time
from collections.abc import Mapping
from datetime import UTC, datetime
from importlib.metadata import version
from pathlib import Path

from roadproof.recording.har import FORMAT, entry_of, item_of
from roadproof.recording.model import MAX_RECORDING_BYTES, Call, Event
from roadwire.errors import InputError
from roadwire.times import format_time

_SYNC_SECONDS = 1
_ROOM_FOR_THE_END = 1000


class FullError(Exception):
    """The recording takes no more. The text says why."""


class Writer:
    def __init__(self, path: Path, heading: Mapping[str, object], started: float) -> None:
        self._started = started
        self._has_entries = self._has_passages = False
        self._offset, self._synced = 0, time.monotonic()
        own = {
            "format": FORMAT,
            **heading,
            "started": format_time(datetime.fromtimestamp(started, UTC), "microseconds"),
        }
        log = {"version": "1.2", "creator": {"name": "Roadproof", "version": version("roadproof")}, "_roadproof": own}
        try:
            path.parent.mkdir(parents=True, exist_ok=True)
            # Real traffic holds personal data, even without its secrets.
            path.touch(0o600)
            self._file = path.open("wb", buffering=0)
            self._append(f'{{"log": {json.dumps(log)[:-1]}, "_stream": [\n', has_entries=False)
        except OSError as error:
            raise InputError(f"{path}: cannot be written: {error.strerror}.") from None

    def write(self, event: Event) -> None:
        is_call = isinstance(event, Call)
        if isinstance(event, Call):
            opening = "]}," if self._has_entries else '], "entries": ['
            line = f'{opening}{json.dumps(entry_of(event))[:-1]}, "_stream": [\n'
        else:
            line = f"{',' * self._has_passages}{json.dumps(item_of(event, self._started))}\n"
        if self._offset + len(line) > MAX_RECORDING_BYTES - _ROOM_FOR_THE_END:
            raise FullError(f"The recording reached its limit of {MAX_RECORDING_BYTES // 2**20} MiB.")
        try:
            self._append(line, has_entries=self._has_entries or is_call)
        except OSError as error:
            raise FullError(f"The recording cannot be written: {error.strerror}.") from None
        self._has_passages = not is_call

    def close(self, ending: str) -> None:
        """A recording with no `_ended` was cut short."""
        with self._file:
            self._put(f'{_closing(self._has_entries)}, "_ended": {json.dumps(ending)}}}}}\n')
            self._file.truncate()

    def _append(self, line: str, *, has_entries: bool) -> None:
        self._put(f"{line}{_closing(has_entries)}}}}}\n")
        self._offset, self._has_entries = self._offset + len(line), has_entries
        if time.monotonic() - self._synced > _SYNC_SECONDS:
            os.fsync(self._file.fileno())
            self._synced = time.monotonic()

    def _put(self, text: str) -> None:
        self._file.seek(self._offset)
        rest = memoryview(text.encode("ascii"))
        while rest:
            rest = rest[self._file.write(rest) :]


def _closing(has_entries: bool) -> str:
    return "]}]" if has_entries else '], "entries": []'
