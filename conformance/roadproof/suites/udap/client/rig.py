"""A broker that records a client, lets it overstep so that we can measure by how much, and can misbehave."""

import time
from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from typing import Any, Literal

from roadproof.engine.clients.rig import MAX_RECORDS, Judged, OutOfTime, Rig, Seen
from roadproof.engine.exchange import Exchange
from roadproof.engine.stage import Stage
from roadproof.suites.udap.client import rules
from roadproof.suites.udap.client.records import SESSION_TYPES, Granted, Stream
from roadproof.suites.udap.stream_rules import Arrival, decoder_for
from roadproof.suites.udap.terms import MULTIPLEX, Terms, scope_of
from roadsim.runtime import certificates
from roadsim.runtime.deviations import Original
from roadsim.runtime.messages import Reply, Request
from roadsim.udap.faults.variations import asks_time_later
from roadsim.udap.settings import UdapSettings
from roadsim.udap.streams import Streams
from roadsim.udap.supervision import Supervisor
from roadsim.udap.views import Views
from roadwire import datagrams
from roadwire.jsontext import member
from roadwire.tcpstreaming import describe
from roadwire.times import format_duration

SHORTER = 0.4
"""The share of the usual keepAliveTimeout that the shorter one is."""
_TOKEN_BYTES = 300
_CERTIFICATE_SENT = ("write", 22, 11)


@dataclass(frozen=True)
class Habits:
    has_streamed: bool
    seconds_to_stream: float
    lifetime: float | None
    """How long its connection lasted, if it ended that by itself."""
    payloads: list[tuple[float, int]]
    seconds_watched: float = 0.0
    refuses_certificate: bool = False
    contents: tuple[bytes, ...] = ()
    """Of its payloads, on all its connections."""


