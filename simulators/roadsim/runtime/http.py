"""An ASGI application that routes and checks requests by an OpenAPI document."""

import asyncio
import math
import re
import time
from collections.abc import Awaitable, Callable
from email.utils import formatdate
from functools import cache, lru_cache
from typing import Any, Protocol
from urllib.parse import parse_qsl, unquote

from starlette.routing import compile_path
from starlette.types import Receive, Scope, Send

from roadsim.runtime.capture import Answered
from roadsim.runtime.journal import MAX_BODY_BYTES, Journal
from roadsim.runtime.messages import Reply, Request
from roadsim.runtime.schemas import Checker
from roadsim.runtime.settings import Settings
from roadwire.jsontext import JsonError, parse_json
from roadwire.openapi import JSON, Api, Operation, media_type

MAX_REQUEST_BYTES = 4 * 2**20
BODY_TIMEOUT_SECONDS = 30
_HIDDEN_HEADERS = {"authorization", "proxy-authorization", "x-authorization", "cookie", "token"}


class Handler(Protocol):
    def handle(self, request: Request) -> Reply:
        """Answers a request whose operation, parameters and mistake are filled in."""


class PendingError(Exception):
    """A handler needs slow work done first. Others are served meanwhile, and then it gets the request again."""

    def __init__(self, work: Callable[[], Awaitable[Any]]) -> None:
        self.work = work


class HttpService:
    max_request_bytes = MAX_REQUEST_BYTES
    answers_head = False
    """Whether HEAD works wherever GET does."""
    unrouted: Callable[[Request, list[str]], Reply] | None = None
    """Answers a request that is for no operation, given the methods that its path takes."""

    def __init__(self, api: Api, handler: Handler, journal: Journal, settings: Settings) -> None:
        self.settings = settings
        self.requests_seen = 0
        self._handler = handler
        self._journal = journal
        self.offer(api)

    def offer(self, api: Api) -> None:
        self.api = api
        self._routes = [(compile_path(api.base_path + op.path)[0], op) for op in api.operations.values()]

    def identify(self, request: Request) -> list[str]:
        """Fills in the request's operation and parameters. Returns the methods that its path takes."""
        allowed = []
        method = "GET" if self.answers_head and request.method == "HEAD" else request.method
        for pattern, operation in self._routes:
            if match := pattern.match(request.path):
                allowed.append(operation.method)
                if operation.method == method:
                    request.operation = operation.id
                    query = (
                        dict(parse_qsl(request.query_string, keep_blank_values=True)) if request.query_string else {}
                    )
                    request.parameters = query | {name: unquote(value) for name, value in match.groupdict().items()}
                    break
        return allowed

    def respond(self, request: Request) -> Reply:
        allowed = self.identify(request)
        if request.operation:
            request.mistake = self.check(request, self.api.operations[request.operation])
            return self._handler.handle(request)
        if self.unrouted:
            return self.unrouted(request, allowed)
        if allowed:
            methods = ", ".join(allowed)
            return Reply(405, {"status": 405, "message": f"This path takes {methods}."}, {"allow": methods})
        return Reply(404, {"status": 404, "message": f"No such path. The interface is under {self.api.base_path}."})

    def check(self, request: Request, operation: Operation) -> str | None:
        if mistake := _query_checker(self.api, operation).mistake(_typed(request.parameters, operation)):
            return f"The query is invalid: {mistake}"
        if operation.body is None:
            return None
        try:
            request.json = parse_json(request.body)
        except JsonError as error:
            return f"The body is {error}"
        if media_type(request.headers.get("content-type")) != JSON:
            return f"The Content-Type must be {JSON}"
        if mistake := _body_checker(self.api, operation).mistake(request.json):
            return f"The body is invalid: {mistake}"
        return None

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        headers = {name.decode("latin-1"): value.decode("latin-1") for name, value in scope["headers"]}
        has_body = "content-length" in headers or "transfer-encoding" in headers
        body = await read_body(receive, self.max_request_bytes) if has_body else b""
        path, query = scope["raw_path"].decode("latin-1"), scope["query_string"].decode("latin-1")
        request = Request(scope["method"], path, query, headers, body or b"")
        self.requests_seen += 1
        if body is None:
            most = self.max_request_bytes
            message = f"A body must be at most {most} bytes and arrive within {BODY_TIMEOUT_SECONDS} s."
            reply = Reply(413, {"status": 413, "message": message}, {"connection": "close"})
        else:
            try:
                reply = self.respond(request)
            except PendingError as pending:
                request.awaited = await pending.work()
                reply = self.respond(request)
        content = reply.content()
        status = None if reply.dropped else reply.status
        sent, answered = request.body[:MAX_BODY_BYTES], content[:MAX_BODY_BYTES]
        journal, now = self._journal, self._journal.clock.seconds()
        path, date = f"{path}?{query}" if query else path, _date(int(now))
        replied = reply.headers | {"date": date} | ({"content-type": reply.media_type} if content else {})
        journal.add(_journal_entry, request.method, path, headers, sent, status, answered, replied)
        asked = request.method, path, headers, body
        journal.capture.add(Answered(time.time(), now, journal.last_number, *asked, status or 0, replied, content))
        await _send(reply, replied, content, send)


