"""Distances on WGS 84, to well within the tolerances that the rules allow."""

import bisect
import math
from collections.abc import Sequence
from itertools import accumulate, pairwise

Position = tuple[float, ...]
"""Longitude, latitude, and perhaps a height."""
Point = tuple[float, float]

_RADIUS_M, _ECCENTRICITY_SQUARED = 6_378_137.0, 0.00669437999014


def metres_in_a_degree(latitude: float) -> Point:
    """East and north."""
    bulge = 1 - _ECCENTRICITY_SQUARED * math.sin(math.radians(latitude)) ** 2
    across = math.radians(_RADIUS_M) / math.sqrt(bulge)
    return across * math.cos(math.radians(latitude)), across * (1 - _ECCENTRICITY_SQUARED) / bulge


def offset(origin: Sequence[float], position: Sequence[float], scale: Point | None = None) -> Point:
    """Metres east and north, the short way round."""
    east, north = scale or metres_in_a_degree((origin[1] + position[1]) / 2)
    return ((position[0] - origin[0] + 180) % 360 - 180) * east, (position[1] - origin[1]) * north


def distance(one: Sequence[float], other: Sequence[float]) -> float:
    return math.hypot(*offset(one, other))


def is_swapped(place: Sequence[float], due: Sequence[float], within: float) -> bool:
    """Whether it is near only with its longitude and its latitude exchanged."""
    return distance(place, due) > within >= distance(place[1::-1], due)


def square(centre: Sequence[float], half_metres: float) -> list[list[float]]:
    """A closed ring, anticlockwise as RFC 7946 wants it."""
    east, north = (half_metres / each for each in metres_in_a_degree(centre[1]))
    corners = ((-1, -1), (1, -1), (1, 1), (-1, 1), (-1, -1))
    return [[round(centre[0] + x * east, 7), round(centre[1] + y * north, 7)] for x, y in corners]


def metres(length: float) -> str:
    if length < 1:
        return f"{length * 100:.1f} cm"
    return f"{length:,.1f} m" if length < 100 else f"{length:,.0f} m"


class Line:
    def __init__(self, positions: Sequence[Position]) -> None:
        self.positions = positions
        self.marks = [0.0, *accumulate(distance(*leg) for leg in pairwise(positions))]
        """How far along each position is."""
        self.length = self.marks[-1]

    def at(self, along: float) -> Position:
        leg = self._leg_at(along)
        span = self.marks[leg + 1] - self.marks[leg]
        share = min(1.0, (along - self.marks[leg]) / span) if span else 0.0
        east, north = offset(start := self.positions[leg], self.positions[leg + 1], (1, 1))
        return (start[0] + east * share + 180) % 360 - 180, start[1] + north * share

    def first_pass(self, place: Sequence[float], within: float, after: float = 0.0) -> float | None:
        """How far along the line first comes that near to the place, from `after` on."""
        scale = metres_in_a_degree(place[1])
        for leg in range(self._leg_at(after), len(self.positions) - 1):
            start, span = self.marks[leg], self.marks[leg + 1] - self.marks[leg]
            nearest, gap, length = self._approach(leg, place, scale)
            if gap <= within:
                slack = math.sqrt(within**2 - gap**2)
                earliest = max(0.0, (after - start) / span * length if span else 0.0, nearest - slack)
                if earliest <= min(length, nearest + slack) + 1e-6:
                    return start + (earliest / length * span if length else 0.0)
        return None

    def distance_to(self, place: Sequence[float]) -> float:
        scale = metres_in_a_degree(place[1])
        approaches = (self._approach(leg, place, scale) for leg in range(len(self.positions) - 1))
        return min(math.hypot(gap, max(0.0, -nearest, nearest - length)) for nearest, gap, length in approaches)

    def enters(self, centre: Sequence[float], half_metres: float) -> bool:
        """Whether it runs into the square around that place."""
        from shapely import LineString, box

        scale = metres_in_a_degree(centre[1])
        flat = LineString([offset(centre, each, scale) for each in self.positions])
        return bool(flat.intersects(box(-half_metres, -half_metres, half_metres, half_metres)))

    def follows(self, other: "Line", within: float) -> bool:
        """Whether the two are the same way."""
        return (
            all(
                two.first_pass(one.at(one.length * step / 50), within) is not None
                for one, two in ((self, other), (other, self))
                for step in range(51)
            )
            and abs(self.length - other.length) <= 2 * within
        )

    def _leg_at(self, along: float) -> int:
        return min(max(bisect.bisect_left(self.marks, along) - 1, 0), len(self.positions) - 2)

    def _approach(self, leg: int, place: Sequence[float], scale: Point) -> tuple[float, float, float]:
        """Of the endless line through the leg: where it is nearest, and how near. Then the leg's length."""
        x, y = offset(self.positions[leg], place, scale)
        east, north = offset(self.positions[leg], self.positions[leg + 1], scale)
        if not (length := math.hypot(east, north)):
            return 0.0, math.hypot(x, y), 0.0
        return (x * east + y * north) / length, abs(x * north - y * east) / length, length
