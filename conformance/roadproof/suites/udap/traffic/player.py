"""Plays the clients of recorded streams at a new service.

Payloads go as they were, with new tokens and times. Keep-alive and timestamps cannot be sped up or copied, so they are
done afresh, if the recorded client did them.
"""

import asyncio
import itertools
import math
import time
from bisect import bisect_left, bisect_right
from collections import Counter, deque
from collections.abc import Container, Iterator
from contextlib import suppress
from dataclasses import dataclass, field, replace

from roadproof.engine.checks import Blocked
from roadproof.engine.exchange import Exchange
from roadproof.recording.model import Call, Difference, Endpoint, Passage
from roadproof.recording.players import Line, Player, Rehearsal
from roadproof.suites.udap import DEFAULT_SETTLE_SECONDS
from roadproof.suites.udap.client.rules import JITTER_SECONDS, busiest
from roadproof.suites.udap.terms import TLS, Terms
from roadproof.suites.udap.traffic.frames import Reader, monitored
from roadwire import datagrams
from roadwire.datagrams import Payload
from roadwire.jsontext import member
from roadwire.tcpstreaming import Event, OutOfSync, Version, encode

_SHARE_OF_LIMIT = 0.9
_GREETING_SECONDS = 1
_IN_FLIGHT_SECONDS = 0.5
_LIMITS = {"payloadRateLimit": 1, "payloadThroughputLimit": 1000}
Content = tuple[int, bytes]
"""A payload's type and data."""
Delivery = tuple[Content, int, str]
"""With the type and the identifier under which it arrived. A Monitor gets it wrapped."""


def _content(payload: Payload) -> Content:
    inner = monitored(payload)
    return (inner.type, inner.data) if inner else (payload.type, payload.data)


def _delivery(payload: Payload, identifier: str | None) -> Delivery:
    return _content(payload), payload.type, (identifier or "").upper()


def _amount(limit: str, payload: Payload) -> int:
    return 1 if limit == "payloadRateLimit" else len(payload.data)


@dataclass
class _Script:
    """What happened on one connection of the recording."""

    opened: float
    sent: list[tuple[float, Event]] = field(default_factory=list)
    greeted: float = math.inf
    """When the service sent its first datagram other than Bye."""
    ended: float = math.inf
    is_cut: bool = False
    """Whether the service ended it."""
    reason: str = ""
    was_asked_time: bool = False
    was_sent_away: bool = False
    readers: dict[str, Reader] = field(default_factory=lambda: {"client": Reader(), "server": Reader()})

    def take(self, passage: Passage) -> list[Event]:
        events = self.readers[passage.sender].events(passage.data)
        for event in events:
            if passage.sender == "client":
                self.sent.append((passage.at, event))
            elif isinstance(event, datagrams.Bye):
                self.reason = event.reason
            elif not isinstance(event, Version):
                self.greeted = min(self.greeted, passage.at)
                self.was_asked_time |= isinstance(event, datagrams.TimestampsRequest)
                self.was_sent_away |= isinstance(event, datagrams.Reconnect)
        is_ending = passage.kind in ("close", "fail") or any(isinstance(each, datagrams.Bye) for each in events)
        if is_ending and math.isinf(self.ended):
            self.ended, self.is_cut = passage.at, passage.sender == "server"
        return events

    @property
    def token(self) -> str | None:
        return next((event.token for _, event in self.sent if isinstance(event, datagrams.Token)), None)

    @property
    def skew(self) -> int | None:
        """Of its clock, in milliseconds. None if it answered no timestamps request."""
        answers = (event.t1 - event.t0 for _, event in self.sent if isinstance(event, datagrams.TimestampsResponse))
        return next(answers, None if self.was_asked_time and self.ended - self.greeted > _GREETING_SECONDS else 0)

    def kept_alive(self, terms: Terms) -> bool:
        times = [self.opened, *(at for at, _ in self.sent), *[self.ended] * math.isfinite(self.ended)]
        return max((b - a for a, b in itertools.pairwise(times)), default=0) < terms.seconds("keepAliveTimeout")

    def kept(self, limit: str, terms: Terms) -> bool:
        rate, window = terms.limit(limit)
        amounts = [(at, _amount(limit, event)) for at, event in self.sent if isinstance(event, Payload)]
        return busiest(amounts, window - JITTER_SECONDS) <= rate * window * _LIMITS[limit] * 1.024


