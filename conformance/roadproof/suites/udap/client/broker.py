"""The service that the harness plays in one client scenario."""

import time
from dataclasses import dataclass

from roadproof.engine.checks import Blocked, LeftOut
from roadproof.engine.clients.examiner import Examiner, fate
from roadproof.engine.scene import Scene
from roadproof.suites.udap.client.records import Granted, Stream
from roadproof.suites.udap.client.rig import BrokerRig, Habits
from roadproof.suites.udap.stream_rules import Arrival
from roadwire.datagrams import Reconnect, TimestampsRequest, TimestampsResponse
from roadwire.tcpstreaming import describe, encode

DISTRUST = "The client turns down our good certificate. Make it trust the authority in ca_file (ROADPROOF_CA_FILE)."


@dataclass(frozen=True)
class Probe:
    """A timestamps request. Its response shows that the client has read everything up to it."""

    t0: int
    at: float


class Broker(Examiner[BrokerRig]):
    def __init__(self, scene: Scene) -> None:
        super().__init__(scene, BrokerRig)
        self.since = 0.0
        """When the provocation began."""
        self.probes: list[Probe] = []
        self.answer_seconds: float | None = None
        """How long the client took over a whole timestamps request. None if it gave no right response."""
        self.mistake = ""
        """What a client that fails the last provocation has assumed."""
        self._stream: Stream | None = None

    @property
    def habits(self) -> Habits:
        habits: Habits = self.undisturbed().facts
        return habits

    @property
    def stream(self) -> Stream:
        if self._stream is None:
            raise Blocked("The scenario has no connection.")
        return self._stream

    @property
    def session(self) -> Granted:
        if self.stream.session is None:
            raise Blocked("The connection belongs to no session.")
        return self.stream.session

    def require_streamer(self) -> None:
        if self.habits.refuses_certificate:
            raise Blocked(DISTRUST)
        if not self.habits.has_streamed:
            raise Blocked("Even undisturbed, the client never opened a stream with its session's token.")

    def restart(self, **changes: str) -> None:
        """A device cannot be started, so its connection is ended and it must come back by itself."""
        self.since = time.monotonic()
        for stream in (each for each in self.rig.own_streams() if each.is_live):
            self.rig.write(stream, encode(Reconnect()), "Reconnect")
            self.rig.say_bye(stream, "Roadproof needs a new session")
        self.rig.start(**changes)

    def await_stream(self, *, is_admitted: bool = True) -> None:
        rig = self.rig

        def found() -> list[Stream]:
            streams = [each for each in rig.own_streams(self.since) if each.is_admitted or not is_admitted]
            return [each for each in streams if each.is_live] if rig.client is None and not self.since else streams

        if not rig.await_client(found, self.habits.seconds_to_stream):
            raise Blocked(f"Started again, the client opened no stream: it {fate(rig.exit_status)}.")
        self._stream = (found() or rig.own_streams())[0]

    def new_probe(self) -> bytes:
        # A little old, so that a client which puts its own time there shows.
        t0 = max([int(time.time() * 1000) - 50, *(each.t0 + 1 for each in self.probes)])
        self.probes.append(Probe(t0, time.monotonic()))
        return encode(TimestampsRequest(t0))

    def ask_time(self) -> None:
        self.rig.write(self.stream, self.new_probe(), *describe(TimestampsRequest(self.probes[-1].t0)))

    def responses(self) -> list[tuple[TimestampsResponse, Arrival]]:
        """Those since the first probe."""
        arrivals = (each for each in self.stream.arrivals[:] if each.at >= self.probes[0].at)
        return [(each.event, each) for each in arrivals if isinstance(each.event, TimestampsResponse)]

    def unanswered(self) -> list[Probe]:
        echoed = {response.t0 for response, _ in self.responses()}
        return [probe for probe in self.probes if probe.t0 not in echoed]

    def await_responses(self) -> None:
        self.rig.until(lambda: not self.unanswered() or not self.stream.is_live, self.patience)

    @property
    def patience(self) -> float:
        return 3 * self.rig.tolerance + 2 * (self.answer_seconds or 0)

    def excuse_early_leaver(self) -> None:
        """A connection that ends when it would have ended anyway says nothing about our provocation."""
        lifetime, stream = self.habits.lifetime, self.stream
        watched = self.habits.seconds_watched
        if lifetime is None and stream.closed and stream.closed - stream.opened > watched:
            self.rig.until(lambda: self.rig.has_exited, 0.3)
            if stream.has_said_bye or self.rig.exit_status == 0:
                raise LeftOut(f"The client left after the {watched:.0f} s that it was watched. Raise --duration.")
        is_on_schedule = (
            lifetime is not None and stream.closed and stream.closed - stream.opened >= 0.8 * lifetime - 0.1
        )
        if is_on_schedule and self.change_of_fate() is None:
            raise LeftOut(f"The client ends its connection by itself after {lifetime:.1f} s, too soon for this.")

    def trouble(self) -> str | None:
        """How the client has not carried on, if it has not."""
        self.await_responses()
        change, stream = self.change_of_fate() if self.is_ending() else None, self.stream
        if self.answer_seconds is not None and not self.unanswered() and not change:
            return None
        self.excuse_early_leaver()
        if change:
            return change
        if not stream.is_live:
            return "it closed the connection" if stream.closed else "it sent something that ended its session"
        return (
            None if self.answer_seconds is None else f"it left {len(self.unanswered())} timestamps requests unanswered"
        )

    def is_ending(self) -> bool:
        """A client that has answered and is still connected needs no waiting for."""
        return not self.stream.is_live or self.rig.has_exited
