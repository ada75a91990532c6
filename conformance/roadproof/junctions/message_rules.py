"""What must hold of MAPEMs and SPATEMs, alone and together."""

from collections import Counter
from collections.abc import Iterator
from functools import lru_cache

from roadproof.engine.figures import MAX_FIGURES, Figure
from roadproof.engine.results import Place
from roadproof.engine.tally import Tally
from roadproof.junctions.drawings import SignalChart, draw_junction, name_of
from roadproof.junctions.marks import HOUR, ahead, minute_of
from roadwire.its import codec
from roadwire.its.codec import Document

OF_MAPS = ("lane-ids", "connections", "node-form")
OF_SPATS = ("time-stamp", "end-times", "groups-once")
OF_BOTH = ("revision", "enabled-lanes")
NAMES = ("decodes", "exact", *OF_MAPS, *OF_SPATS, *OF_BOTH)
MAX_JUNCTIONS = 5000
_NODE_REACH = {f"node-XY{number}": 2**bits - 1 for number, bits in enumerate((9, 10, 11, 12, 13, 15), start=1)}
_RESERVED_MILLISECONDS = range(61_000, 65_535)


class Maps:
    """What SPATs are held to: for each junction and revision, its lanes and whether each is revocable."""

    def __init__(self) -> None:
        self.lanes: dict[str, dict[int, dict[int, bool]]] = {}
        self.partial: set[str] = set()

    def add(self, layout: Document) -> None:
        for junction in layout.get("intersections", ()) if len(self.lanes) < MAX_JUNCTIONS else ():
            lanes = self.lanes.setdefault(name_of(junction), {}).setdefault(junction["revision"], {})
            for lane in junction["laneSet"]:
                lanes[lane["laneID"]] = (next(iter(lane["laneAttributes"]["laneType"].values())) or "1")[0] == "1"
            if "layerID" in layout:
                self.partial.add(name_of(junction))

    def learn(self, raw: bytes) -> None:
        """A SPAT may come before its MAP, so the MAPs are read first."""
        if raw[1:2] == bytes([codec.MAPEM]):
            try:
                self.add(_decoded(raw).document["map"])
            except codec.ItsError:
                return


# A MAP is large, and is sent again and again.
_decoded_map = lru_cache(maxsize=16)(codec.decode)


def _decoded(raw: bytes) -> codec.Decoded:
    return _decoded_map(raw) if raw[1:2] == bytes([codec.MAPEM]) else codec.decode(raw)


