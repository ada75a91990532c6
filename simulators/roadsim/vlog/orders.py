"""The controllers' own calls of the control API."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

from roadsim.runtime.simulator import ControlCall, NotFoundError
from roadsim.vlog.controller import Controller
from roadsim.vlog.station import Station
from roadwire.errors import InputError
from roadwire.vlog.messages import Program

Body = dict[str, Any]
PROGRAMS = [Program.CONTROLLING, Program.DARK, Program.FLASHING, Program.ALL_RED]
# Each in the order of its numbers in V-Log.
_SOURCES = ("undefined", "panel", "central", "application", "clock", "process-control", "guard")
_REASONS = (
    *("public-transport", "emergency", "train", "bridge", "height", "weather", "traffic-jam", "tunnel"),
    *("metering", "truck", "bicycle-platoon", "vehicle-platoon"),
)
_YEAR_SECONDS = 366 * 86_400


def word_of(value: Any) -> str:
    return str(value.name).lower().replace("_", "-")


def _schema(required: Sequence[str], **members: Any) -> Body:
    properties = members | {"controller": {"type": "integer"}}
    return {"type": "object", "additionalProperties": False, "required": list(required), "properties": properties}


def calls_for(stations: Sequence[Station]) -> list[ControlCall]:
    def order(name: str, action: Callable[[Station, Body], None], schema: Body) -> ControlCall:
        return ControlCall("POST", f"/{name}", partial(_order, stations, name, action), schema)

    programs, span = (
        {"enum": [word_of(each) for each in PROGRAMS]},
        {"minimum": -_YEAR_SECONDS, "maximum": _YEAR_SECONDS},
    )
    seconds, rate = {"type": "number", **span}, {"type": "number", "minimum": -1800, "maximum": 1800}
    reasons = {"enum": list(_REASONS)}
    return [
        ControlCall("GET", "/controllers", lambda: [_view(each) for each in stations]),
        order("program", _program, _schema(["program"], program=programs, source={"enum": list(_SOURCES)})),
        order("priority", _priority, _schema(["signal_group"], signal_group={"type": "integer"}, reason=reasons)),
        order("variant", _variant, _schema(["variant"], variant={"type": ["integer", "null"]})),
        order("drift", _drift, _schema([], seconds=seconds, seconds_per_hour=rate)),
    ]


def _order(stations: Sequence[Station], name: str, action: Callable[[Station, Body], None], body: Body) -> Body:
    chosen = [each for each in stations if body.get("controller", each.number) == each.number]
    if not chosen:
        raise NotFoundError(f"The controllers are numbered 1 to {len(stations)}.")
    for station in chosen:
        action(station, body)
        station.note(name, order=body)
    return {"ordered": len(chosen)}


def _controller(station: Station) -> Controller:
    if station.controller is None:
        raise InputError("A replayed log takes no order but drift.")
    station.controller.touch()
    return station.controller


def _program(station: Station, body: Body) -> None:
    program = next(each for each in PROGRAMS if word_of(each) == body["program"])
    _controller(station).plan.switch(program, _SOURCES.index(body.get("source", "central")))


def _priority(station: Station, body: Body) -> None:
    plan = _controller(station).plan
    if not (signals := [each for each in plan.signals if each.number == body["signal_group"]]):
        raise NotFoundError(f"The signal groups are {', '.join(str(each.number) for each in plan.signals)}.")
    if plan.program is not Program.CONTROLLING:
        raise InputError(f"Controller {station.number} gives no priority while its program is {word_of(plan.program)}.")
    plan.give_priority(signals[0], _REASONS.index(body.get("reason", _REASONS[0])))


def _variant(station: Station, body: Body) -> None:
    controller = _controller(station)
    if body["variant"] is not None and body["variant"] not in controller.indicators:
        known = ", ".join(map(str, controller.indicators)) or "none"
        raise NotFoundError(f"The variants that an input or an output indicates are: {known}.")
    controller.hold_variant(body["variant"])


def _drift(station: Station, body: Body) -> None:
    if not body.keys() - {"controller"}:
        raise InputError("Give seconds, seconds_per_hour or both.")
    station.error_tenths = 10 * body.get("seconds", station.error_tenths / 10)
    station.drift_per_hour = body.get("seconds_per_hour", 0)


def _view(station: Station) -> Body:
    view = {"controller": station.number, "url": station.url, "connections": len(station.transports)}
    view["clock_error_seconds"] = round(station.error_tenths / 10, 1)
    if controller := station.controller:
        signals = [
            {"signal_group": s.number, "index": s.index, "state": word_of(s.colour)} for s in controller.plan.signals
        ]
        view |= {"program": word_of(controller.plan.program), "variant": controller.variant, "signals": signals}
    return view
