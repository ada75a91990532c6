"""What an ITF file says: its MAP, and how its controller's V-Log relates to it."""

from dataclasses import dataclass
from pathlib import Path

from roadwire.errors import InputError
from roadwire.files import read_bytes
from roadwire.itf.document import Element, ItfError, Remark, parse_itf
from roadwire.itf.layout import ascii_text, number, to_map, word
from roadwire.its import codec
from roadwire.its.codec import Document, ItsError


@dataclass(frozen=True)
class SignalGroup:
    number: int
    name: str | None
    alias: str | None
    vlog_index: int | None


@dataclass(frozen=True)
class Conflict:
    leaving: int
    entering: int
    kind: str | None
    clearance: int | None
    """In tenths of a second."""

    @property
    def counts_from_green(self) -> bool:
        """Otherwise the clearance counts from the start of red."""
        return self.kind == "protectedByIntergreen"


@dataclass(frozen=True)
class Indicator:
    category: str
    vlog_index: int
    value: int


@dataclass(frozen=True)
class Period:
    day: int
    """1 is Monday."""
    begin: int
    end: int
    """Seconds since midnight. An end that is not after the beginning is on the next day."""


@dataclass(frozen=True)
class Variant:
    id: int
    lanes: tuple[int, ...]
    indicator: Indicator | None
    periods: tuple[Period, ...]


@dataclass(frozen=True)
class Intersection:
    name: str | None
    region: int
    id: int
    revision: int
    groups: tuple[SignalGroup, ...]
    conflicts: tuple[Conflict, ...]
    variants: tuple[Variant, ...]
    detectors: tuple[int, ...]
    """Their V-Log indexes."""
    detector_lanes: tuple[tuple[int, ...], ...] = ()
    """The lanes that each detector lies on or serves."""


@dataclass(frozen=True)
class Topology:
    map: Document
    mapem: bytes
    intersections: tuple[Intersection, ...]
    """Those that have signal groups."""
    unknown: tuple[Remark, ...]
    version: str | None
    controller: str | None = None
    """Its id in V-Log."""

    def geometry_of(self, intersection: Intersection) -> Document:
        wanted = {"region": intersection.region, "id": intersection.id}
        geometries: list[Document] = self.map["map"]["intersections"]
        return next(each for each in geometries if each["id"] == wanted)

    @property
    def station(self) -> int:
        return int(self.map["header"]["stationID"])


def read_topology(path: Path) -> Topology:
    try:
        return load_topology(read_bytes(path))
    except ItfError as error:
        raise InputError("\n".join(f"{path}: {mistake}" for mistake in error.mistakes)) from None


def load_topology(raw: bytes) -> Topology:
    return topology_from(*parse_itf(raw))


def topology_from(root: Element, unknown: tuple[Remark, ...]) -> Topology:
    document = to_map(root)
    try:
        mapem = codec.encode(document)
    except ItsError as error:
        raise ItfError(Remark(root.find("mapData").sourceline, f"mapData is no valid MAP: {error}")) from None
    found = root.iterfind("controlData/controller/controlUnits/controlUnit/controlledIntersections/*")
    intersections = tuple(_intersection(each, document) for each in found if each.find("signalGroups/sg") is not None)
    if not 1 <= len(intersections) <= 32:
        raise ItfError(
            Remark(
                root.find("controlData").sourceline, "controlData must have signal groups, for 1 to 32 intersections"
            )
        )
    return Topology(
        document, mapem, intersections, unknown, word(root, "version/{*}versionID"), word(root, ".//controlUnit/vlogID")
    )


def _intersection(element: Element, document: Document) -> Intersection:
    region, identity = number(element, "intersectionID/region"), number(element, "intersectionID/id")
    geometry = next(
        (g for g in document["map"]["intersections"] if g["id"] == {"region": region, "id": identity}), None
    )
    if geometry is None:
        raise ItfError(Remark(element.sourceline, f"mapData has no intersection {region}/{identity}"))
    groups = tuple(
        SignalGroup(number(each, "signalGroup"), word(each, "name"), ascii_text(each, "alias"), number(each, "vlogIdx"))
        for each in element.iterfind("signalGroups/sg")
    )
    conflicts = tuple(
        Conflict(
            number(c, "fromSignalGroup"),
            number(c, "toSignalGroup"),
            word(c, "clearanceTimeType"),
            number(c, "clearanceTime"),
        )
        for c in element.iterfind("signalGroupRelations/*")
    )
    variants = tuple(map(_variant, element.iterfind("variants/variant")))
    sensors = element.findall("sensors/sensor[vlogIdx]")
    detectors = tuple(number(each, "vlogIdx") for each in sensors)
    named = ([(lane.text or "").strip() for lane in each.iterfind(".//{*}laneID")] for each in sensors)
    lanes = tuple(tuple(int(text) for text in texts if text.isdecimal() and len(text) <= 3) for texts in named)
    return Intersection(
        geometry.get("name"), region, identity, geometry["revision"], groups, conflicts, variants, detectors, lanes
    )


def _variant(element: Element) -> Variant:
    indicator = None
    if (found := element.find("vlogIndicator")) is not None:
        indicator = Indicator(word(found, "vlogCat") or "", number(found, "vlogIdx"), number(found, "matchValue"))
    periods = tuple(
        Period(number(each, "days"), _seconds(each, "beginTime"), _seconds(each, "endTime"))
        for each in element.iterfind("activePeriods/activePeriod")
    )
    lanes = tuple(int(each.text) for each in element.iterfind("enabledLanes/laneID"))
    return Variant(number(element, "variantID"), lanes, indicator, periods)


def _seconds(element: Element, name: str) -> int:
    hours, minutes, seconds = map(int, (word(element, name) or "")[:8].split(":"))
    return 3600 * hours + 60 * minutes + seconds