class MessageRules:
    def __init__(self, tally: Tally, maps: Maps) -> None:
        self._tally, self._maps = tally, maps
        self._layouts: dict[str, dict[int | None, Document]] = {}
        self._charts: dict[str, SignalChart] = {}

    def take(self, raw: bytes, place: Place) -> None:
        tally = self._tally
        try:
            decoded = _decoded(raw)
        except codec.ItsError as error:
            tally.fail("decodes", "a MAPEM or a SPATEM in UPER", str(error), place)
            return
        tally.hold("decodes")
        # What a later edition adds is legal, and cannot be told from padding that is not zero.
        has_more = bool(decoded.oddity and decoded.oddity.endswith("follow the message"))
        tally.expect("exact", not has_more, "nothing after the message", decoded.oddity or "", place)
        if layout := decoded.document.get("map"):
            for junction in layout.get("intersections", ()):
                self._layout(junction, layout.get("layerID"), place)
        for junction in decoded.document.get("spat", {}).get("intersections", ()):
            self._signals(junction, decoded.document["spat"], place)

    def finish(self) -> None:
        tally = self._tally
        tally.excuse(OF_MAPS, "not-applicable", "There is no MAP with such a part.")
        tally.excuse(OF_SPATS, "not-applicable", "There is no SPAT with such a part.")
        tally.excuse(OF_BOTH, "not-applicable", "No SPAT with such a part comes with its MAP.")
        tally.excuse(["exact"], "not-applicable", "No message can be read.")
        figures: list[Figure | None] = [draw_junction(list(parts.values())) for parts in self._layouts.values()]
        figures += [chart.draw(name) for name, chart in self._charts.items()]
        tally.figures += filter(None, figures)

    def _layout(self, junction: Document, layer: int | None, place: Place) -> None:
        tally, name = self._tally, name_of(junction)
        if name in self._layouts or len(self._layouts) < MAX_FIGURES // 2:
            self._layouts.setdefault(name, {})[layer] = junction
        ids = Counter(lane["laneID"] for lane in junction["laneSet"])
        twice = [each for each, count in ids.items() if count > 1 and each != 0]
        tally.expect("lane-ids", not twice, f"each lane of {name} once", f"lane {min(twice, default=0)} twice", place)
        for lane in junction["laneSet"]:
            where = _within(place, f"{name}, lane {lane['laneID']}")
            for link in lane.get("connectsTo", ()) if layer is None else ():
                end = link["connectingLane"]["lane"]
                holds = end in ids or end == 0 or "remoteIntersection" in link
                tally.expect("connections", holds, "a connection to a lane of the MAP", f"one to lane {end}", where)
            for form, smallest in _node_forms(lane):
                tally.expect("node-form", form == smallest, smallest, form, where)

    def _signals(self, junction: Document, spat: Document, place: Place) -> None:
        tally, name = self._tally, name_of(junction)
        if name in self._charts or len(self._charts) < MAX_FIGURES // 2:
            self._charts.setdefault(name, SignalChart()).take_spat(junction, spat)
        where = _within(place, name)
        if (stamp := junction.get("timeStamp")) is not None:
            expected = "milliseconds within the minute, or 65535"
            tally.expect("time-stamp", stamp not in _RESERVED_MILLISECONDS, expected, str(stamp), where)
        groups = Counter(each["signalGroup"] for each in junction["states"] if each["signalGroup"])
        group, count = (groups.most_common(1) or [(0, 1)])[0]
        tally.expect("groups-once", count == 1, "each signal group once", f"group {group} {count} times", where)
        minute = minute_of(junction, spat)
        for state in junction["states"]:
            for timing in filter(None, (event.get("timing") for event in state["state-time-speed"])):
                self._end_times(timing, minute, place, f"{name}, signal group {state['signalGroup']}")
        self._against_map(junction, name, where)

    def _end_times(self, timing: Document, minute: int | None, place: Place, part: str) -> None:
        known = {
            name: timing[name] for name in ("minEndTime", "likelyTime", "maxEndTime") if timing.get(name, 1e9) <= HOUR
        }
        if len(known) < 2:
            return
        # A mark before the SPAT's minute may lie in the next hour or just in the past, and either reading will do.
        starts = [next(iter(known.values()))] if minute is None else [600 * minute, 600 * minute - HOUR // 2]
        readings = ([ahead(mark, start) for mark in known.values()] for start in starts)
        if any(reading == sorted(reading) for reading in readings):
            self._tally.hold("end-times")
        else:
            observed = ", ".join(f"{name} {mark}" for name, mark in known.items())
            observed += "" if minute is None else f", in the minute from {600 * minute % HOUR}"
            self._tally.fail("end-times", " <= ".join(known), observed, _within(place, part))

    def _against_map(self, junction: Document, name: str, place: Place) -> None:
        if not (revisions := self._maps.lanes.get(name)):
            return
        lanes, expected = revisions.get(junction["revision"]), " or ".join(map(str, revisions))
        self._tally.expect(
            "revision", lanes is not None, f"its MAP's revision, {expected}", str(junction["revision"]), place
        )
        for lane in junction.get("enabledLanes", ()) if lanes else ():
            if lanes and (lane in lanes or name not in self._maps.partial):
                observed = f"lane {lane}, which {'is not revocable' if lane in lanes else 'the MAP lacks'}"
                self._tally.expect("enabled-lanes", lanes.get(lane), "a revocable lane of the MAP", observed, place)


def _within(place: Place, part: str) -> Place:
    return Place(place.file, place.line, path=f"intersection {part}")


def _node_forms(lane: Document) -> Iterator[tuple[str, str]]:
    """The form of each offset, and the smallest that holds it."""
    for node in lane["nodeList"].get("nodes", ()):
        [(form, offset)] = node["delta"].items()
        if form in _NODE_REACH:
            size = max(abs(offset["x"]), abs(offset["y"]))
            fitting = (name for name, reach in _NODE_REACH.items() if size <= reach or name == form)
            yield form, next(fitting)
