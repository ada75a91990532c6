"""Mistakes and oddities in the route itself. The simulator and the specimens both make them."""

import inspect
from collections.abc import Callable, Iterator
from dataclasses import dataclass

from roadsim.routes.planner import Job
from roadsim.routes.writer import Document, Writer
from roadsim.runtime.deviations import Deviation, Kind, Original
from roadwire.routes.editions import DRAFT_1, FIRST, Edition

IN_2021, IN_DRAFT_1 = (FIRST.name,), (DRAFT_1.name,)


@dataclass
class Draft:
    """A successful route, before it is sent."""

    document: Document
    edition: Edition

    def __post_init__(self) -> None:
        self.features: list[Document] = self.document["features"]
        self.overview, self.start, self.end = (self._all(role)[0] for role in ("overview", "start", "end"))
        self.segments = self._all("segment")
        self.totals: Document = self.overview["properties"]
        self.parts: list[Document] = [each["properties"] for each in self.segments]
        self.line: list[list[float]] = self.overview["geometry"]["coordinates"]

    def positions(self) -> list[list[float]]:
        return [*self.line, *(each["geometry"]["coordinates"] for each in (self.start, self.end, *self.segments))]

    def _all(self, role: str) -> list[Document]:
        return [each for each in self.features if each["properties"][self.edition.role_key] == role]


Edit = Callable[[Draft], None]
_EDITS: list[tuple[str | None, tuple[str, ...], Edit]] = []


def editing(edit: Edit) -> Callable[..., Document]:
    """A wrapper for `Writer.full`."""

    def full(writer: Writer, original: Original, job: Job) -> Document:
        document: Document = original(job)
        if job.status == "successful":
            edit(Draft(document, writer.edition))
        return document

    return full


def spoiling(prefix: str) -> Iterator[Deviation]:
    """`prefix` starts the ids of the requirements."""
    for rule, editions, edit in _EDITS:
        name, summary = edit.__name__.replace("_", "-"), inspect.getdoc(edit) or ""
        kind: Kind = "fault" if rule else "variation"
        yield Deviation(name, kind, summary, rule and prefix + rule, Writer.full, editing(edit), editions=editions)
    summary, rule = "Gives a segment's links no type.", prefix + "segment-links"
    yield Deviation("next-link-has-no-type", "fault", summary, rule, Writer.linked_segment, _next_link_has_no_type)


def breaks(rule: str | None, editions: tuple[str, ...] = ()) -> Callable[[Edit], Edit]:
    def add(edit: Edit) -> Edit:
        _EDITS.append((rule, editions, edit))
        return edit

    return add


def _rename(members: Document, old: str, new: str) -> None:
    if old in members:
        members[new] = members.pop(old)


def _scale(members: list[Document], key: str, factor: float) -> None:
    for each in members:
        each[key] *= factor


@breaks("geojson")
def features_have_no_type(route: Draft) -> None:
    """Leaves out what GeoJSON wants on every feature."""
    for each in route.features:
        del each["type"]


@breaks("status")
def status_is_completed(route: Draft) -> None:
    """Uses its job queue's word for success."""
    route.document["status"] = "completed"


@breaks("roles")
def role_has_other_key(route: Draft) -> None:
    """Names each role under the other edition's key."""
    for each in route.features:
        _rename(each["properties"], route.edition.role_key, (DRAFT_1 if route.edition is FIRST else FIRST).role_key)


@breaks("features")
def route_has_no_segments(route: Draft) -> None:
    """Gives only the overview and the two ends."""
    route.features[:] = [route.overview, route.start, route.end]


@breaks("start")
def start_is_beside_the_road(route: Draft) -> None:
    """Puts the start at the address, while the line begins on the road."""
    route.start["geometry"]["coordinates"][0] += 0.0001


@breaks("end")
def end_is_rounded(route: Draft) -> None:
    """Gives the end fewer decimals than the line."""
    place = route.end["geometry"]["coordinates"]
    place[:2] = [round(each + 0.00002, 5) for each in place[:2]]


@breaks("overview")
def overview_length_is_text(route: Draft) -> None:
    """Formats the length for people."""
    route.totals["length_m"] = f"{route.totals['length_m']:.0f} m"


@breaks("segments")
def segments_are_lines(route: Draft) -> None:
    """Draws each segment, as chapter 8 has it."""
    for each in route.segments:
        each["geometry"] = {"type": "LineString", "coordinates": [route.line[0], each["geometry"]["coordinates"]]}


@breaks("segments")
def segments_are_off_the_line(route: Draft) -> None:
    """Takes the segments' points from another map."""
    for each in route.segments[:-1]:
        each["geometry"]["coordinates"][0] += 0.0003


@breaks("segment-order")
def segments_are_reversed(route: Draft) -> None:
    """Lists them as its search walks back from the end."""
    route.features[:] = [route.overview, route.start, *route.segments[::-1], route.end]


@breaks("segment-properties")
def instructions_are_sentences(route: Draft) -> None:
    """Words the turn for people."""
    for each in route.parts:
        each["instructions"] = f"Turn {each.get('instructions', 'off')}"


@breaks("speed-limit")
def speed_limit_is_text(route: Draft) -> None:
    """Copies the limit from the map's tag."""
    route.parts[0]["speedLimit"] = "20 mph"


