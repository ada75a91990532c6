"""Turns messages into lines, with their time references and check messages. Times are tenths of a second."""

import asyncio
from collections.abc import Iterable, Sequence
from datetime import datetime
from zoneinfo import ZoneInfo

from roadwire.vlog.codec import RunningCrc, encode
from roadwire.vlog.messages import Check, Message, TimeCorrection, TimeReference

MAX_UNSENT_BYTES = 2**20


class Scribe:
    """How things are written. All controllers share one."""

    def __init__(self, zone: ZoneInfo, heartbeat: int) -> None:
        self._zone, self._heartbeat = zone, heartbeat

    def local_time(self, time: int) -> datetime:
        moment = datetime.fromtimestamp(time // 10, self._zone)
        return moment.replace(microsecond=time % 10 * 100_000, tzinfo=None)

    def entries(self, output: "Output", messages: Sequence[Message]) -> Iterable[Message]:
        return messages

    def check(self, output: "Output", delta: int | None) -> Check | None:
        return Check(output.crc.value or 0, delta)

    def is_heartbeat_due(self, silence: int) -> bool:
        return silence >= self._heartbeat

    def line(self, raw: bytes) -> bytes:
        return raw.hex().upper().encode() + b"\r\n"

    def send(self, output: "Output", transport: asyncio.WriteTransport, data: bytes) -> None:
        transport.write(data)


class Output:
    """A stored log has a check before each time reference. A stream has one after each tenth that says anything."""

    def __init__(self, scribe: Scribe, *, is_stored: bool = False) -> None:
        self.scribe, self.crc = scribe, RunningCrc()
        self.transports: list[asyncio.WriteTransport] = []
        self.reference = 0
        """When the last time reference was, on the clock of whoever writes."""
        self.now = self._checked = 0
        self._is_stored = is_stored
        self._lines: list[bytes] = []
        self._is_unchecked = False

    @property
    def delta(self) -> int:
        return self.now - self.reference

    def begin_block(self, wall_time: int, stepped_from: int | None = None) -> None:
        if stepped_from is not None:
            self.write([TimeCorrection(self.scribe.local_time(stepped_from))])
        if self._is_stored:
            self._check(None)
        self.reference = self.now
        self.write([TimeReference(self.scribe.local_time(wall_time))])

    def write(self, messages: Sequence[Message]) -> None:
        for message in self.scribe.entries(self, messages):
            self.crc.add(raw := encode(message))
            self._lines.append(self.scribe.line(raw))
            self._is_unchecked = True

    def end_tenth(self) -> None:
        if not self._is_stored and (self._is_unchecked or self.scribe.is_heartbeat_due(self.now - self._checked)):
            self._check(self.delta)

    def _check(self, delta: int | None) -> None:
        self._checked, self._is_unchecked = self.now, False
        if check := self.scribe.check(self, delta):
            self._lines.append(self.scribe.line(encode(check)))

    def take(self) -> bytes:
        data, self._lines = b"".join(self._lines), []
        return data

    def flush(self) -> None:
        if not self._lines:
            return
        data = self.take()
        for transport in (each for each in self.transports if not each.is_closing()):
            self.scribe.send(self, transport, data)
            if transport.get_write_buffer_size() > MAX_UNSENT_BYTES:
                transport.abort()
