"""What search and events show of an order, and can find it by."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import UTC
from typing import Any

import shapely

from roadwire.dtro.geometry import KINDS, parse_shapes
from roadwire.dtro.localtime import read_local
from roadwire.dtro.order import provisions_of, sources_of
from roadwire.dtro.rules import Node, children

SPEED_KINDS = ("speedLimitValueBased", "speedLimitProfileBased")
_VALIDITIES = {"timeValidity", "TimeValidity"}
_SETS = ("conditionSet", "ConditionSet")


@dataclass(frozen=True)
class Summary:
    name: str
    creator: int
    owner: int
    regulation_types: list[str]
    vehicle_types: list[str]
    reporting_points: list[str]
    place_types: list[str]
    starts: list[int]
    """Seconds since 1970. Like the service, it takes an order's local times for UTC."""
    ends: list[int]


@dataclass(frozen=True)
class Reach:
    """What only a filter looks at."""

    speed_kinds: list[str]
    expires: int | None
    """When its last time of validity ends, if all do."""
    boxes: list[list[float]]
    """West, south, east and north of each of its shapes."""
    point: list[float]
    """Any one of its geometry."""


def objects(node: Any, skipped: tuple[str, ...] = ()) -> Iterator[Node]:
    waiting = [node]
    while waiting:
        node = waiting.pop()
        if type(node) is dict:
            yield node
            inner = [value for key, value in node.items() if type(value) in (dict, list) and key not in skipped]
        else:
            inner = node if type(node) is list else []
        waiting += reversed(inner)


def summarise(data: Node, *, with_sets: bool) -> Summary:
    source = next(sources_of(data))[0]
    provisions = [each for each, _ in provisions_of(data)]
    regulations = [each for provision in provisions for each, _ in children(provision, "regulation")]
    parts = list(objects(regulations, () if with_sets else _SETS))
    validities = [each for part in parts for each, _ in children(part, "timeValidity")]
    return Summary(
        name=source["troName"],
        creator=int(source["traCreator"]),
        owner=int(source["currentTraOwner"]),
        regulation_types=_names(parts, "regulationType"),
        vehicle_types=_names(parts, "vehicleType"),
        reporting_points=_names(provisions, "orderReportingPoint"),
        place_types=_names([place for each in provisions for place, _ in children(each, "regulatedPlace")], "type"),
        starts=list(dict.fromkeys(_seconds(validities, "start"))),
        ends=list(dict.fromkeys(_seconds(validities, "end"))),
    )


def reach_of(data: Node) -> tuple[Reach, bytes]:
    """With all its geometry, in WKB."""
    parts = list(objects(data))
    validities = [each for part in parts if _VALIDITIES & part.keys() for each, _ in children(part, "timeValidity")]
    ends = _seconds(validities, "end")
    texts = [part[name] for part in parts for name in KINDS if isinstance(part.get(name), str)]
    shapes = parse_shapes(texts)
    reach = Reach(
        speed_kinds=[kind for kind in SPEED_KINDS if any(kind in part for part in parts)],
        expires=max(ends) if ends and len(ends) == len(validities) else None,
        boxes=[box for box in shapely.bounds(shapes).tolist() if all(map(math.isfinite, box))],
        point=shapely.get_coordinates(shapes)[0].tolist(),
    )
    return reach, shapely.to_wkb(shapely.geometrycollections(shapes))


def _names(nodes: list[Node], member: str) -> list[str]:
    values = (node[member] for node in nodes if member in node)
    spread = (each for value in values for each in (value if isinstance(value, list) else [value]))
    return list(dict.fromkeys(each for each in spread if isinstance(each, str)))


def _seconds(validities: list[Node], member: str) -> list[int]:
    times = (read_local(each.get(member)) for each in validities)
    return [int(each.replace(tzinfo=UTC).timestamp()) for each in times if each]