@breaks("speed-limit")
def speed_limit_has_no_unit(route: Draft) -> None:
    """Takes the local unit for granted."""
    route.parts[0]["speedLimit"] = 30
    route.parts[0].pop("speedLimitUnit", None)


@breaks("timestamps")
def times_have_no_offset(route: Draft) -> None:
    """Writes local time."""
    route.totals["processingTime"] = route.totals["processingTime"].removesuffix("Z")


@breaks("timestamps", IN_DRAFT_1)
def times_have_an_offset(route: Draft) -> None:
    """Writes +00:00 where Z is demanded."""
    route.totals["processingTime"] = route.totals["processingTime"].replace("Z", "+00:00")


@breaks("length-sum")
def last_segment_is_not_counted(route: Draft) -> None:
    """Gives the last segment no length."""
    route.parts[-1]["length_m"] = 0


@breaks("duration-sum")
def turns_count_only_in_the_total(route: Draft) -> None:
    """Adds time for each turn to the overview alone."""
    route.totals["duration_s"] += 15 * len(route.segments)


@breaks("length")
def lengths_are_in_feet(route: Draft) -> None:
    """Measures in the unit of its map."""
    _scale([route.totals, *route.parts], "length_m", 1 / 0.3048)


@breaks("segment-lengths")
def lengths_are_one_segment_late(route: Draft) -> None:
    """Gives each point the length of the stretch that follows it."""
    lengths = [each["length_m"] for each in route.parts]
    for each, length in zip(route.parts, [*lengths[1:], lengths[0]], strict=True):
        each["length_m"] = length


@breaks("limits")
def overview_has_no_limits(route: Draft) -> None:
    """Gives a height limit on its segment alone."""
    route.parts[0].setdefault("maxHeight_m", 5.0)
    route.totals.pop("maxHeight_m", None)


@breaks("elevation")
def only_the_line_has_heights(route: Draft) -> None:
    """Drapes the line over its terrain, and not the points."""
    for each in route.line:
        each.append(12.0)


@breaks("bbox")
def bbox_has_latitude_first(route: Draft) -> None:
    """Writes the box as its map library does."""
    longitudes, latitudes = zip(*route.line, strict=True)
    route.document["bbox"] = [min(latitudes), min(longitudes), max(latitudes), max(longitudes)]


@breaks("name")
def route_has_no_name(route: Draft) -> None:
    """Leaves the name out."""
    route.document.pop("name", None)


@breaks("links")
def route_has_no_links(route: Draft) -> None:
    """Leaves the links out."""
    route.document.pop("links", None)


@breaks("processing-time")
def overview_has_no_processing_time(route: Draft) -> None:
    """Does not say when it computed the route."""
    del route.totals["processingTime"]


@breaks("durations")
def route_has_no_durations(route: Draft) -> None:
    """Knows only distances."""
    for each in (route.totals, *route.parts):
        del each["duration_s"]


@breaks("spelling")
def instruction_is_singular(route: Draft) -> None:
    """Follows the API's example."""
    for each in route.parts:
        _rename(each, "instructions", "instruction")


@breaks("feature-ids")
def end_shares_an_id(route: Draft) -> None:
    """Forgets to count on after the last segment."""
    route.end["id"] = route.segments[-1]["id"]


@breaks(None)
def heights_everywhere(route: Draft) -> None:
    """Gives every position a height, and the route a box in three dimensions."""
    for each in route.positions():
        each[2:] = [20.5]
    longitudes, latitudes, _ = zip(*route.line, strict=True)
    route.document["bbox"] = [min(longitudes), min(latitudes), 20.5, max(longitudes), max(latitudes), 20.5]


@breaks(None)
def features_in_another_order(route: Draft) -> None:
    """Puts the end before the segments and the overview last, with text for ids and members of its own."""
    route.features[:] = [route.start, route.end, *route.segments, route.overview]
    for each in route.features:
        each["id"] = f"f{each['id']}"
        each["properties"] |= {"levelOfDetail": "visualization", "maxSpeed": 50}


@breaks(None)
def bare_route(route: Draft) -> None:
    """Leaves out what is optional, and writes a speed limit with a decimal point."""
    for each in route.features:
        del each["id"]
    for each in route.parts:
        for key in ("roadName", "instructions", "speedLimit", "speedLimitUnit"):
            each.pop(key, None)
    route.parts[0] |= {"speedLimit": 30.0, "speedLimitUnit": "kmph"}


@breaks(None, IN_DRAFT_1)
def segment_ends_between_positions(route: Draft) -> None:
    """Splits its first segment where the line has no position, and repeats a position."""
    first, middle = route.segments[0], [(one + other) / 2 for one, other in zip(*route.line[:2], strict=True)]
    if first["geometry"]["coordinates"] == route.line[1]:
        _scale(route.parts[:1], "length_m", 0.5)
        _scale(route.parts[:1], "duration_s", 0.5)
        half = {
            "type": "Feature",
            "geometry": {"type": "Point", "coordinates": middle},
            "properties": dict(route.parts[0]),
        }
        route.features.insert(route.features.index(first), half | ({"id": "half"} if "id" in first else {}))
    route.line.insert(0, list(route.line[0]))


def _next_link_has_no_type(_: Writer, linked_segment: Original, *arguments: object) -> Document:
    segment: Document = linked_segment(*arguments)
    for each in segment["links"]:
        del each["type"]
    return segment
