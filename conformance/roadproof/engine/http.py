"""The one HTTP client of the harness. Its limits and safety rules hold for scenarios and fuzzing alike."""

import asyncio
import itertools
import socket
import ssl
import time
import zlib
from collections.abc import Iterator, Mapping
from datetime import UTC, datetime
from email.utils import parsedate_to_datetime
from http.cookiejar import CookieJar, DefaultCookiePolicy
from importlib.metadata import version
from urllib.request import getproxies, proxy_bypass

import httpx

from roadproof.engine.background import Waiter
from roadproof.engine.checks import UNREPEATED, Blocked, Halt, LeftOut
from roadproof.engine.exchange import Exchange
from roadproof.engine.target import Target, origin_of
from roadproof.engine.tls import client_context
from roadwire.hosts import authority, is_loopback

MAX_REPLY_BYTES = 16 * 2**20
MAX_RETRIES = 3
MAX_RETRY_AFTER_SECONDS = 60
READ_ONLY = "The run is read-only, and this needs a write."

Headers = Mapping[str, str | None]
"""Names are in lower case. None takes away a header that the target file adds."""


class HttpClient:
    def __init__(self, target: Target, waiter: Waiter, *, read_only: bool = False, rate: float | None = None) -> None:
        self.exchanges = 0
        self.reading_posts: frozenset[str] = frozenset()
        """Operations that change nothing, though their method is POST."""
        self._target = target
        self._waiter = waiter
        self._read_only = read_only
        self._interval = 1 / rate if rate else 0.0
        self._not_before = 0.0
        self._headers = {"user-agent": f"roadproof/{version('roadproof')}", "accept-encoding": "gzip"}
        self._own_origins = {origin_of(url) for url in (target.url, target.get("control_url")) if url}
        self._client = new_client(target, target.url)
        self._foreign_clients: dict[object, httpx.AsyncClient] = {}

    def close(self) -> None:
        for client in (self._client, *self._foreign_clients.values()):
            self._waiter.run(client.aclose())

    def _client_for(self, url: str) -> httpx.AsyncClient:
        """A link may lead anywhere, and the client certificate stays at home."""
        if (origin := origin_of(url)) in self._own_origins:
            return self._client
        if origin not in self._foreign_clients:
            is_same_host = origin[1] == origin_of(self._target.url)[1]
            trust = Target({"ca_file": self._target.get("ca_file")} if is_same_host or is_loopback(origin[1]) else {})
            self._foreign_clients[origin] = new_client(trust, url)
        return self._foreign_clients[origin]

    def send(
        self, method: str, url: str, headers: Headers, body: bytes = b"", operation: str | None = None
    ) -> Exchange:
        """Never follows a redirect. Raises where the reply says nothing about the target's own behaviour."""
        if self._read_only and method not in ("GET", "HEAD", "OPTIONS") and operation not in self.reading_posts:
            raise LeftOut(READ_ONLY)
        own = self._target.get("headers", {}) if origin_of(url) == origin_of(self._target.url) else {}
        merged = {name: value for name, value in {**self._headers, **own, **headers}.items() if value is not None}
        encoded = {name: value.encode() for name, value in merged.items()}
        request = httpx.Request(method, url, headers=encoded, content=body or None)
        return self._waiter.run(self._patiently(request, operation))

    async def _patiently(self, request: httpx.Request, operation: str | None) -> Exchange:
        is_unsafe = request.method == "POST" and operation not in self.reading_posts
        for retries in itertools.count():
            await self._take_turn()
            try:
                exchange = await self._once(request, operation)
            except (httpx.ReadError, httpx.WriteError, httpx.RemoteProtocolError) as error:
                # A server may close an idle connection just as we use it. POST alone is unsafe to repeat.
                if retries == 0 and not is_unsafe:
                    continue
                detail = str(error) or "the connection was reset"
                cause = f"{_place(request)} gave no whole HTTP reply ({detail.rstrip('.')})."
                raise Blocked(f"{cause} {UNREPEATED}" if is_unsafe else cause) from None
            if exchange.status not in (429, 503):
                break
            self._hold_off(exchange, retries, _place(request))
        if exchange.status in (502, 504):
            raise Blocked(f"A gateway at {_place(request)} answered {exchange.status} in the target's place.")
        return exchange

    async def _take_turn(self) -> None:
        while (early := self._not_before - time.monotonic()) > 0:
            await asyncio.sleep(early)
        self._not_before = time.monotonic() + self._interval

    def _hold_off(self, exchange: Exchange, retries: int, place: str) -> None:
        asked = _retry_after(exchange.headers.get("retry-after", ""))
        cure = "Lower --rate." if exchange.status == 429 else "Try again when it is available."
        if asked is not None and asked > MAX_RETRY_AFTER_SECONDS:
            raise Halt(f"{place} answered {exchange.status} and asks for a wait of {asked:.0f} s. {cure}")
        pause = 0.25 * 2**retries if asked is None else asked
        # Set first, so that clean-up honours it too.
        self._not_before = max(self._not_before, time.monotonic() + pause)
        if retries >= MAX_RETRIES:
            raise Halt(f"{place} answered {exchange.status} {retries + 1} times running. {cure}")

    async def _once(self, request: httpx.Request, operation: str | None) -> Exchange:
        started, seconds = time.monotonic(), self._target.timeout_seconds
        try:
            async with asyncio.timeout(seconds):
                response = await self._client_for(str(request.url)).send(request, stream=True)
                try:
                    body = await read_reply(response)
                finally:
                    await response.aclose()
        except TimeoutError:
            raise Halt(f"{_place(request)} gave no whole reply within {seconds:g} s (timeout_seconds).") from None
        except (httpx.ConnectError, httpx.ProxyError, ssl.SSLError) as error:
            raise Halt(f"Cannot connect to {_place(request)}: {connect_cause(error)}") from None
        self.exchanges += 1
        return Exchange(
            method=request.method,
            url=str(request.url),
            status=response.status_code,
            headers=dict(response.headers),
            body=body,
            request_headers=dict(request.headers),
            request_body=request.content,
            operation=operation,
            seconds=time.monotonic() - started,
        )


