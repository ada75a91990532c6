"""A scripted controller, and what a Broker hears of it."""

import asyncio
import socket
from datetime import datetime
from typing import Any, cast

from roadproof.engine.checks import Blocked, LeftOut
from roadproof.engine.exchange import Exchange
from roadproof.engine.target import origin_of
from roadproof.suites.udap.conversion.junction import in_base64
from roadproof.suites.udap.parties import Party
from roadproof.suites.udap.tester import Tester, Thing, invent_identifier
from roadproof.suites.udap.things import VLOG_DETAILS
from roadwire.datagrams import Payload
from roadwire.hosts import is_loopback
from roadwire.its import codec
from roadwire.its.codec import SPATEM, Document, ItsError
from roadwire.jsontext import member
from roadwire.vlog.codec import RunningCrc, encode, to_line
from roadwire.vlog.messages import Change, Check, Message, Status, TimeReference, Timing
from roadwire.vlog.timeline import DEFAULT_TIMEZONE, find_timezone


class Device(asyncio.Protocol):
    """Times are tenths of a second since 1970."""

    def __init__(self, tester: Tester, *, listens: bool = True) -> None:
        self.tester, scene = tester, tester.scene
        self.host = scene.target.get(
            "harness_host", "127.0.0.1" if is_loopback(origin_of(scene.target.url)[1]) else None
        )
        if self.host is None:
            raise LeftOut("The target file has no harness_host.")
        scene.need_writes()
        self.zone = find_timezone(scene.target.get("timezone", DEFAULT_TIMEZONE))
        self.transport: asyncio.Transport | None = None
        self.is_closed = False
        self.received_bytes = 0
        self.reference = self.delta = 0
        self._crc = RunningCrc()
        self._socket = socket.socket()
        scene.defer(self._socket.close)
        self._socket.bind(("127.0.0.1" if is_loopback(self.host) else "0.0.0.0", 0))
        self.port = self._socket.getsockname()[1]
        if listens:
            waiter = scene.stage.waiter
            server = waiter.run(self._listen())
            scene.defer(lambda: waiter.run(self._close(server)))

    async def _listen(self) -> asyncio.Server:
        return await asyncio.get_running_loop().create_server(lambda: self, sock=self._socket.dup())

    async def _close(self, server: asyncio.Server) -> None:
        server.close()
        if self.transport:
            self.transport.abort()

    def connection_made(self, transport: asyncio.BaseTransport) -> None:
        self.transport = cast(asyncio.Transport, transport)
        self.tester.trace.add("device", "note", "Connected")

    def data_received(self, data: bytes) -> None:
        self.received_bytes += len(data)
        self.tester.trace.add("device", "received", "Data", f"{len(data)} bytes")

    def connection_lost(self, _: Exception | None) -> None:
        self.is_closed = True
        self.tester.trace.add("device", "note", "Closed")

    @property
    def broker(self) -> Party:
        return self.tester.party("Broker")

    def register(self) -> str:
        self.register_tlc()
        return self.tester.identifier("A")

    def register_tlc(self) -> Thing:
        """A TLC of the type VLOG, which the service is not asked to dial by itself."""
        body = {"identifier": invent_identifier(), "type": "VLOG", "details": VLOG_DETAILS}
        self.tester.uses_own_tlcs = True
        self.tester.name_tlc("A", tlc := self.tester.create("Tlc", body))
        return tlc

    def request_session(self, identifier: str, itf: str, *, insists: bool = True) -> Exchange:
        tester, service = self.tester, self.tester.service
        details = {"tlcIdentifier": identifier, "host": self.host, "port": self.port, "itf": in_base64(itf)}
        body = {"domain": tester.scene.target["domain"], "type": "TLC", "protocol": "VLOG", "details": details}
        reply = (service.insist if insists else service.call)(tester.admin, "createSession", body=body)
        if reply.is_success and isinstance(token := member(reply.json, "token"), str):
            tester.scene.defer(lambda: service.call(tester.admin, "deleteSession", token))
        return reply

    def send(self, *messages: Message) -> None:
        lines = []
        for message in messages:
            whole = message._replace(crc=self._crc.value or 0) if isinstance(message, Check) else message
            self._crc.add(encode(whole))
            lines.append(to_line(whole))
            self.tester.trace.add("device", "sent", f"V-Log {type(whole).__name__}", lines[-1])
        data = "".join(f"{line}\r\n" for line in lines).encode()
        self.broker.act(lambda: self._write(data))

    def _write(self, data: bytes) -> None:
        if self.transport and not self.transport.is_closing():
            self.transport.write(data)

    def time_reference(self, seconds_ahead: float = 0) -> TimeReference:
        self.reference, self.delta = int(10 * (self.tester.service.clock.now() + seconds_ahead)), 0
        return TimeReference(datetime.fromtimestamp(self.reference / 10, self.zone).replace(tzinfo=None))

    def next_delta(self) -> int:
        self.delta = min(0xFFF, max(self.delta + 1, int(10 * self.tester.service.clock.now()) - self.reference))
        return self.delta

    def heard(self, message_id: int) -> list[tuple[float, bytes]]:
        """When each came, and its bytes. The payload type is nobody's to rely on, so this goes by the header."""
        arrivals = self.broker.connection.arrivals[:]
        return [
            (a.at, a.event.data)
            for a in arrivals
            if isinstance(a.event, Payload) and a.event.data[1:2] == bytes([message_id])
        ]

    def spat_after(self, *messages: Status | Change | Timing) -> Document:
        """Sends them with a check message, all at one time, and gives the SPAT that follows."""
        before, delta = len(self.heard(SPATEM)), self.next_delta()
        self.send(*(each._replace(delta=delta) for each in messages), Check(0, delta))
        if not self.broker.until(lambda: len(self.heard(SPATEM)) > before, self.tester.settle_seconds):
            if self.is_closed:
                raise Blocked(f"The service ended the session at a true time in {self.zone.key}. Check timezone.")
            raise Blocked(
                "The service sends no SPAT. Our check message rests on no real sample, so it may be ours that is wrong."
            )
        # One for an earlier message may have been on its way.
        self.broker.until(lambda: self._is_current(self.heard(SPATEM)[-1][1]), self.tester.tolerance / 2)
        return self.read(self.heard(SPATEM)[-1][1])

    def _is_current(self, raw: bytes) -> bool:
        try:
            return bool(
                junction_of(codec.decode(raw).document).get("timeStamp") == (self.reference + self.delta) % 600 * 100
            )
        except ItsError:
            return True

    def read(self, raw: bytes) -> Document:
        try:
            return codec.decode(raw).document
        except ItsError as error:
            raise UnreadableError(f"A message from the service cannot be decoded: {error}.") from None


class UnreadableError(Blocked):
    """One requirement blames that. The others cannot judge."""


def junction_of(document: Document) -> Any:
    return (member(document, "map", "intersections") or member(document, "spat", "intersections") or [{}])[0]
