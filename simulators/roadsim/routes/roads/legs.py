"""The way from one stop to the next, which may begin and end part of the way along a link."""

import math
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass

from roadsim.routes.roads import earth
from roadsim.routes.roads.graph import Graph
from roadsim.routes.roads.model import Position, Query
from roadsim.routes.roads.search import Problem, cheapest_path
from roadsim.routes.roads.snapping import Stop
from roadsim.routes.roads.spatial import Obstacles


@dataclass(frozen=True)
class Piece:
    """An arc, or a part of one."""

    arc: int
    line: tuple[Position, ...]
    passes_head: bool


@dataclass(frozen=True)
class _Mark:
    arc: int
    place: float  # As an anchor's, but counted in the arc's direction.
    position: Position


class Trip:
    """One request's view of a graph."""

    def __init__(self, graph: Graph, query: Query, obstacles: Obstacles) -> None:
        self._graph, self._query, self._obstacles = graph, query, obstacles
        self._tariff = graph.tariff(query.preference, query.congestion)
        self._closed = {state for limit, states in graph.limited.items() if not limit.admits(query) for state in states}
        for link in obstacles.links:
            self._closed.update(graph.states_of[2 * link], graph.states_of[2 * link + 1])

    def leg(self, start: Stop, end: Stop) -> list[Piece] | None:
        problem, parts = self.problem(start, end)
        if (path := cheapest_path(problem, self._query.engine, self._query.algorithm)) is None:
            return None
        return [parts.get(state) or self._whole(self._graph.arcs[state]) for state in path[1:-1]]

    def problem(self, start: Stop, end: Stop) -> tuple[Problem, dict[int, Piece]]:
        """Each part of an arc at either stop becomes a state of its own, as it may be open where the whole is not."""
        graph, costs = self._graph, [*self._tariff.per_state, 0.0, 0.0]
        source, sink = len(costs) - 2, len(costs) - 1
        added: dict[int, list[int]] = defaultdict(list)
        parts: dict[int, Piece] = {}

        def add(first: _Mark | None, last: _Mark | None, arc: int) -> int | None:
            if not self._is_open(piece := self._part(arc, first, last)):
                return None
            state = len(costs)
            costs.append(earth.length(piece.line) * self._tariff.per_metre[arc])
            parts[state] = piece
            if first:
                added[source].append(state)
            added[state] += [sink] if last else graph.successors[arc]
            return state

        firsts = list(self._marks(start))
        departures = [(state, each.arc) for each in firsts if (state := add(each, None, each.arc)) is not None]
        for last in self._marks(end):
            for first in firsts:
                if first.arc == last.arc and first.place <= last.place:
                    add(first, last, last.arc)
            if (arrival := add(None, last, last.arc)) is not None:
                before = graph.leading_to[last.arc]
                for state in (*before, *(state for state, arc in departures if arc in before)):
                    added[state].append(arrival)
        goal, rate = earth.in_space(end.position), self._tariff.least_per_metre
        return Problem(graph, costs, added, self._closed, source, sink, goal, rate), parts

    def _marks(self, stop: Stop) -> Iterator[_Mark]:
        for anchor in stop.anchors:
            last = len(self._graph.links.all[anchor.link].line) - 1
            yield _Mark(2 * anchor.link, anchor.place, stop.position)
            yield _Mark(2 * anchor.link + 1, last - anchor.place, stop.position)

    def _whole(self, arc: int) -> Piece:
        return Piece(arc, self._graph.links.line(arc), passes_head=True)

    def _part(self, arc: int, first: _Mark | None, last: _Mark | None) -> Piece:
        line = self._graph.links.line(arc)
        start, end = first or _Mark(arc, 0, line[0]), last or _Mark(arc, len(line) - 1, line[-1])
        inner = line[math.floor(start.place) + 1 : math.ceil(end.place)]
        return Piece(arc, (start.position, *inner, end.position), passes_head=last is None)

    def _is_open(self, piece: Piece) -> bool:
        fits = self._graph.admits(piece.arc, self._query, passes_head=piece.passes_head)
        return fits and not self._obstacles.touch(piece.line)
