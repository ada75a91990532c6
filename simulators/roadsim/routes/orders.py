"""Turns a route definition that fits the OpenAPI into an order for the planner."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from typing import Any

from roadsim.routes.roads.model import Position, Query
from roadwire.routes.links import resolve
from roadwire.times import parse_time

MAX_WAYPOINTS = 50
MAX_OBSTACLE_POSITIONS = 20_000
RUSH_HOURS = (7, 8, 16, 17)
RUSH_CONGESTION = 1.4
_YEARS = range(1900, 9000)


class InvalidError(Exception):
    """The definition breaks the standard."""


class UnprocessableError(Exception):
    """The definition is valid, but this server cannot serve it."""


@dataclass(frozen=True)
class Order:
    query: Query
    dataset: str
    name: str | None = None
    when: datetime | None = None
    is_arrival: bool = False
    subscriber: str | None = None


class OrderReader:
    def read(self, inputs: Mapping[str, Any], choices: Mapping[str, Sequence[str]]) -> Order:
        """`choices` has the values of each input that takes a choice. The first is its default."""
        chosen = {name: inputs.get(name, values[0]) for name, values in choices.items()}
        waypoints = tuple(self.position(each) for each in inputs["waypoints"]["coordinates"])
        if len(waypoints) > MAX_WAYPOINTS:
            raise InvalidError(f"A route has at most {MAX_WAYPOINTS} waypoints.")
        when = self.moment(inputs["when"]["timestamp"]) if "when" in inputs else None
        query = Query(
            waypoints=waypoints,
            preference=chosen["preference"],
            mode=chosen["mode"],
            height_m=_amount(inputs.get("height"), "height"),
            weight_t=_amount(inputs.get("weight"), "weight"),
            obstacles=self.obstacles(inputs["obstacles"]["coordinates"]) if "obstacles" in inputs else (),
            algorithm=chosen["algorithm"],
            engine=chosen["engine"],
            congestion=RUSH_CONGESTION if when and _is_rush_hour(when, waypoints[0]) else 1.0,
        )
        is_arrival = "when" in inputs and inputs["when"].get("type") == "arrival"
        return Order(query, chosen["dataset"], inputs.get("name"), when, is_arrival, _webhook(inputs.get("subscriber")))

    def position(self, numbers: Sequence[float]) -> Position:
        if not (abs(numbers[0]) <= 180 and abs(numbers[1]) <= 90):
            raise InvalidError("A position is a longitude from -180 to 180, then a latitude from -90 to 90.")
        return float(numbers[0]), float(numbers[1])

    def obstacles(self, polygons: Sequence[Any]) -> tuple[Any, ...]:
        rings = [ring for polygon in polygons for ring in polygon]
        if any(ring[0] != ring[-1] for ring in rings):
            raise InvalidError("Each ring of an obstacle must end where it starts.")
        if sum(map(len, rings)) > MAX_OBSTACLE_POSITIONS:
            raise UnprocessableError(f"Obstacles have at most {MAX_OBSTACLE_POSITIONS} positions in all.")
        return tuple([[self.position(each) for each in ring] for ring in polygon] for polygon in polygons if polygon)

    def moment(self, text: str) -> datetime:
        if (moment := parse_time(text)) is None or moment.year not in _YEARS:
            raise UnprocessableError(f"A time must lie in the years {_YEARS[0]} to {_YEARS[-1]}.")
        return moment


def _amount(number: float | None, name: str) -> float | None:
    try:
        if number is None or math.isfinite(number):
            return number
    except OverflowError:
        pass
    raise InvalidError(f"The {name} is too large a number.")


def _webhook(text: str | None) -> str | None:
    if text is not None and resolve("", text) is None:
        raise InvalidError("The subscriber must be an HTTP or HTTPS URL, with no login in it.")
    return text


def _is_rush_hour(moment: datetime, place: Position) -> bool:
    """By the sun, since a road network names no time zone."""
    local = moment.astimezone(UTC) + timedelta(hours=place[0] / 15)
    return local.weekday() < 5 and local.hour in RUSH_HOURS
