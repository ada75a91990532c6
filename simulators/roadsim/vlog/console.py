"""The controllers on the console."""

import math
from collections.abc import Iterator, Mapping, Sequence
from typing import Any
from urllib.parse import urlsplit

from roadsim.runtime.console.examples import Example
from roadsim.runtime.console.panels import (
    Action,
    Code,
    Drawing,
    Ink,
    Look,
    Panel,
    Point,
    Row,
    Shape,
    Table,
    Tag,
    Tone,
    rows_of,
)
from roadsim.runtime.console.view import ConsoleView
from roadsim.vlog.controller import Controller
from roadsim.vlog.orders import PROGRAMS, word_of
from roadsim.vlog.signals import Signal
from roadsim.vlog.simulator import VlogSimulator
from roadsim.vlog.station import Station
from roadwire.itf.topology import Intersection, Topology
from roadwire.its.lanes import lane_points, near_junction
from roadwire.vlog.lines import Line, read_log
from roadwire.vlog.messages import (
    Change,
    Check,
    Colour,
    Message,
    Opaque,
    Program,
    Status,
    Subject,
    TimeReference,
    Timing,
)

_LOOKS: dict[Colour, tuple[Ink, Tone]] = {
    Colour.RED: ("red", "bad"),
    Colour.GREEN: ("green", "good"),
    Colour.AMBER: ("amber", "warn"),
    Colour.AMBER_FLASHING: ("flashing", "warn"),
}
_LANE_INKS: dict[str, Ink] = {"crosswalk": "third", "sidewalk": "third", "bikeLane": "second"}
_LEGEND: dict[Ink, str] = {"road": "lane", "second": "cycle lane", "third": "crossing", "green": "movement with green"}
_MARGIN_METRES = 8
_MAX_DRAWINGS = 4
_MAX_LINES_A_WRITE = 50


class VlogConsole(ConsoleView[VlogSimulator]):
    def examples(self) -> Sequence[Example]:
        url = urlsplit(self.target["url"])
        python = f"import socket\nfor line in socket.create_connection(({url.hostname!r}, {url.port})).makefile():\n"
        forms = {"Shell": f"curl -sN telnet://{url.netloc}", "Python": python + "    print(line, end='', flush=True)"}
        return [Example("Read the stream, which needs no login", forms)]

    def panels(self, look: Look) -> Sequence[Panel]:
        stations, topology = self.simulator.stations, self.simulator.topology
        station = next((each for each in stations if str(each.number) == look.chosen), stations[0])
        columns = "Controller", "Address", "Readers", "Program", "Variant", "Clock error"
        rows = rows_of(stations, lambda each: _station(each, is_one_of_many=len(stations) > 1), look)
        panels: list[Panel] = [Table("Controllers", columns, *rows)]
        if (controller := station.controller) and topology:
            panels += [_drawing(topology, each, station, controller) for each in topology.intersections[:_MAX_DRAWINGS]]
            names = {group.vlog_index: group.name for each in topology.intersections for group in each.groups}
            groups = rows_of(controller.plan.signals, lambda each: _group(each, names, station, controller), look)
            panels.append(Table("Signal groups", ("Group", "Name", "V-Log index", "Shows", "Next"), *groups))
        return panels

    def entries_for(self, sent: bytes) -> Iterator[dict[str, Any]]:
        for text in sent.decode("latin-1").split()[-_MAX_LINES_A_WRITE:]:
            line = next(read_log([text], in_columns=False), None)
            name, detail = _words(line.message) if isinstance(line, Line) else ("Part of a line, or a broken one", "")
            yield {"event": "sent", "message": name, "detail": detail[:300], "hex": text[:2000]}

    def routine(self, entry: Mapping[str, Any]) -> str | None:
        return entry.get("message")


def _words(message: Message) -> tuple[str, str]:
    match message:
        case TimeReference(time):
            return "Time reference", time.isoformat(" ", "milliseconds")[:-2]
        case Status(subject, _, values):
            return f"Status of {_subject(subject)}", " ".join(map(str, values))
        case Change(subject, _, items):
            return f"Change of {_subject(subject)}", ", ".join(f"{index} to {_value(subject, v)}" for index, v in items)
        case Timing(_, groups):
            return "Phase timing", ", ".join(str(index) for index, _ in groups)
        case Check(crc):
            return "Check", f"CRC {crc:04X}"
        case Opaque(raw):
            return f"Type {raw[0]}", f"{len(raw)} bytes"
    return type(message).__name__, ", ".join(map(str, message))


def _subject(subject: Subject) -> str:
    return word_of(subject).replace("-", " ")


def _value(subject: Subject, value: int) -> str:
    return word_of(Colour(value)) if subject is Subject.SIGNAL_GROUPS and value < len(Colour) else str(value)


