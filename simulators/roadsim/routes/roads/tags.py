"""What the tags of a way or a node mean for a car and for a truck."""

from collections.abc import Iterable
from dataclasses import dataclass

from roadsim.routes.roads import signs
from roadsim.routes.roads.model import Query
from roadsim.routes.roads.source import Tags

VEHICLES = {"car": "motorcar", "truck": "hgv"}
"""OpenStreetMap's name for each mode."""
NODE_KEYS = ("barrier", "maxheight", "maxheight:physical", "maxweight")
USUAL_KMPH = {
    "motorway": 110,
    "motorway_link": 60,
    "trunk": 90,
    "trunk_link": 50,
    "primary": 65,
    "primary_link": 45,
    "secondary": 55,
    "secondary_link": 40,
    "tertiary": 45,
    "tertiary_link": 35,
    "unclassified": 35,
    "residential": 30,
    "road": 30,
    "service": 15,
    "living_street": 10,
    "track": 10,
}
"""The kinds of highway that are roads, and the speed on each where no limit is known."""
_MAJOR = ("motorway", "trunk", "primary", "secondary")
_CRAWLING = {"service", "living_street", "track"}
_MAJOR_SHARE, _MINOR_SHARE = 0.9, 0.8  # Of the limit: junctions and traffic cost the rest.
_TRUCK_SHARE, _TRUCK_KMPH = 0.9, 80
_WALKING_KMPH = 6
_ALLOWED = {"yes", "permissive", "designated", "destination", "customers", "discouraged", "official", "unknown"}
_BLOCKING = {
    "block",
    "bollard",
    "bus_trap",
    "chain",
    "cycle_barrier",
    "debris",
    "fence",
    "jersey_barrier",
    "kissing_gate",
    "log",
    "motorcycle_barrier",
    "planter",
    "stile",
    "sump_buster",
    "turnstile",
    "wall",
}
_DIRECTIONS = {
    **dict.fromkeys(("yes", "true", "1"), ("forward",)),
    **dict.fromkeys(("-1", "reverse"), ("backward",)),
    **dict.fromkeys(("no", "false", "0", "alternating"), ("forward", "backward")),
    "reversible": (),  # Its direction depends on the time of day.
}
_ZONE_KEYS = ("maxspeed:type", "source:maxspeed", "zone:maxspeed", "zone:traffic")


@dataclass(frozen=True)
class Clearance:
    height_m: float | None = None
    weight_t: float | None = None

    def admits(self, query: Query) -> bool:
        return not (_exceeds(query.height_m, self.height_m) or _exceeds(query.weight_t, self.weight_t))

    def __and__(self, other: "Clearance") -> "Clearance":
        return Clearance(_least([self.height_m, other.height_m]), _least([self.weight_t, other.weight_t]))


UNLIMITED = Clearance()


@dataclass(frozen=True)
class Road:
    """A way as one mode finds it in one direction."""

    name: str | None
    speed_limit: signs.Speed | None
    clearance: Clearance
    metres_per_second: float
    is_major: bool

    def seconds_per_metre(self, congestion: float) -> float:
        return (congestion if self.is_major else 1.0) / self.metres_per_second


def _exceeds(value: float | None, limit: float | None) -> bool:
    return value is not None and limit is not None and value > limit


def _least(values: Iterable[float | None]) -> float | None:
    return min((each for each in values if each is not None), default=None)


def _value(tags: Tags, key: str, mode: str, direction: str = "") -> str:
    """The most specific form of the key wins."""
    vehicle = f"{key}:{VEHICLES[mode]}"
    forms = (f"{vehicle}:{direction}", vehicle, f"{key}:{direction}", key)
    return next((tags[each] for each in forms if each in tags), "")


def _access(tags: Tags, mode: str, direction: str = "") -> bool | None:
    """None if no tag says. A sign that bars cars bars trucks too."""
    for key in (VEHICLES[mode], "motorcar", "motor_vehicle", "vehicle", "access"):
        if value := tags.get(f"{key}:{direction}") or tags.get(key):
            return any(each.strip() in _ALLOWED for each in value.split(";"))
    return None


def _directions(tags: Tags, mode: str) -> tuple[str, ...]:
    is_implied = tags["highway"] == "motorway" or tags.get("junction") in ("roundabout", "circular")
    return _DIRECTIONS.get(_value(tags, "oneway", mode), _DIRECTIONS["yes" if is_implied else "no"])


def clearance(tags: Tags, mode: str, direction: str = "") -> Clearance:
    heights = (_value(tags, "maxheight", mode, direction), tags.get("maxheight:physical", ""))
    return Clearance(_least(map(signs.height_m, heights)), signs.weight_t(_value(tags, "maxweight", mode, direction)))


def is_blocked(node: Tags, mode: str) -> bool:
    """A gate is open unless its tags say otherwise, and a bollard is shut."""
    if "barrier" not in node:
        return False
    allowed = _access(node, mode)
    return node["barrier"] in _BLOCKING or node.get("locked") == "yes" if allowed is None else not allowed


def is_road(tags: Tags) -> bool:
    return tags.get("highway") in USUAL_KMPH and tags.get("area") != "yes"


def road(tags: Tags, mode: str, direction: str) -> Road | None:
    """None if the mode may not go that way."""
    if direction not in _directions(tags, mode) or _access(tags, mode, direction) is False:
        return None
    kind, signed = tags["highway"], _value(tags, "maxspeed", mode, direction)
    is_major = kind.startswith(_MAJOR)
    zones = (signs.zone_speed(tags[key]) for key in _ZONE_KEYS if key in tags)
    limit = signs.speed(signed) if signed else next(filter(None, zones), None)
    kmph: float = _WALKING_KMPH if signed == "walk" else USUAL_KMPH[kind]
    if limit:
        within = limit.kmph * (_MAJOR_SHARE if is_major else _MINOR_SHARE)
        kmph = min(kmph, within) if kind in _CRAWLING else within
    if mode == "truck":
        kmph = min(kmph * _TRUCK_SHARE, _TRUCK_KMPH)
    return Road(tags.get("name") or tags.get("ref"), limit, clearance(tags, mode, direction), kmph / 3.6, is_major)