class _Stream:
    """A connection of the replay."""

    line: Line

    def __init__(self, script: _Script, terms: Terms, own: Container[Content]) -> None:
        self.script, self.terms = script, terms
        self.is_greeted = self.has_missed = self.has_said_bye = False
        self.bye: str | None = None
        self.due: Counter[Delivery] = Counter()
        self.got: Counter[Delivery] = Counter()
        self.windows: dict[str, deque[tuple[float, int]]] = {}
        """What was sent lately, for each limit that is to be kept."""
        self.pulse: asyncio.TimerHandle | None = None
        self._own, self._reader, self._skew = own, Reader(), script.skew
        self._spoke = time.monotonic()

    @property
    def is_cut(self) -> bool:
        return (self.line.was_cut or self.bye is not None) and not self.has_said_bye

    def receive(self, data: bytes) -> None:
        for event in self._reader.events(data):
            self.is_greeted |= not isinstance(event, Version | datagrams.Bye)
            if isinstance(event, datagrams.Bye):
                self.bye = event.reason
            elif isinstance(event, Payload) and _content(event) in self._own:
                self.got[_delivery(event, event.identifier)] += 1
            elif isinstance(event, datagrams.TimestampsRequest) and self._skew is not None and not self.has_said_bye:
                moment = (event.t0 + self._skew) % 2**64
                self.send(encode(datagrams.TimestampsResponse(event.t0, moment, moment)))

    def send(self, data: bytes) -> None:
        self._spoke = time.monotonic()
        self.line.send(data)

    def keep_alive(self, seconds: float) -> None:
        if self.has_said_bye or self.line.is_closed:
            return
        if time.monotonic() - self._spoke >= seconds:
            self.send(encode(datagrams.KeepAlive()))
        self.pulse = asyncio.get_running_loop().call_later(seconds / 2, self.keep_alive, seconds)

    async def pace(self, payload: Payload) -> None:
        """A faster replay must not break a limit that the recorded client kept."""
        for limit, lately in self.windows.items():
            (rate, window), amount = self.terms.limit(limit), _amount(limit, payload)
            room = _SHARE_OF_LIMIT * rate * window * _LIMITS[limit] - amount
            total = sum(each for _, each in lately)
            while lately and (total > room or lately[0][0] < time.monotonic() - window - 2 * JITTER_SECONDS):
                at, gone = lately.popleft()
                await self.line.until(bool, max(0.0, at + window + 2 * JITTER_SECONDS - time.monotonic()))
                total -= gone
        for limit, lately in self.windows.items():
            lately.append((time.monotonic(), _amount(limit, payload)))


