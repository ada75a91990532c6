"""Cuts ways into links, which run from junction to junction.

Link `n` has two arcs: `2n` in the direction of its way and `2n + 1` against it. So `arc ^ 1` is the way back.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby, pairwise

from roadsim.routes.roads import earth, tags
from roadsim.routes.roads.model import Position
from roadsim.routes.roads.source import Map, Way


@dataclass(frozen=True)
class Link:
    way: Way
    ends: tuple[int, int]
    line: tuple[Position, ...]
    length_m: float


class Links:
    def __init__(self, source: Map) -> None:
        self.all = list(_cut(source))
        self.leaving: dict[int, list[int]] = defaultdict(list)
        self.of_way: dict[int, list[int]] = defaultdict(list)
        for index, link in enumerate(self.all):
            self.leaving[link.ends[0]].append(2 * index)
            self.leaving[link.ends[1]].append(2 * index + 1)
            self.of_way[link.way.id].append(index)

    def tail(self, arc: int) -> int:
        return self.all[arc // 2].ends[arc % 2]

    def head(self, arc: int) -> int:
        return self.tail(arc ^ 1)

    def line(self, arc: int) -> tuple[Position, ...]:
        line = self.all[arc // 2].line
        return line[::-1] if arc % 2 else line


def _runs(source: Map) -> Iterator[tuple[Way, Sequence[int]]]:
    """A missing node breaks its way: a straight line across the gap would be a road that is not there."""
    for way in source.ways:
        if tags.is_road(way.tags):
            nodes = (node for node, _ in groupby(way.nodes))
            for is_known, run in groupby(nodes, source.positions.__contains__):
                if is_known and len(known := list(run)) > 1:
                    yield way, known


def _cut(source: Map) -> Iterator[Link]:
    runs = list(_runs(source))
    uses = Counter(node for _, nodes in runs for node in nodes)
    for way, nodes in runs:
        inner = (i for i in range(1, len(nodes) - 1) if uses[nodes[i]] > 1 or nodes[i] in source.node_tags)
        for first, last in pairwise([0, *inner, len(nodes) - 1]):
            line = tuple(earth.rounded(source.positions[node]) for node in nodes[first : last + 1])
            yield Link(way, (nodes[first], nodes[last]), line, earth.length(line))
