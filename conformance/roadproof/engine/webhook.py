"""Listens for callbacks."""

import asyncio
import secrets
import socket

import h11

from roadproof.engine.checks import LeftOut
from roadproof.engine.exchange import Exchange
from roadproof.engine.http import MAX_REPLY_BYTES
from roadproof.engine.scene import Scene
from roadproof.engine.target import origin_of
from roadwire.hosts import authority, is_loopback


class Webhook:
    def __init__(self, scene: Scene) -> None:
        scene.need_writes()
        self.host = scene.target.get(
            "harness_host", "127.0.0.1" if is_loopback(origin_of(scene.target.url)[1]) else None
        )
        if self.host is None:
            raise LeftOut("The target file has no harness_host.")
        self.calls: dict[str, list[Exchange]] = {}
        """By the URL that was handed out. Anything else is a stranger's."""
        self.transports: set[asyncio.Transport] = set()
        family, own, anywhere = (
            (socket.AF_INET6, "::1", "::") if ":" in self.host else (socket.AF_INET, "127.0.0.1", "")
        )
        listener = socket.create_server((own if is_loopback(self.host) else anywhere, 0), family=family)
        self.origin = f"http://{authority(self.host, listener.getsockname()[1])}"
        waiter = scene.stage.waiter
        server = waiter.run(waiter.loop.create_server(lambda: _Caller(self), sock=listener))
        scene.defer(lambda: waiter.run(self._close(server)))

    def new_url(self) -> str:
        self.calls[url := f"{self.origin}/callback/{secrets.token_hex(8)}"] = []
        return url

    async def _close(self, server: asyncio.Server) -> None:
        server.close()
        for transport in list(self.transports):
            transport.close()


class _Caller(asyncio.Protocol):
    def __init__(self, webhook: Webhook) -> None:
        self._webhook, self._connection = webhook, h11.Connection(h11.SERVER)
        self._body = bytearray()

    def connection_made(self, transport: asyncio.Transport) -> None:  # type: ignore[override]
        self._transport = transport
        self._webhook.transports.add(transport)

    def connection_lost(self, _: Exception | None) -> None:
        self._webhook.transports.discard(self._transport)

    def data_received(self, data: bytes) -> None:
        self._connection.receive_data(data)
        try:
            while isinstance(event := self._connection.next_event(), h11.Request | h11.Data | h11.EndOfMessage):
                self._take(event)
        except h11.ProtocolError:
            self._transport.close()

    def _take(self, event: h11.Request | h11.Data | h11.EndOfMessage) -> None:
        if isinstance(event, h11.Request):
            self._request = event
            if self._connection.they_are_waiting_for_100_continue:
                self._transport.write(b"HTTP/1.1 100 Continue\r\n\r\n")
        elif isinstance(event, h11.Data):
            self._body += event.data
            if len(self._body) > MAX_REPLY_BYTES:
                self._transport.abort()
        else:
            self._answer(self._request)

    def _answer(self, request: h11.Request) -> None:
        url = self._webhook.origin + request.target.decode("latin-1").partition("?")[0]
        headers = {name.decode("latin-1"): value.decode("latin-1") for name, value in request.headers}
        if (calls := self._webhook.calls.get(url)) is not None:
            del calls[:-10]
            calls.append(
                Exchange(request.method.decode(), url, 204, request_headers=headers, request_body=bytes(self._body))
            )
        self._transport.write(b"HTTP/1.1 204 No Content\r\nconnection: close\r\n\r\n")
        self._transport.close()
