"""What must hold of V-Log, live or stored. It takes one line at a time, in constant memory."""

import re
from zoneinfo import ZoneInfo

from roadproof.engine.checks import Outcome
from roadproof.engine.figures import MAX_FIGURES, Ink
from roadproof.engine.results import Place
from roadproof.engine.tally import Tally
from roadproof.junctions.drawings import SignalChart, draw_junction, label_of
from roadproof.suites.vlog.crc_rule import CrcRule
from roadproof.suites.vlog.signal_rules import SignalRules
from roadwire.itf.topology import Topology
from roadwire.vlog.lines import BrokenLine, Line
from roadwire.vlog.messages import (
    MAX_DELTA,
    Change,
    Check,
    Colour,
    Phase,
    Program,
    Status,
    Subject,
    TimeCorrection,
    TimeReference,
    Timing,
)
from roadwire.vlog.timeline import Timeline

NEED_ITF = ("signal-groups", "detectors", "conflicts", "clearance")
_ASSUMED_LAYOUT = re.compile(r"a message of type (41|42|128) ")
_INKS: dict[int, Ink] = {0: "red", 1: "green", 2: "amber", 4: "dark", 5: "amber"}
_LAST_PHASE_STATE = 11
_UNNOTICED_STEP = 10


class LogRules:
    def __init__(self, tally: Tally, source: str, topology: Topology | None, zone: ZoneInfo, *, is_live: bool) -> None:
        self.timeline = Timeline(zone)
        self.sound_lines = self.timings = 0
        self._tally, self._source, self._topology, self._is_live = tally, source, topology, is_live
        self._crc, self._signals, self._chart = (
            CrcRule(tally, is_live=is_live),
            SignalRules(tally, topology),
            SignalChart(),
        )
        junctions = topology.intersections if topology else ()
        groups = {g.vlog_index: g for each in junctions for g in each.groups if g.vlog_index is not None}
        self._chart.labels = {index: label_of(group.number, group.name) for index, group in groups.items()}
        self._known = {"signal-groups": set(groups), "detectors": {d for each in junctions for d in each.detectors}}
        self._reported: set[tuple[str, int]] = set()
        self._now: int | None = None
        self._program: int | None = None
        self._is_stepped = False

    def place(self, line: Line) -> Place:
        return Place(self._source, line.number, text=line.raw[:150].hex().upper())

    def take_broken(self, line: BrokenLine, text: str) -> None:
        place, expected = Place(self._source, line.number, text=text.strip()[:300]), "one message in hex"
        if _ASSUMED_LAYOUT.match(line.reason):
            message = "The message does not fit our layout of its type, which rests on no real sample."
            self._tally.warn("well-formed", expected, line.reason, place, message)
        else:
            self._tally.fail("well-formed", expected, line.reason, place)
        # The line may have said anything, and one mistake should give one finding.
        self._crc.lose_track()
        self._signals.forget()
        self._is_stepped = self._is_stepped or text.lstrip().startswith(("00", "01"))
        if text.lstrip().startswith("01"):
            self.timeline.reference = self._now = None

    def take(self, line: Line, near: int | None = None) -> None:
        """`near` is the present, for a live stream."""
        message = line.message
        self.sound_lines += 1
        self._tally.hold("well-formed")
        if isinstance(message, Check):
            self._crc.verify(message, self.place(line))
        else:
            self._crc.add(line.raw)
        if isinstance(message, TimeReference):
            self._reference(message, line, near)
        elif isinstance(message, TimeCorrection):
            self._is_stepped = True
        elif isinstance(message, Change | Status | Timing | Check) and message.delta is not None:
            now = self._move(message.delta + (self.timeline.reference or 0), line)
            if isinstance(message, Timing):
                self._timing(now, message, self.place(line))
            elif not isinstance(message, Check):
                self._values(now, message, line)

    def _reference(self, message: TimeReference, line: Line, near: int | None) -> None:
        had_reference, before = self.timeline.reference is not None, self._now
        time = self.timeline.set(message.time, near)
        gap = time - before if had_reference and before is not None else None
        if gap is not None and not self._is_stepped:
            observed = f"a step back of {-gap / 10:.1f} s with no time correction"
            self._tally.expect("time-order", gap >= -_UNNOTICED_STEP, "time that runs on", observed, self.place(line))
        if gap is None or self._is_stepped or not -_UNNOTICED_STEP <= gap <= MAX_DELTA:
            self._signals.settle(before or 0)
            self._signals.forget()
        elif gap:
            self._signals.settle(before or 0)
        self._now, self._is_stepped = time, False

    def _move(self, time: int, line: Line) -> int:
        self.timeline.at(time - (self.timeline.reference or 0))
        if self._now is not None and time != self._now:
            self._signals.settle(self._now)
            if time > self._now:
                self._tally.hold("time-order")
            elif self.timeline.reference is None:
                self._signals.forget()
            else:
                observed = f"{(self._now - time) / 10:.1f} s before the line above it"
                self._tally.fail("time-order", "a time no earlier than the last", observed, self.place(line))
                if self._now - time > _UNNOTICED_STEP:
                    self._signals.forget()
        self._now = time
        if self.timeline.reference is not None:
            self._chart.reach(time)
        return time

    def _values(self, now: int, message: Change | Status, line: Line) -> None:
        is_change, subject = isinstance(message, Change), message.subject
        items = message.items if isinstance(message, Change) else tuple(enumerate(message.values))
        if subject is Subject.DETECTORS and is_change:
            for index, _ in items:
                self._index("detectors", index, line)
        elif subject is Subject.WAIT_REASONS and is_change:
            for index, _ in items:
                self._index("signal-groups", index, line)
        elif subject is Subject.PROGRAM and (status := dict(items).get(0)) is not None:
            self._value("a program status", status, max(Program), self.place(line))
            if status != (Program.CONTROLLING if self._program is None else self._program):
                self._signals.void_promises()
            self._program = status
        elif subject is Subject.SIGNAL_GROUPS:
            place = self.place(line)
            for index, colour in items:
                self._value("a signal group's state", colour, max(Colour), place)
                self._signals.show(now, index, colour, place, is_change=is_change)
                if self.timeline.reference is not None:
                    self._chart.show(now, index, _INKS.get(colour, "faint"))
                if is_change:
                    self._index("signal-groups", index, line)
            if not is_change:
                self._all_groups(len(items), place)

    def _all_groups(self, count: int, place: Place) -> None:
        highest = max(self._known["signal-groups"], default=-1)
        if highest >= count and ("status", count) not in self._reported:
            self._reported.add(("status", count))
            expected = f"a status up to the ITF's highest vlogIdx, {highest}"
            self._tally.fail("signal-groups", expected, f"one of {count} signal groups", place)
        elif 0 <= highest < count:
            self._tally.hold("signal-groups")

    def _index(self, name: str, index: int, line: Line | Place) -> None:
        if index in self._known[name]:
            self._tally.hold(name)
        elif self._topology and (name, index) not in self._reported and (self._known[name] or name != "detectors"):
            self._reported.add((name, index))
            place = line if isinstance(line, Place) else self.place(line)
            self._tally.fail(name, f"a vlogIdx of the ITF's {name.replace('-', ' ')}", f"index {index}", place)

    def _value(self, what: str, value: int, most: int, place: Place, least: int = 0) -> None:
        if least <= value <= most:
            self._tally.hold("values")
        else:
            self._tally.fail("values", f"{what} from {least} to {int(most)}", str(value), place)

    def _timing(self, now: int, timing: Timing, place: Place) -> None:
        self.timings += 1
        for index, phases in timing.groups:
            self._index("signal-groups", index, place)
            are_sound = [self._phase(index, phase, place) for phase in phases]
            if phases:
                self._signals.promise(now, index, phases[0] if are_sound[0] else Phase(phases[0].state), place)

    def _phase(self, index: int, phase: Phase, place: Place) -> bool:
        self._value("a phase's state", phase.state, _LAST_PHASE_STATE, place)
        if phase.confidence is not None:
            self._value("a confidence", phase.confidence, 100, place, least=-1)
        given = {"minimum": phase.minimum, "likely": phase.likely, "maximum": phase.maximum}
        known = {name: tenths for name, tenths in given.items() if tenths not in (None, -1)}
        times = [each or 0 for each in known.values()]
        if times != sorted(times):
            observed = ", ".join(f"{name} {tenths / 10:.1f} s" for name, tenths in zip(known, times, strict=True))
            self._tally.fail("timing-order", " <= ".join(known), f"{observed}, for {self._signals.name(index)}", place)
            return False
        if len(times) > 1:
            self._tally.hold("timing-order")
        return True

    def finish(self) -> None:
        tally = self._tally
        self._signals.finish(self._now or 0)
        if not self.sound_lines:
            return
        # A stream that is watched for longer may yet show it. A file will not.
        unseen: Outcome = "left-out" if self._is_live else "not-applicable"
        cure = " Raise watch_seconds." if self._is_live else ""
        if self._topology is None:
            tally.excuse(NEED_ITF, "left-out", "The target file has no itf." if self._is_live else "No --itf is given.")
        elif not self._signals.rivals:
            tally.excuse(("conflicts", "clearance"), "not-applicable", "The ITF has no conflicts.")
        if not self.timings:
            tally.excuse(("timing-order", "timings-come-true"), "not-applicable", "There is no phase timing.")
        tally.excuse(["timing-order"], "not-applicable", "No phase timing has two times to compare.")
        tally.excuse(["timings-come-true"], unseen, f"No signal with a known end changed.{cure}")
        tally.excuse(["signal-groups"], unseen, f"No signal group is logged.{cure}")
        tally.excuse(["conflicts"], unseen, f"No group with a conflict got green.{cure}")
        tally.excuse(["crc"], unseen, f"No two check messages have sound lines between them.{cure}")
        tally.excuse(
            ("detectors", "clearance", "values", "time-order"), "not-applicable", "Nothing of the kind was seen."
        )
        junctions = self._topology.map["map"]["intersections"] if self._topology else ()
        tally.figures += [draw_junction([each]) for each in junctions[: MAX_FIGURES // 2]]
        tally.figures += filter(None, [self._chart.draw(self._source)])
