"""Stands between a client and its server, and hands all that passes to a recorder."""

import asyncio
import contextlib
import json
import re
import socket
import threading
from collections.abc import Iterable, Iterator
from concurrent.futures import Future
from dataclasses import dataclass, replace
from typing import Self
from urllib.parse import urlsplit

import httpx
from starlette.requests import ClientDisconnect, Request
from starlette.types import Receive, Scope, Send

from roadproof.engine.background import Background
from roadproof.engine.checks import ScenarioEnd
from roadproof.engine.exchange import Exchange
from roadproof.engine.http import MAX_REPLY_BYTES, connect_cause, new_client, read_reply
from roadproof.recording.model import Call, Endpoint
from roadproof.recording.paths import origin_text
from roadproof.recording.recorder import Recorder
from roadproof.recording.streams import Dialler, Relays, endpoint_of
from roadsim.runtime.host import QuietServer, server_config
from roadsim.runtime.sockets import allow_many_connections, listen
from roadwire.errors import InputError, describe_crash
from roadwire.hosts import authority, is_loopback

HOP_HEADERS = re.compile(
    "connection|keep-alive|proxy-.*|te|trailer|transfer-encoding|upgrade|expect|host|content-length|accept-encoding"
)
"""They concern one connection or one encoding of the body, so they are made anew."""
_LINKING_HEADERS = (b"location", b"content-location", b"link")
_LAST_REPLIES_SECONDS = 5
Fields = list[tuple[bytes, bytes]]


@dataclass(frozen=True)
class Door:
    """Where the proxy listens, and what it lets through."""

    host: str = "127.0.0.1"
    port: int = 0
    stream_port: int = 0
    is_secure: bool = False
    read_only: bool = False
    may_leave_loopback: bool = False
    """Whether a stream may be dialled on another machine."""


class _RefusedError(Exception):
    """The proxy answers by itself, with a status and a reason."""


