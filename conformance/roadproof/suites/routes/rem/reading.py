"""Makes what sense it can of a route, so that one mistake does not hide the rest."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from roadproof.suites.routes.rem.geometry import Line, Position
from roadwire.jsontext import member
from roadwire.routes.editions import EDITIONS, Edition

Path = tuple[str | int, ...]
ROLES = ("overview", "start", "segment", "end")
EXAMPLE_OVERVIEW = "route overview"
UNFINISHED = ("accepted", "running")


def number(value: Any) -> float | None:
    try:
        return float(value) if type(value) in (int, float) and math.isfinite(value) else None
    except OverflowError:
        return None


def position(value: Any) -> Position | None:
    """None unless it is on the earth."""
    numbers = [number(each) for each in value] if isinstance(value, list) else []
    found = tuple(each for each in numbers if each is not None)
    return found if len(numbers) == len(found) >= 2 and abs(found[0]) <= 180 and abs(found[1]) <= 90 else None


@dataclass(frozen=True)
class Feature:
    path: Path
    source: dict[str, Any]
    role_key: str | None
    """Under which it names its role."""

    @property
    def properties(self) -> dict[str, Any]:
        found = self.source.get("properties")
        return found if isinstance(found, dict) else {}

    @property
    def role_word(self) -> Any:
        return self.properties.get(self.role_key or "")

    @cached_property
    def role(self) -> str | None:
        word = self.role_word.lower() if isinstance(self.role_word, str) else None
        return "overview" if word == EXAMPLE_OVERVIEW else word if word in ROLES else None

    @property
    def geometry_type(self) -> Any:
        return member(self.source, "geometry", "type")

    @property
    def coordinates(self) -> Any:
        return member(self.source, "geometry", "coordinates")

    @cached_property
    def point(self) -> Position | None:
        return position(self.coordinates) if self.geometry_type == "Point" else None

    @cached_property
    def line(self) -> Line | None:
        if self.geometry_type != "LineString" or not isinstance(self.coordinates, list):
            return None
        positions = [found for each in self.coordinates if (found := position(each))]
        return Line(positions) if len(self.coordinates) == len(positions) >= 2 else None

    @property
    def positions(self) -> list[Position]:
        return list(self.line.positions) if self.line else [self.point] if self.point else []

    def amount(self, name: str) -> float | None:
        return number(self.properties.get(name))

    def at(self, name: str) -> Path:
        return *self.path, "properties", name


class Reading:
    def __init__(self, document: Any, edition: Edition) -> None:
        self.document, self.edition = document, edition
        self.is_single = member(document, "type") == "Feature"
        listed = member(document, "features")
        entries: list[tuple[Path, Any]] = [((), document)] if self.is_single else []
        entries += [(("features", n), each) for n, each in enumerate(listed if isinstance(listed, list) else ())]
        self.features = [Feature(path, each, self._role_key(each)) for path, each in entries if isinstance(each, dict)]
        self.overview, self.start, self.end = (next(iter(self.all(r)), None) for r in ("overview", "start", "end"))
        self.segments = self.all("segment")
        self.line = self.overview.line if self.overview else None
        self.status = member(document, "status")

    def all(self, role: str) -> list[Feature]:
        return [each for each in self.features if each.role == role]

    @property
    def has_no_route(self) -> bool:
        """Whether it says so itself. In draft.1 it cannot."""
        return self.edition.is_asynchronous and self.status in (*UNFINISHED, "failed")

    @property
    def length(self) -> float:
        """As measured, since what is stated may be wrong."""
        return self.line.length if self.line else 0.0

    def _role_key(self, feature: dict[str, Any]) -> str | None:
        keys = [self.edition.role_key, *(each.role_key for each in EDITIONS.values())]
        present = [key for key in keys if member(feature, "properties", key) is not None]
        return next((key for key in present if Feature((), feature, key).role), next(iter(present), None))
