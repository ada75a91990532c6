"""Holds a log's signals to its own timings and to the junction's conflicts. Times are tenths of a second."""

from dataclasses import dataclass

from roadproof.engine.results import Place
from roadproof.engine.tally import Tally
from roadwire.itf.topology import Conflict, Topology
from roadwire.vlog.messages import Colour, Phase

PROMISE_TOLERANCE, CLEARANCE_TOLERANCE = 10, 2
_SHOWN = {3: Colour.RED, 5: Colour.GREEN, 6: Colour.GREEN, 7: Colour.AMBER, 8: Colour.AMBER}
"""What a group shows in each state of a phase timing, where that is certain."""


@dataclass(frozen=True)
class Promise:
    made: int
    earliest: int | None
    latest: int | None
    place: Place


def _seconds(tenths: int) -> str:
    return f"{tenths / 10:.1f} s"


class SignalRules:
    def __init__(self, tally: Tally, topology: Topology | None) -> None:
        self._tally = tally
        self._names: dict[int, str] = {}
        self.rivals: dict[int, dict[int, Conflict | None]] = {}
        """For each index, those that conflict with it, and what must pass between them and it."""
        for intersection in topology.intersections if topology else ():
            indexes = {g.number: g.vlog_index for g in intersection.groups if g.vlog_index is not None}
            self._names |= {index: f"signal group {number} (index {index})" for number, index in indexes.items()}
            for conflict in (each for each in intersection.conflicts if each.kind or each.clearance is not None):
                leaving, entering = indexes.get(conflict.leaving), indexes.get(conflict.entering)
                if leaving is not None and entering is not None and leaving != entering:
                    self.rivals.setdefault(entering, {})[leaving] = conflict
                    self.rivals.setdefault(leaving, {}).setdefault(entering, None)
        self._colours: dict[int, int] = {}
        self._since: dict[int, int] = {}
        self._green_ended: dict[int, int] = {}
        self._promises: dict[tuple[int, int], Promise] = {}
        self._new_greens: dict[int, tuple[Place, bool]] = {}
        self._logs_changes = False

    def name(self, index: int) -> str:
        return self._names.get(index, f"index {index}")

    def forget(self) -> None:
        """After a gap, a broken line or a step of the clock."""
        for memory in (self._colours, self._since, self._green_ended, self._promises, self._new_greens):
            memory.clear()

    def void_promises(self) -> None:
        self._promises.clear()

    def promise(self, now: int, index: int, phase: Phase, place: Place) -> None:
        """A controller may think again, so only its last word on a colour binds it."""
        if (colour := _SHOWN.get(phase.state)) is None:
            for each in Colour:
                self._promises.pop((index, each), None)
            return
        earliest, latest = (None if t is None or t < 0 else now + t for t in (phase.minimum, phase.maximum))
        self._promises[index, colour] = Promise(now, earliest, latest, place)

    def show(self, now: int, index: int, colour: int, place: Place, *, is_change: bool) -> None:
        """A status may carry a change of which we do not know the time."""
        before, self._logs_changes = self._colours.get(index), self._logs_changes or is_change
        if before == colour:
            return
        self._colours[index] = colour
        promise = None if before is None else self._promises.pop((index, before), None)
        if promise and before is not None and is_change and colour <= Colour.AMBER and self._is_current(index, promise):
            self._keep(now, index, before, promise, place)
        if is_change:
            self._since[index] = now
        else:
            self._since.pop(index, None)
        if before == Colour.GREEN and is_change:
            self._green_ended[index] = now
        if colour == Colour.GREEN:
            self._green_ended.pop(index, None)
            self._new_greens[index] = place, is_change

    def _is_current(self, index: int, promise: Promise) -> bool:
        return promise.made >= self._since.get(index, promise.made) - PROMISE_TOLERANCE

    def _keep(self, now: int, index: int, colour: int, promise: Promise, place: Place) -> None:
        if promise.earliest is not None and now < promise.earliest - PROMISE_TOLERANCE:
            self._break(
                index, colour, promise, promise.earliest, f"it ended after {_seconds(now - promise.made)}", place
            )
        elif promise.latest is not None and now > promise.latest + PROMISE_TOLERANCE:
            self._break(index, colour, promise, promise.latest, f"it ended after {_seconds(now - promise.made)}", place)
        elif (promise.earliest, promise.latest) != (None, None):
            self._tally.hold("timings-come-true")

    def _break(self, index: int, colour: int, promise: Promise, bound: int, observed: str, place: Place) -> None:
        limit = "" if promise.earliest == promise.latest else "at least " if bound == promise.earliest else "at most "
        subject = f"{Colour(colour).name.lower()} of {self.name(index)}"
        expected = f"{subject} to last {limit}{_seconds(bound - promise.made)} more, as line {promise.place.line} says"
        self._tally.fail("timings-come-true", expected, observed, place)

    def finish(self, now: int) -> None:
        self.settle(now)
        for (index, colour), promise in self._promises.items() if self._logs_changes else ():
            is_shown = self._colours.get(index) == colour and self._is_current(index, promise)
            if is_shown and promise.latest is not None and now > promise.latest + PROMISE_TOLERANCE:
                observed = f"it still lasts after {_seconds(now - promise.made)}"
                self._break(index, colour, promise, promise.latest, observed, promise.place)

    def settle(self, now: int) -> None:
        """Called when a tenth of a second is over, since its messages come in no fixed order."""
        while self._new_greens:
            index, (place, is_change) = self._new_greens.popitem()
            for other, conflict in self.rivals.get(index, {}).items() if self._colours[index] == Colour.GREEN else ():
                if other in self._colours and other not in self._new_greens:
                    self._meet(now, index, other, conflict if is_change else None, place)

    def _meet(self, now: int, index: int, other: int, conflict: Conflict | None, place: Place) -> None:
        colour = self._colours[other]
        if colour == Colour.GREEN:
            observed = f"{self.name(index)} and {self.name(other)} are both green"
            self._tally.fail("conflicts", "no green for two groups that conflict", observed, place)
            return
        self._tally.hold("conflicts")
        if conflict is None or conflict.clearance is None or other not in self._green_ended:
            return
        start = self._green_ended[other] if conflict.counts_from_green else self._since.get(other)
        is_amber = colour == Colour.AMBER and not conflict.counts_from_green
        if start is not None and colour <= Colour.AMBER:
            holds = not is_amber and now - start >= conflict.clearance - CLEARANCE_TOLERANCE
            event = f"the {'end of green' if conflict.counts_from_green else 'start of red'} of {self.name(other)}"
            expected = f"{_seconds(conflict.clearance)} from {event} to the green of {self.name(index)}"
            self._tally.expect(
                "clearance", holds, expected, "it is still amber" if is_amber else _seconds(now - start), place
            )
