"""What is asked of a road network, and what it answers."""

from dataclasses import dataclass
from typing import Any

Position = tuple[float, float]  # Longitude, latitude.


class NoRouteError(Exception):
    """The message says why, in words for the client."""


class OffNetworkError(NoRouteError):
    """A waypoint is too far from any road."""


@dataclass(frozen=True)
class Query:
    waypoints: tuple[Position, ...]
    preference: str = "fastest"  # Or "shortest".
    mode: str = "car"  # Or "truck".
    height_m: float | None = None
    weight_t: float | None = None
    obstacles: tuple[Any, ...] = ()  # The coordinates of a GeoJSON MultiPolygon.
    algorithm: str = "dijkstra"  # Or "a-star".
    engine: str = "rustworkx"  # Or "heapq".
    congestion: float = 1.0  # A factor on the travel time on major roads.


@dataclass(frozen=True)
class Segment:
    end: int  # The index of its last position in the route's line.
    length_m: float
    duration_s: float
    road_name: str | None
    speed_limit: int | None
    speed_unit: str | None  # "kmph" or "mph".
    max_height_m: float | None
    max_weight_t: float | None
    turn: str | None  # "continue", "left" or "right", at its end. None on the last.


@dataclass(frozen=True)
class Route:
    line: tuple[Position, ...]
    segments: tuple[Segment, ...]


@dataclass(frozen=True)
class Limit:
    """The shortest and the fastest route pass a limit of `value`; a vehicle above it has another way round."""

    start: Position
    end: Position
    value: float


@dataclass(frozen=True)
class Places:
    """Where a suite can try a network. `via` is not in its cheapest order, so that reordering shows."""

    start: Position
    end: Position
    via: tuple[Position, ...]
    low_bridge: Limit | None
    weak_bridge: Limit | None
