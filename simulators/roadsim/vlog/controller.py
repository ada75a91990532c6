"""One controller: a plan with its traffic, and the V-Log that tells of them."""

import itertools
import random
from collections.abc import Iterator, Mapping, Sequence
from typing import TypeVar

from roadsim.vlog.output import Output
from roadsim.vlog.plan import Agenda, Plan
from roadsim.vlog.policy import Policy
from roadsim.vlog.signals import MAX_INDEX, signals_of
from roadsim.vlog.traffic import Traffic
from roadwire.itf.topology import Indicator, Topology
from roadwire.vlog.messages import Change, Information, Message, Phase, Program, Status, Subject, Timing

Item = TypeVar("Item")
State = dict[Subject, dict[int, int]]
_VERSION = (3, 2, 0)
_MAX_ITEMS = 15
_REFRESH = 100
"""A SPAT cannot show a minimum from before its own minute, so timings are repeated."""
_VARIANT_SECONDS = 600
_STEP = 10
"""A clock that is off by this much is set at once, and not at the next time reference."""
_INDICATED = {"IS": Subject.INPUTS, "US": Subject.OUTPUTS}


class Controller:
    def __init__(self, topology: Topology, policy: Policy, output: Output, block: int, chance: random.Random) -> None:
        """`block` is the time between time references."""
        self.output, self.agenda = output, Agenda()
        self.plan = Plan(signals_of(topology), policy, self.agenda)
        detectors = (each for i in topology.intersections for each in i.detectors if each <= MAX_INDEX)
        self._traffic = Traffic(self.plan, detectors, chance)
        self.indicators: dict[int, Indicator] = {
            variant.id: mark
            for intersection in topology.intersections
            for variant in intersection.variants
            if (mark := variant.indicator)
            and mark.category in _INDICATED
            and mark.value <= 1
            and mark.vlog_index < 4095
        }
        self.variant: int | None = None
        name = (topology.controller or "").encode("ascii", "replace").decode()[:20]
        self._information, self._block = Information(_VERSION, name), block
        self._turns = itertools.cycle([*self.indicators, None])
        self._logged: State = {}
        self._forecasts: dict[int, Phase] = {}
        self._basis: Sequence[object] = ()
        self._offset: int | None = None
        self._is_stale = False
        self.agenda.at(policy.tenths(_VARIANT_SECONDS), self._next_variant)

    def restart_log(self) -> None:
        """Whoever connects needs the time and the whole state."""
        self._offset = None

    def touch(self) -> None:
        """Says that something was changed from outside."""
        self._is_stale = True

    def hold_variant(self, variant: int | None) -> None:
        self.variant, self._turns = variant, itertools.cycle([variant])

    def _next_variant(self) -> None:
        self.variant = next(self._turns)
        self.agenda.at(self.agenda.now + self.plan.policy.tenths(_VARIANT_SECONDS), self._next_variant)

    def step(self, wall_time: int, *, is_heard: bool = True) -> None:
        """Lives through one tenth of a second, which ends at that time."""
        is_eventful, output = self.agenda.step() or self._is_stale, self.output
        output.now, self._is_stale = self.agenda.now, False
        if not is_heard:
            return
        offset = wall_time - output.now
        is_stepped = self._offset is not None and abs(offset - self._offset) >= _STEP
        if self._offset is None or is_stepped or output.delta >= self._block:
            output.begin_block(wall_time, output.now + (self._offset or 0) if is_stepped else None)
            self._offset = offset
            self._forecasts.clear()
            state, changes = self._state(), []
            if self._logged and not is_stepped:
                changes = list(self._changes(state))
            statuses = [Status(subject, 0, _dense(values)) for subject, values in state.items()]
            self._logged = state
            output.write([self._information, *changes, *statuses, *self._timings()])
        elif is_eventful or output.now % _REFRESH == 0:
            if output.now % _REFRESH == 0:
                self._forecasts.clear()
            output.write([*self._changes(self._state()), *self._timings()])
        output.end_tenth()

    def _state(self) -> State:
        plan = self.plan
        reasons = dict.fromkeys((each.index for each in plan.signals), 0)
        for signal in (each for each in plan.signals if each.priority):
            for rival in signal.rivals:
                reasons[rival.signal.index] |= signal.priority
        # The program comes first, because a change of it clears what a reader knows of the others.
        state = {
            Subject.PROGRAM: dict(enumerate((plan.program.value, 0, plan.source, 0, 0, 0))),
            Subject.DETECTORS: dict(self._traffic.occupied),
            Subject.SIGNAL_GROUPS: {each.index: each.colour.value for each in plan.signals},
            Subject.WAIT_REASONS: reasons,
        }
        for number, mark in sorted(self.indicators.items(), key=lambda each: each[0] == self.variant):
            value = mark.value if number == self.variant else 1 - mark.value
            state.setdefault(_INDICATED[mark.category], {})[mark.vlog_index] = value
        return {subject: values for subject, values in state.items() if values}

    def _changes(self, state: State) -> Iterator[Message]:
        logged, self._logged, delta = self._logged, state, self.output.delta
        for subject, values in state.items():
            if values == logged[subject]:
                continue
            changed = [item for item in values.items() if logged[subject][item[0]] != item[1]]
            if subject in _INDICATED.values() and max(values) > 127:
                yield Status(subject, delta, _dense(values))
            else:
                yield from (Change(subject, delta, items) for items in _batches(changed))

    def _timings(self) -> list[Timing]:
        if self.plan.program is not Program.CONTROLLING:
            self._forecasts.clear()
            return []
        # Most events are a detector's, and change no forecast.
        basis = [(s.colour, s.starts, s.likely_end, s.wanted_since) for s in self.plan.signals]
        if basis == self._basis and self._forecasts:
            return []
        self._basis, news, now = basis, [], self.output.now
        for signal in self.plan.signals:
            if (phase := self.plan.policy.forecast(signal)) != self._forecasts.get(signal.index):
                self._forecasts[signal.index] = phase
                minimum, maximum, likely = (_from_now(each, now) for each in phase[2:5])
                news.append((signal.index, (Phase(phase.state, None, minimum, maximum, likely, phase.confidence),)))
        return [Timing(self.output.delta, groups) for groups in _batches(news)]


def _from_now(time: int | None, now: int) -> int | None:
    return time if time is None or time == -1 else min(32767, max(0, time - now))


def _dense(values: Mapping[int, int]) -> tuple[int, ...]:
    return tuple(values.get(index, 0) for index in range(max(values) + 1))


def _batches(items: Sequence[Item]) -> Iterator[tuple[Item, ...]]:
    return (tuple(items[start : start + _MAX_ITEMS]) for start in range(0, len(items), _MAX_ITEMS))
