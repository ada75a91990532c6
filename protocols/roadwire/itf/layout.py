"""Turns an ITF's mapData into a MAPEM, by UDAP TLC part 1, 3.2."""

import math
from collections.abc import Callable
from typing import Any

from roadwire.itf.document import Element, ItfError, Remark
from roadwire.its.codec import MAPEM, Document

_SEMI_MAJOR_CM, _ECCENTRICITY_SQUARED = 637_813_700, 0.00669437999014
_NODE_SIZES = {
    "node-XY1": 511,
    "node-XY2": 1023,
    "node-XY3": 2047,
    "node-XY4": 4095,
    "node-XY5": 8191,
    "node-XY6": 32767,
}
_LANE_KINDS = ("vehicle", "crosswalk", "bikeLane", "trackedVehicle", "trackedvehicle")


def number(element: Element, path: str) -> Any:
    text = element.findtext(path)
    return None if text is None else int(text)


def word(element: Element, path: str) -> str | None:
    return (element.findtext(path) or "").strip() or None


def ascii_text(element: Element, path: str, most: int = 63) -> str | None:
    text = word(element, path)
    if text and (len(text) > most or not text.isascii()):
        raise ItfError(Remark(element.find(path).sourceline, f"{path} must be at most {most} ASCII characters"))
    return text


def station_of(region: int, intersection: int) -> int:
    return region * 65536 + intersection - intersection % 10


def to_map(root: Element) -> Document:
    data = root.find("mapData")
    intersections = [_intersection(each) for each in data.iterfind("intersections/intersectionGeometry")]
    parameters = {
        name: ascii_text(data, f"dataParameters/{name}", 255) for name in ("processAgency", "lastCheckedDate")
    }
    layout = _present(
        msgIssueRevision=number(data, "msgIssueRevision"),
        intersections=intersections,
        dataParameters=_present(**parameters),
        restrictionList=list(filter(None, map(_restriction, data.iterfind("restrictionList/*")))),
    )
    first = intersections[0]["id"]
    header = {"protocolVersion": 1, "messageID": MAPEM, "stationID": station_of(first["region"], first["id"])}
    return {"header": header, "map": layout}


def _present(**members: Any) -> Document:
    """No list of a MAP may be empty."""
    return {name: value for name, value in members.items() if value not in (None, [], {})}


def _reference(element: Element | None) -> Document | None:
    return None if element is None else {"region": number(element, "region"), "id": number(element, "id")}


def _limits(element: Element) -> list[Document]:
    limits = (
        {"type": word(each, "type"), "speed": number(each, "speed")} for each in element.iterfind("speedLimits/*")
    )
    return [limit for limit in limits if limit["type"] != "nominalSpeed"]


def _restriction(element: Element) -> Document | None:
    users = [{"basicType": each.text.strip()} for each in element.iterfind("users/user/basicType")]
    return {"id": number(element, "id"), "users": users} if users else None


def _intersection(element: Element) -> Document:
    latitude, longitude = number(element, "refPoint/lat"), number(element, "refPoint/long")
    project = _projection(latitude, longitude)
    return _present(
        name=ascii_text(element, "name"),
        id=_reference(element.find("id")),
        revision=number(element, "revision"),
        refPoint={"lat": latitude, "long": longitude},
        laneWidth=number(element, "laneWidth"),
        speedLimits=_limits(element),
        laneSet=[_lane(each, project) for each in element.iterfind("laneSet/genericLane")],
    )


def _projection(latitude: int, longitude: int) -> Callable[[int, int], tuple[int, int]]:
    """Centimetres east and north on the plane that touches WGS 84 at this point."""

    def in_space(lat: float, lon: float) -> tuple[float, float, float]:
        radius = _SEMI_MAJOR_CM / math.sqrt(1 - _ECCENTRICITY_SQUARED * math.sin(lat) ** 2)
        across = radius * math.cos(lat)
        return across * math.cos(lon), across * math.sin(lon), radius * (1 - _ECCENTRICITY_SQUARED) * math.sin(lat)

    origin = math.radians(latitude / 1e7)
    x0, _, z0 = in_space(origin, 0.0)

    def project(lat: int, lon: int) -> tuple[int, int]:
        x, east, z = in_space(math.radians(lat / 1e7), math.radians((lon - longitude) / 1e7))
        return round(east), round((z - z0) * math.cos(origin) - (x - x0) * math.sin(origin))

    return project


def _lane(element: Element, project: Callable[[int, int], tuple[int, int]]) -> Document:
    use = element.find("laneAttributes")
    kinds = {name.replace("dv", "dV"): bits for name in _LANE_KINDS if (bits := word(use, name))}
    if len(kinds) != 1:
        raise ItfError(Remark(use.sourceline, "a lane must be one of vehicle, crosswalk, bikeLane and trackedVehicle"))
    nodes, before = [], (0, 0)
    for node in element.iterfind("nodes/nodeXY"):
        # Positions are rounded before they are subtracted, so that errors do not add up along the lane.
        here = project(number(node, "node-LatLon/lat"), number(node, "node-LatLon/lon"))
        nodes.append(
            _present(delta=_offset(node, here[0] - before[0], here[1] - before[1]), attributes=_attributes(node))
        )
        before = here
    return _present(
        laneID=number(element, "laneID"),
        name=ascii_text(element, "name"),
        ingressApproach=number(element, "ingressApproach"),
        egressApproach=number(element, "egressApproach"),
        laneAttributes={
            "directionalUse": word(use, "directionalUse"),
            "sharedWith": word(use, "sharedWith"),
            "laneType": kinds,
        },
        nodeList={"nodes": nodes},
        connectsTo=[_connection(each) for each in element.iterfind("connectsTo/connection")],
    )


def _offset(node: Element, x: int, y: int) -> Document:
    for name, most in _NODE_SIZES.items():
        if max(abs(x), abs(y)) <= most:
            return {name: {"x": x, "y": y}}
    distance = math.hypot(x, y) / 100
    raise ItfError(
        Remark(node.sourceline, f"the node is {distance:.0f} m from the point before, and an offset holds 327 m")
    )


def _attributes(node: Element) -> Document:
    def marks(name: str) -> list[str]:
        return [mark for each in node.iterfind(f"attributes/{name}/*") if (mark := each.text.strip()) != "yield"]

    return _present(
        **{name: marks(name) for name in ("localNode", "disabled", "enabled")},
        data=[{"speedLimits": limits} for each in node.iterfind("attributes/data/*") if (limits := _limits(each))],
        dWidth=number(node, "attributes/dWidth"),
        dElevation=number(node, "attributes/dElevation"),
    )


def _connection(element: Element) -> Document:
    end = _present(lane=number(element, "connectingLane/lane"), maneuver=word(element, "connectingLane/maneuver"))
    numbers = {name: number(element, name) for name in ("signalGroup", "userClass", "connectionID")}
    return _present(connectingLane=end, remoteIntersection=_reference(element.find("remoteIntersection")), **numbers)