async def read_body(receive: Receive, most: int = MAX_REQUEST_BYTES) -> bytes | None:
    """The whole body, or None if it is too large, too slow or cut off."""
    body = bytearray()
    try:
        async with asyncio.timeout(BODY_TIMEOUT_SECONDS):
            while (message := await receive())["type"] == "http.request":
                body += message.get("body", b"")
                if len(body) > most:
                    break
                if not message.get("more_body"):
                    return bytes(body)
    except TimeoutError:
        pass
    return None


def _typed(parameters: dict[str, str], operation: Operation) -> dict[str, Any]:
    """A query is all text. A value that does not read as its type stays text, and so fails its schema."""
    typed: dict[str, Any] = dict(parameters)
    for parameter in operation.parameters:
        kind, text = parameter.schema.get("type"), parameters.get(parameter.name, "")
        if kind == "integer" and re.fullmatch(r"[+-]?[0-9]{1,30}", text):
            typed[parameter.name] = int(text)
        elif kind == "number" and re.fullmatch(r"[+-]?[0-9]+(\.[0-9]+)?([eE][+-]?[0-9]+)?", text):
            typed[parameter.name] = float(text) if math.isfinite(float(text)) else text
        elif kind == "boolean" and text.lower() in ("true", "false"):
            typed[parameter.name] = text.lower() == "true"
    return typed


@lru_cache(maxsize=1)
def _date(seconds: int) -> str:
    return formatdate(seconds, usegmt=True)


async def _send(reply: Reply, fields: dict[str, str], content: bytes, send: Send) -> None:
    if reply.delay_seconds:
        await asyncio.sleep(reply.delay_seconds)
    # ASGI can neither drop a connection nor join writes, so this reaches into uvicorn's request cycle.
    cycle = send.__self__  # type: ignore[attr-defined]
    if reply.dropped:
        cycle.disconnected = True
        cycle.transport.abort()
        return
    headers = [(name.encode(), value.encode("latin-1")) for name, value in fields.items()]
    if reply.status not in (204, 304):
        headers.append((b"content-length", b"%d" % len(content)))
    cycle.transport = joined = _Joined(cycle.transport)
    try:
        await send({"type": "http.response.start", "status": reply.status, "headers": headers})
        await send({"type": "http.response.body", "body": content})
    finally:
        cycle.transport = joined.flush()


class _Joined:
    """Holds back a reply's head until its body is there, because a write costs more than making either."""

    def __init__(self, transport: asyncio.Transport) -> None:
        self._transport = transport
        self._held: list[bytes] = []
        self.write = self._held.append

    def flush(self) -> asyncio.Transport:
        if self._held and not self._transport.is_closing():
            self._transport.write(b"".join(self._held))
        self._held.clear()
        return self._transport

    def close(self) -> None:
        self.flush().close()


def _journal_entry(
    method: str,
    path: str,
    headers: dict[str, str],
    sent: bytes,
    status: int | None,
    answered: bytes,
    reply_headers: dict[str, str],
) -> dict[str, Any]:
    return {
        "kind": "http",
        "method": method,
        "path": path,
        "headers": _without_credentials(headers),
        "body": sent.decode(errors="replace"),
        "status": status,
        "reply": answered.decode(errors="replace"),
        "reply_headers": _without_credentials(reply_headers),
    }


def _without_credentials(headers: dict[str, str]) -> dict[str, str]:
    return {name: "[hidden]" if name in _HIDDEN_HEADERS else value for name, value in headers.items()}


@cache
def _body_checker(api: Api, operation: Operation) -> Checker:
    return Checker(api.standalone(operation.body or {}))


@cache
def _query_checker(api: Api, operation: Operation) -> Checker:
    query = [parameter for parameter in operation.parameters if parameter.location == "query"]
    required = [parameter.name for parameter in query if parameter.required]
    return Checker(api.standalone({"required": required, "properties": {p.name: p.schema for p in query}}))
