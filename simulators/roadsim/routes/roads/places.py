"""Finds places where a suite can try a network, and proves each by routing."""

import math
import random
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import islice, permutations

from roadsim.routes.roads import earth
from roadsim.routes.roads.graph import Graph
from roadsim.routes.roads.model import Limit, NoRouteError, Places, Position, Query, Route, Segment
from roadsim.routes.roads.tags import Clearance

_PREFERENCES = ("fastest", "shortest")
_SPOTS = 300
_APART_M = 3000.0
_TRIES = 40
_OBSTACLE_M = 150.0
"""Larger than a suite's obstacle, so that its exact middle does not matter."""
_ASIDE_M = 200.0
_LEAD_IN_M = (0, 100, 400)
_MARGIN = 1.0
"""The way round takes a vehicle this far above the limit, in metres or tonnes."""


@dataclass(frozen=True)
class _Dimension:
    of_clearance: Callable[[Clearance], float | None]
    of_segment: Callable[[Segment], float | None]
    applied: Callable[[Query, float], Query]


_HEIGHT = _Dimension(lambda c: c.height_m, lambda s: s.max_height_m, lambda q, value: replace(q, height_m=value))
_WEIGHT = _Dimension(lambda c: c.weight_t, lambda s: s.max_weight_t, lambda q, value: replace(q, weight_t=value))


