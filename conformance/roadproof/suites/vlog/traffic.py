"""V-Log traffic, as it is recorded and replayed."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from pathlib import Path

from roadproof.engine.checks import Check as Verdict
from roadproof.recording.dialect import Dialect
from roadproof.recording.model import Difference, Passage, Recording
from roadproof.recording.players import Line, Player, Rehearsal
from roadproof.recording.streams import endpoint_of
from roadproof.recording.testimony import Testimony, Witness
from roadproof.suites.vlog import DEFAULT_WATCH_SECONDS
from roadproof.suites.vlog.live_rules import CLOCK_SECONDS, LiveRules
from roadwire.errors import InputError
from roadwire.files import MAX_LINE_CHARACTERS
from roadwire.vlog.lines import BrokenLine, read_log
from roadwire.vlog.messages import Check, Status

_PREFIX = "vlog.stream."
_FASTEST = 1000


class _Connection:
    def __init__(self, source: str, options: dict[str, str], opened: float) -> None:
        self.opened, self.late = opened, 0.0
        self.rules = LiveRules(source, options, lambda: self.late)
        self.last = opened
        self.has_asked = self.has_left = False


class VlogWitness(Witness):
    def __init__(self, testimony: Testimony, options: dict[str, str]) -> None:
        super().__init__(testimony)
        self._options = options
        self._open: dict[int, _Connection] = {}
        # A wrong itf or timezone is to show before any traffic does.
        LiveRules("", options, float)

    def take_passage(self, passage: Passage) -> None:
        if passage.kind == "open":
            source = f"{self.testimony.file}, stream {passage.connection}"
            self._open[passage.connection] = _Connection(source, self._options, passage.at)
        if (connection := self._open.get(passage.connection)) is None:
            return
        connection.late = max(connection.late, passage.late)
        if passage.kind == "fail":
            self.testimony.cause = self.testimony.cause or passage.note
            del self._open[passage.connection]
        elif passage.sender == "client":
            connection.has_asked |= bool(passage.data) and not connection.rules.bytes
            connection.has_left |= passage.kind == "close"
        elif passage.kind == "data":
            connection.rules.receive(passage.data, passage.at)
            self.testimony.adopt(connection.rules.tally)
        elif passage.kind == "close":
            self._conclude(self._open.pop(passage.connection), passage.at, is_open=connection.has_left)
        connection.last = passage.at

    def finish(self, at: float) -> None:
        for connection in self._open.values():
            self._conclude(connection, connection.last if connection.has_left else at, is_open=True)

    def _conclude(self, connection: _Connection, at: float, *, is_open: bool) -> None:
        """How long a recording lasts is the user's choice, so what a short one lacks blames nobody."""
        rules, age = connection.rules, at - connection.opened
        tally, is_short = rules.tally, age < DEFAULT_WATCH_SECONDS
        if not rules.bytes and (not is_open or age <= CLOCK_SECONDS):
            return
        self.testimony.adopt(tally)
        rules.conclude(age, at, is_open=is_open)
        unshown = {"unasked"} if connection.has_asked or (is_short and not rules.bytes) else set()
        unshown |= {"check-messages", "well-formed"} if is_short and not rules.checks else set()
        tally.checks = [
            _for_a_recording(each) for each in tally.checks if each.requirement.removeprefix(_PREFIX) not in unshown
        ]
        for name in unshown:
            del tally.broken[_PREFIX + name]
        if connection.has_asked:
            del tally.held[_PREFIX + "unasked"]
        self.testimony.close(tally)


def _for_a_recording(check: Verdict) -> Verdict:
    message = check.message.replace("Raise watch_seconds.", "Record for longer.")
    message = message.replace("The target file has no itf.", "No --itf is given.")
    return replace(check, message=message, outcome="left-out" if check.outcome == "blocked" else check.outcome)


