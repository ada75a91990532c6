"""Puts a waypoint on a road."""

import math
from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass
from itertools import pairwise

from roadsim.routes.roads import earth
from roadsim.routes.roads.graph import Graph
from roadsim.routes.roads.model import Position, Query
from roadsim.routes.roads.spatial import LinkIndex

REACH_M = 1000.0
_ON_ROAD_M = 30.0
_DETACHED_M = 100.0
"""A cut-off road this near to the main part is taken for a gap in the data, or a yard behind a gate."""
_SAME_M = 0.1
"""Any nearer to a vertex, and rounding would decide the direction of the stub in between."""


@dataclass(frozen=True)
class Anchor:
    link: int
    place: float  # The index of a position in the link's line, with a fraction if it lies between two.


@dataclass(frozen=True)
class Stop:
    position: Position
    anchors: tuple[Anchor, ...]  # At a junction, one for each road.


def nearest_link(
    index: LinkIndex, waypoint: Position, is_usable: Callable[[int], bool], main: Collection[int]
) -> int | None:
    for radius in (_DETACHED_M, REACH_M):
        usable = (each for each in index.near(waypoint, radius) if is_usable(each[1]))
        if (nearest := next(usable, None)) is None:
            continue
        metres, link = nearest
        connected = link if link in main else next((other for _, other in usable if other in main), None)
        if connected is not None:
            return connected
        if metres <= _ON_ROAD_M or radius == REACH_M:
            return link
    return None


def snap(graph: Graph, index: LinkIndex, waypoint: Position, query: Query) -> Stop | None:
    def is_usable(link: int) -> bool:
        return graph.admits(2 * link, query) or graph.admits(2 * link + 1, query)

    if (link := nearest_link(index, waypoint, is_usable, graph.main_links)) is None:
        return None
    links = graph.links
    place, position = _project(links.all[link].line, waypoint)
    if 0 < place < len(links.all[link].line) - 1:
        return Stop(position, (Anchor(link, place),))
    arcs = links.leaving[links.all[link].ends[place > 0]]
    return Stop(position, tuple(Anchor(arc // 2, len(links.line(arc)) - 1 if arc % 2 else 0) for arc in arcs))


def _project(line: Sequence[Position], waypoint: Position) -> tuple[float, Position]:
    east, north = earth.metres_per_degree(waypoint)
    flat = [((lon - waypoint[0]) * east, (lat - waypoint[1]) * north) for lon, lat in line]
    feet = []
    for step, ((x1, y1), (x2, y2)) in enumerate(pairwise(flat)):
        dx, dy = x2 - x1, y2 - y1
        share = min(1.0, max(0.0, -(x1 * dx + y1 * dy) / (dx * dx + dy * dy or 1.0)))
        feet.append((math.hypot(x1 + share * dx, y1 + share * dy), step, share))
    _, step, share = min(feet)
    foot = earth.between(line[step], line[step + 1], share)
    vertex = step + round(share)
    return (vertex, line[vertex]) if earth.distance(foot, line[vertex]) < _SAME_M else (step + share, foot)
