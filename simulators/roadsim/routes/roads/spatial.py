"""Finds links by place: near a waypoint, or under an obstacle."""

from collections.abc import Iterable, Sequence
from typing import Any

import shapely
from shapely.errors import GEOSException

from roadsim.routes.roads import earth
from roadsim.routes.roads.links import Links
from roadsim.routes.roads.model import NoRouteError, Position

MAX_MENDED_POSITIONS = 300
"""Crossings grow with the square of this: a scribble of thousands would take gigabytes."""


class LinkIndex:
    def __init__(self, links: Links) -> None:
        self._tree = shapely.STRtree([shapely.LineString(link.line) for link in links.all])

    def near(self, position: Position, radius_m: float) -> list[tuple[float, int]]:
        """The links within the radius, each after its distance, nearest first."""
        if not _is_on_earth(position):
            return []
        lon, lat = position
        scale = earth.metres_per_degree(position)
        east, north = radius_m / scale[0], radius_m / scale[1]
        found = self._tree.query(shapely.box(lon - east, lat - north, lon + east, lat + north))
        lines = shapely.transform(self._tree.geometries[found], lambda points: (points - position) * scale)
        distances = shapely.distance(lines, shapely.Point(0, 0))
        return sorted(each for each in zip(distances.tolist(), found.tolist(), strict=True) if each[0] <= radius_m)

    def touching(self, shapes: Sequence[shapely.Geometry]) -> set[int]:
        return set(self._tree.query(shapes, predicate="intersects")[1].tolist()) if shapes else set()


class Obstacles:
    def __init__(self, polygons: Iterable[Any], index: LinkIndex) -> None:
        # Kept apart, because a MultiPolygon whose members overlap is not valid.
        self._shapes = _mended([_polygon(rings) for rings in polygons if rings and rings[0]])
        self.links = index.touching(self._shapes)

    def touch(self, line: Sequence[Position]) -> bool:
        if not self._shapes:
            return False
        shape = shapely.LineString(line) if len(set(line)) > 1 else shapely.Point(line[0])
        return bool(shapely.intersects(self._shapes, shape).any())


def _mended(polygons: Sequence[shapely.Polygon]) -> list[shapely.Geometry]:
    """GeoJSON's schema lets rings through that are flat or crossed."""
    if sum(shapely.count_coordinates(each) for each in polygons if not each.is_valid) > MAX_MENDED_POSITIONS:
        raise NoRouteError(f"Obstacles that cross themselves have at most {MAX_MENDED_POSITIONS} positions in all.")
    try:
        return [each if each.is_valid else shapely.make_valid(each, method="structure") for each in polygons]
    except GEOSException as error:
        raise NoRouteError(f"An obstacle is not a usable polygon: {error}") from error


def _polygon(rings: Sequence[Sequence[Sequence[float]]]) -> shapely.Polygon:
    shell, *holes = ([(each[0], each[1]) for each in ring] for ring in rings if ring)
    if not all(_is_on_earth(each) for ring in (shell, *holes) for each in ring):
        raise NoRouteError("An obstacle has a position outside the range of longitude and latitude.")
    try:
        return shapely.Polygon(shell, holes)
    except (GEOSException, ValueError) as error:
        raise NoRouteError(f"An obstacle is not a usable polygon: {error}") from error


def _is_on_earth(position: Position) -> bool:
    return -180 <= position[0] <= 180 and -90 <= position[1] <= 90
