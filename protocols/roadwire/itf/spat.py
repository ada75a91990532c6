"""Turns a controller's V-Log into SPATEMs, by UDAP TLC part 1, 3.3. Times are tenths of a second since 1970."""

from bisect import bisect_left
from collections.abc import Iterable, Iterator
from datetime import UTC, datetime
from zoneinfo import ZoneInfo

from roadwire.itf.topology import Intersection, Period, Topology
from roadwire.its.packer import Event, Junction, SpatPacker, Times
from roadwire.vlog.messages import Change, Check, Message, Phase, Status, Subject, TimeReference, Timing
from roadwire.vlog.timeline import Timeline

_MINUTE, _HOUR = 600, 36_000
_DAY_SECONDS = 86_400
DARK, FLASHING, CONTROLLING = 1, 2, 5
_STATUS_INDEX, _SOURCE_INDEX = 0, 2
_FAILURE_SOURCES = (5, 6)
_FAILURE_FLASH, _TRAFFIC_DEPENDENT, _STANDBY, _OFF, _NO_VALID_SPAT = 0x2000, 0x0200, 0x0100, 0x0040, 0x0004

# The SPAT state for each program status, and for each state of a phase timing.
_PROGRAM_STATES = {1: 1, 2: 9, 3: 7, 4: 3}
_PHASE_STATES = (0, 1, 3, 3, 4, 5, 6, 7, 8, 9, 7, 8)
# The highest percentage of each confidence class.
_CONFIDENCES = (21, 36, 47, 56, 62, 68, 73, 77, 81, 85, 88, 91, 94, 96, 98, 100)
# A wait reason's bit and its SPAT reason, the weightiest first.
_REASONS = ((1, 2), (4, 5), (0, 1), (2, 3), (3, 4), (6, 7), (8, 9), (9, 10), (10, 11), (11, 0), (7, 8), (5, 6))
_CATEGORIES = {"DP": Subject.DETECTORS, "IS": Subject.INPUTS, "US": Subject.OUTPUTS, "FC": Subject.SIGNAL_GROUPS}