@dataclass
class _Outline:
    """What a controller's stream has, whatever the traffic at its junction."""

    lines: int = 0
    has_checks: bool = False
    first_broken: str | None = None
    sizes: dict[str, int] = field(default_factory=dict)
    """Of the status of each subject."""
    was_cut: bool = False
    _rest: bytes = b""

    def take(self, data: bytes) -> None:
        *texts, rest = (self._rest + data).replace(b"\r", b"\n").split(b"\n")
        self._rest = rest[:MAX_LINE_CHARACTERS]
        for line in read_log((each.decode("utf-8-sig", "replace") for each in texts), in_columns=False):
            self.lines += 1
            if isinstance(line, BrokenLine):
                self.first_broken = self.first_broken or line.reason
            elif isinstance(line.message, Status):
                self.sizes[line.message.subject.name.lower().replace("_", " ")] = len(line.message.values)
            else:
                self.has_checks |= isinstance(line.message, Check)

    def has_all_of(self, other: "_Outline") -> bool:
        return bool(self.lines or not other.lines) and self.has_checks >= other.has_checks

    def differences(self, subject: str, new: "_Outline") -> Iterator[Difference]:
        if self.lines and not new.lines:
            yield Difference(subject, "messages", f"{self.lines} lines", "none")
        elif self.has_checks and not new.has_checks:
            yield Difference(subject, "check messages", "some", "none")
        if bool(self.first_broken) != bool(new.first_broken):
            old, now = (each.first_broken or "none" for each in (self, new))
            yield Difference(subject, "broken lines", old, now, matters=bool(new.first_broken))
        for name in (each for each in self.sizes if self.sizes[each] != new.sizes.get(each, self.sizes[each])):
            yield Difference(subject, name, f"a status of {self.sizes[name]}", f"a status of {new.sizes[name]}")
        if self.was_cut != new.was_cut:
            old, now = ("closed by the controller" if each.was_cut else "kept open" for each in (self, new))
            yield Difference(subject, "ending", old, now, matters=new.was_cut)


class VlogReader(Player):
    """A controller takes no orders, so this only listens again, and compares what cannot depend on the traffic."""

    def __init__(self, rehearsal: Rehearsal) -> None:
        super().__init__(rehearsal)
        self._streams: dict[int, tuple[Line, _Outline, _Outline]] = {}
        self._differences: list[Difference] = []
        self._heard = {each.connection for each in rehearsal.recording.passages if each.data}

    async def play(self, passage: Passage) -> None:
        if passage.kind == "open" and passage.connection in self._heard:
            new = _Outline()
            line = await self.rehearsal.connect(endpoint_of(self.rehearsal.target.url), new.take)
            self._streams[passage.connection] = line, _Outline(), new
            self.streams += 1
        if passage.connection not in self._streams:
            return
        line, old, _ = self._streams[passage.connection]
        if passage.kind == "data":
            old.take(passage.data) if passage.sender == "server" else line.send(passage.data)
        elif passage.kind == "close" and (passage.sender == "server" or old.lines):
            old.was_cut = passage.sender == "server"
            await self._leave(passage.connection)

    async def _leave(self, number: int) -> None:
        line, old, new = self._streams.pop(number)
        await line.until(lambda: new.has_all_of(old), self.rehearsal.target.timeout_seconds)
        new.was_cut = line.was_cut
        await line.leave(0)
        self._differences += old.differences(f"stream {number}", new)

    async def finish(self) -> list[Difference]:
        for number in list(self._streams):
            await self._leave(number)
        return self._differences


class VlogDialect(Dialect):
    sides = ("server",)
    options = ("itf", "timezone")

    def witness(self, testimony: Testimony) -> Witness:
        return VlogWitness(testimony, dict(self.given))

    def player(self, rehearsal: Rehearsal) -> Player:
        return VlogReader(rehearsal)

    def broadcast(self, recording: Recording, speed: float, folder: Path) -> dict[str, object]:
        """The longest stream, as a log for the fake controller."""
        streams: dict[int, bytearray] = {}
        for passage in (each for each in recording.passages if each.sender == "server"):
            streams.setdefault(passage.connection, bytearray()).extend(passage.data)
        if not (longest := max(streams.values(), key=len, default=b"")):
            raise InputError(f"{recording.path}: holds nothing that a controller sent.")
        (log := folder / "recorded.vlg").write_bytes(longest)
        zone = {name: value for name, value in {**recording.options, **self.given}.items() if name == "timezone"}
        return {"replay": log, "speed": _FASTEST if math.isinf(speed) else speed, **zone}