class Scout:
    def __init__(self, graph: Graph, route: Callable[[Query], Route]) -> None:
        self._graph, self._route = graph, route
        links = sorted(graph.main_links)
        random.Random(0).shuffle(links)
        # Another server may not use a nameless track or yard, and would snap such a place far away.
        links.sort(key=lambda link: "name" not in graph.links.all[link].way.tags)
        self._spots = [self._middle(link) for link in links[:_SPOTS]]
        if len(links) < 5:
            shares = (0.0, 0.25, 0.75, 1.0)
            self._spots += [earth.along(graph.links.all[link].line, share) for link in links for share in shares]

    def places(self, ends: tuple[Position, Position] | None) -> Places:
        start, end = ends or self._ends()
        return Places(start, end, self._via(start, end), self._limit(_HEIGHT), self._limit(_WEIGHT))

    def _middle(self, link: int) -> Position:
        return earth.along(self._graph.links.all[link].line, 0.5)

    def _attempt(self, query: Query) -> Route | None:
        try:
            return self._route(query)
        except NoRouteError:
            return None

    def _ends(self) -> tuple[Position, Position]:
        pairs = sorted(permutations(self._spots[:_TRIES], 2), key=lambda pair: abs(earth.distance(*pair) - _APART_M))
        best, best_merits = pairs[0], self._merits(pairs[0])
        for pair in pairs[1:_TRIES]:
            if all(best_merits):
                break
            if (merits := self._merits(pair)) > best_merits:
                best, best_merits = pair, merits
        return best

    def _merits(self, pair: tuple[Position, Position]) -> tuple[bool, ...]:
        """The weightiest first."""
        queries = [Query(pair, preference) for preference in _PREFERENCES]
        fastest, shortest = map(self._attempt, queries)
        if not (fastest and shortest):
            return (False,)
        blocked = (
            replace(query, obstacles=(_square(middle),))
            for query, route in zip(queries, (fastest, shortest), strict=True)
            for middle in (earth.along(route.line, 0.5), route.line[len(route.line) // 2])
        )
        differ = _length(fastest) > 1.02 * _length(shortest)
        return (
            True,
            all(map(self._attempt, blocked)),
            differ,
            _same_ends(fastest, self._attempt(Query(pair, mode="truck"))),
        )

    def _via(self, start: Position, end: Position) -> tuple[Position, ...]:
        """Beside the direct route, so that ignoring them shows, and from its far end to its near end."""
        lines = [self._route(Query((start, end), preference)).line for preference in _PREFERENCES]
        direct = [earth.in_space(position) for line in lines for position in earth.spaced(line, _ASIDE_M / 4)]
        spots = [each for each in dict.fromkeys(self._spots) if each not in (start, end)]
        aside = [each for each in spots if min(map(partial(math.dist, earth.in_space(each)), direct)) > _ASIDE_M]
        marks = [earth.along(lines[1], share) for share in (0.75, 0.5, 0.25)]
        for via in (*islice(_nearest_sets(aside, marks), 10), *islice(_nearest_sets(spots, marks), 10)):
            if self._is_out_of_order(start, via, end):
                return via
        return tuple(marks)

    def _is_out_of_order(self, start: Position, via: Sequence[Position], end: Position) -> bool:
        for preference, cost in zip(_PREFERENCES, (_duration, _length), strict=True):
            given, reverse = (self._attempt(Query((start, *each, end), preference)) for each in (via, via[::-1]))
            if not (given and reverse and cost(given) > 1.1 * cost(reverse)):
                return False
        return True

    def _limit(self, dimension: _Dimension) -> Limit | None:
        graph = self._graph
        limited = [
            (arc, value)
            for clearance, states in graph.limited.items()
            if (value := dimension.of_clearance(clearance)) is not None
            for arc in states
            if arc < len(graph.roads) and arc // 2 in graph.main_links
        ]
        limited.sort(key=lambda each: not ((road := graph.roads[each[0]]) and road.is_major))
        candidates = (
            Limit(self._beyond(arc ^ 1, metres, dimension), self._beyond(arc, metres, dimension), value)
            for arc, value in limited
            for metres in _LEAD_IN_M
        )
        return next((each for each in islice(candidates, 5 * _TRIES) if self._bites(each, dimension)), None)

    def _beyond(self, arc: int, metres: float, dimension: _Dimension) -> Position:
        """A place on an unlimited road, at least that far on from the arc, keeping straight on."""
        graph, links, seen = self._graph, self._graph.links, {arc // 2}
        while True:
            exits = [each for each in links.leaving[links.head(arc)] if each // 2 in graph.main_links]
            if not (exits := [each for each in exits if each // 2 not in seen]):
                return self._middle(arc // 2)
            approach = links.line(arc)[-2:]
            arc = min((abs(earth.deflection(approach[0], *links.line(each)[:2])), each) for each in exits)[1]
            seen.add(arc // 2)
            if all(dimension.of_clearance(graph.clearance(each, passes_head=False)) is None for each in (arc, arc ^ 1)):
                metres -= links.all[arc // 2].length_m
                if metres < 0:
                    return self._middle(arc // 2)

    def _bites(self, limit: Limit, dimension: _Dimension) -> bool:
        for preference in _PREFERENCES:
            query = Query((limit.start, limit.end), preference)
            if (direct := self._attempt(query)) is None:
                return False
            if min(filter(None, map(dimension.of_segment, direct.segments)), default=None) != limit.value:
                return False
            if not _same_ends(direct, self._attempt(dimension.applied(query, limit.value + _MARGIN))):
                return False
        return True


def _nearest_sets(spots: Sequence[Position], marks: Sequence[Position]) -> Iterator[tuple[Position, ...]]:
    """A spot for each mark: first the nearest, then the nearest of the rest."""
    left = list(spots)
    while len(left) >= len(marks):
        chosen = []
        for mark in marks:
            chosen.append(min((earth.distance(each, mark), each) for each in left)[1])
            left.remove(chosen[-1])
        yield tuple(chosen)


def _square(centre: Position) -> list[list[Position]]:
    east, north = (_OBSTACLE_M / 2 / each for each in earth.metres_per_degree(centre))
    return [[(centre[0] + x * east, centre[1] + y * north) for x, y in ((-1, -1), (1, -1), (1, 1), (-1, 1), (-1, -1))]]


def _same_ends(route: Route, other: Route | None) -> bool:
    return other is not None and (other.line[0], other.line[-1]) == (route.line[0], route.line[-1])


def _length(route: Route) -> float:
    return sum(each.length_m for each in route.segments)


def _duration(route: Route) -> float:
    return sum(each.duration_s for each in route.segments)
