"""The manners that OGC API - Common asks of every reply: known parameters, entity tags, links and CORS."""

import hashlib
import re
from collections.abc import Callable
from urllib.parse import parse_qsl

from roadsim.runtime.messages import Reply, Request
from roadwire.errors import suggestion
from roadwire.jsontext import member
from roadwire.openapi import Api

_HOST = re.compile(r"([\w.-]+|\[[0-9A-Fa-f:.]+\])(:\d{1,5})?", re.ASCII)
_CODES = {400: "InvalidRequest", 404: "NotFound", 405: "MethodNotAllowed", 422: "CannotCompute"}


def refusal(status: int, description: str) -> Reply:
    return Reply(status, {"code": _CODES[status], "description": description})


class Web:
    def __init__(self, api: Callable[[], Api], answer: Callable[[Request], Reply], language: str, scheme: str) -> None:
        self._api, self._answer, self._language, self._scheme = api, answer, language, scheme

    def origin(self, request: Request) -> str:
        """Links name this server as its client does."""
        host = request.headers.get("host", "")
        return f"{self._scheme}://{host if _HOST.fullmatch(host) else 'localhost'}"

    def handle(self, request: Request) -> Reply:
        mistake = self.unknown_parameter(request) or self.mistake(request)
        return self.dressed(request, refusal(400, mistake) if mistake else self._answer(request))

    def unknown_parameter(self, request: Request) -> str | None:
        known = [
            each.name for each in self._api().operations[request.operation or ""].parameters if each.location == "query"
        ]
        for name, _ in parse_qsl(request.query_string, keep_blank_values=True):
            if name not in known:
                return f"There is no parameter {name[:100]}. {suggestion(name[:100], known)}"
        return None

    def mistake(self, request: Request) -> str | None:
        return request.mistake

    def unrouted(self, request: Request, allowed: list[str]) -> Reply:
        if not allowed:
            return self.dressed(request, refusal(404, "No such path. The landing page at / links to the rest."))
        methods = ", ".join([*allowed, *["HEAD"] * ("GET" in allowed), "OPTIONS"])
        reply = Reply(204) if request.method == "OPTIONS" else refusal(405, f"This path takes {methods}.")
        reply.headers["allow"] = methods
        if request.method == "OPTIONS":
            reply.headers["access-control-allow-methods"] = methods
            reply.headers["access-control-allow-headers"] = "*, authorization, content-type"
        return self.dressed(request, reply)

    def dressed(self, request: Request, reply: Reply) -> Reply:
        reply.headers["access-control-allow-origin"] = "*"
        reply.headers["access-control-expose-headers"] = "etag, link, location"
        if reply.body is not None:
            reply.headers["content-language"] = self._language
        # A list's items stay out, since a header has no room for thousands.
        if links := [each for each in member(reply.body, "links") or () if each["rel"] != "item"]:
            reply.headers["link"] = ", ".join('<{href}>; rel="{rel}"'.format_map(each) for each in links)
        if reply.status == 200 and request.method in ("GET", "HEAD"):
            reply.headers["etag"] = tag = f'"{hashlib.blake2s(reply.content(), digest_size=12).hexdigest()}"'
            held = [each.strip().removeprefix("W/") for each in request.headers.get("if-none-match", "").split(",")]
            if tag in held or "*" in held:
                return Reply(304, headers=reply.headers)
        return reply
