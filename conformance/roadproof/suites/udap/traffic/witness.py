"""Holds recorded requests and streams to the rules of both sides."""

import math
from collections import deque
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass, field, replace

from roadproof.engine.checks import Blocked, Check
from roadproof.engine.results import StreamEvent
from roadproof.junctions.message_rules import Maps
from roadproof.recording.model import Call, Passage, Sender
from roadproof.recording.testimony import HttpWitness, Testimony
from roadproof.suites.udap import stream_rules
from roadproof.suites.udap.client import rules
from roadproof.suites.udap.client.message_steps import MAX_MESSAGES, judge_messages
from roadproof.suites.udap.client.records import SESSION_TYPES, Granted, Stream
from roadproof.suites.udap.rules import API, RULES
from roadproof.suites.udap.stream_rules import Arrival
from roadproof.suites.udap.terms import MULTIPLEX, Terms, scope_of
from roadproof.suites.udap.traffic.frames import Reader
from roadwire import datagrams
from roadwire.its.codec import is_message
from roadwire.jsontext import member
from roadwire.tcpstreaming import Event, OutOfSync, Version, describe

_LOGIN = "udap.client.login"
_SENDERS: dict[Sender, str] = {"client": "udap.client", "server": "udap.stream"}
_KEEP_ALIVE: dict[Sender, str] = {"client": "udap.client.keep-alive", "server": "udap.keep-alive.sent"}
_START_BYTES = 300
_TRACED = 40


@dataclass(eq=False)
class _Half(Stream):
    """One direction of a recorded connection."""

    reader: Reader = field(default_factory=Reader)
    has_spoken: bool = False
    has_datagrams: bool = False
    bye: list[Event] = field(default_factory=list)
    admitted: bool = False
    paced: list[tuple[float, int]] = field(default_factory=list)
    """The payloads whose times are the sender's own."""

    @property
    def is_admitted(self) -> bool:
        return self.admitted

    @property
    def silence(self) -> float:
        return self.longest_silence

    def payloads(self) -> list[tuple[float, int]]:
        return self.paced

    def hear(self, passage: Passage) -> None:
        self.longest_silence = max(self.longest_silence, passage.at - self.heard - passage.late)
        self.heard = passage.at


@dataclass
class _Connection:
    opened: float
    halves: dict[Sender, _Half]
    trace: deque[StreamEvent] = field(default_factory=lambda: deque(maxlen=_TRACED))
    is_over: bool = False
    """From the first Bye or close on, no timer binds either end."""

    def note(self, passage: Passage, name: str, detail: str = "") -> None:
        seconds, stream = round(passage.at - self.opened, 3), f"stream {passage.connection}"
        direction = "note" if passage.kind != "data" else "sent" if passage.sender == "client" else "received"
        self.trace.append(StreamEvent(seconds, stream, direction, name, detail))  # type: ignore[arg-type]


