"""A quick encoder for the SPATEMs that UDAP sends. It keeps each signal group's bits until that group changes."""

from collections.abc import Sequence
from dataclasses import dataclass

from roadwire.its.codec import SPATEM, ItsError
from roadwire.its.signals import EUROPE, REASONS, STATES, reason_byte

Times = tuple[int, int | None, int | None, int | None, int | None]
"""minEndTime, maxEndTime, likelyTime, confidence and nextTime."""
Event = tuple[int, Times | None, int | None]
"""The numbers of its state and of its reason, around its times."""
Bits = tuple[int, int]
"""A value and its width."""

_MAX_MARK = 36001
_MAX_MINUTE = 527040


@dataclass(frozen=True)
class Junction:
    name: str | None
    region: int
    id: int
    revision: int
    groups: tuple[tuple[int, str | None], ...]
    """Each one's number and name."""


def _join(*fields: Bits) -> Bits:
    packed = size = 0
    for value, width in fields:
        if not 0 <= value < 1 << width:
            raise ItsError(f"{value} does not fit {width} bits")
        packed, size = packed << width | value, size + width
    return packed, size


def _name(text: str | None) -> Bits:
    if text is None:
        return 0, 0
    if not 1 <= len(text) <= 63:
        raise ItsError(f"a name has 1 to 63 characters, unlike {text!r}")
    return _join((len(text) - 1, 6), *((ord(letter), 7) for letter in text))


class SpatPacker:
    """Every group starts as unavailable."""

    def __init__(self, station: int, junctions: Sequence[Junction]) -> None:
        self._header = _join((1, 8), (SPATEM, 8), (station, 32), (0, 4), (len(junctions) - 1, 5))
        self._junctions = junctions
        if any(not 1 <= len(each.groups) <= 255 for each in junctions):
            raise ItsError("an intersection has 1 to 255 signal groups")
        self._names = [_join(_name(j.name), (1, 1), (j.region, 16), (j.id, 16), (j.revision, 7)) for j in junctions]
        self._heads = [
            [_join((0, 1), (name is not None, 1), (0, 2), _name(name), (number, 8)) for number, name in each.groups]
            for each in junctions
        ]
        self._groups = [list(heads) for heads in self._heads]
        self._bodies: list[Bits | None] = [None] * len(junctions)
        for junction, heads in enumerate(self._heads):
            for group in range(len(heads)):
                self.set_events(junction, group, [(0, None, None)])

    def set_events(self, junction: int, group: int, events: Sequence[Event]) -> None:
        """Both are positions in the lists that it was made with."""
        if not 1 <= len(events) <= 16:
            raise ItsError(f"a signal group has 1 to 16 events, not {len(events)}")
        bits, size = self._heads[junction][group]
        bits, size = bits << 4 | len(events) - 1, size + 4
        for state, times, reason in events:
            if not 0 <= state < len(STATES) or not 0 <= (reason or 0) < len(REASONS):
                raise ItsError(f"there is no state {state} with the reason {reason}")
            bits, size = bits << 8 | (times is not None) << 6 | (reason is not None) << 4 | state, size + 8
            if times is not None:
                tail, width = _times(times)
                bits, size = bits << width | tail, size + width
            if reason is not None:
                bits, size = bits << 26 | EUROPE << 16 | 1 << 8 | reason_byte(reason), size + 26
        self._groups[junction][group], self._bodies[junction] = (bits, size), None

    def pack(self, status: int, minute: int, milliseconds: int, lanes: Sequence[Sequence[int]] = ()) -> bytes:
        """`lanes` has the enabled lanes of each intersection, or is empty."""
        if not (0 <= status <= 0xFFFF and 0 <= minute <= _MAX_MINUTE and 0 <= milliseconds <= 0xFFFF):
            raise ItsError(f"the status {status} or the time {minute}:{milliseconds} is out of range")
        bits, size = self._header
        for index, junction in enumerate(self._junctions):
            enabled, (name, width) = lanes[index] if lanes else (), self._names[index]
            present = (junction.name is not None) << 5 | 0b11000 | bool(enabled) << 2
            bits = ((bits << 7 | present) << width | name) << 52 | status << 36 | minute << 16 | milliseconds
            size += 7 + width + 52
            if enabled:
                tail, width = _join((len(enabled) - 1, 4), *((lane, 8) for lane in enabled))
                bits, size = bits << width | tail, size + width
            tail, width = self._bodies[index] or self._body(index)
            bits, size = bits << width | tail, size + width
        return (bits << -size % 8).to_bytes((size + 7) // 8)

    def _body(self, junction: int) -> Bits:
        groups = self._groups[junction]
        bits, size = len(groups) - 1, 8
        for value, width in groups:
            bits, size = bits << width | value, size + width
        self._bodies[junction] = bits, size
        return bits, size


def _times(times: Times) -> Bits:
    minimum, maximum, likely, confidence, following = times
    if not 0 <= minimum <= _MAX_MARK:
        raise ItsError(f"the TimeMark {minimum} is out of range")
    present, bits, size = 0, minimum, 16
    for value, width, most in (
        (maximum, 16, _MAX_MARK),
        (likely, 16, _MAX_MARK),
        (confidence, 4, 15),
        (following, 16, _MAX_MARK),
    ):
        present <<= 1
        if value is not None:
            if not 0 <= value <= most:
                raise ItsError(f"the time or confidence {value} is out of range")
            present, bits, size = present | 1, bits << width | value, size + width
    return present << size | bits, size + 5
