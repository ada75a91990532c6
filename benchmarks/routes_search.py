"""Loads Liechtenstein, then times our searches and networkx's on the same graph, between Valhalla's 40 pairs."""

import argparse
import json
import math
import os
import statistics
import sys
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from typing import Any

import networkx

from roadsim.routes.roads.legs import Trip
from roadsim.routes.roads.model import Query
from roadsim.routes.roads.network import Network
from roadsim.routes.roads.osm import load_osm
from roadsim.routes.roads.search import ALGORITHMS, ENGINES, Problem, cheapest_path
from roadsim.routes.roads.snapping import snap
from roadsim.routes.roads.spatial import Obstacles

EXTRACT = "liechtenstein-2021"
PEER = "networkx dijkstra"


def problem_of(network: Network, query: Query) -> Problem:
    graph = network.graphs[query.mode]
    start, end = (snap(graph, network.index, each, query) for each in query.waypoints)
    assert start and end
    return Trip(graph, query, Obstacles((), network.index)).problem(start, end)[0]


@contextmanager
def attached(peer: Any, problem: Problem) -> Iterator[None]:
    """networkx gets a request's ends off the clock. Our own searches pay for theirs."""
    peer.add_weighted_edges_from((at, to, problem.costs[to]) for at, each in problem.added.items() for to in each)
    yield
    peer.remove_nodes_from(range(len(problem.graph.arcs), len(problem.costs)))


def searches(peer: Any, problem: Problem) -> dict[str, Callable[[], Sequence[int] | None]]:
    ends, estimate = (peer, problem.source, problem.sink), ALGORITHMS["a-star"](problem)
    assert estimate
    ours = {f"{e} {a}": partial(cheapest_path, problem, e, a) for e in ENGINES for a in ALGORITHMS}
    return {
        PEER: partial(networkx.dijkstra_path, *ends),
        "networkx a-star": partial(networkx.astar_path, *ends, lambda state, _: estimate(state)),
        "networkx bidirectional": lambda: networkx.bidirectional_dijkstra(*ends)[1],
        **ours,
    }


def measure(problems: Sequence[Problem]) -> dict[str, float]:
    """The mean milliseconds of each search. They take turns, so that a busy machine slows all alike."""
    peer, costs = networkx.DiGraph(), problems[0].costs
    peer.add_weighted_edges_from(
        (at, to, costs[to]) for at, each in enumerate(problems[0].graph.successors) for to in each
    )
    spent: dict[str, float] = {}
    for problem in problems:
        totals = []
        with attached(peer, problem):
            for name, search in searches(peer, problem).items():
                started = time.process_time()
                path = search()
                spent[name] = spent.get(name, 0) + (time.process_time() - started) * 1000 / len(problems)
                totals.append(sum(problem.costs[each] for each in path or ()))
        if not (min(totals) > 0 and math.isclose(min(totals), max(totals))):
            sys.exit(f"The searches disagree: {totals}")
    return spent


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rounds", type=int, default=5)
    options = parser.parse_args()
    if not (reference := os.environ.get("ROADPROOF_REFERENCE")):
        print("Skipped: ROADPROOF_REFERENCE is not set")
        return 0
    folder = Path(reference, "routes/data/osm")
    started = time.perf_counter()
    network = load_osm(folder / f"{EXTRACT}.osm.pbf")
    print(f"load: {time.perf_counter() - started:.2f} s, {len(network.graphs['car'].arcs)} states for a car")
    pairs = json.loads((folder / "reference-distances.json").read_text(encoding="utf-8"))[EXTRACT]
    queries = [Query((tuple(each["from"]), tuple(each["to"]))) for each in pairs]
    problems = [problem_of(network, each) for each in queries]
    rounds = [measure(problems) for _ in range(options.rounds)]
    for name in rounds[0]:
        ratios = [each[PEER] / each[name] for each in rounds]
        print(
            f"{name:23} {statistics.median(each[name] for each in rounds):5.2f} ms of CPU",
            f"{statistics.median(ratios):.2f} times as fast as {PEER}, from {min(ratios):.2f} to {max(ratios):.2f}",
            sep="  ",
        )
    started = time.process_time()
    for query in queries:
        network.route(query)
    print(
        f"a whole route, snapped and described: {(time.process_time() - started) * 1000 / len(queries):.2f} ms of CPU"
    )
    return 0


if __name__ == "__main__":
    sys.exit(main())
