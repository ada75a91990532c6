"""Invented traffic: it arrives at random, sets off the detectors, and waits for green."""

import random
from collections import Counter
from collections.abc import Iterable
from functools import partial

from roadsim.vlog.plan import Plan
from roadsim.vlog.signals import Signal
from roadwire.vlog.messages import Colour, Program

_VEHICLE_SECONDS, _WALKER_SECONDS, _BUS_SECONDS, _STRAY_SECONDS = 12, 60, 150, 30
_PASSING_SECONDS, _HEADWAY_SECONDS = 0.6, 2
_MAX_QUEUE = 10
_PUBLIC_TRANSPORT = 0


class Traffic:
    def __init__(self, plan: Plan, detectors: Iterable[int], chance: random.Random) -> None:
        self.occupied = dict.fromkeys(detectors, 0)
        self._plan, self._agenda, self._chance = plan, plan.agenda, chance
        self._queues: Counter[Signal] = Counter()
        plan.on_green = self._drive_off
        for signal in plan.signals:
            # Most arms have someone waiting at the start, so that there is something to see at once.
            self._agenda.at(self._soon(_WALKER_SECONDS if signal.is_for_walkers else 1), partial(self._arrive, signal))
        for detector in sorted(self.occupied.keys() - {each for s in plan.signals for each in s.detectors}):
            self._agenda.at(self._soon(_STRAY_SECONDS), partial(self._stray, detector))
        self._agenda.at(self._soon(_BUS_SECONDS), self._bus)

    def _soon(self, mean_seconds: float) -> int:
        return self._agenda.now + self._plan.policy.tenths(self._chance.expovariate(1 / mean_seconds))

    def _pulse(self, detector: int) -> None:
        self.occupied[detector] = 1
        leaves = self._agenda.now + self._plan.policy.tenths(_PASSING_SECONDS)
        self._agenda.at(leaves, partial(self.occupied.__setitem__, detector, 0))

    def _arrive(self, signal: Signal) -> None:
        mean = _WALKER_SECONDS if signal.is_for_walkers else _VEHICLE_SECONDS
        self._agenda.at(self._soon(mean), partial(self._arrive, signal))
        waits = signal.colour in (Colour.RED, Colour.AMBER) and not signal.is_for_walkers
        if waits:
            self._queues[signal] = min(_MAX_QUEUE, self._queues[signal] + 1)
        for position, detector in enumerate(signal.detectors):
            # The first is at the stop line.
            self.occupied.update({detector: 1}) if waits and position == 0 else self._pulse(detector)
        self._plan.detect(signal)

    def _drive_off(self, signal: Signal) -> None:
        if not self._queues[signal] or self._plan.program is not Program.CONTROLLING:
            return
        self._plan.detect(signal)
        if signal.colour is Colour.GREEN:
            self._queues[signal] -= 1
            for detector in signal.detectors[:1]:
                self._pulse(detector)
            follows = self._agenda.now + self._plan.policy.tenths(_HEADWAY_SECONDS)
            self._agenda.at(follows, partial(self._drive_off, signal))

    def _stray(self, detector: int) -> None:
        self._pulse(detector)
        self._agenda.at(self._soon(_STRAY_SECONDS), partial(self._stray, detector))

    def _bus(self) -> None:
        if roads := [each for each in self._plan.signals if not each.is_for_walkers]:
            self._plan.give_priority(self._chance.choice(roads), _PUBLIC_TRANSPORT)
            self._agenda.at(self._soon(_BUS_SECONDS), self._bus)
