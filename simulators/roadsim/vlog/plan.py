"""An actuated signal plan: green on demand, in the order of waiting, and longer while traffic keeps coming."""

import heapq
import itertools
from collections.abc import Callable
from functools import partial

from roadsim.vlog.policy import Policy
from roadsim.vlog.signals import Signal
from roadwire.vlog.messages import Colour, Program


class Agenda:
    """What is to happen, on a clock of tenths of a second from the start."""

    def __init__(self) -> None:
        self.now = 0
        self._due: list[tuple[int, int, Callable[[], None]]] = []
        self._order = itertools.count()

    def at(self, time: int, action: Callable[[], None]) -> None:
        heapq.heappush(self._due, (time, next(self._order), action))

    def step(self) -> bool:
        """Moves on by a tenth. Returns whether anything happened."""
        self.now += 1
        is_eventful = False
        while self._due and self._due[0][0] <= self.now:
            heapq.heappop(self._due)[2]()
            is_eventful = True
        return is_eventful


class Plan:
    def __init__(self, signals: list[Signal], policy: Policy, agenda: Agenda) -> None:
        self.signals, self.policy, self.agenda = signals, policy, agenda
        self.program, self.source = Program.CONTROLLING, 0
        self.on_green: Callable[[Signal], None] = lambda _: None
        self._era = 0

    def detect(self, signal: Signal) -> None:
        now = self.agenda.now
        if signal.colour is not Colour.GREEN:
            signal.wanted_since = now if signal.wanted_since is None else signal.wanted_since
        elif not any(rival.signal.priority for rival in signal.rivals):
            signal.likely_end = min(signal.latest_end, max(signal.likely_end, now + self.policy.gap))
        self._decide()

    def give_priority(self, signal: Signal, reason: int) -> None:
        """Its rivals end their green as soon as they have promised they could, and then wait for it."""
        if self.program is not Program.CONTROLLING:
            return
        signal.priority |= 1 << reason
        for other in (rival.signal for rival in signal.rivals if rival.signal.colour is Colour.GREEN):
            other.likely_end = max(other.earliest_end, self.agenda.now + 1)
            self._plan(other.likely_end, self._end_green, other)
        self.detect(signal)

    def switch(self, program: Program, source: int) -> None:
        """Lights that were off come back through amber and all red, and no green ends without amber."""
        if program is self.program:
            self.source = source
            return
        self._era += 1
        was_lit, self.source, now = self.program not in (Program.DARK, Program.FLASHING), source, self.agenda.now
        for signal in self.signals:
            signal.starts, signal.priority = None, 0
        if program in (Program.DARK, Program.FLASHING):
            self.program = program
            for signal in self.signals:
                is_dark = program is Program.DARK or signal.is_for_walkers
                signal.colour = Colour.DARK if is_dark else Colour.AMBER_FLASHING
            return
        self.program = Program.SWITCHING_OFF if was_lit else Program.SWITCHING_ON
        for signal in (each for each in self.signals if each.colour is not Colour.RED):
            signal.colour = Colour.RED if signal.is_for_walkers and not was_lit else Colour.AMBER
            signal.green_ended, signal.red_began = now, now + self.policy.amber
        self._plan(now + self.policy.amber, self._become, Program.ALL_RED)
        if program is Program.CONTROLLING:
            self._plan(now + self.policy.amber + self.policy.least_red, self._become, program)

    def _become(self, program: Program) -> None:
        self.program = program
        for signal in self.signals:
            signal.colour = Colour.RED
        self._decide()

    def _plan(self, time: int, action: Callable[..., None], argument: object) -> None:
        """A change of program cancels it."""
        self.agenda.at(time, partial(self._unless_outdated, self._era, action, argument))

    def _unless_outdated(self, era: int, action: Callable[..., None], argument: object) -> None:
        if era == self._era:
            action(argument)

    def _decide(self) -> None:
        if self.program is not Program.CONTROLLING:
            return
        now, policy = self.agenda.now, self.policy
        waiting = [s for s in self.signals if s.wanted_since is not None and s.starts is None]
        passed_over: set[Signal] = set()
        for signal in sorted(waiting, key=lambda each: (not each.priority, each.wanted_since)):
            others = [rival.signal for rival in policy.rivals(signal)]
            if signal.colour is Colour.RED and not any(
                each.colour is Colour.GREEN or each.starts is not None or each in passed_over for each in others
            ):
                signal.starts = max(now + 1, policy.start_after(signal, at_the_earliest=True))
                self._plan(signal.starts, self._start_green, signal)
            elif signal.priority or now - (signal.wanted_since or 0) > policy.patience:
                passed_over.add(signal)

    def _start_green(self, signal: Signal) -> None:
        now, policy = self.agenda.now, self.policy
        signal.colour, signal.starts, signal.wanted_since = Colour.GREEN, None, None
        signal.earliest_end = signal.likely_end = now + policy.least_green
        signal.latest_end = now + (policy.least_green if signal.is_for_walkers else policy.most_green)
        self._plan(signal.likely_end, self._end_green, signal)
        self.on_green(signal)

    def _end_green(self, signal: Signal) -> None:
        now = self.agenda.now
        if signal.colour is Colour.GREEN and now < signal.likely_end:
            self._plan(signal.likely_end, self._end_green, signal)
        elif signal.colour is Colour.GREEN:
            signal.colour, signal.priority = Colour.AMBER, 0
            signal.green_ended, signal.red_began = now, now + self.policy.amber
            self._plan(signal.red_began, self._start_red, signal)
            self._decide()

    def _start_red(self, signal: Signal) -> None:
        signal.colour = Colour.RED
        self._decide()
