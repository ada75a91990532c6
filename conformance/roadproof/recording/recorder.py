"""Takes traffic as it passes, and on a thread of its own hides its secrets, saves it and judges it."""

import itertools
import queue
import threading
import time
from collections.abc import Callable, Mapping
from concurrent.futures import Future
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Self

from roadproof.engine.checks import Halt
from roadproof.engine.jobs import Note
from roadproof.engine.target import Target
from roadproof.recording.dialect import Cutter, Dialect
from roadproof.recording.masking import Masker
from roadproof.recording.model import Call, Event, Passage, Sender
from roadproof.recording.paths import base_for, identify
from roadproof.recording.reading import ENDED
from roadproof.recording.testimony import Testimony, Witness
from roadproof.recording.writer import FullError, Writer
from roadproof.standard import Standard
from roadwire.errors import describe_crash

MAX_WAITING_BYTES = 128 * 2**20
_EVENT_BYTES = 500


@dataclass(frozen=True)
class Session:
    """What is recorded, and where it is kept."""

    standard: Standard
    target: Target
    path: Path
    edition: str | None = None
    """None to tell it from the traffic."""
    options: Mapping[str, str] = field(default_factory=dict)
    hidden_names: tuple[str, ...] = ()


@dataclass(frozen=True)
class Onlooker:
    """Is told of each event once it is saved, and then of its findings."""

    event: Callable[[Event], None]
    finding: Callable[[Note], None]


class Recorder:
    def __init__(self, session: Session, onlooker: Onlooker | None = None) -> None:
        """With no onlooker, nothing is judged on the way."""
        self.session, self._onlooker = session, onlooker
        self.masker = Masker(session.hidden_names)
        self.masker.know(session.standard, session.target)
        self.trouble = Future[str]()
        """Why it stopped taking traffic."""
        self.connections = itertools.count(1)
        self._is_edition_known = session.edition is not None
        self._use(session.standard.edition(session.edition))
        self._queue: queue.SimpleQueue[Event | None] = queue.SimpleQueue()
        self._taken_bytes = self._saved_bytes = self._calls = 0
        self._cutters: dict[tuple[int, Sender], Cutter] = {}
        self._lock = threading.Lock()
        self._offset = time.time() - time.perf_counter()

    def __enter__(self) -> Self:
        session = self.session
        # A path means nothing on the machine to which a recording is sent.
        options = {name: value for name, value in session.options.items() if not Path(value).exists()}
        heading = {"standard": session.standard.name, "url": session.target.url, "edition": session.edition}
        self._writer = Writer(session.path, heading | {"options": options}, self.now())
        self._thread = threading.Thread(target=self._work, name="recorder", daemon=True)
        self._thread.start()
        return self

    def __exit__(self, *_: object) -> None:
        self._queue.put(None)
        self._thread.join()
        try:
            self._writer.close(self.trouble.result() if self.trouble.done() else ENDED)
        except OSError as error:
            self.stop(f"The recording cannot be written: {error.strerror}.")

    def now(self) -> float:
        """Runs on evenly, even if the machine's clock is set."""
        return time.perf_counter() + self._offset

    def identify(self, method: str, url: str) -> tuple[str | None, dict[str, str]]:
        api = self.dialect.api
        return identify(api, base_for(api, self.session.target.url, [url]), method, url)

    def take(self, event: Event) -> None:
        with self._lock:
            self._taken_bytes += _size(event)
        if self._taken_bytes - self._saved_bytes > MAX_WAITING_BYTES:
            self.stop("The traffic came faster than it could be saved.")
        if not self.trouble.done():
            self._queue.put(event)

    def stop(self, reason: str) -> None:
        with self._lock:
            if not self.trouble.done():
                self.trouble.set_result(self.masker.text(reason))

    def _use(self, edition: str) -> None:
        self.dialect: Dialect = self.session.standard.load_dialect()(edition, self.session.options)
        alarm = self._onlooker.finding if self._onlooker else None
        witness = self.dialect.witness(Testimony(str(self.session.path), alarm=alarm))
        self._witness: Witness | None = witness if self._onlooker else None

    def _work(self) -> None:
        try:
            while (event := self._queue.get()) is not None:
                for each in [self._call(event)] if isinstance(event, Call) else self._passages(event):
                    self._writer.write(each)
                    self._show(each)
                self._saved_bytes += _size(event)
        except FullError as error:
            self.stop(str(error))
        except Exception as error:
            self.stop(describe_crash(error))

    def _show(self, event: Event) -> None:
        try:
            if self._onlooker:
                self._onlooker.event(event)
            if self._witness:
                self._witness.take(event)
        except Exception:
            # The traffic is still worth saving. A crash of a rule recurs in the verdict, which is made from the file.
            self._witness = self._onlooker = None

    def _call(self, call: Call) -> Call:
        if not self._is_edition_known:
            self._tell_edition(call)
        self._calls += 1
        operation, values = self.identify(call.exchange.method, call.exchange.url)
        exchange = self.masker.exchange(replace(call.exchange, operation=operation), values)
        return replace(
            call, exchange=exchange, number=self._calls, failure=call.failure and self.masker.text(call.failure)
        )

    def _tell_edition(self, call: Call) -> None:
        try:
            edition = self.dialect.edition_of([call.exchange])
        except Halt:
            self._is_edition_known, self._witness = True, None
            return
        self._is_edition_known = edition is not None
        if edition not in (None, self.dialect.edition):
            self._use(edition or "")

    def _passages(self, passage: Passage) -> list[Passage]:
        key = passage.connection, passage.sender
        if passage.kind == "data":
            if key not in self._cutters:
                self._cutters[key] = self.dialect.cutter(self.masker)
            return [replace(passage, data=self._cutters[key].feed(passage.data))]
        rest = self._cutters.pop(key).flush() if key in self._cutters else b""
        return [replace(passage, kind="data", data=rest, note="")] * bool(rest) + [passage]


def _size(event: Event) -> int:
    if isinstance(event, Call):
        return _EVENT_BYTES + len(event.exchange.body) + len(event.exchange.request_body)
    return _EVENT_BYTES + len(event.data)
