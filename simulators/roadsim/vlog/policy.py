"""The rules of the signal plan. All controllers share one."""

from collections.abc import Sequence

from roadsim.vlog.signals import Rival, Signal
from roadwire.vlog.messages import Colour, Phase

_RED, _GREEN, _AMBER, _GREEN_FLASHING = 3, 6, 8, 11
_UNKNOWN = -1


class Policy:
    def __init__(self, scale: float) -> None:
        self._scale = scale
        self.least_green, self.most_green, self.gap = self.tenths(6), self.tenths(24), self.tenths(3)
        self.amber, self.least_red, self.patience = self.tenths(3), self.tenths(2), self.tenths(30)

    def tenths(self, seconds: float) -> int:
        return max(1, round(10 * seconds * self._scale))

    def rivals(self, signal: Signal) -> Sequence[Rival]:
        return signal.rivals

    def clear_at(self, rival: Rival, green_ends: int) -> int:
        return green_ends + (0 if rival.counts_from_green else self.amber) + rival.clearance

    def start_after(self, signal: Signal, *, at_the_earliest: bool) -> int:
        """When its rivals, as they stand, let it start."""
        start = signal.red_began + self.least_red
        for rival in self.rivals(signal):
            other = rival.signal
            if other.colour is Colour.GREEN:
                ends = other.earliest_end if at_the_earliest else other.likely_end
            else:
                ends = other.green_ended if other.starts is None else other.starts + self.least_green
            start = max(start, self.clear_at(rival, ends), ends + self.amber)
        return start

    def forecast(self, signal: Signal) -> Phase:
        """With times on the plan's own clock. Its minimum and maximum are promises."""
        if signal.colour is Colour.GREEN:
            certain = signal.earliest_end == signal.latest_end
            ends = signal.earliest_end, signal.latest_end, signal.likely_end
            return Phase(_GREEN, None, *ends, 100 if certain else 70)
        if signal.colour is Colour.AMBER:
            return _certain(_GREEN_FLASHING if signal.is_for_walkers else _AMBER, signal.red_began)
        if signal.starts is not None:
            return _certain(_RED, signal.starts)
        earliest = max(0, self.start_after(signal, at_the_earliest=True))
        if signal.wanted_since is None:
            return Phase(_RED, None, earliest, _UNKNOWN)
        return Phase(_RED, None, earliest, _UNKNOWN, max(0, self.start_after(signal, at_the_earliest=False)), 30)


def _certain(state: int, end: int) -> Phase:
    return Phase(state, None, end, end, end, 100)
