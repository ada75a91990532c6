"""One message to and from its bytes, and the running CRC."""

import struct
from binascii import crc_hqx
from collections.abc import Callable
from datetime import datetime, timedelta
from functools import lru_cache

from roadwire.vlog.messages import (
    Change,
    Check,
    Information,
    Message,
    Opaque,
    Phase,
    Status,
    Subject,
    TimeCorrection,
    TimeReference,
    Timing,
)

CORRECTION, REFERENCE, INFORMATION, TIMING, FILE_CHECK, STREAM_CHECK = 0, 1, 4, 36, 127, 128
_ID_BYTES = 20
_SYN = b"\x16"

# The bits of a value; then, in a change, the bytes of an item and the bits after its index.
_LAYOUTS = {
    Subject.DETECTORS: (4, 2, 8),
    Subject.INPUTS: (1, 1, 1),
    Subject.OUTPUTS: (1, 1, 1),
    Subject.SIGNAL_GROUPS: (4, 2, 8),
    Subject.PROGRAM: (4, 1, 4),
    Subject.WAIT_REASONS: (16, 3, 16),
    Subject.LONG_INPUTS: (1, 2, 1),
    Subject.LONG_OUTPUTS: (1, 2, 1),
    Subject.LONG_ACTUAL_OUTPUTS: (1, 2, 1),
}
# The fields that follow a phase's state, for bits 1 to 6 of its mask.
_PHASE_FIELDS = "hhhhbh"


class VlogError(ValueError):
    """The bytes are no message of their type, or the message does not fit its layout."""


def decode(raw: bytes) -> Message:
    if not raw:
        raise VlogError("the message is empty")
    reader = _READERS.get(raw[0])
    return reader(raw) if reader else Opaque(raw)


def _wrong_length(raw: bytes, wanted: object) -> VlogError:
    return VlogError(f"a message of type {raw[0]} has {len(raw)} bytes, and should have {wanted}")


