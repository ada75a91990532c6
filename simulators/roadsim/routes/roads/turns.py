"""Turn restrictions, as sequences of arcs that may not be driven."""

from collections.abc import Iterable, Iterator, Sequence

from roadsim.routes.roads.links import Links
from roadsim.routes.roads.source import Relation, Tags
from roadsim.routes.roads.tags import VEHICLES

Arcs = tuple[int, ...]


class Turns:
    """Follows a vehicle by its trail: its last arc, and those before it that may yet lead to a banned sequence."""

    def __init__(self, links: Links, relations: Iterable[Relation], mode: str) -> None:
        self._banned: set[Arcs] = set()
        self.must_turn_round: set[int] = set()
        for relation in relations:
            kind = _kind(relation.tags, mode)
            if kind.startswith("no_"):
                self._banned.update(_paths(links, relation, kind))
            elif kind.startswith("only_"):
                paths = list(_paths(links, relation, kind))
                self._banned.update(_departures(links, paths))
                self.must_turn_round.update(path[-2] for path in paths if path[-1] == path[-2] ^ 1)
        self._beginnings = {path[:size] for path in self._banned for size in range(2, len(path))}

    def follow(self, trail: Arcs, arc: int) -> Arcs | None:
        """The trail after taking `arc`, or None if that is banned."""
        endings = [(*trail[start:], arc) for start in range(len(trail))]
        if not self._banned.isdisjoint(endings):
            return None
        return next((each for each in endings if each in self._beginnings), (arc,))


def _kind(tags: Tags, mode: str) -> str:
    vehicle = VEHICLES[mode]
    excepted = {each.strip() for each in tags.get("except", "").split(";")}
    if tags.get("type") not in ("restriction", f"restriction:{vehicle}") or excepted & {vehicle, "motor_vehicle"}:
        return ""
    kind = tags.get(f"restriction:{vehicle}") or tags.get("restriction:motor_vehicle") or tags.get("restriction", "")
    return "" if kind.endswith("_on_red") else kind


def _paths(links: Links, relation: Relation, kind: str) -> Iterator[Arcs]:
    """The sequences of arcs that the relation names. A malformed relation names none."""

    def members(role: str, kind: str) -> list[int]:
        return [each.id for each in relation.members if (each.role, each.kind) == (role, kind)]

    origins, goals, nodes, ways = members("from", "w"), members("to", "w"), members("via", "n"), members("via", "w")
    if (len(origins) > 1 and kind != "no_entry") or (len(goals) > 1 and kind != "no_exit"):
        return
    if len(nodes) + bool(ways) != 1:
        return
    for origin in origins:
        for first in (arc ^ 1 for arc in _entrances(links, origin)):
            middle = _chain(links, links.head(first), ways)
            if middle is None or (nodes and links.head(first) != nodes[0]):
                continue
            path = (first, *middle)
            lasts = (arc for goal in goals for arc in _entrances(links, goal))
            yield from ((*path, last) for last in lasts if links.tail(last) == links.head(path[-1]))


def _entrances(links: Links, way: int) -> Arcs:
    """The arcs that lead into a way from its two ends."""
    indexes = links.of_way.get(way)
    return (2 * indexes[0], 2 * indexes[-1] + 1) if indexes else ()


def _chain(links: Links, node: int, ways: Sequence[int]) -> Arcs | None:
    """The arcs along all the ways from that node, in whatever order they are listed. None if they do not join."""
    arcs: list[int] = []
    left = list(ways)
    while left:
        joining = ((way, arc) for way in left for arc in _entrances(links, way) if links.tail(arc) == node)
        if (found := next(joining, None)) is None:
            return None
        way, entrance = found
        forward = [2 * index for index in links.of_way[way]]
        arcs += [arc ^ 1 for arc in reversed(forward)] if entrance % 2 else forward
        node = links.head(arcs[-1])
        left.remove(way)
    return tuple(arcs)


def _departures(links: Links, paths: Sequence[Arcs]) -> set[Arcs]:
    """Every way of leaving paths that must be kept to."""
    kept = {path[:size] for path in paths for size in range(1, len(path) + 1)}
    unfinished = {path[:size] for path in paths for size in range(1, len(path))}
    return {(*begun, arc) for begun in unfinished for arc in links.leaving[links.head(begun[-1])]} - kept
