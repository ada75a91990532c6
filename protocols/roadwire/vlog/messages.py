"""The messages. A delta is in tenths of a second since the last time reference."""

from datetime import datetime
from enum import IntEnum
from typing import NamedTuple

MAX_DELTA = 0xFFF


class Subject(IntEnum):
    """The type of its status message. That of its change message is one higher."""

    DETECTORS = 5
    INPUTS = 7
    OUTPUTS = 11
    SIGNAL_GROUPS = 13
    PROGRAM = 19
    WAIT_REASONS = 37
    LONG_INPUTS = 41
    LONG_OUTPUTS = 43
    LONG_ACTUAL_OUTPUTS = 45


class Colour(IntEnum):
    """What a signal group shows."""

    RED = 0
    GREEN = 1
    AMBER = 2
    WHITE_FLASHING = 3
    DARK = 4
    AMBER_FLASHING = 5


class Program(IntEnum):
    """The first value of a program status."""

    UNDEFINED = 0
    DARK = 1
    FLASHING = 2
    SWITCHING_ON = 3
    ALL_RED = 4
    CONTROLLING = 5
    SWITCHING_OFF = 6
    FATAL_ERROR = 7


# Tuples, not dataclasses: a country's controllers send hundreds of thousands of these a second.


class TimeReference(NamedTuple):
    """Type 1. V-Log names no time zone, so the time has none."""

    time: datetime


class TimeCorrection(NamedTuple):
    """Type 0: the clock just before it was stepped."""

    before: datetime


class Information(NamedTuple):
    version: tuple[int, int, int]
    controller: str


class Status(NamedTuple):
    subject: Subject
    delta: int
    values: tuple[int, ...]


class Change(NamedTuple):
    subject: Subject
    delta: int
    items: tuple[tuple[int, int], ...]
    """Each an index and its value."""


class Phase(NamedTuple):
    """Times are tenths of a second from the message's own. None is absent, and -1 is unknown."""

    state: int
    start: int | None = None
    minimum: int | None = None
    maximum: int | None = None
    likely: int | None = None
    confidence: int | None = None
    next: int | None = None


class Timing(NamedTuple):
    delta: int
    groups: tuple[tuple[int, tuple[Phase, ...]], ...]
    """Each a signal group's index and its phases."""


class Check(NamedTuple):
    """Type 128, or with no delta type 127."""

    crc: int
    delta: int | None = None


class Opaque(NamedTuple):
    raw: bytes


Message = TimeReference | TimeCorrection | Information | Status | Change | Timing | Check | Opaque
