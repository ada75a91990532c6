"""A client that the harness plays: its session, its connection and its payloads."""

import asyncio
import os
import ssl
import time
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from roadproof.engine.checks import Blocked, Halt, NotApplicable, ScenarioEnd
from roadproof.engine.http import connect_cause
from roadproof.engine.tls import stream_context
from roadproof.engine.trace import Trace
from roadproof.suites.udap.connection import MARK, MARKER_BYTES, MAX_BYTES, Connection
from roadproof.suites.udap.service import Service
from roadproof.suites.udap.stream_rules import judge_stream
from roadproof.suites.udap.terms import MULTIPLEX, TLS, Terms, scope_of
from roadwire.datagrams import IDENTIFIED_HEADER_BYTES, Payload, Token
from roadwire.hosts import authority
from roadwire.jsontext import member
from roadwire.tcpstreaming import HEADER_BYTES, VERSION, encode

CIPHER = "ECDHE-RSA-AES128-GCM-SHA256"
OVERHEAD_BYTES = HEADER_BYTES + IDENTIFIED_HEADER_BYTES
SAFE_SHARE = 0.9
"""Of a limit. We never use more, except to test that limit."""
OWN_MODE: Any = object()


class UnreachedError(Blocked):
    """No connection came about."""


@dataclass(frozen=True)
class Sent:
    party: "Party"
    identifier: str
    payload: Payload
    at: float

    @property
    def marker(self) -> bytes:
        return self.payload.data[:MARKER_BYTES]