def _station(station: Station, *, is_one_of_many: bool) -> Row:
    controller, error, which = station.controller, station.error_tenths / 10, {"controller": station.number}
    program = Tag("replaying a log", "info")
    if controller:
        is_controlling = controller.plan.program is Program.CONTROLLING
        program = Tag(word_of(controller.plan.program), "good" if is_controlling else "warn")
    variant = str(controller.variant) if controller and controller.variant is not None else "none"
    cells = (str(station.number), Code(station.url), str(len(station.transports)), program, variant, f"{error:+.1f} s")
    is_off = bool(error or station.drift_per_hour)
    drift = Action("Clock 5 s off", "POST", "/drift", which | {"seconds": 0 if is_off else 5}, is_on=is_off)
    return Row(cells, str(station.number) if is_one_of_many else None, [drift])


def _group(signal: Signal, names: Mapping[int | None, str | None], station: Station, controller: Controller) -> Row:
    now, coming = controller.agenda.now, ""
    is_controlling = controller.plan.program is Program.CONTROLLING
    if is_controlling and signal.colour is Colour.GREEN:
        coming = f"amber in about {_seconds(signal.likely_end - now)} s"
    elif is_controlling and signal.starts is not None:
        coming = f"green in {_seconds(signal.starts - now)} s"
    elif is_controlling and signal.wanted_since is not None:
        coming = f"has waited {_seconds(now - signal.wanted_since)} s"
    shows = Tag(word_of(signal.colour), _LOOKS.get(signal.colour, ("dark", "plain"))[1])
    coming += ", with priority" * bool(coming and signal.priority)
    priority = Action(
        "Give priority", "POST", "/priority", {"controller": station.number, "signal_group": signal.number}
    )
    cells = str(signal.number), names.get(signal.index) or "", str(signal.index), shows, coming
    return Row(cells, actions=[priority] if is_controlling else [])


def _seconds(tenths: int) -> int:
    return max(0, math.ceil(tenths / 10))


def _drawing(topology: Topology, intersection: Intersection, station: Station, controller: Controller) -> Drawing:
    by_index = {signal.index: signal for signal in controller.plan.signals}
    inks = {
        group.number: _LOOKS.get(by_index[group.vlog_index].colour, ("dark", "plain"))[0]
        for group in intersection.groups
        if group.vlog_index in by_index
    }
    shapes = sorted(_shapes(topology.geometry_of(intersection), inks), key=lambda each: each.form == "light")
    lights = [each.points[0] for each in shapes if each.form == "light"]
    frame = [(x + step, y + step) for x, y in lights for step in (-_MARGIN_METRES, _MARGIN_METRES)]
    programs = [
        Action(
            word_of(each).replace("-", " ").capitalize(),
            "POST",
            "/program",
            {"controller": station.number, "program": word_of(each)},
            is_on=each is controller.plan.program,
        )
        for each in PROGRAMS
    ]
    name = intersection.name or f"{intersection.region}/{intersection.id}"
    legend = {ink: words for ink, words in _LEGEND.items() if ink == "green" or any(s.ink == ink for s in shapes)}
    return Drawing(f"{name}, controller {station.number}", shapes, legend, frame=frame, actions=programs)


def _shapes(geometry: Mapping[str, Any], inks: Mapping[int, Ink]) -> Iterator[Shape]:
    lanes = {lane["laneID"]: (lane, list(lane_points(lane, geometry["refPoint"]))) for lane in geometry["laneSet"]}
    drawn = [(lane, points) for lane, points in lanes.values() if points]
    for lane, points in drawn:
        ink = _LANE_INKS.get(next(iter(lane["laneAttributes"]["laneType"])), "road")
        yield Shape("line", ink, tuple(near_junction(points)))
    for lane, points in drawn:
        connections = [each for each in lane.get("connectsTo", ()) if "remoteIntersection" not in each]
        for connection in connections:
            _, onward = lanes.get(connection["connectingLane"]["lane"], (None, []))
            if onward:
                ink = "green" if inks.get(connection.get("signalGroup")) == "green" else "faint"
                yield Shape("line", ink, _curve(points, onward))
        groups = sorted({each["signalGroup"] for each in connections if "signalGroup" in each})
        for place, group in enumerate(groups):
            # A lane's further lights queue up behind its first.
            yield Shape("light", inks.get(group, "dark"), [_along(points, 3.2 * place)], str(group))


def _along(lane: Sequence[Point], metres: float) -> Point:
    """From the stop line up the lane, or for a negative length into the junction."""
    start, following = lane[0], lane[min(1, len(lane) - 1)]
    share = metres / (math.dist(start, following) or 1)
    return round(start[0] + (following[0] - start[0]) * share, 2), round(
        start[1] + (following[1] - start[1]) * share, 2
    )


def _curve(lane: Sequence[Point], onward: Sequence[Point]) -> list[Point]:
    """A Bézier curve that leaves one lane and joins the other in their own directions."""
    reach = -math.dist(lane[0], onward[0]) * 0.4
    handles = lane[0], _along(lane, reach), _along(onward, reach), onward[0]
    weights = (
        [(1 - t) ** 3, 3 * t * (1 - t) ** 2, 3 * t * t * (1 - t), t**3] for t in (step / 10 for step in range(11))
    )
    return [_blend(handles, each) for each in weights]


def _blend(points: Sequence[Point], weights: Sequence[float]) -> Point:
    east, north = (sum(w * point[axis] for w, point in zip(weights, points, strict=True)) for axis in (0, 1))
    return round(east, 2), round(north, 2)
