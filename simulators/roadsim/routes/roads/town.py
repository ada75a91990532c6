"""An invented town. It lies where the standard's example request points, and is nothing like the real place.

Avenues run north and streets run east, in a grid that a ring road surrounds. The river lies between rows 3 and 4.
The Old Road cuts across the grid from the start to the end: short, but slow, low and weak.
"""

import math
from collections.abc import Iterable
from functools import cache
from itertools import pairwise

from roadsim.routes.roads import earth
from roadsim.routes.roads.model import Position
from roadsim.routes.roads.network import Network
from roadsim.routes.roads.source import Map, Member, Relation, Way

Cell = tuple[float, float]  # Column, row.
DATASETS = {"town": "Sampleton (invented)", "town-planned": "Sampleton (invented), with its planned tunnel"}
START: Position = (-77.037722, 38.851444)
END: Position = (-77.009003, 38.889931)
_AVENUES = ("Alder", "Birch", "Cedar", "Damson", "Elm", "Fir", "Hazel")
_STREETS = ("Baker", "Cooper", "Draper", "South Quay", "North Quay", "Glover", "Mason", "Weaver")
_LAST_COLUMN, _LAST_ROW = len(_AVENUES) - 1, len(_STREETS) - 1
_SOUTH_BANK, _NORTH_BANK = 3, 4
_ONE_WAY = {"Draper": "yes", "Glover": "-1"}
_WEST, _EAST, _SOUTH, _NORTH = -0.7, _LAST_COLUMN + 0.9, -0.6, _LAST_ROW + 0.5


def _position(cell: Cell) -> Position:
    """The grid is a little crooked, so that no two routes tie. The start and the end stay where they are."""
    column, row = cell
    crook = 0.0 if cell in ((0, 0), (_LAST_COLUMN, _LAST_ROW)) else 0.03
    east = (column + crook * math.sin(2.3 * column + 3.7 * row)) / _LAST_COLUMN
    north = (row + crook * math.cos(4.1 * column + 1.3 * row)) / _LAST_ROW
    return earth.rounded((START[0] + (END[0] - START[0]) * east, START[1] + (END[1] - START[1]) * north))


ISLAND: Position = _position((5, 3.5))
"""On a lane in the river that no bridge reaches."""


class _Drawing:
    def __init__(self) -> None:
        self._nodes: dict[Cell, int] = {}
        self._ways: dict[frozenset[Cell], Way] = {}
        self._relations: list[Relation] = []

    def road(self, name: str, highway: str, mph: int, cells: Iterable[Cell], **more: str) -> None:
        """One way for each step, so that any junction can have a restriction."""
        tags = {"name": name, "highway": highway, "maxspeed": f"{mph} mph", **more}
        for step in pairwise(cells):
            nodes = [self._nodes.setdefault(cell, len(self._nodes)) for cell in step]
            self._ways[frozenset(step)] = Way(len(self._ways), nodes, tags)

    def restrict(self, kind: str, before: Cell, at: Cell, after: Cell) -> None:
        origin, goal = (self._ways[frozenset((at, other))].id for other in (before, after))
        members = Member("w", origin, "from"), Member("n", self._nodes[at], "via"), Member("w", goal, "to")
        self._relations.append(Relation(members, {"type": "restriction", "restriction": kind}))

    def finished(self) -> Map:
        positions = {node: _position(cell) for cell, node in self._nodes.items()}
        return Map(positions, list(self._ways.values()), relations=self._relations)


def _draw_grid(drawing: _Drawing) -> None:
    for column, name in enumerate(_AVENUES):
        for rows in (range(_NORTH_BANK), range(_NORTH_BANK, _LAST_ROW + 1)):
            drawing.road(f"{name} Avenue", "residential", 25, [(column, row) for row in rows])
    for row, name in enumerate(_STREETS):
        cells = [(column, row) for column in range(_LAST_COLUMN + 1)]
        drawing.road(f"{name} Street", "residential", 25, cells, oneway=_ONE_WAY.get(name, "no"))
    drawing.restrict("no_left_turn", (4, 0), (4, 1), (3, 1))
    drawing.road("Mill Bridge", "tertiary", 25, [(1, _SOUTH_BANK), (1, _NORTH_BANK)])
    drawing.road("Island Lane", "residential", 15, [(4.6, 3.5), (5, 3.5), (5.4, 3.5)])


def _draw_old_road(drawing: _Drawing) -> None:
    drawing.road("Old Road", "tertiary", 20, [(0, 0), (1, 1), (1.45, 1.45)])
    drawing.road("Railway Arch", "tertiary", 20, [(1.45, 1.45), (1.55, 1.55)], maxheight="3.5")
    drawing.road("Old Road", "tertiary", 20, [(1.55, 1.55), (2, 2), (3, _SOUTH_BANK), (3, 3.35)])
    drawing.road("Old Bridge", "tertiary", 20, [(3, 3.35), (3, 3.65)], maxweight="7.5")
    drawing.road("Old Road", "tertiary", 20, [(3, 3.65), (3, _NORTH_BANK), (4, 5)])
    drawing.road("Market Place", "tertiary", 20, [(4, 5), (5, 6)], hgv="no")
    drawing.road("Old Road", "tertiary", 20, [(5, 6), (_LAST_COLUMN, _LAST_ROW)])


def _draw_ring(drawing: _Drawing) -> None:
    rows, columns = (0, 2, 5, _LAST_ROW), (0, 3, _LAST_COLUMN)
    west, east = [(_WEST, row) for row in rows], [(_EAST, row) for row in rows]
    south, north = [(column, _SOUTH) for column in columns], [(column, _NORTH) for column in columns]
    ring: list[Cell] = [*west, *north, *east[::-1], *south[::-1], west[0]]
    drawing.road("Ring Road", "trunk", 60, ring)
    for column, row in ring[:-1]:
        inside = min(max(column, 0), _LAST_COLUMN), min(max(row, 0), _LAST_ROW)
        street = _STREETS[int(row)] if row in rows else _AVENUES[int(column)]
        drawing.road(f"{street} Gate", "secondary", 40, [(column, row), inside])


@cache
def town(dataset: str = "town") -> Network:
    name, drawing = DATASETS[dataset], _Drawing()
    for draw in (_draw_grid, _draw_old_road, _draw_ring):
        draw(drawing)
    if dataset == "town-planned":
        drawing.road("Cross-Town Tunnel", "trunk", 60, [(1, 1), (_LAST_COLUMN, _LAST_ROW)])
    return Network(name, drawing.finished(), (START, END))
