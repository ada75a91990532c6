"""The streaming service: what it does with a connection's bytes. It does no I/O itself."""

import itertools
from collections.abc import Callable
from functools import partial
from typing import Any

from roadsim.runtime.journal import Journal
from roadsim.udap.links import Link, Wire
from roadsim.udap.model import MULTIPLEX, Session
from roadsim.udap.sessions import Sessions
from roadsim.udap.supervision import Supervisor
from roadwire import datagrams
from roadwire.datagrams import (
    FIRST_RESERVED_TYPE,
    IDENTIFIED_HEADER_BYTES,
    MONITOR_TYPE,
    PAYLOAD_HEADER_BYTES,
    Datagram,
    MonitorPayload,
    decode_datagram,
    encode_datagram,
    encode_monitor_payload,
)
from roadwire.tcpstreaming import MAX_DATAGRAM_BYTES, PREFIX, VERSION, OutOfSync, Version, describe, frame

_IDENTIFIER_END = 1 + datagrams.IDENTIFIER_BYTES


class Streams:
    """A payload travels as its `body`: the bytes from its type on, which 0x04 and 0x05 have in common."""

    def __init__(self, sessions: Sessions, journal: Journal) -> None:
        self.sessions = sessions
        self.clock = sessions.clock
        self.journal = journal
        self.supervisor = Supervisor(self)
        self.links: set[Link] = set()
        self.on_admit: Callable[[Link, Session], None] = lambda *_: None
        self._numbers = itertools.count(1)
        sessions.on_end = lambda link, reason: self.close(link, reason)

    def open(self, wire: Wire, peer: str, *, is_tls: bool) -> Link:
        link = Link(next(self._numbers), wire, peer, self.clock.ticks(), is_tls=is_tls)
        self.links.add(link)
        self.note(link, "Connected", f"from {peer}")
        self.greet(link)
        self.supervisor.watch_silence(link)
        return link

    def greet(self, link: Link) -> None:
        self.write(link, VERSION)

    def receive(self, link: Link, data: bytes) -> None:
        link.heard = self.clock.ticks()
        for item in link.deframer.feed(data):
            if not link.is_open:
                return
            if isinstance(item, bytes):
                self.journal.add(_journal_entry, link.number, "received", item[:_JOURNAL_BYTES], len(item))
                self.take(link, item)
            elif isinstance(item, Version):
                self.take_version(link, item.number)
            else:
                self.lose_sync(link, item)

    def take_version(self, link: Link, number: int) -> None:
        if number != VERSION[0]:
            self.close(link, f"Protocol version 0x{number:02X} is not supported")

    def lose_sync(self, link: Link, error: OutOfSync) -> None:
        self.close(link, f"Framing error: {error.reason}")

    def take(self, link: Link, raw: bytes) -> None:
        session, kind = link.session, raw[0]
        if session is None:
            self.authenticate(link, decode_datagram(raw))
        elif kind == 0x04 and len(raw) >= PAYLOAD_HEADER_BYTES:
            self.take_plain(link, session, raw[1:])
        elif kind == 0x05 and len(raw) >= IDENTIFIED_HEADER_BYTES:
            self.take_identified(link, session, raw[1:_IDENTIFIER_END], raw[_IDENTIFIER_END:])
        else:
            self.take_control(link, decode_datagram(raw))

    def authenticate(self, link: Link, datagram: Datagram) -> None:
        if not isinstance(datagram, datagrams.Token):
            self.close(link, "The first datagram is not a token")
        elif session := self.sessions.claim(datagram.token, link):
            self.admit(link, session)
        else:
            self.close(link, "The token is unknown, used, expired or for the other listener")

    def admit(self, link: Link, session: Session) -> None:
        self.sessions.connect(session, link)
        self.supervisor.start(link)
        self.on_admit(link, session)

    def take_control(self, link: Link, datagram: Datagram) -> None:
        match datagram:
            case datagrams.Bye(reason):
                self.close(link, f"The client said Bye: {reason[:200]}".removesuffix(": "), with_bye=False)
            case datagrams.TimestampsRequest(t0):
                self.send(link, datagrams.TimestampsResponse(t0, self.milliseconds(), self.milliseconds()))
            case datagrams.TimestampsResponse():
                self.supervisor.take_response(link, datagram)
            case datagrams.Malformed(_, reason):
                self.close(link, f"Malformed datagram: {reason}")

    def take_plain(self, link: Link, session: Session, body: bytes) -> None:
        if session.protocol == MULTIPLEX:
            self.close(link, "Datagram 0x04 is not allowed in a multiplex session")
        elif self.supervisor.count(link, session, len(body) - PAYLOAD_HEADER_BYTES + 1):
            self.publish(link, session, next(iter(session.scope)), body)

    def take_identified(self, link: Link, session: Session, identifier: bytes, body: bytes) -> None:
        if session.protocol != MULTIPLEX:
            self.close(link, "Datagram 0x05 is not allowed in a singleplex session")
        elif self.supervisor.count(link, session, len(body) - PAYLOAD_HEADER_BYTES + 1):
            self.publish(link, session, identifier.upper(), body)

    def publish(self, link: Link, sender: Session, key: bytes, body: bytes) -> None:
        if key not in sender.scope:
            self.note(link, "Dropped", "the identifier is outside the session's scope")
        elif sender.type == "Monitor":
            self.note(link, "Dropped", "a monitor can only receive")
        elif body[0] >= FIRST_RESERVED_TYPE:
            self.note(link, "Dropped", f"the payload type 0x{body[0]:02X} is reserved")
        else:
            self.route(sender, key, body)

    def route(self, sender: Session, key: bytes, body: bytes) -> None:
        for receiver in self.sessions.holders.get((sender.domain, key), ()):
            if receiver.type != sender.type and receiver.link:
                self.deliver(receiver.link, receiver, sender, receiver.scope.get(key, key), body)

    def deliver(self, link: Link, receiver: Session, sender: Session, identifier: bytes, body: bytes) -> None:
        if receiver.type == "Monitor":
            body = self.wrap(sender, body)
        raw = b"\x05" + identifier + body if receiver.protocol == MULTIPLEX else b"\x04" + body
        if len(raw) > MAX_DATAGRAM_BYTES:
            self.note(link, "Dropped", "with this session's header the payload does not fit a frame")
        else:
            self.write(link, PREFIX + len(raw).to_bytes(2) + raw)

    def wrap(self, sender: Session, body: bytes) -> bytes:
        now = self.milliseconds()
        origin, data = body[1 : PAYLOAD_HEADER_BYTES - 1], body[PAYLOAD_HEADER_BYTES - 1 :]
        wrapped = encode_monitor_payload(MonitorPayload(sender.token, now, now, body[0], data))
        return bytes([MONITOR_TYPE]) + origin + wrapped

    def send(self, link: Link, datagram: Datagram) -> None:
        raw = encode_datagram(datagram)
        self.journal.add(_journal_entry, link.number, "sent", raw[:_JOURNAL_BYTES], len(raw))
        self.write(link, frame(raw))

    def write(self, link: Link, data: bytes) -> None:
        link.has_spoken = True
        link.wire.write(data)

    def order_reconnect(self, link: Link) -> None:
        self.send(link, datagrams.Reconnect())

    def close(self, link: Link, reason: str, *, with_bye: bool = True) -> None:
        """A client that has not authenticated gets no Bye."""
        if not link.is_open:
            return
        link.is_open = False
        self.links.discard(link)
        if link.session:
            if with_bye:
                self.say_bye(link, reason)
            self.sessions.end(link.session, reason)
        self.note(link, "Closed", reason)
        link.wire.hang_up()

    def say_bye(self, link: Link, reason: str) -> None:
        self.send(link, datagrams.Bye(reason))

    def lose(self, link: Link, reason: str) -> None:
        """The connection has gone, or is about to."""
        self.close(link, reason, with_bye=False)

    def milliseconds(self) -> int:
        return int(self.clock.seconds() * 1000)

    def note(self, link: Link, name: str, detail: str) -> None:
        self.journal.add(partial(dict, kind="stream", connection=link.number, event=name, detail=detail))


_JOURNAL_BYTES = 1024


def _journal_entry(connection: int, direction: str, start: bytes, size: int) -> dict[str, Any]:
    name, detail = describe(decode_datagram(start.ljust(size, b".")))
    entry = {"kind": "stream", "connection": connection, "event": direction, "datagram": name, "detail": detail[:300]}
    return entry if start[0] == datagrams.Kind.TOKEN else entry | {"hex": start.hex()}
