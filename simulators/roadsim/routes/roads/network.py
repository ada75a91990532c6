"""A road network that answers queries."""

from collections.abc import Sequence
from itertools import pairwise

from roadsim.routes.roads import tags
from roadsim.routes.roads.directions import describe
from roadsim.routes.roads.graph import Graph
from roadsim.routes.roads.legs import Trip
from roadsim.routes.roads.links import Links
from roadsim.routes.roads.model import NoRouteError, OffNetworkError, Places, Position, Query, Route
from roadsim.routes.roads.places import Scout
from roadsim.routes.roads.search import ALGORITHMS, ENGINES
from roadsim.routes.roads.snapping import REACH_M, Stop, nearest_link, snap
from roadsim.routes.roads.source import Map
from roadsim.routes.roads.spatial import LinkIndex, Obstacles

_CHOICES = {"preference": ("fastest", "shortest"), "mode": tags.VEHICLES, "algorithm": ALGORITHMS, "engine": ENGINES}


class Network:
    """Any number of threads may use it at once."""

    def __init__(self, name: str, source: Map, ends: tuple[Position, Position] | None = None) -> None:
        """`ends` are the start and the end for `places`, which otherwise finds its own."""
        links = Links(source)
        self.name = name
        self.graphs = {mode: Graph(source, links, mode) for mode in tags.VEHICLES}
        self.index = LinkIndex(links)
        self._usable = {arc // 2 for graph in self.graphs.values() for arc, road in enumerate(graph.roads) if road}
        self._ends = ends
        self._places: Places | None = None

    def check(self, waypoints: Sequence[Position]) -> None:
        """Refuses a waypoint that is far from every road, without searching."""
        for index, waypoint in enumerate(waypoints):
            if nearest_link(self.index, waypoint, self._usable.__contains__, self._usable) is None:
                raise _off_network(waypoints, index, "any road")

    def route(self, query: Query) -> Route:
        _require_valid(query)
        graph, obstacles = self.graphs[query.mode], Obstacles(query.obstacles, self.index)
        stops = [self._stop(query, index, obstacles) for index in range(len(query.waypoints))]
        trip, legs = Trip(graph, query, obstacles), []
        for index, (start, end) in enumerate(pairwise(stops)):
            if (leg := trip.leg(start, end)) is None:
                raise _no_way(query, index)
            legs.append(leg)
        return describe(graph, legs, query.congestion)

    def places(self) -> Places:
        self._places = self._places or Scout(self.graphs["car"], self.route).places(self._ends)
        return self._places

    def _stop(self, query: Query, index: int, obstacles: Obstacles) -> Stop:
        if (stop := snap(self.graphs[query.mode], self.index, query.waypoints[index], query)) is None:
            raise _off_network(query.waypoints, index, f"any road that {_vehicle(query)} may use")
        if obstacles.touch([stop.position]):
            raise NoRouteError(f"The road at waypoint {_label(query.waypoints, index)} lies within an obstacle.")
        return stop


def _require_valid(query: Query) -> None:
    """These are the caller's mistakes, not the client's."""
    for field, choices in _CHOICES.items():
        if (value := getattr(query, field)) not in choices:
            raise ValueError(f"{field} is {value!r}, and must be one of: {', '.join(choices)}")
    if len(query.waypoints) < 2:
        raise ValueError("a route needs at least two waypoints")
    if not query.congestion > 0:
        raise ValueError("congestion must be above 0")


def _label(waypoints: Sequence[Position], index: int) -> str:
    return f"{index + 1} ({waypoints[index][0]}, {waypoints[index][1]})"


def _vehicle(query: Query) -> str:
    sizes = [f"{value} {unit}" for value, unit in ((query.height_m, "m"), (query.weight_t, "t")) if value is not None]
    return f"a {query.mode} of {' and '.join(sizes)}" if sizes else f"a {query.mode}"


def _off_network(waypoints: Sequence[Position], index: int, roads: str) -> OffNetworkError:
    return OffNetworkError(f"Waypoint {_label(waypoints, index)} is more than {REACH_M / 1000:g} km from {roads}.")


def _no_way(query: Query, index: int) -> NoRouteError:
    start, end = _label(query.waypoints, index), _label(query.waypoints, index + 1)
    avoiding = " that avoids the obstacles" if query.obstacles else ""
    return NoRouteError(f"There is no route for {_vehicle(query)} from waypoint {start} to waypoint {end}{avoiding}.")
