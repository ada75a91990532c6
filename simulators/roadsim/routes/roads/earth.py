"""Distances and directions on the WGS 84 ellipsoid."""

import math
from collections.abc import Iterator, Sequence
from itertools import pairwise

from roadsim.routes.roads.model import Position

Point = tuple[float, float, float]
_RADIUS_M = 6_378_137.0
_ECCENTRICITY_SQUARED = 0.00669437999014


def in_space(position: Position) -> Point:
    """Metres from the earth's centre."""
    lon, lat = math.radians(position[0]), math.radians(position[1])
    sine = math.sin(lat)
    normal = _RADIUS_M / math.sqrt(1 - _ECCENTRICITY_SQUARED * sine * sine)
    across = normal * math.cos(lat)
    return across * math.cos(lon), across * math.sin(lon), normal * (1 - _ECCENTRICITY_SQUARED) * sine


def distance(start: Position, end: Position) -> float:
    """The chord: within 0.001% of the geodesic up to 90 km, and an exact lower bound for A*."""
    return math.dist(in_space(start), in_space(end))


def length(line: Sequence[Position]) -> float:
    return sum(math.dist(start, end) for start, end in pairwise(map(in_space, line)))


def metres_per_degree(position: Position) -> tuple[float, float]:
    """Eastward and northward."""
    lat = math.radians(position[1])
    flattened = 1 - _ECCENTRICITY_SQUARED * math.sin(lat) ** 2
    normal = math.radians(_RADIUS_M) / math.sqrt(flattened)
    return normal * math.cos(lat), normal * (1 - _ECCENTRICITY_SQUARED) / flattened


def deflection(before: Position, at: Position, after: Position) -> float:
    """Degrees, positive to the left. Turning round is 180."""
    east, north = metres_per_degree(at)
    x1, y1 = (at[0] - before[0]) * east, (at[1] - before[1]) * north
    x2, y2 = (after[0] - at[0]) * east, (after[1] - at[1]) * north
    return math.degrees(math.atan2(x1 * y2 - y1 * x2, x1 * x2 + y1 * y2))


def between(start: Position, end: Position, share: float) -> Position:
    return rounded((start[0] + (end[0] - start[0]) * share, start[1] + (end[1] - start[1]) * share))


def along(line: Sequence[Position], share: float) -> Position:
    """The position at that share of the line's length."""
    left = length(line) * share
    for start, end in pairwise(line):
        if left < (step := distance(start, end)):
            return between(start, end, left / step)
        left -= step
    return line[-1]


def spaced(line: Sequence[Position], metres: float) -> Iterator[Position]:
    """The line's positions, and enough between them that none is further than that from the next."""
    for start, end in pairwise(line):
        steps = math.ceil(distance(start, end) / metres)
        yield from (between(start, end, step / steps) for step in range(steps))
    yield line[-1]


def rounded(position: Position) -> Position:
    return round(position[0], 7), round(position[1], 7)