class Party:
    def __init__(self, name: str, service: Service, trace: Trace, login: str | None, request: Any, reply: Any) -> None:
        self.name = name
        self.service = service
        self.scene = service.scene
        self.login = login
        self.terms = Terms(reply)
        self.is_multiplex = member(request, "protocol") == MULTIPLEX
        self.security_mode = member(request, "details", "securityMode")
        self.spellings = _spellings(member(request, "details"))
        self.scope = scope_of(member(request, "details"))
        self.connections: list[Connection] = []
        self.sent: list[Sent] = []
        self._trace = trace
        self._own: Connection | None = None

    @property
    def token(self) -> str:
        return self.terms.listener.token

    @property
    def connection(self) -> Connection:
        if self._own is None:
            raise Blocked(f"The {self.name} is not connected.")
        return self._own

    def connect(
        self, tls: ssl.SSLContext | None = OWN_MODE, prepare: Callable[[Connection], None] | None = None
    ) -> None:
        self._own = self.dial(self.name, self.token, tls=tls, prepare=prepare)

    def dial(
        self,
        name: str,
        token: str | None,
        *,
        version: bytes = VERSION,
        tls: ssl.SSLContext | None = OWN_MODE,
        prepare: Callable[[Connection], None] | None = None,
    ) -> Connection:
        """Opens a connection to this session's listener, and greets it without waiting."""
        listener, connection = self.terms.listener, Connection(name, self._trace, self.service.clock.now)
        context = (stream_context(self.scene.target) if self.security_mode == TLS else None) if tls is OWN_MODE else tls
        pause = self._keep_alive_pause()
        if prepare:
            prepare(connection)

        async def reach() -> None:
            async with asyncio.timeout(self.scene.target.timeout_seconds):
                loop = asyncio.get_running_loop()
                await loop.create_connection(lambda: connection, listener.host, listener.port, ssl=context)

        def greet(connection: Connection) -> None:
            connection.write(version, "Version", f"0x{version[0]:02X}")
            if token is not None:
                connection.write(encode(Token(token)), "Token")
                connection.keep_alive(pause)

        connection.on_open = greet
        try:
            self.scene.stage.waiter.run(reach())
        except (OSError, UnicodeError, ValueError) as error:
            cause = "no answer in time." if isinstance(error, TimeoutError) else connect_cause(error)
            self._trace.add(name, "note", "Not connected", cause)
            place = authority(listener.host, listener.port)
            raise UnreachedError(f"Cannot connect to the listener at {place}: {cause}") from error
        self.connections.append(connection)
        return connection

    def act(self, action: Callable[[], object]) -> None:
        """Runs on the loop, which owns the connections."""

        async def run() -> None:
            action()

        self.scene.stage.waiter.run(run())

    def until(self, holds: Callable[[], object], seconds: float, connection: Connection | None = None) -> bool:
        connection = connection or self.connection
        result = self.scene.stage.waiter.run(connection.until(holds, seconds))
        if connection.is_flooded:
            raise Halt(
                f"The service sent the {self.name} more than the limit of {MAX_BYTES // 2**20} MiB or its events."
            )
        return result

    def leave(self, *, with_bye: bool = True) -> None:
        self.scene.stage.waiter.run(self.connection.leave(min(1.0, self.service.settle_seconds), with_bye=with_bye))

    def budgets(self) -> tuple[float, float]:
        """The payloads and the bytes that one window surely allows."""
        (rate, rate_window), (kilobytes, window) = map(self.terms.limit, ("payloadRateLimit", "payloadThroughputLimit"))
        return rate * rate_window, kilobytes * 1000 * window

    def compose(self, identifier: str, data: bytes = b"", payload_type: int = 1, age: int = 0) -> Sent:
        """A payload that can be recognised wherever it arrives. It counts against the limits from now."""
        marked = MARK + os.urandom(MARKER_BYTES - len(MARK)) + data
        spelling = self.spellings.get(identifier.upper(), identifier) if self.is_multiplex else None
        origin = int(self.service.clock.now() * 1000) - age
        self.sent.append(Sent(self, identifier, Payload(payload_type, origin, marked, spelling), time.monotonic()))
        return self.sent[-1]

    def make_room(self, count: int, size: int) -> None:
        """Waits until that many payloads, of that size in all, stay within the limits."""
        payloads, total = (SAFE_SHARE * budget for budget in self.budgets())
        size += count * (MARKER_BYTES + OVERHEAD_BYTES)
        if count > max(1, payloads) or size > total:
            raise NotApplicable(f"The session's limits allow no {count} payloads of {size} bytes in one window.")
        window = 1.2 * max(map(self.terms.seconds, ("payloadRateLimitDuration", "payloadThroughputLimitDuration")))
        recent = [each for each in self.sent if each.at > time.monotonic() - window]
        used = sum(len(each.payload.data) + OVERHEAD_BYTES for each in recent)
        if recent and (len(recent) + count > payloads or used + size > total):
            self.scene.wait(recent[-1].at + window - time.monotonic())

    def send(self, identifier: str, data: bytes = b"") -> Sent:
        self.make_room(1, len(data))
        sent = self.compose(identifier, data)
        self.act(lambda: self.connection.send(sent.payload))
        return sent

    def finish(self) -> None:
        """Ends the session as a client can, and applies the rules to all that its connections received."""
        try:
            if self._own is None and self.service.clock.earliest() < self.terms.expiration + 1:
                # Only an administrator may delete a session, but anyone can connect and leave.
                self.connect()
        except ScenarioEnd:
            pass
        for connection in self.connections:
            self.scene.stage.waiter.run(connection.leave(min(1.0, self.service.settle_seconds)))
            checks = list(
                judge_stream(connection.arrivals if connection.is_judged else (), is_multiplex=self.is_multiplex)
            )
            is_sound = all(each.outcome == "held" for each in checks)
            self.scene.record(checks, () if is_sound else self._trace.events())

    def _keep_alive_pause(self) -> float:
        try:
            return max(0.01, self.terms.seconds("keepAliveTimeout") / 5)
        except Blocked:
            return 0.2


def _spellings(details: Any) -> dict[str, str]:
    names = member(details, "tlcIdentifiers")
    return {name.upper(): name for name in names if isinstance(name, str)} if isinstance(names, list) else {}
