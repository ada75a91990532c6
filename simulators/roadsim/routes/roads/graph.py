"""The moves that one mode may make.

A vertex is a state: having driven an arc and passed the node at its head. State `n` is arc `n`. States beyond the
arcs are copies, for a vehicle that is part of the way through a restriction over several ways.
"""

from collections import defaultdict
from dataclasses import dataclass
from functools import lru_cache

import rustworkx

from roadsim.routes.roads import earth, tags
from roadsim.routes.roads.links import Links
from roadsim.routes.roads.model import Query
from roadsim.routes.roads.source import Map
from roadsim.routes.roads.tags import UNLIMITED, Clearance, Road
from roadsim.routes.roads.turns import Arcs, Turns


@dataclass(frozen=True)
class Tariff:
    """What driving costs under one preference."""

    per_metre: tuple[float, ...]  # By arc.
    per_state: tuple[float, ...]
    least_per_metre: float


class Graph:
    """Nothing changes it once built, so threads can share it."""

    def __init__(self, source: Map, links: Links, mode: str) -> None:
        self.links = links
        self.roads = _roads(links, mode)
        self._gantries = {node: tags.clearance(each, mode) for node, each in source.node_tags.items()}
        self._barriers = {node for node, each in source.node_tags.items() if tags.is_blocked(each, mode)}
        self.arcs, self.successors = self._states(Turns(links, source.relations, mode))
        self.heads = [earth.in_space(links.line(arc)[-1]) for arc in self.arcs]
        self.states_of: list[list[int]] = [[] for _ in self.roads]
        self.leading_to: list[list[int]] = [[] for _ in self.roads]
        self.limited: dict[Clearance, list[int]] = defaultdict(list)
        for state, arc in enumerate(self.arcs):
            self.states_of[arc].append(state)
            for following in self.successors[state]:
                self.leading_to[self.arcs[following]].append(state)
            if (limit := self.clearance(arc, passes_head=True)) != UNLIMITED:
                self.limited[limit].append(state)
        # Each edge carries the state that it enters, which is the index of its cost.
        self.digraph: rustworkx.PyDiGraph[int, int] = rustworkx.PyDiGraph()
        self.digraph.add_nodes_from(range(len(self.arcs)))
        self.digraph.add_edges_from([(state, to, to) for state, each in enumerate(self.successors) for to in each])
        self.main_links = self._main_links()
        self.tariff = lru_cache(maxsize=8)(self._tariff)

    def clearance(self, arc: int, *, passes_head: bool) -> Clearance:
        road = self.roads[arc]
        own = road.clearance if road else UNLIMITED
        gantry = self._gantries.get(self.links.head(arc)) if passes_head else None
        return own & gantry if gantry else own

    def admits(self, arc: int, query: Query, *, passes_head: bool = False) -> bool:
        return self.roads[arc] is not None and self.clearance(arc, passes_head=passes_head).admits(query)

    def _onward(self, arc: int, turns: Turns) -> list[int]:
        """A vehicle turns round only where it can do nothing else."""
        if not self.roads[arc]:
            return []
        node, back = self.links.head(arc), arc ^ 1
        exits = [] if node in self._barriers else self.links.leaving[node]
        onward = [each for each in exits if each != back and self.roads[each]]
        return [*onward, back] if self.roads[back] and (not onward or arc in turns.must_turn_round) else onward

    def _states(self, turns: Turns) -> tuple[list[int], list[tuple[int, ...]]]:
        trails: list[Arcs] = [(arc,) for arc in range(len(self.roads))]
        states = {trail: state for state, trail in enumerate(trails)}
        successors = []
        for trail in trails:  # It grows as copies are found.
            following = [each for arc in self._onward(trail[-1], turns) if (each := turns.follow(trail, arc))]
            for each in following:
                if each not in states:
                    states[each] = len(trails)
                    trails.append(each)
            successors.append(tuple(states[each] for each in following))
        return [trail[-1] for trail in trails], successors

    def _main_links(self) -> frozenset[int]:
        """The longest part within which every link can be reached from every other."""
        parts = (
            frozenset(self.arcs[state] // 2 for state in part if self.roads[self.arcs[state]])
            for part in rustworkx.strongly_connected_components(self.digraph)
        )
        return max(parts, key=lambda part: sum(self.links.all[each].length_m for each in part), default=frozenset())

    def _tariff(self, preference: str, congestion: float) -> Tariff:
        is_timed = preference == "fastest"
        rates = tuple((road.seconds_per_metre(congestion) if is_timed else 1.0) if road else 0.0 for road in self.roads)
        costs = tuple(rates[arc] * self.links.all[arc // 2].length_m for arc in self.arcs)
        return Tariff(rates, costs, min(filter(None, rates), default=0.0))


def _roads(links: Links, mode: str) -> list[Road | None]:
    ways = {link.way.id: link.way.tags for link in links.all}
    pairs = {way: (tags.road(each, mode, "forward"), tags.road(each, mode, "backward")) for way, each in ways.items()}
    return [road for link in links.all for road in pairs[link.way.id]]
