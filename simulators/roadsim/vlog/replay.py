"""Streams a stored log as if it happened now."""

from collections.abc import Generator
from datetime import datetime
from pathlib import Path

from roadsim.vlog.output import Output
from roadwire.errors import InputError
from roadwire.files import read_lines
from roadwire.vlog.lines import Line, read_log
from roadwire.vlog.messages import MAX_DELTA, Check, Message, Opaque, Phase, TimeCorrection, TimeReference, Timing

_FIRST_TIMELESS_TYPE = 120


def require_log(path: Path) -> None:
    if not any(isinstance(line, Line) and _delta_of(line.message) is not None for line in read_log(read_lines(path))):
        raise InputError(f"{path}: holds no V-Log ASCII message with a time, so there is nothing to replay.")


def _delta_of(message: Message) -> int | None:
    if isinstance(message, Opaque):
        has_delta = len(message.raw) >= 3 and 4 < message.raw[0] < _FIRST_TIMELESS_TYPE
        return int.from_bytes(message.raw[1:3]) >> 4 if has_delta else None
    return getattr(message, "delta", None)


def _timed(path: Path) -> Generator[tuple[int, Message], None, None]:
    """Each message with the tenths since the first. A gap in the log, or a step of its clock, takes no time."""
    elapsed, delta = 0, None
    reference: datetime | None = None
    for message in (line.message for line in read_log(read_lines(path)) if isinstance(line, Line)):
        if isinstance(message, TimeReference):
            gap = round(10 * (message.time - reference).total_seconds()) - (delta or 0) if reference else 0
            elapsed += gap if 0 <= gap <= MAX_DELTA else 0
            reference, delta = message.time, 0
        elif isinstance(message, TimeCorrection):
            reference = None
        elif (own := _delta_of(message)) is not None and (delta is None or own > delta):
            elapsed, delta = elapsed + (0 if delta is None else own - delta), own
        if not isinstance(message, Check | TimeCorrection):
            yield elapsed, message


class Replay:
    """At another speed the timings shrink or grow with it, so that they still come true."""

    def __init__(self, path: Path, speed: float, output: Output, block: int) -> None:
        self.output, self._speed, self._block = output, speed, block
        self._messages = _timed(path)
        self._next = next(self._messages, None)
        output.now = -1

    @property
    def is_over(self) -> bool:
        return self._next is None

    def close(self) -> None:
        self._messages.close()

    def step(self, wall_time: int) -> None:
        output = self.output
        output.now += 1
        if output.now == 0 or output.delta >= self._block:
            output.begin_block(wall_time)
        while self._next and round(self._next[0] / self._speed) <= output.now:
            if not isinstance(self._next[1], TimeReference):
                output.write([self._moved(*self._next)])
            elif output.delta:
                output.begin_block(wall_time)
            self._next = next(self._messages, None)
        output.end_tenth()

    def _moved(self, time: int, message: Message) -> Message:
        delta = self.output.delta
        if _delta_of(message) is None:
            return message
        if isinstance(message, Opaque):
            return Opaque(message.raw[:1] + (delta << 4 | message.raw[2] & 0xF).to_bytes(2) + message.raw[3:])
        if isinstance(message, Timing):
            groups = ((index, tuple(self._scaled(time, each) for each in phases)) for index, phases in message.groups)
            return Timing(delta, tuple(groups))
        return message._replace(delta=delta)  # type: ignore[call-arg]

    def _scaled(self, time: int, phase: Phase) -> Phase:
        ahead = {name: getattr(phase, name) for name in ("minimum", "maximum", "likely", "next")}
        ends = {name: round((time + each) / self._speed) for name, each in ahead.items() if each and each > 0}
        return phase._replace(**{name: min(32767, end - self.output.now) for name, end in ends.items()})
