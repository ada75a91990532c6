"""Mistakes in what a controller streams."""

import asyncio
from collections.abc import Callable, Iterable, Sequence
from typing import Any

from roadsim.runtime.deviations import Deviations, Original
from roadsim.vlog.output import Output, Scribe
from roadsim.vlog.policy import Policy
from roadsim.vlog.signals import Rival, Signal
from roadwire.vlog.codec import TIMING
from roadwire.vlog.messages import MAX_DELTA, Change, Check, Message, Phase, Subject, TimeReference, Timing

FAULTS = Deviations()
Edit = Callable[[Any], Message | None]


def fault(name: str, on: Callable[..., Any]) -> Callable[[Callable[..., Any]], Callable[..., Any]]:
    return FAULTS.fault(breaks=f"vlog.stream.{name}", on=on)


def on_each(kind: Any, edit: Edit) -> Callable[..., Iterable[Message]]:
    """A wrapper of `Scribe.entries` that replaces, or with None drops, each message of that kind."""

    def entries(_: Scribe, original: Original, output: Output, messages: Sequence[Message]) -> Iterable[Message]:
        edited = (edit(each) if isinstance(each, kind) else each for each in original(output, messages))
        return [each for each in edited if each is not None]

    entries.__name__, entries.__doc__ = edit.__name__, edit.__doc__
    return entries


def message_fault(name: str, kind: Any) -> Callable[[Edit], object]:
    return lambda edit: fault(name, Scribe.entries)(on_each(kind, edit))


def _with_phases(timing: Timing, edit: Callable[[Phase], Phase]) -> Timing:
    return timing._replace(groups=tuple((index, tuple(map(edit, phases))) for index, phases in timing.groups))


@fault("unasked", Scribe.send)
def awaits_command(*_: Any) -> None:
    """Sends nothing, as if it waited for the command VLOGASCII."""


@fault("continuous", Scribe.send)
def hangs_up(_: Scribe, send: Original, output: Output, transport: asyncio.WriteTransport, data: bytes) -> None:
    """Closes the connection after its first second."""
    send(output, transport, data)
    if output.delta >= 10:
        transport.close()


@fault("well-formed", Scribe.line)
def short_line_buffer(_: Scribe, line: Original, raw: bytes) -> Any:
    """Cuts a long phase timing off at 24 bytes."""
    return line(raw[:24] if raw[0] == TIMING else raw)


@message_fault("time-reference", TimeReference)
def no_time_reference(_: TimeReference) -> None:
    """Never says what time it is."""


@fault("clock", Scribe.local_time)
def slow_clock(_: Scribe, local_time: Original, time: int) -> Any:
    """Its clock is 5 seconds behind."""
    return local_time(time - 50)


@fault("punctual", Scribe.check)
def deltas_in_hundredths(_: Scribe, check: Original, output: Output, delta: int | None) -> Any:
    """Counts the delta of a check message in hundredths of a second."""
    return check(output, delta and min(MAX_DELTA, 10 * delta))


@fault("check-messages", Scribe.check)
def no_check_messages(*_: Any) -> None:
    """Has its check messages switched off."""


@fault("crc", Scribe.check)
def wrong_crc(_: Scribe, check: Original, output: Output, delta: int | None) -> Check:
    """Adds up the bytes of its CRC the wrong way."""
    sound: Check = check(output, delta)
    return sound._replace(crc=(sound.crc * 31 + 7) % 65536)


@message_fault("time-order", Change)
def detectors_logged_late(change: Change) -> Change:
    """Logs a detector's change with the time of half a second before."""
    return change._replace(delta=max(0, change.delta - 5)) if change.subject is Subject.DETECTORS else change


@message_fault("values", Timing)
def confidence_in_127ths(timing: Timing) -> Timing:
    """Gives certainty as 127, not as 100."""
    return _with_phases(timing, lambda phase: phase._replace(confidence=127) if phase.confidence == 100 else phase)


@message_fault("timing-order", Timing)
def likely_and_maximum_swapped(timing: Timing) -> Timing:
    """Writes the likely time before the maximum."""
    return _with_phases(timing, lambda p: p if p.likely is None else p._replace(maximum=p.likely, likely=p.maximum))


@message_fault("timings-come-true", Timing)
def timings_in_hundredths(timing: Timing) -> Timing:
    """Gives its timings in hundredths of a second."""

    def tenfold(phase: Phase) -> Phase:
        times = {name: getattr(phase, name) for name in ("minimum", "maximum", "likely")}
        return phase._replace(**{name: min(32767, 10 * each) for name, each in times.items() if each and each > 0})

    return _with_phases(timing, tenfold)


@message_fault("signal-groups", Timing)
def groups_counted_from_one(timing: Timing) -> Timing:
    """Gives a signal group's number in a phase timing, instead of its index."""
    return timing._replace(groups=tuple((min(255, index + 1), phases) for index, phases in timing.groups))


@message_fault("detectors", Change)
def detectors_of_another_junction(change: Change) -> Change:
    """Logs its detectors from the index 200 up."""
    is_of_detectors = change.subject is Subject.DETECTORS
    return change._replace(items=tuple((200 + i % 50, v) for i, v in change.items)) if is_of_detectors else change


@fault("conflicts", Policy.rivals)
def half_the_conflicts(_: Policy, rivals: Original, signal: Signal) -> list[Rival]:
    """Knows only the conflicts of a group with its nearest neighbours."""
    return [rival for rival in rivals(signal) if abs(rival.signal.number - signal.number) <= 2]


@fault("clearance", Policy.clear_at)
def no_clearance(_: Policy, __: Original, ___: Rival, green_ends: int) -> int:
    """Starts a green as soon as its rivals are red."""
    return green_ends