class BrokerRig(Rig):
    def __init__(self, stage: Stage) -> None:
        settings = {"tlcs": 3, **stage.job.settings}
        self.keep_alive_seconds = UdapSettings.parse(settings).keep_alive_seconds
        self.tolerance = max(0.5, self.keep_alive_seconds / 5)
        self.sessions: list[Granted] = []
        self.streams: list[Stream] = []
        self.announced: dict[str, Any] = {}
        """Details that new sessions of the judged role get instead of the usual."""
        self.version: bytes | None = None
        self._by_link: dict[Any, Stream] = {}
        self._count = 0
        # The broker's own timeout sets how often it speaks, which must be enough for the shorter one too.
        super().__init__(stage, settings | {"keep_alive_seconds": SHORTER * self.keep_alive_seconds})
        self._broker: Streams = self.simulator.streams
        # The one way in which Python shows a handshake that does not finish.
        self.simulator.listeners.context._msg_callback = self._see_handshake

    def values(self) -> dict[str, Any]:
        ours = ("timestamps_seconds", "tolerance_seconds", "settle_seconds", "timezone")
        return {key: value for key, value in super().values().items() if key not in ours} | {"security_mode": "NONE"}

    def taps(self) -> Mapping[Callable[..., Any], Callable[..., Any]]:
        return {
            Streams.greet: self._greet,
            Streams.receive: self._receive,
            Streams.send: self._send,
            Streams.write: self._write,
            Streams.lose: self._lose,
            Streams.close: self._close,
            Views.session: self._describe,
            # Not at once, because the response would hide a first KeepAlive that is late.
            Supervisor.ask_time: asks_time_later,
            Supervisor.patience: lambda *_: 3 * self.keep_alive_seconds,
            Supervisor.weigh_difference: lambda *_: None,
            Supervisor.exceed_rate: lambda *_: True,
            Supervisor.exceed_throughput: lambda *_: True,
        }

    @property
    def own_type(self) -> str:
        return SESSION_TYPES[self.subject.role]

    def requests(self) -> list[Seen]:
        return [each for each in self.seen[:] if rules.is_for_role(each.exchange, self.subject.role)]

    def own_sessions(self, since: float = 0) -> list[Granted]:
        return [each for each in self.sessions[:] if each.type == self.own_type and each.at >= since]

    def own_streams(self, since: float = 0) -> list[Stream]:
        streams = [each for each in self.streams[:] if each.session and each.session.type == self.own_type]
        # Health checks and webhooks find open ports. A client that has shown a token knows that this one is not HTTP.
        is_known = any(each.named for each in streams)
        return [each for each in streams if each.opened >= since and not (is_known and each.is_anonymous_http)]

    @property
    def absence(self) -> str | None:
        if self.requests():
            return None
        other = f", only for a {self.sessions[0].type} one (see --role)" if self.sessions else ""
        return f"no request for a {self.own_type} session came{other}"

    def watch(self, seconds: float) -> Habits:
        with suppress(OutOfTime):
            # Long enough for a listener to expire, or for a second try.
            self.until(lambda: self.own_streams(), self.simulator.settings.listener_seconds + 1.2)
            if streams := self.own_streams():
                length = max(seconds, self.keep_alive_seconds + 1.5 * self.tolerance)
                self.until(lambda: self.has_exited, streams[0].opened + length - time.monotonic())
                self.until(lambda: not streams[0].is_live, 0.2 if self.has_exited else 0)
        if (first := next((each for each in self.own_streams() if each.is_admitted), None)) is None:
            return Habits(False, 0, None, [], refuses_certificate=any(s.saw_certificate for s in self.own_sessions()))
        lifetime = first.closed and first.closed - first.opened
        events = (arrival.event for stream in self.own_streams() for arrival in stream.arrivals[:])
        contents = tuple(each.data for each in events if isinstance(each, datagrams.Payload))
        watched = time.monotonic() - first.opened
        return Habits(True, first.opened - self.started, lifetime, first.payloads(), watched, contents=contents)

    def judge(self, *, is_undisturbed: bool) -> Iterator[Judged]:
        for seen in self.requests():
            checks = rules.judge_request(
                seen.exchange, self.host.target, self.subject.role, is_excused=self._is_excused(seen)
            )
            yield from ((check, seen.exchange) for check in checks)
        for stream, session in ((each, each.session) for each in self.own_streams()):
            # Provoked, a client may rightly hang up before its token. One that speaks HTTP does so undisturbed too.
            if session and (is_undisturbed or not stream.is_anonymous_http):
                yield from ((check, None) for check in rules.judge_stream(stream, session))
            if session and is_undisturbed:
                timed = rules.judge_keep_alive("udap.client.keep-alive", stream, session, time.monotonic())
                yield from ((check, None) for check in (*timed, *rules.judge_limits(stream, session)))
        if is_undisturbed:
            yield from ((check, None) for check in rules.judge_arrival(self.own_sessions(), time.time()))

    def _is_excused(self, seen: Seen) -> bool:
        """We provoked it, an earlier session still held on, or its session had just ended."""
        exchange = seen.exchange
        has_ended = exchange.status == 404 and any(s.terms.listener.token in exchange.url for s in self.sessions[:])
        return seen.is_provoked or has_ended or b"in use" in exchange.body

    def begin(self) -> None:
        super().begin()
        was_announced, self.announced, self.version = self.announced, {}, None
        self.present(None)
        for stream in self.streams:
            if stream.is_live and (stream.is_spoilt or stream.is_muted or was_announced):
                stream.is_muted = False
                self._broker.close(stream.link, "This test is over")
        self.streams = [each for each in self.streams if each.is_live]
        self._by_link = {each.link: each for each in self.streams}
        del self.sessions[:-1000]

    def take(self, exchange: Exchange) -> None:
        if exchange.operation in ("createSession", "updateSession") and exchange.is_success:
            if member(exchange.json, "protocol") == "VLOG":
                return
            terms, scope = Terms(exchange.json), scope_of(member(exchange.json, "details"))
            if known := next((s for s in self.sessions if s.terms.listener == terms.listener), None):
                # The widest terms that it has had, since we do not judge the moment of a change.
                known.terms = terms if len(scope) >= len(known.scope) else known.terms
                known.scope |= scope
                known.removed = {name: known.removed.get(name, time.monotonic()) for name in known.scope - scope}
            else:
                self.sessions.append(
                    Granted(terms, exchange.json["type"], exchange.json["protocol"] == MULTIPLEX, scope)
                )

    def refuse_sessions(self, status: int) -> None:
        def provoke(request: Request, _: Original) -> Reply | None:
            asked = Exchange(request.method, request.path, 0, request_body=request.body)
            is_hit = rules.is_for_role(asked, self.subject.role)
            return Reply(status, {"status": status, "message": "Roadproof refuses, as a test."}) if is_hit else None

        self.provoke = provoke

    def present(self, flaw: Literal["authority", "name"] | None) -> None:
        certificates.present(self.simulator.listeners.context, self.simulator.listeners.host, flaw)

    def write(self, stream: Stream, data: bytes, name: str = "", detail: str = "") -> None:
        """Straight to the wire, past whatever holds the broker's own writes back."""

        def write() -> None:
            stream.told = time.monotonic()
            stream.link.wire.write(data)
            if name:
                self.trace.add(stream.name, "sent", name, detail)

        self.on_loop(write)

    def hold(self, stream: Stream, is_held: bool) -> None:
        """Keeps the broker's own frames from landing between the pieces of ours."""

        def switch() -> None:
            waiting, stream.held = stream.held or [], [] if is_held else None
            if waiting:
                stream.link.wire.write(b"".join(waiting))

        self.on_loop(switch)

    def say_bye(self, stream: Stream, reason: str) -> None:
        self.on_loop(partial(self._broker.close, stream.link, reason))

    def _see_handshake(self, _: Any, direction: str, __: Any, content: int, message: int, ___: bytes) -> None:
        if (direction, content, message) == _CERTIFICATE_SENT:
            for session in self.sessions[-100:]:
                session.saw_certificate |= not session.streams

    def _describe(self, _: Views, describe_session: Original, session: Any) -> Any:
        document = describe_session(session)
        document["details"]["keepAliveTimeout"] = format_duration(self.keep_alive_seconds)
        document["details"] |= self.announced if session.type == self.own_type else {}
        return document

    def _greet(self, _: Streams, greet: Original, link: Any) -> None:
        if len(self.streams) >= MAX_RECORDS:
            greet(link)
            return
        waiting = [s for s in self.sessions[-100:] if not s.streams and time.time() < s.terms.expiration + 60]
        if self.version:
            # A client that hangs up at our version never shows which of its sessions this is.
            waiting.sort(key=lambda session: session.type == self.own_type)
        self._count += 1
        stream = Stream(
            f"stream {self._count}", link, link.is_tls, likely=next(reversed(waiting or self.sessions), None)
        )
        self._by_link[link] = stream
        self.streams.append(stream)
        if stream.likely:
            stream.likely.streams.append(stream)
        self.trace.add(stream.name, "note", "Connected", "TLS" if link.is_tls else "")
        is_odd = self.version is not None and stream.likely is not None and stream.likely.type == self.own_type
        stream.is_spoilt = is_odd
        self.trace.add(
            stream.name, "sent", "Version", f"0x{self.version.hex().upper()}" if is_odd and self.version else "0x01"
        )
        link.wire.write(self.version) if is_odd else greet(link)

    def _receive(self, _: Streams, receive: Original, link: Any, data: bytes) -> None:
        if (stream := self._by_link.get(link)) and len(stream.arrivals) < MAX_RECORDS:
            self._record(stream, data)
        receive(link, data)

    def _record(self, stream: Stream, data: bytes) -> None:
        now = time.monotonic()
        if stream.is_live:
            stream.longest_silence, stream.heard = max(stream.longest_silence, now - stream.heard), now
        if stream.named is None and len(stream.start) < _TOKEN_BYTES:
            stream.start += data[:_TOKEN_BYTES]
            stream.named = next(
                (s for s in self.sessions[::-1] if s.terms.listener.token.encode() in stream.start), None
            )
            if stream.named and stream.named is not stream.likely:
                stream.named.streams.append(stream)
                if stream.likely:
                    stream.likely.streams.remove(stream)
        stream.decoder = stream.decoder or decoder_for(data)
        for event in stream.decoder.events(data):
            stream.arrivals.append(Arrival(event, now, time.time()))
            self.trace.add(stream.name, "received", *describe(event))
            if isinstance(event, datagrams.Bye) and stream.is_live:
                stream.closed = now

    def _send(self, _: Streams, send: Original, link: Any, datagram: datagrams.Datagram) -> None:
        if (stream := self._by_link.get(link)) and not stream.is_muted:
            self.trace.add(stream.name, "sent", *describe(datagram))
        send(link, datagram)

    def _write(self, _: Streams, write: Original, link: Any, data: bytes) -> None:
        stream = self._by_link.get(link)
        if stream and stream.held is not None:
            stream.held.append(data)
        elif not (stream and stream.is_muted):
            if stream:
                stream.told = time.monotonic()
            write(link, data)

    def _lose(self, _: Streams, lose: Original, link: Any, reason: str) -> None:
        if (stream := self._by_link.get(link)) and stream.is_live:
            stream.closed = time.monotonic()
            self.trace.add(stream.name, "note", "Closed by the client")
        lose(link, reason)

    def _close(self, _: Streams, close: Original, link: Any, reason: str, **options: bool) -> None:
        close(link, reason, **options)
        if (stream := self._by_link.get(link)) and stream.is_live:
            stream.cut = time.monotonic()
            self.trace.add(stream.name, "note", "Closed by the service", reason)