class Proxy:
    """A context manager. Inside it the proxy accepts connections at `url`."""

    def __init__(self, recorder: Recorder, door: Door) -> None:
        self.url = ""
        self._recorder, self._door, self._target = recorder, door, recorder.session.target
        self._public_host = socket.gethostname() if door.host in ("0.0.0.0", "::", "") else door.host
        self._background = Background()
        self._is_socket = self._target.url.startswith("tcp:")
        dialler = Dialler(self._target, may_leave_loopback=door.may_leave_loopback)
        port = door.port if self._is_socket else door.stream_port
        self._relays = Relays(recorder, self._background, dialler, door.host, port)
        self._cleanup = contextlib.AsyncExitStack()
        self._open_requests: set[asyncio.Task[object]] = set()

    def __enter__(self) -> Self:
        allow_many_connections()
        asyncio.run_coroutine_threadsafe(self._open(), self._background.loop).result()
        return self

    def __exit__(self, *_: object) -> None:
        loop = self._background.loop
        asyncio.run_coroutine_threadsafe(self._cleanup.aclose(), loop).result()
        loop.call_soon_threadsafe(loop.stop)

    def tap(self) -> threading.Event:
        """The event is set when the upstream's stream has ended."""
        ended = threading.Event()
        self._background.loop.call_soon_threadsafe(self._relays.tap, endpoint_of(self._target.url), ended)
        return ended

    async def _open(self) -> None:
        door = self._door
        self._cleanup.push_async_callback(self._relays.close)
        if self._is_socket:
            port = self._relays.port_for(endpoint_of(self._target.url), self._public_host)
            self.url = f"tcp://{authority(self._public_host, port)}"
            return
        self._client = await self._cleanup.enter_async_context(new_client(self._target, self._target.url))
        listener = self._cleanup.enter_context(listen(door.host, door.port))
        self._scheme = "https" if door.is_secure else "http"
        place = authority(self._public_host, listener.getsockname()[1])
        self.url = f"{self._scheme}://{place}{urlsplit(self._target.url).path}"
        ready = Future[None]()
        server = QuietServer(server_config(self._serve, self._public_host if door.is_secure else None), ready)
        serving = asyncio.create_task(server.serve([listener]))
        self._cleanup.callback(serving.cancel)
        self._cleanup.callback(server.close_at_once)
        self._cleanup.push_async_callback(self._await_replies)
        await asyncio.wait([serving, asyncio.wrap_future(ready)], return_when=asyncio.FIRST_COMPLETED)
        if serving.done():
            serving.result()

    async def _await_replies(self) -> None:
        if self._open_requests:
            await asyncio.wait(self._open_requests, timeout=_LAST_REPLIES_SECONDS)

    async def _serve(self, scope: Scope, receive: Receive, send: Send) -> None:
        if task := asyncio.current_task():
            self._open_requests.add(task)
            task.add_done_callback(self._open_requests.discard)
        try:
            status, fields, body = await self._pass_on(Request(scope, receive))
        except (ClientDisconnect, asyncio.CancelledError):
            return
        except _RefusedError as refusal:
            status, fields, body = _own_reply(*refusal.args)
        except Exception as error:
            self._recorder.stop(str(error) if isinstance(error, InputError) else describe_crash(error))
            status, fields, body = _own_reply(502, self._recorder.trouble.result())
        if status not in (204, 304) and not any(name == b"content-length" for name, _ in fields):
            fields.append((b"content-length", b"%d" % len(body)))
        await send({"type": "http.response.start", "status": status, "headers": fields})
        await send({"type": "http.response.body", "body": b"" if status in (204, 304) else body})

    async def _pass_on(self, request: Request) -> tuple[int, Fields, bytes]:
        recorder, scope = self._recorder, request.scope
        at, place = recorder.now(), self._place_of(request)
        target = scope["raw_path"] + (b"?" + scope["query_string"] if scope["query_string"] else b"")
        if not target.startswith(b"/"):
            raise _RefusedError(400, f"This is no forward proxy. Give the client {self.url} as its server's address.")
        url = origin_text(self._target.url) + target.decode("latin-1")
        asked = Exchange(
            request.method,
            url,
            0,
            request_headers=_joined(each for each in scope["headers"] if each[0] != b"host"),
            request_body=await self._body_of(request),
            operation=recorder.identify(request.method, url)[0],
        )
        if self._door.read_only and not recorder.dialect.is_reading(asked):
            raise _RefusedError(403, "The recording is read-only, and this request is a write.")
        try:
            status, fields, body = await self._ask(asked, target, scope["headers"])
        except _RefusedError as refusal:
            recorder.take(Call(replace(asked, seconds=recorder.now() - at), at, failure=refusal.args[1]))
            raise
        exchange = replace(asked, status=status, headers=_joined(fields), body=body, seconds=recorder.now() - at)
        recorder.take(Call(exchange, at))
        return status, *self._homeward(exchange, fields, place)

    def _place_of(self, request: Request) -> str:
        """The host and port by which the client knows us."""
        place = request.headers.get("host", "")
        if not (parts := re.fullmatch(r"([\w.-]+|\[[0-9a-fA-F:]+\])(:\d{1,5})?", place, re.ASCII)):
            return urlsplit(self.url).netloc
        # A web page can point a name of its own at loopback, and would then use our client certificate.
        if is_loopback(self._door.host) and not is_loopback(parts[1]) and self._target.get("client_cert"):
            raise _RefusedError(403, f"The proxy holds a client certificate, so it answers only as {self.url}.")
        return place

    async def _body_of(self, request: Request) -> bytes:
        body, seconds = bytearray(), self._target.timeout_seconds
        with contextlib.suppress(TimeoutError):
            async with asyncio.timeout(seconds):
                async for chunk in request.stream():
                    body += chunk
                    if len(body) > MAX_REPLY_BYTES:
                        break
                else:
                    return bytes(body)
        raise _RefusedError(413, f"A body must be at most {MAX_REPLY_BYTES // 2**20} MiB and arrive in {seconds:g} s.")

    async def _ask(self, asked: Exchange, target: bytes, fields: Fields) -> tuple[int, Fields, bytes]:
        origin, seconds = origin_text(self._target.url), self._target.timeout_seconds
        # Only an encoding that we can undo, or secrets would be saved inside it.
        headers = [*_end_to_end(fields), (b"accept-encoding", b"gzip")]
        # The path goes as it came, without being tidied.
        request = httpx.Request(
            asked.method, origin, headers=headers, content=asked.request_body or None, extensions={"target": target}
        )
        try:
            async with asyncio.timeout(seconds):
                response = await self._client.send(request, stream=True)
                async with contextlib.aclosing(response):
                    body = await read_reply(response)
        except TimeoutError:
            raise _RefusedError(504, f"{origin} gave no whole reply within {seconds:g} s (timeout_seconds).") from None
        except ScenarioEnd as end:
            raise _RefusedError(502, str(end)) from None
        except (httpx.TransportError, OSError) as error:
            raise _RefusedError(502, f"{origin} gave no reply: {connect_cause(error)}") from None
        encoding = response.headers.get("content-encoding", "identity").lower()
        if body and encoding not in ("identity", "gzip", "x-gzip", "deflate"):
            raise _RefusedError(502, f"{origin} answered in the encoding {encoding}, which it was not offered.")
        kept = [each for each in _end_to_end(response.headers.raw) if each[0] != b"content-encoding"]
        if asked.method == "HEAD" and (length := response.headers.get("content-length")):
            kept.append((b"content-length", length.encode()))
        return response.status_code, kept, body

    def _homeward(self, exchange: Exchange, fields: Fields, place: str) -> tuple[Fields, bytes]:
        """Leads the reply's links and streams through the proxy, so that the client stays with it."""
        theirs, ours = origin_text(self._target.url), f"{self._scheme}://{place}"
        host = urlsplit(ours).hostname or self._public_host

        def relay(endpoint: Endpoint) -> Endpoint:
            return Endpoint(host, self._relays.port_for(endpoint, host), endpoint.is_secure)

        def relinked(text: bytes) -> bytes:
            for slash in ("/", "\\/"):
                old, new = (each.replace("/", slash).encode() for each in (theirs, ours))
                text = re.sub(re.escape(old) + rb"(?![\w.:-])", new.replace(b"\\", b"\\\\"), text, flags=re.IGNORECASE)
            return text

        body = self._recorder.dialect.diverted(exchange, relay)
        is_text = any(each in exchange.media_type for each in ("json", "text", "xml", "yaml"))
        fields = [(name, relinked(value) if name in _LINKING_HEADERS else value) for name, value in fields]
        return fields, relinked(body) if is_text else body


def _end_to_end(fields: Iterable[tuple[bytes, bytes]]) -> Iterator[tuple[bytes, bytes]]:
    return (
        (name.lower(), value) for name, value in fields if not HOP_HEADERS.fullmatch(name.lower().decode("latin-1"))
    )


def _joined(fields: Iterable[tuple[bytes, bytes]]) -> dict[str, str]:
    return dict(httpx.Headers(list(fields)))


def _own_reply(status: int, reason: str) -> tuple[int, Fields, bytes]:
    body = json.dumps({"status": status, "message": f"Roadproof's proxy: {reason}"}).encode()
    return status, [(b"content-type", b"application/json"), (b"connection", b"close")], body