class SpatConverter:
    """The register of a V-Log session. `take` feeds it, and `spat` shows it at a given time."""

    def __init__(self, topology: Topology, zone: ZoneInfo) -> None:
        self.timeline = Timeline(zone)
        self._intersections = topology.intersections
        junctions = [
            Junction(each.name, each.region, each.id, each.revision, tuple((g.number, g.alias) for g in each.groups))
            for each in topology.intersections
        ]
        self._packer = SpatPacker(topology.station, junctions)
        self._places: dict[int | None, list[tuple[int, int]]] = {}
        for junction, intersection in enumerate(topology.intersections):
            for position, group in enumerate(intersection.groups):
                self._places.setdefault(group.vlog_index, []).append((junction, position))
        self._has_variants = any(each.variants for each in topology.intersections)
        self._values: dict[Subject, dict[int, int]] = {subject: {} for subject in Subject}
        self._timings: dict[int | None, tuple[int | None, tuple[Phase, ...]]] = {}
        self._stale: set[int | None] = set(self._places)
        self._program, self._has_program = CONTROLLING, False
        self._minute_start, self._minute_of_year = -1, 0
        self._by_period: dict[int, tuple[int | None, tuple[int, ...]]] = {}

    def take(self, message: Message, near: int | None = None) -> int | None:
        """Returns the message's time, if it has one. `near` is the present, for a live stream."""
        if isinstance(message, Change):
            self._store(message.subject, message.items)
        elif isinstance(message, Timing):
            for index, phases in message.groups:
                self._timings[index] = self.timeline.at(message.delta), phases
                self._stale.add(index)
        elif isinstance(message, Status):
            self._store(message.subject, tuple(enumerate(message.values)))
        elif isinstance(message, TimeReference):
            return self.timeline.set(message.time, near)
        elif not isinstance(message, Check):
            return None
        return None if message.delta is None else self.timeline.at(message.delta)

    def spat(self, time: int) -> bytes:
        if (start := time - time % _MINUTE) != self._minute_start:
            moment = datetime.fromtimestamp(start // 10, UTC)
            self._minute_start = start
            self._minute_of_year = (moment.timetuple().tm_yday - 1) * 1440 + moment.hour * 60 + moment.minute
            # Which times a TimeMark can show depends on the minute.
            self._stale.update(self._places)
        for index in self._stale:
            events = self._events(index)
            for junction, position in self._places.get(index, ()):
                self._packer.set_events(junction, position, events)
        self._stale.clear()
        lanes = [self._lanes(each, time) for each in self._intersections] if self._has_variants else ()
        return self._packer.pack(self._status(), self._minute_of_year, (time - start) * 100, lanes)

    def _store(self, subject: Subject, items: tuple[tuple[int, int], ...]) -> None:
        values = self._values[subject]
        values.update(items)
        if subject is Subject.WAIT_REASONS:
            self._stale.update(index for index, _ in items)
        elif subject is Subject.PROGRAM:
            self._has_program = True
            if values.get(_STATUS_INDEX, self._program) != self._program:
                self._program = values[_STATUS_INDEX]
                self._timings.clear()
                self._values[Subject.WAIT_REASONS].clear()
                self._stale.update(self._places)

    def _status(self) -> int:
        status = 0 if self._has_program else _NO_VALID_SPAT
        if self._program == FLASHING:
            is_failure = self._values[Subject.PROGRAM].get(_SOURCE_INDEX) in _FAILURE_SOURCES
            return status | (_FAILURE_FLASH if is_failure else _STANDBY)
        return status | {CONTROLLING: _TRAFFIC_DEPENDENT, DARK: _OFF}.get(self._program, 0)

    def _events(self, index: int | None) -> list[Event]:
        waiting = 0 if index is None else self._values[Subject.WAIT_REASONS].get(index, 0)
        reason = next((number for bit, number in _REASONS if waiting >> bit & 1), 0) if waiting else None
        sent, phases = self._timings.get(index, (None, ()))
        events: list[Event] = []
        for phase in phases[:16]:
            state = _PHASE_STATES[phase.state] if phase.state < len(_PHASE_STATES) else 0
            events.append((state, None if sent is None else self._times(sent, phase), None if events else reason))
        return events or [(_PROGRAM_STATES.get(self._program, 0), None, reason)]

    def _times(self, sent: int, phase: Phase) -> Times | None:
        if (minimum := self._mark(sent, phase.minimum)) is None:
            return None
        percent = phase.confidence
        confidence = bisect_left(_CONFIDENCES, percent) if percent is not None and 0 <= percent <= 100 else None
        maximum, likely = self._mark(sent, phase.maximum), self._mark(sent, phase.likely)
        return minimum, maximum, likely, confidence, self._mark(sent, phase.next)

    def _mark(self, sent: int, ahead: int | None) -> int | None:
        """A reader takes a mark before this minute to be in the next hour, so only the hour from it can be shown."""
        if ahead is None or ahead == -1 or not 0 <= sent + ahead - self._minute_start < _HOUR:
            return None
        return (sent + ahead) % _HOUR

    def _lanes(self, intersection: Intersection, time: int) -> tuple[int, ...]:
        for variant in intersection.variants:
            indicator = variant.indicator
            subject = _CATEGORIES.get(indicator.category) if indicator else None
            if indicator and subject and self._values[subject].get(indicator.vlog_index) == indicator.value:
                return variant.lanes
        second, lanes = self._by_period.get(id(intersection), (None, ()))
        if second != time // 10:
            local = datetime.fromtimestamp(time // 10, self.timeline.zone)
            lanes = next((v.lanes for v in intersection.variants if any(_is_active(p, local) for p in v.periods)), ())
            self._by_period[id(intersection)] = time // 10, lanes
        return lanes


def _is_active(period: Period, local: datetime) -> bool:
    since = (local.isoweekday() - period.day) * _DAY_SECONDS + local.hour * 3600 + local.minute * 60 + local.second
    length = (period.end - period.begin) % _DAY_SECONDS or _DAY_SECONDS
    return (since - period.begin) % (7 * _DAY_SECONDS) < length


def spats_of_log(topology: Topology, zone: ZoneInfo, messages: Iterable[Message]) -> Iterator[tuple[int, bytes]]:
    """A stored log has no check messages to trigger a SPAT, so one follows each tenth of a second that it mentions."""
    converter, pending = SpatConverter(topology, zone), None
    for message in messages:
        delta, reference = getattr(message, "delta", None), converter.timeline.reference
        time = None if delta is None or reference is None else reference + delta
        if isinstance(message, TimeReference):
            time = converter.timeline.set(message.time)
        if pending is not None and time not in (None, pending):
            yield pending, converter.spat(pending)
        converter.take(message)
        pending = pending if time is None else time
    if pending is not None:
        yield pending, converter.spat(pending)
