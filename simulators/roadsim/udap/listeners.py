"""The TCP and TLS listeners, which carry bytes between sockets and the streaming service."""

import asyncio
import ssl
from collections.abc import AsyncIterator
from contextlib import ExitStack, asynccontextmanager, suppress
from functools import partial
from typing import cast

from roadsim.runtime import certificates
from roadsim.runtime.simulator import Surroundings
from roadsim.runtime.sockets import allow_many_connections, listen
from roadsim.udap.model import Session
from roadsim.udap.streams import Streams
from roadwire.hosts import authority

CIPHER = "ECDHE-RSA-AES128-GCM-SHA256"
LINGER_SECONDS = 2
HANDSHAKE_SECONDS = 10


class Connection(asyncio.Protocol):
    def __init__(self, listeners: "Listeners", *, is_tls: bool) -> None:
        self._listeners = listeners
        self._streams = listeners.streams
        self._is_tls = is_tls
        self._linger: asyncio.TimerHandle | None = None
        self._is_lost = False

    def connection_made(self, transport: asyncio.BaseTransport) -> None:
        own = self._listeners.address(is_tls=self._is_tls)
        self._tape = self._streams.journal.capture.tape(transport, own)
        self.transport = cast(asyncio.Transport, self._tape or transport)
        self.transport.set_write_buffer_limits(self._listeners.settings.buffer_bytes)
        self._listeners.connections.add(self)
        host, port, *_ = transport.get_extra_info("peername") or ("gone", 0)
        self._link = self._streams.open(self, authority(host, port), is_tls=self._is_tls)

    def data_received(self, data: bytes) -> None:
        if self._tape:
            self._tape.heard(data)
        self._streams.receive(self._link, data)

    def pause_writing(self) -> None:
        limit = self._listeners.settings.buffer_bytes
        self._streams.lose(self._link, f"The client reads too slowly: more than {limit} bytes were waiting")
        self.transport.abort()

    def connection_lost(self, _: Exception | None) -> None:
        self._is_lost = True
        if self._tape:
            self._tape.lost()
        self._listeners.connections.discard(self)
        if self._linger:
            self._linger.cancel()
        self._streams.lose(self._link, "The client closed the connection")

    def write(self, data: bytes) -> None:
        if not (self._linger or self.transport.is_closing()):
            self.transport.write(data)

    def hang_up(self) -> None:
        if self._is_lost:
            return
        self._linger = asyncio.get_running_loop().call_later(LINGER_SECONDS, self.transport.abort)
        # Closing with unread data would reset the connection, and the client could lose our Bye.
        with suppress(OSError, RuntimeError):
            self.transport.write_eof() if self.transport.can_write_eof() else self.transport.close()


class Listeners:
    def __init__(self, streams: Streams, surroundings: Surroundings) -> None:
        self.streams = streams
        self.settings = streams.sessions.settings
        self.host = surroundings.public_host
        self.connections: set[Connection] = set()
        self.context = certificates.server_context(self.host)
        self._address = surroundings.launch.host
        self._ports = {False: self.settings.stream_port, True: self.settings.tls_port}

    def port(self, session: Session) -> int:
        """Also renews the TLS rules, so that a fault which was switched since then takes effect."""
        if needs_tls := self.streams.sessions.needs_tls(session):
            self.context.minimum_version = self.context.maximum_version = ssl.TLSVersion.TLSv1_2
            self.secure(self.context)
        return self._ports[needs_tls]

    def address(self, *, is_tls: bool) -> str:
        return f"{'tls' if is_tls else 'tcp'}://{authority(self.host, self._ports[is_tls])}"

    def secure(self, context: ssl.SSLContext) -> None:
        context.verify_mode = ssl.CERT_NONE
        context.set_ciphers(CIPHER)

    @asynccontextmanager
    async def open(self) -> AsyncIterator[None]:
        allow_many_connections()
        with ExitStack() as cleanup:
            cleanup.callback(self._abort_all)
            for is_tls, port in self._ports.items():
                listener = cleanup.enter_context(listen(self._address, port))
                self._ports[is_tls] = listener.getsockname()[1]
                server = await asyncio.get_running_loop().create_server(
                    partial(Connection, self, is_tls=is_tls),
                    sock=listener,
                    backlog=2048,
                    ssl=self.context if is_tls else None,
                    ssl_handshake_timeout=HANDSHAKE_SECONDS if is_tls else None,
                )
                cleanup.callback(server.close)
            yield

    def _abort_all(self) -> None:
        for connection in list(self.connections):
            connection.transport.abort()
