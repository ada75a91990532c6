"""Legal oddities of a controller, which must fail nothing."""

import asyncio
from collections.abc import Iterator, Sequence
from datetime import datetime
from typing import Any

from roadsim.runtime.deviations import Deviations, Original
from roadsim.vlog.faults.stream import on_each
from roadsim.vlog.output import Output, Scribe
from roadwire.vlog.messages import Change, Check, Message, Opaque, Phase, Subject, TimeReference, Timing

VARIATIONS = Deviations()
variation = VARIATIONS.variation


@variation(on=Scribe.line)
def plain_lines(_: Scribe, line: Original, raw: bytes) -> Any:
    """Writes lower-case hex, with a bare line feed and a blank line after it."""
    return line(raw).lower().replace(b"\r", b"\n")


@variation(on=Scribe.send)
def split_lines(_: Scribe, send: Original, output: Output, transport: asyncio.WriteTransport, data: bytes) -> None:
    """Holds back the end of each last line until it has more to send."""
    held = vars(output).setdefault("held", {})
    data, held[transport] = held.get(transport, b"") + data[:-5], data[-5:]
    send(output, transport, data)


@variation(on=Scribe.local_time)
def no_century(_: Scribe, local_time: Original, time: int) -> datetime:
    """Writes the year without its century, by a clock that is a second ahead."""
    moment: datetime = local_time(time + 10)
    return moment.replace(year=moment.year % 100 or moment.year)


@variation(on=Scribe.is_heartbeat_due)
def no_heartbeat(*_: Any) -> bool:
    """Sends a check message only after other messages."""
    return False


@variation(on=Scribe.entries)
def other_types(_: Scribe, entries: Original, output: Output, messages: Sequence[Message]) -> Iterator[Message]:
    """Starts in the middle of a block, and mixes in types that UDAP does not read, and its log file's checks."""
    for message in entries(output, messages):
        if isinstance(message, TimeReference):
            yield from [Change(Subject.INPUTS, 2990, ((3, 1),))] * (output.crc.value == 0xFFFF)
            yield from [Check(0x1234)] * bool(output.transports)
        yield message
    yield Opaque(bytes([0x0A, output.delta >> 4, output.delta % 16 << 4 | 1, 3, 0, 0xA1]))
    yield Opaque(b"\xc8\x16\x16a maker's own")


def vague_timings(timing: Timing) -> Timing:
    """Gives no maximum and no likely time, a stage for a confidence, and a second event."""
    vague = ((i, (Phase(p[0].state, 0, p[0].minimum, -1, -1, 9), Phase(0, None, -1))) for i, p in timing.groups)
    return timing._replace(groups=tuple(vague))


def no_timings(_: Timing) -> None:
    """Logs no phase timing, as V-Log 2 does not."""


for _edit in (vague_timings, no_timings):
    variation(on=Scribe.entries)(on_each(Timing, _edit))