class StreamPlayer(Player):
    def __init__(self, rehearsal: Rehearsal) -> None:
        super().__init__(rehearsal)
        self._scripts: dict[int, _Script] = {}
        self._events: dict[int, list[Event]] = {}
        self._times: dict[Content, list[float]] = {}
        """When the recording's own clients published each."""
        for passage in rehearsal.recording.passages:
            events = self._scripts.setdefault(passage.connection, _Script(passage.at)).take(passage)
            self._events[id(passage)] = events
            for payload in (each for each in events if isinstance(each, Payload) and passage.sender == "client"):
                self._times.setdefault(_content(payload), []).append(passage.at)
        self._sessions: dict[str, tuple[Terms, Terms | None]] = {}
        """For each recorded token, the terms that it had and those that it has now."""
        self._streams: dict[int, _Stream] = {}
        self._differences: list[Difference] = []
        self._settle = rehearsal.target.get("settle_seconds", DEFAULT_SETTLE_SECONDS)

    def learn(self, call: Call, reply: Exchange) -> None:
        recorded = call.exchange
        if recorded.operation == "createSession" and isinstance(token := member(recorded.json, "token"), str):
            self._sessions[token] = Terms(recorded.json), Terms(reply.json) if reply.is_success else None

    async def play(self, passage: Passage) -> None:
        if passage.kind == "open":
            await self._open(passage.connection)
        if (stream := self._streams.get(passage.connection)) is None:
            return
        for event in self._events[id(passage)]:
            if passage.sender == "client":
                await self._send(stream, passage, event)
            else:
                await self._await(stream, passage, event)
        if passage.kind == "close":
            await self._leave(passage.connection)

    async def _open(self, number: int) -> None:
        script = self._scripts[number]
        # A client with a wrong token is sent to its latest session's listener, to be refused again.
        old, new = self._sessions.get(script.token or "") or next(reversed(self._sessions.values()), (None, None))
        if not script.sent:
            return
        try:
            if old is None or new is None:
                raise Blocked("Its session was not created.")
            listener = new.listener
        except Blocked as reason:
            self.skipped.append(f"Stream {number} is not played. {reason}")
            return
        stream = _Stream(script, new, self._times)
        is_secure = member(new.session, "details", "securityMode") == TLS
        stream.line = await self.rehearsal.connect(Endpoint(listener.host, listener.port, is_secure), stream.receive)
        self._streams[number] = stream
        self.streams += 1
        for limit in _LIMITS:
            with suppress(Blocked):
                stream.windows |= {limit: deque()} if new.limit(limit) and script.kept(limit, old) else {}

    async def _send(self, stream: _Stream, passage: Passage, event: Event) -> None:
        carrier = self.rehearsal.carrier
        if isinstance(event, Version):
            stream.send(bytes([event.number]))
        elif isinstance(event, OutOfSync):
            # Bytes that are no frame are the end of their passage.
            stream.send(passage.data[-4:] if passage.data.endswith(b"\xaa\xbb\0\0") else passage.data[-2:])
        elif isinstance(event, Payload):
            await stream.pace(event)
            origin = (event.origin + round(1000 * (time.time() - passage.at))) % 2**64
            identifier = carrier.value("", event.identifier)
            identifier = identifier if len(identifier or "") == datagrams.IDENTIFIER_BYTES else event.identifier
            stream.send(encode(replace(event, origin=origin, identifier=identifier)))
        elif isinstance(event, datagrams.Token):
            await self._log_in(stream, event)
        elif not isinstance(event, datagrams.TimestampsResponse):
            stream.has_said_bye |= isinstance(event, datagrams.Bye) and not stream.is_cut
            stream.send(encode(event))

    async def _log_in(self, stream: _Stream, token: datagrams.Token) -> None:
        old = self._sessions.get(token.token, (None, None))[0]
        stream.send(encode(datagrams.Token(stream.terms.listener.token) if old else token))
        with suppress(Blocked):
            if old and stream.script.kept_alive(old):
                stream.keep_alive(stream.terms.seconds("keepAliveTimeout") / 3)
        # Otherwise another stream's payload could overtake this token.
        await stream.line.until(lambda: stream.is_greeted, _GREETING_SECONDS)

    async def _await(self, stream: _Stream, passage: Passage, event: Event) -> None:
        """What others published is not expected again, nor what was published before this stream began."""
        if not isinstance(event, Payload):
            return
        due = _delivery(event, self.rehearsal.carrier.value("", event.identifier))
        if stream.due[due] < self._published(due[0], stream.script.opened, passage.at):
            stream.due[due] += 1
            patience = 0 if stream.has_missed else self._settle
            stream.has_missed |= not await stream.line.until(lambda: stream.got[due] >= stream.due[due], patience)

    def _published(self, content: Content, start: float, end: float) -> int:
        times = self._times.get(content, [])
        return bisect_right(times, end) - bisect_left(times, start)

    async def _leave(self, number: int) -> None:
        stream = self._streams.pop(number)
        script = stream.script
        if script.is_cut and not script.was_sent_away:
            # A timeout runs at its own speed.
            silence = script.ended - max((at for at, _ in script.sent if at <= script.ended), default=script.opened)
            await stream.line.until(lambda: stream.is_cut, self._settle + (0 if stream.pulse else silence))
        elif not stream.has_said_bye:
            # A refusal of what was sent last may be on its way.
            await stream.line.until(bool, JITTER_SECONDS)
        is_cut = stream.is_cut
        if stream.pulse:
            stream.pulse.cancel()
        await stream.line.leave(self._settle)
        self._differences += self._compare(f"stream {number}", stream, is_cut=is_cut)

    def _compare(self, subject: str, stream: _Stream, *, is_cut: bool) -> Iterator[Difference]:
        script = stream.script
        if is_cut != script.is_cut:
            old, new = _ending(script.reason, is_cut=script.is_cut), _ending(stream.bye, is_cut=is_cut)
            yield Difference(subject, "ending", old, new, matters=is_cut or not script.was_sent_away)
        if missing := (stream.due - stream.got).total():
            yield Difference(
                subject, "payloads", f"{stream.due.total()} of the recording's own", f"{missing} of them missing"
            )
        # A payload that was published as the stream began or ended may go either way.
        edges = (-math.inf, script.greeted), (script.ended - _IN_FLIGHT_SECONDS, math.inf)
        extra = sum(
            max(0, count - sum(self._published(content, *edge) for edge in edges))
            for (content, *_), count in (stream.got - stream.due).items()
        )
        if extra:
            yield Difference(
                subject, "payloads", f"{stream.due.total()} of the recording's own", f"{extra} that were not among them"
            )

    async def finish(self) -> list[Difference]:
        for number in list(self._streams):
            script = self._streams[number].script
            script.ended = min(script.ended, self.rehearsal.recording.events[-1].at)
            await self._leave(number)
        return self._differences


def _ending(reason: str | None, *, is_cut: bool) -> str:
    return "ended by the service" + (f', with Bye "{reason}"' if reason else "") if is_cut else "left to the client"
