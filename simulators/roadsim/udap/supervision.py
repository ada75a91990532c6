"""A connection's timers and limits: keep-alive both ways, the clock difference, rate and throughput."""

from functools import partial
from typing import TYPE_CHECKING

from roadsim.udap.links import Link, Window
from roadsim.udap.model import Session
from roadwire.datagrams import KeepAlive, TimestampsRequest, TimestampsResponse

if TYPE_CHECKING:
    from roadsim.udap.streams import Streams


class Supervisor:
    def __init__(self, streams: "Streams") -> None:
        self.streams = streams
        self.clock = streams.clock
        self.settings = settings = streams.sessions.settings
        # For one identifier, over a whole window. The nudge lets exactly the limit pass despite rounding.
        self._payloads = settings.rate_limit * settings.rate_window_seconds + 1e-6
        self._bytes = settings.throughput_limit * settings.kilobyte * settings.throughput_window_seconds + 1e-6

    def start(self, link: Link) -> None:
        link.payloads = Window(self.settings.rate_window_seconds)
        link.throughput = Window(self.settings.throughput_window_seconds)
        link.clock_differences = Window(self.settings.clock_window_seconds)
        self.keep_alive(link)
        self.ask_time(link)

    def watch_silence(self, link: Link) -> None:
        if not link.is_open:
            return
        now, timeout = self.clock.ticks(), self.patience()
        if now >= link.heard + timeout:
            self.streams.close(link, f"No data received within the keep alive timeout of {timeout:g} seconds")
        elif link.session is None and now >= link.opened + timeout + self.settings.listener_seconds:
            self.streams.close(link, "No whole token arrived")
        else:
            self.clock.call_later(max(0.001, link.heard + timeout - now), partial(self.watch_silence, link))

    def patience(self) -> float:
        return self.settings.keep_alive_seconds

    def keep_alive(self, link: Link) -> None:
        if link.is_open:
            if not link.has_spoken:
                self.streams.send(link, KeepAlive())
            link.has_spoken = False
            self.clock.call_later(self.settings.keep_alive_seconds / 3, partial(self.keep_alive, link))

    def ask_time(self, link: Link) -> None:
        if link.is_open:
            link.asked.append(t0 := self.streams.milliseconds())
            self.streams.send(link, TimestampsRequest(t0))
            self.clock.call_later(self.interval(), partial(self.ask_time, link))

    def interval(self) -> float:
        return self.settings.timestamps_seconds

    def take_response(self, link: Link, response: TimestampsResponse) -> None:
        if response.t0 not in link.asked:
            self.streams.note(link, "Ignored", "t0 is not that of an open request")
            return
        link.asked.remove(response.t0)
        difference = ((response.t1 - response.t0) + (response.t2 - self.streams.milliseconds())) // 2
        self.weigh_difference(link, abs(difference))

    def weigh_difference(self, link: Link, milliseconds: int) -> None:
        window, now = link.clock_differences, self.clock.ticks()
        average = window.add(now, milliseconds) / len(window.times) / 1000
        if now - link.opened >= window.seconds and (excess := average - self.settings.clock_limit_seconds) > 0:
            self._exceed(link, "clock difference", window, f"{excess:.3f} s")

    def count(self, link: Link, session: Session, size: int) -> bool:
        """Whether the session is within its limits with this payload."""
        share, now = session.share, link.heard
        if (excess := link.payloads.add(now, 1) - self._payloads * share) > 0:
            return self.exceed_rate(link, excess)
        if (excess := link.throughput.add(now, size) - self._bytes * share) > 0:
            return self.exceed_throughput(link, excess)
        return True

    def exceed_rate(self, link: Link, payloads: float) -> bool:
        self._exceed(link, "payload rate", link.payloads, f"{payloads / link.payloads.seconds:.3f} payload/s")
        return False

    def exceed_throughput(self, link: Link, size: float) -> bool:
        rate = size / self.settings.kilobyte / link.throughput.seconds
        self._exceed(link, "payload throughput", link.throughput, f"{rate:.3f} KB/s")
        return False

    def _exceed(self, link: Link, what: str, window: Window, excess: str) -> None:
        self.streams.close(link, f"The average {what} over {window.seconds:g} s is {excess} above the limit")