def new_client(trust: Target, url: str) -> httpx.AsyncClient:
    scheme, host, _ = origin_of(url)
    return httpx.AsyncClient(
        verify=client_context(trust),
        proxy=None if is_loopback(host) or proxy_bypass(host) else getproxies().get(scheme),
        trust_env=False,
        timeout=None,
        # A session cookie would let a request without credentials through.
        cookies=CookieJar(DefaultCookiePolicy(allowed_domains=[])),
    )


async def read_reply(response: httpx.Response) -> bytes:
    body = bytearray()
    async for chunk in response.aiter_raw():
        body += chunk
        if len(body) > MAX_REPLY_BYTES:
            break
    encoding = response.headers.get("content-encoding", "").lower()
    if 0 < len(body) <= MAX_REPLY_BYTES and encoding in ("gzip", "x-gzip", "deflate"):
        try:
            body = bytearray(zlib.decompressobj(zlib.MAX_WBITS | 32).decompress(body, MAX_REPLY_BYTES + 1))
        except zlib.error:
            raise Blocked(f"{_place(response.request)} labels a reply {encoding}, which it is not.") from None
    if len(body) > MAX_REPLY_BYTES:
        raise Halt(f"{_place(response.request)} sent a reply beyond the limit of {MAX_REPLY_BYTES // 2**20} MiB.")
    return bytes(body)


def _place(request: httpx.Request) -> str:
    return authority(request.url.host, request.url.port or (443 if request.url.scheme == "https" else 80))


def _retry_after(text: str) -> float | None:
    try:
        if text.strip().isdecimal():
            return float(text)
        return max(0.0, (parsedate_to_datetime(text) - datetime.now(UTC)).total_seconds())
    except (TypeError, ValueError):
        return None


def connect_cause(error: BaseException) -> str:
    """Why a connection could not be made, with the cure."""
    for cause in _chain(error):
        if isinstance(cause, ssl.SSLCertVerificationError):
            reason = (cause.verify_message or "").rstrip(".")
            return f"its certificate is not trusted ({reason}). Check the host's name, and ca_file."
        if isinstance(cause, ssl.SSLError) and getattr(cause, "reason", None):
            return f"TLS failed ({cause.reason}). Check that it speaks TLS, and whether it wants a client_cert."
        if isinstance(cause, socket.gaierror):
            return "no such host."
        if isinstance(cause, ConnectionRefusedError):
            return "the connection was refused. Is the server running?"
    return f"{str(error).rstrip('.') or 'the connection was closed'}."


def _chain(error: BaseException | None) -> Iterator[BaseException]:
    while error is not None:
        yield error
        error = error.exceptions[0] if isinstance(error, ExceptionGroup) else error.__cause__ or error.__context__
