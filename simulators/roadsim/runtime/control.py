"""The control API under /_sim."""

import hmac
from collections.abc import Callable, Sequence
from datetime import UTC, datetime
from typing import Any
from urllib.parse import unquote, urlsplit

from starlette.applications import Starlette
from starlette.requests import Request
from starlette.responses import Response
from starlette.routing import Route, compile_path

from roadsim.runtime.capture import ClockMoved
from roadsim.runtime.deviations import Switchboard
from roadsim.runtime.http import read_body
from roadsim.runtime.messages import Reply
from roadsim.runtime.schemas import Checker
from roadsim.runtime.simulator import ControlCall, NotFoundError, Simulator, SocketSimulator, Surroundings
from roadwire.errors import InputError
from roadwire.hosts import is_loopback
from roadwire.jsontext import JsonError, parse_json
from roadwire.openapi import JSON
from roadwire.times import format_time, parse_duration, parse_time

CONTROL_PATH = "/_sim"
CONSOLE_PATH = CONTROL_PATH + "/console"
_EARLIEST, _LATEST = datetime(1971, 1, 1, tzinfo=UTC), datetime(3000, 1, 1, tzinfo=UTC)

_CLOCK_BODY = {
    "type": "object",
    "additionalProperties": False,
    "properties": {"now": {"type": "string"}, "advance": {"type": "string"}},
}
_FAULTS_BODY = {
    "type": "object",
    "required": ["active"],
    "additionalProperties": False,
    "properties": {"active": {"type": "array", "items": {"type": "string"}}},
}


class Controls:
    """The calls that every simulator has."""

    def __init__(self, simulator: Simulator, surroundings: Surroundings) -> None:
        self._simulator = simulator
        self._clock = surroundings.clock
        self._journal = surroundings.journal
        self._at_start = [simulator.deviations.named(name) for name in surroundings.launch.faults]
        http = [] if isinstance(simulator, SocketSimulator) else [simulator.http]
        self._switchboard = Switchboard([*http, *simulator.parts()])
        self._switchboard.switch(self._at_start)

    def calls(self) -> list[ControlCall]:
        return [
            ControlCall("GET", "/health", lambda: {"status": "ready"}),
            ControlCall("POST", "/reset", self.reset),
            ControlCall("GET", "/clock", self.clock),
            ControlCall("POST", "/clock", self.move_clock, _CLOCK_BODY),
            ControlCall("GET", "/faults", self.faults),
            ControlCall("PUT", "/faults", self.switch_faults, _FAULTS_BODY),
            ControlCall("GET", "/journal", self._journal.read),
            *self._simulator.control_calls(),
        ]

    def call(self, method: str, path: str, body: Any = None) -> Any:
        """Makes a call without HTTP. Only the simulator's own thread may."""
        calls = self.calls()
        for call in calls:
            if call.method == method and (match := compile_path(call.path)[0].match(unquote(path))):
                arguments = [_checked(Reply(200, body or {}).content(), call.schema)] if call.schema else []
                return call.handler(*arguments, **match.groupdict())
        known = {f"{call.method} {call.path}".replace(":path}", "}") for call in calls}
        raise NotFoundError(f"There is no control call {method} {path}. Choose from: {', '.join(sorted(known))}.")

    def reset(self) -> dict[str, Any]:
        self._switchboard.switch(self._at_start)
        self._clock.reset()
        self._simulator.reset()
        self._journal.clear()
        return {"status": "ready"}

    def clock(self) -> dict[str, Any]:
        return {"now": format_time(self._clock.now())}

    def move_clock(self, body: dict[str, str]) -> dict[str, Any]:
        if len(body) != 1:
            raise InputError("Give either now or advance.")
        now = self._clock.now()
        if "now" in body:
            if (moment := parse_time(body["now"])) is None:
                raise InputError("now must be an RFC 3339 time with an offset, such as 2030-01-31T08:00:00Z.")
            step = moment - now
        elif (duration := parse_duration(body["advance"], now)) is not None:
            step = duration
        else:
            raise InputError("advance must be an ISO 8601 duration, such as PT90S or P2D.")
        if not _EARLIEST - now <= step <= _LATEST - now:
            raise InputError(f"The clock runs from {_EARLIEST.year} to {_LATEST.year}.")
        self._journal.capture.add(ClockMoved())
        self._clock.set(now + step)
        return self.clock()

    def active_faults(self) -> list[str]:
        return [deviation.name for deviation in self._switchboard.active]

    def faults(self) -> dict[str, Any]:
        return {
            "active": self.active_faults(),
            "available": [
                {"name": each.name, "kind": each.kind, "breaks": each.breaks, "summary": each.summary}
                for each in self._simulator.deviations
            ],
        }

    def switch_faults(self, body: dict[str, list[str]]) -> dict[str, Any]:
        wanted = [self._simulator.deviations.named(name) for name in body["active"]]
        for deviation in wanted:
            if deviation.settings and deviation not in self._at_start:
                raise InputError(f"{deviation.name} is set at start-up. Restart with --fault {deviation.name}.")
        self._switchboard.switch([*(each for each in self._at_start if each.settings), *wanted])
        return self.faults()


def control_app(calls: Sequence[ControlCall], token: str | None) -> Starlette:
    return Starlette(routes=[Route(CONTROL_PATH + c.path, _endpoint(c, token), methods=[c.method]) for c in calls])


def _endpoint(call: ControlCall, token: str | None) -> Callable[[Request], Any]:
    async def endpoint(request: Request) -> Response:
        if refusal := refusal_of(request, token):
            return refusal
        try:
            body = [_checked(await read_body(request.receive), call.schema)] if call.schema else []
            return json_response(200, call.handler(*body, **request.path_params))
        except InputError as error:
            return error_response(400, str(error))
        except NotFoundError as error:
            return error_response(404, str(error))

    return endpoint


def _checked(raw: bytes | None, schema: dict[str, Any]) -> Any:
    if raw is None:
        raise InputError("The body is too large or too slow.")
    try:
        body = parse_json(raw)
    except JsonError as error:
        raise InputError(f"The body is {error}.") from None
    if mistake := Checker(schema).mistake(body):
        raise InputError(f"The body is invalid: {mistake}")
    return body


def refusal_of(request: Request, token: str | None) -> Response | None:
    host, origin = request.headers.get("host", ""), request.headers.get("origin")
    foreign_origin = origin is not None and origin.partition("://")[2] != host
    if foreign_origin or request.headers.get("sec-fetch-site", "none") not in ("none", "same-origin"):
        return error_response(403, "The control API refuses requests from other sites.")
    if token is None:
        # A page can point its own name at 127.0.0.1 and so look same-origin.
        return None if _names_loopback(host) else error_response(403, "Call the control API as localhost or 127.0.0.1.")
    if not hmac.compare_digest(request.headers.get("authorization", "").encode(), f"Bearer {token}".encode()):
        refusal = error_response(401, "Send the header Authorization: Bearer <control_token>.")
        refusal.headers["www-authenticate"] = "Bearer"
        return refusal
    return None


def _names_loopback(host_header: str) -> bool:
    try:
        return is_loopback(urlsplit(f"//{host_header}").hostname or "")
    except ValueError:
        return False


def error_response(status: int, message: str) -> Response:
    return json_response(status, {"status": status, "message": message})


def json_response(status: int, body: Any) -> Response:
    return Response(Reply(status, body).content(), status, media_type=JSON)