def _status_reader(subject: Subject) -> Callable[[bytes], Message]:
    bits = _LAYOUTS[subject][0]

    def read(raw: bytes) -> Message:
        header = int.from_bytes(raw[1:4])
        count = header & 0xFFF if len(raw) >= 4 else 0
        if len(raw) != (size := 4 + (count * bits + 7) // 8):
            raise _wrong_length(raw, size)
        body, mask, first = int.from_bytes(raw[4:]), (1 << bits) - 1, 8 * (size - 4) - bits
        return Status(subject, header >> 12, tuple([body >> (first - n * bits) & mask for n in range(count)]))

    return read


def _change_reader(subject: Subject) -> Callable[[bytes], Message]:
    bits, width, shift = _LAYOUTS[subject]
    mask, new = (1 << bits) - 1, tuple.__new__

    def read(raw: bytes) -> Message:
        count = raw[2] & 0xF if len(raw) >= 3 else 0
        if len(raw) != 3 + count * width:
            raise _wrong_length(raw, 3 + count * width)
        if count == 1:
            item = int.from_bytes(raw[3:])
            items: tuple[tuple[int, int], ...] = ((item >> shift, item & mask),)
        else:
            numbers = [int.from_bytes(raw[at : at + width]) for at in range(3, len(raw), width)]
            items = tuple([(item >> shift, item & mask) for item in numbers])
        return new(Change, (subject, raw[1] << 4 | raw[2] >> 4, items))

    return read


@lru_cache(maxsize=256)
def _phase_layout(mask: int) -> tuple[struct.Struct, tuple[int, ...]]:
    """How to unpack a phase, and which of its fields that gives."""
    present = [bit for bit in range(1, 7) if mask >> bit & 1]
    return struct.Struct(">xB" + "".join(_PHASE_FIELDS[bit - 1] for bit in present)), (0, *present)


def _read_timing(raw: bytes) -> Message:
    try:
        return _read_phases(raw, 0xFF)
    except VlogError as error:
        # CCOL writes no time at all when it has no minimum, whatever else its mask says.
        try:
            return _read_phases(raw, 0x01)
        except VlogError:
            raise error from None


def _read_phases(raw: bytes, kept_without_minimum: int) -> Message:
    groups, at = [], 3
    try:
        for _ in range(raw[2] & 0xF):
            index, count, phases = raw[at], raw[at + 1], []
            at += 2
            for _ in range(count):
                layout, places = _phase_layout(raw[at] if raw[at] & 4 else raw[at] & kept_without_minimum)
                fields: list[int | None] = [None] * 7
                for place, value in zip(places, layout.unpack_from(raw, at), strict=False):
                    fields[place] = value
                phases.append(tuple.__new__(Phase, fields))
                at += layout.size
            groups.append((index, tuple(phases)))
    except (IndexError, struct.error):
        raise _wrong_length(raw, "more") from None
    if at != len(raw):
        raise _wrong_length(raw, at)
    return Timing(raw[1] << 4 | raw[2] >> 4, tuple(groups))


def _read_time(raw: bytes) -> Message:
    if len(raw) != 9:
        raise _wrong_length(raw, 9)
    digits = raw[1:].hex()
    try:
        year, (month, day, hour, minute, second) = int(digits[:4]), (int(digits[n : n + 2]) for n in range(4, 14, 2))
        # Old Peek controllers leave out the century, and some of Vialis's write midnight as hour 24.
        year += 2000 * (year < 100)
        moment = datetime(year, month, day, 0 if hour == 24 else hour, minute, second, int(digits[14]) * 100_000)  # noqa: DTZ001
        moment += timedelta(days=hour == 24)
    except (ValueError, OverflowError):
        raise VlogError(f"the digits {digits[:15].upper()} are no date and time") from None
    return TimeReference(moment) if raw[0] == REFERENCE else TimeCorrection(moment)


def _read_information(raw: bytes) -> Message:
    if len(raw) != 4 + _ID_BYTES:
        raise _wrong_length(raw, 4 + _ID_BYTES)
    return Information((raw[1], raw[2], raw[3]), raw[4:].decode("latin-1").rstrip(" \0"))


def _read_check(raw: bytes) -> Message:
    if len(raw) != (size := 3 if raw[0] == FILE_CHECK else 5):
        raise _wrong_length(raw, size)
    return Check(int.from_bytes(raw[-2:]), None if raw[0] == FILE_CHECK else int.from_bytes(raw[1:3]) >> 4)


_READERS: dict[int, Callable[[bytes], Message]] = {
    CORRECTION: _read_time,
    REFERENCE: _read_time,
    INFORMATION: _read_information,
    TIMING: _read_timing,
    FILE_CHECK: _read_check,
    STREAM_CHECK: _read_check,
    **{subject.value: _status_reader(subject) for subject in Subject},
    **{subject.value + 1: _change_reader(subject) for subject in Subject},
}


def encode(message: Message) -> bytes:
    match message:
        case TimeReference(moment) | TimeCorrection(moment):
            kind = REFERENCE if isinstance(message, TimeReference) else CORRECTION
            return bytes.fromhex(f"{kind:02}{moment.year:04}{moment:%m%d%H%M%S}{moment.microsecond // 100_000}0")
        case Information(version, controller):
            if len(controller) > _ID_BYTES or not controller.isascii():
                raise VlogError(f"a controller's id is at most {_ID_BYTES} ASCII characters")
            return _pack((INFORMATION, 8), *((part, 8) for part in version)) + controller.encode().ljust(_ID_BYTES)
        case Status(subject, delta, values):
            return _pack((subject, 8), (delta, 12), (len(values), 12), *((v, _LAYOUTS[subject][0]) for v in values))
        case Change(subject, delta, items):
            bits, width, shift = _LAYOUTS[subject]
            body = (
                field
                for index, value in items
                for field in ((index, 8 * width - shift), (0, shift - bits), (value, bits))
            )
            return _pack((subject + 1, 8), (delta, 12), (len(items), 4), *body)
        case Timing(delta, groups):
            parts = (_pack((index, 8), (len(phases), 8)) + b"".join(map(_phase, phases)) for index, phases in groups)
            return _pack((TIMING, 8), (delta, 12), (len(groups), 4)) + b"".join(parts)
        case Check(crc, when):
            return (
                _pack((FILE_CHECK, 8), (crc, 16))
                if when is None
                else _pack((STREAM_CHECK, 8), (when, 12), (0, 4), (crc, 16))
            )
    return message.raw


def _phase(phase: Phase) -> bytes:
    mask = sum(1 << bit for bit, value in enumerate(phase) if value is not None)
    try:
        return bytes([mask]) + _phase_layout(mask)[0].pack(*(value for value in phase if value is not None))[1:]
    except struct.error as error:
        raise VlogError(f"a phase does not fit: {error}") from None


def _pack(*fields: tuple[int, int]) -> bytes:
    """Each a value and its bits. The last byte is padded."""
    packed = size = 0
    for value, bits in fields:
        if not 0 <= value < 1 << bits:
            raise VlogError(f"{value} does not fit {bits} bits")
        packed, size = packed << bits | value, size + bits
    return (packed << -size % 8).to_bytes((size + 7) // 8)


def to_line(message: Message) -> str:
    return encode(message).hex().upper()


class RunningCrc:
    """Covers every message but the checks, and is never reset. A log and a stream each have their own."""

    def __init__(self, value: int | None = 0xFFFF) -> None:
        self.value = value
        """None for a reader that joins midway, until the first check."""

    def add(self, raw: bytes) -> None:
        if self.value is not None and raw[0] not in (FILE_CHECK, STREAM_CHECK):
            self.value = crc_hqx(raw + _SYN, self.value)

    def verify(self, check: Check) -> bool | None:
        """None if it cannot be told. It goes on from the check's value, so one broken stretch is one mismatch."""
        holds = None if self.value is None else self.value == check.crc
        self.value = check.crc
        return holds