class UdapWitness(HttpWitness):
    def __init__(self, testimony: Testimony) -> None:
        super().__init__(testimony, API)
        self._sessions: dict[str, Granted] = {}
        self._connections: dict[int, _Connection] = {}
        self._messages: list[bytes] = []
        self._maps = Maps()
        self._offset = 0.0
        """How far the service's clock is ahead of the recorder's."""
        self._has_failed_streams = False

    def take_call(self, call: Call) -> None:
        super().take_call(call)
        self._offset = self._offset if call.clock_offset is None else call.clock_offset
        exchange = call.exchange
        if exchange.operation not in ("createSession", "updateSession") or not exchange.is_success:
            return
        scope = scope_of(member(exchange.json, "details") or exchange.json)
        if known := self._sessions.get(exchange.url.rpartition("/")[2]):
            if len(scope) >= len(known.scope):
                details = member(exchange.json, "details") or exchange.json
                known.terms = Terms(known.terms.session | {"details": known.terms.session["details"] | details})
            known.scope |= scope
            known.removed = {name: known.removed.get(name, call.at + exchange.seconds) for name in known.scope - scope}
        elif exchange.operation == "createSession":
            with suppress(Blocked):
                terms, asked = Terms(exchange.json), exchange.request_json
                is_multiplex = (member(asked, "protocol") or member(exchange.json, "protocol")) == MULTIPLEX
                scope |= scope_of(member(asked, "details"))
                granted = Granted(terms, str(member(asked, "type")), is_multiplex, scope, at=call.at)
                self._sessions[terms.listener.token] = granted

    def judge_request(self, call: Call) -> Iterator[Check]:
        exchange = call.exchange
        role = next((each for each in SESSION_TYPES if rules.is_for_role(exchange, each)), None)
        # Why a well-made request is refused does not show, so the domain is taken as right and a refusal excused.
        agreed = {"domain": member(exchange.request_json, "domain")}
        has_token = "x-authorization" in exchange.request_headers
        for check in rules.judge_request(exchange, agreed, role, is_excused=True) if role else ():
            if check.requirement != _LOGIN or (has_token and exchange.is_success):
                yield check
            elif exchange.status == 401 and not has_token and self.testimony.is_own:
                yield replace(check, expected="a token in X-Authorization")

    def judge_reply(self, call: Call) -> Iterator[Check]:
        for rule in RULES:
            yield from rule(call.exchange)

    def take_passage(self, passage: Passage) -> None:
        if passage.kind == "open":
            self._open(passage)
        if (connection := self._connections.get(passage.connection)) is None:
            return
        if passage.kind == "data":
            self._take_data(connection, passage)
        elif passage.kind == "close":
            connection.note(passage, f"Closed by the {passage.sender}")
            self._end(connection, passage)
        elif passage.kind == "fail":
            self._has_failed_streams = True
            self.testimony.cause = self.testimony.cause or f"Stream {passage.connection} failed. {passage.note}"
            del self._connections[passage.connection]

    def _open(self, passage: Passage) -> None:
        waiting = (each for each in reversed(self._sessions.values()) if not each.streams)
        likely, at = next(waiting, None) or next(reversed(self._sessions.values()), None), passage.at
        halves = {
            sender: _Half("", None, False, likely, opened=at, opened_time=at + self._offset - passage.late, heard=at)
            for sender in _SENDERS
        }
        self._connections[passage.connection] = connection = _Connection(at, halves)
        connection.note(passage, "Connected", passage.note)

    def _take_data(self, connection: _Connection, passage: Passage) -> None:
        half = connection.halves[passage.sender]
        if not connection.is_over:
            half.hear(passage)
        half.start += passage.data[: max(0, _START_BYTES - len(half.start))]
        for event in half.reader.events(passage.data):
            connection.note(passage, *describe(event))
            self._add(connection, self._envelope(half, _SENDERS[passage.sender], event))
            if not isinstance(event, Version | OutOfSync):
                judge = self._from_client if passage.sender == "client" else self._from_server
                self._add(connection, judge(connection, passage, event))
                half.has_datagrams = True
            if isinstance(event, datagrams.Bye | OutOfSync):
                self._end(connection, passage)

    def _envelope(self, half: _Half, sender: str, event: Event) -> Iterator[Check]:
        """The rule takes a whole stream, so a later event is given a sound start, whose verdict is dropped."""
        checks = stream_rules.judge_envelope(sender, [*[Version(1)] * half.has_spoken, *half.bye, event])
        yield from list(checks)[half.has_spoken :]
        half.has_spoken, half.bye = True, half.bye or [event] * isinstance(event, datagrams.Bye)

    def _from_client(self, connection: _Connection, passage: Passage, event: Event) -> Iterator[Check]:
        half = connection.halves["client"]
        if not half.has_datagrams:
            half.named = self._sessions.get(event.token) if isinstance(event, datagrams.Token) else None
            # The service owes nothing until it knows the session.
            connection.halves["server"].heard, connection.halves["server"].longest_silence = passage.at, 0.0
            if half.session:
                half.session.streams.append(half)
                yield from rules.judge_token(event, half, half.session)
        # Without its token, the session whose terms would bind it is a guess.
        if (session := half.named) is None:
            return
        now = passage.at
        if isinstance(event, datagrams.Payload):
            # Either clock may be the wrong one.
            now = min(now, now + self._offset, key=lambda each: abs(each - event.origin / 1000))
            now -= min(passage.late, max(0.0, now - event.origin / 1000))
            half.paced += [] if passage.late else [(passage.at, len(event.data))]
            if session.type == "TLC" and len(self._messages) < MAX_MESSAGES and is_message(event.data):
                self._messages.append(event.data)
        yield from rules.judge_datagram(Arrival(event, passage.at - passage.late, now), session)

    def _from_server(self, connection: _Connection, passage: Passage, event: Event) -> Iterator[Check]:
        session = connection.halves["client"].named
        if session and not isinstance(event, datagrams.Bye):
            for half in connection.halves.values():
                half.admitted = True
        if session or not isinstance(event, datagrams.Payload):
            arrival = Arrival(event, passage.at, passage.at + self._offset)
            yield from stream_rules.judge_datagram(arrival, bool(session and session.is_multiplex))

    def _end(self, connection: _Connection, passage: Passage) -> None:
        """Judges the timers, which bind only until either end leaves."""
        if connection.is_over:
            return
        connection.is_over = True
        client = connection.halves["client"]
        for sender, half in connection.halves.items():
            half.hear(passage)
            if client.named:
                self._add(connection, rules.judge_keep_alive(_KEEP_ALIVE[sender], half, client.named, passage.at))
        if client.named:
            self._add(connection, rules.judge_limits(client, client.named))

    def _add(self, connection: _Connection, checks: Iterable[Check]) -> None:
        # A term that cannot be read is blamed by the rules for a session's shape.
        with suppress(Blocked):
            self.testimony.add(checks, lambda: tuple(connection.trace))

    def take_stock(self, at: float) -> None:
        """A stream's timers wait for its end, but its messages need not."""
        messages, self._messages = self._messages, []
        if tally := judge_messages(messages, self._maps):
            self.testimony.adopt(tally)

    def finish(self, at: float) -> None:
        super().finish(at)
        for number, connection in self._connections.items():
            last = max(each.heard for each in connection.halves.values())
            self._end(connection, Passage(last, number, "close", "client"))
            if not (client := connection.halves["client"]).has_datagrams:
                self._judge_unfinished(connection, client)
        if self.testimony.is_own and not self._has_failed_streams:
            # A client may ask for a session that it never means to use.
            with suppress(Blocked):
                self.testimony.add(rules.judge_arrival(list(self._sessions.values()), -math.inf))
        if tally := judge_messages(self._messages, self._maps):
            self.testimony.close(tally)

    def _judge_unfinished(self, connection: _Connection, client: _Half) -> None:
        if session := next((each for token, each in self._sessions.items() if token.encode() in client.start), None):
            self._add(connection, rules.judge_unfinished_token(client.start, session))
