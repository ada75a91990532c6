"""The cheapest path through a graph, by either engine and either algorithm."""

import heapq
import math
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass

import rustworkx

from roadsim.routes.roads.earth import Point
from roadsim.routes.roads.graph import Graph

Estimate = Callable[[int], float]


@dataclass(frozen=True)
class Problem:
    """A shared graph, and what one request adds to it and takes from it. Added states follow the graph's own."""

    graph: Graph
    costs: Sequence[float]  # Of entering each state.
    added: Mapping[int, Sequence[int]]  # Further successors.
    closed: Collection[int]
    source: int
    sink: int
    goal: Point
    least_per_metre: float


def cheapest_path(problem: Problem, engine: str, algorithm: str) -> Sequence[int] | None:
    """The states from source to sink."""
    return ENGINES[engine](problem, ALGORITHMS[algorithm](problem))


def _crow_flies(problem: Problem) -> Estimate:
    heads, goal, rate, count = problem.graph.heads, problem.goal, problem.least_per_metre, len(problem.graph.heads)
    return lambda state: math.dist(heads[state], goal) * rate if state < count else 0.0


def _by_rustworkx(problem: Problem, estimate: Estimate | None) -> Sequence[int] | None:
    source, sink, cost = problem.source, problem.sink, problem.costs.__getitem__
    graph = problem.graph.digraph.copy()  # Far cheaper than a Python callback that tests each edge for closure.
    graph.add_nodes_from(range(len(graph), len(problem.costs)))
    graph.add_edges_from([(state, to, to) for state, each in problem.added.items() for to in each])
    graph.remove_nodes_from(list(problem.closed))
    if estimate is None:
        paths = rustworkx.digraph_dijkstra_shortest_paths(graph, source, sink, cost)
        return list(paths[sink]) if sink in paths else None
    try:
        return list(rustworkx.digraph_astar_shortest_path(graph, source, sink.__eq__, cost, estimate))
    except rustworkx.NoPathFound:
        return None


def _by_heapq(problem: Problem, estimate: Estimate | None) -> Sequence[int] | None:
    costs, sink = problem.costs, problem.sink
    successors = problem.graph.successors + [()] * (len(costs) - len(problem.graph.successors))
    for state, more in problem.added.items():
        successors[state] = (*successors[state], *more)
    best = [math.inf] * len(costs)
    for state in problem.closed:
        best[state] = -math.inf
    previous: dict[int, int] = {}
    queue = [(0.0, 0.0, problem.source)]
    while queue:
        _, spent, state = heapq.heappop(queue)
        if state == sink:
            path = [sink]
            while path[-1] in previous:
                path.append(previous[path[-1]])
            return path[::-1]
        if spent > best[state]:
            continue
        for following in successors[state]:
            if (total := spent + costs[following]) < best[following]:
                best[following], previous[following] = total, state
                heapq.heappush(queue, (total + estimate(following) if estimate else total, total, following))
    return None


ENGINES = {"rustworkx": _by_rustworkx, "heapq": _by_heapq}
ALGORITHMS: dict[str, Callable[[Problem], Estimate | None]] = {"dijkstra": lambda _: None, "a-star": _crow_flies}
