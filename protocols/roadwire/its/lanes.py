"""Where the lanes of a MAP lie."""

import math
from collections.abc import Iterator
from itertools import pairwise

from roadwire.its.codec import Document

_LANE_METRES = 40
_METRES_A_UNIT = 0.01113


def lane_points(lane: Document, origin: Document) -> Iterator[tuple[float, float]]:
    """Metres east and north of the reference point, from the stop line outwards."""
    east = north = 0.0
    for node in lane["nodeList"].get("nodes", ()):
        [(form, offset)] = node["delta"].items()
        if form == "node-LatLon":
            east = (offset["lon"] - origin["long"]) * _METRES_A_UNIT * math.cos(math.radians(origin["lat"] / 1e7))
            north = (offset["lat"] - origin["lat"]) * _METRES_A_UNIT
        elif form.startswith("node-XY"):
            east, north = east + offset["x"] / 100, north + offset["y"] / 100
        else:
            return
        yield round(east, 2), round(north, 2)


def near_junction(points: list[tuple[float, float]]) -> Iterator[tuple[float, float]]:
    """A lane can be hundreds of metres long, and would leave the junction itself a dot."""
    yield points[0]
    left = float(_LANE_METRES)
    for start, end in pairwise(points):
        if (length := math.dist(start, end)) > left:
            east, north = (round(a + (b - a) * left / length, 2) for a, b in zip(start, end, strict=True))
            yield east, north
            return
        left -= length
        yield end
