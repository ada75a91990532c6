"""A map in OpenStreetMap's terms, whether read from a file or generated."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from roadsim.routes.roads.model import Position

Tags = Mapping[str, str]


@dataclass(frozen=True)
class Way:
    id: int
    nodes: Sequence[int]
    tags: Tags


@dataclass(frozen=True)
class Member:
    kind: str  # "n" for a node, "w" for a way, "r" for a relation.
    id: int
    role: str


@dataclass(frozen=True)
class Relation:
    members: Sequence[Member]
    tags: Tags


@dataclass(frozen=True)
class Map:
    positions: Mapping[int, Position]  # A clipped extract lacks some nodes of its ways.
    ways: Sequence[Way]
    node_tags: Mapping[int, Tags] = field(default_factory=dict)
    relations: Sequence[Relation] = ()
