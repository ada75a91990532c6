"""What must hold of an ITF file."""

from collections.abc import Iterable

from roadproof.engine.figures import MAX_FIGURES
from roadproof.engine.results import Place
from roadproof.engine.tally import Tally
from roadproof.junctions.drawings import draw_junction
from roadwire.itf.document import Element, ItfError, Remark, parse_itf
from roadwire.itf.layout import number, word
from roadwire.itf.topology import Topology, topology_from

_BY_CONTENT = (
    "known-elements",
    "signal-groups",
    "map-compliant",
    "unique",
    "references",
    "conflicts-both-ways",
    "station",
)
_CONTROLLED = "controlData/controller/controlUnits/controlUnit/controlledIntersections/*"


class ItfRules:
    def __init__(self, tally: Tally, source: str) -> None:
        self._tally, self._source = tally, source

    def judge(self, raw: bytes) -> None:
        tally = self._tally
        try:
            root, unknown = parse_itf(raw)
        except ItfError as error:
            self._report("schema", "valid ITF 2.1", error.mistakes)
            tally.excuse(_BY_CONTENT, "blocked", f"{self._source} does not fit our schema, so its content is not read.")
            return
        tally.hold("schema")
        self._report("known-elements", "the elements of real ITF 2.1 files", unknown)
        has_groups = root.find(f"{_CONTROLLED}/signalGroups/sg") is not None
        self._expect("signal-groups", has_groups, "a signal group in controlData", "none", root.find("controlData"))
        self._links(root)
        try:
            topology = topology_from(root, unknown) if has_groups else None
        except ItfError as error:
            self._report("map-compliant", "mapData that makes a valid MAP", error.mistakes)
        else:
            self._whole(root, topology)
        tally.excuse(_BY_CONTENT, "not-applicable", "The file has nothing of the kind.")

    def _whole(self, root: Element, topology: Topology | None) -> None:
        if topology is None:
            self._tally.excuse(["map-compliant"], "blocked", "A topology with no signal group is not converted.")
            return
        self._tally.hold("map-compliant")
        self._tally.figures += [draw_junction([each]) for each in topology.map["map"]["intersections"][:MAX_FIGURES]]
        if (element := root.find("controlData/controller/tlcIdentifier")) is not None:
            wanted, given = f"{topology.station:08X}", (element.text or "").strip()
            self._expect("station", given.upper() == wanted, f"the station id, {wanted}", given or "nothing", element)

    def _report(self, name: str, expected: str, remarks: tuple[Remark, ...]) -> None:
        for remark in remarks:
            place = Place(self._source, remark.line)
            if remark.is_assumed:
                message = "A variant does not fit the ITF 1.2 schema. No real 2.1 file shows one."
                self._tally.warn(name, expected, remark.text, place, message)
            else:
                self._tally.fail(name, expected, remark.text, place)
        if not remarks:
            self._tally.hold(name)

    def _expect(self, name: str, holds: object, expected: str, observed: str, element: Element) -> None:
        self._tally.expect(name, holds, expected, observed, Place(self._source, element.sourceline))

    def _unique(self, elements: Iterable[Element]) -> set[int]:
        lines: dict[int, int] = {}
        for element in elements:
            value = int(element.text)
            observed = f"{value}, as on line {lines.get(value)}"
            self._expect("unique", value not in lines, f"a {element.tag} of its own", observed, element)
            lines.setdefault(value, element.sourceline)
        return set(lines)

    def _refer(self, elements: Iterable[Element], known: set[int], what: str) -> None:
        for element in elements:
            value = int(element.text)
            self._expect("references", value in known, f"{what} in {element.tag}", f"{value}, which is none", element)

    def _links(self, root: Element) -> None:
        for unit in root.iterfind("controlData/controller/controlUnits/controlUnit"):
            # Two junctions of one controller may share a signal group, or a loop.
            for groups in unit.iterfind("controlledIntersections/*/signalGroups"):
                self._unique(groups.iterfind("sg/vlogIdx"))
        controlled = {_key(each.find("intersectionID")): each for each in root.iterfind(_CONTROLLED)}
        for geometry in root.iterfind("mapData/intersections/intersectionGeometry"):
            lanes = self._unique(geometry.iterfind("laneSet/genericLane/laneID"))
            links = geometry.findall("laneSet/genericLane/connectsTo/connection")
            local = (each.find("connectingLane/lane") for each in links if each.find("remoteIntersection") is None)
            self._refer(local, lanes | {0}, "a lane of this intersection")
            if (control := controlled.get(_key(geometry.find("id")))) is not None:
                self._control(control, links, lanes)

    def _control(self, control: Element, links: list[Element], lanes: set[int]) -> None:
        groups = self._unique(control.iterfind("signalGroups/sg/signalGroup"))
        if not groups:
            return
        relations = control.findall("signalGroupRelations/*")
        # 0 is unknown, and 255 is always green.
        self._refer((e for each in links for e in each.iterfind("signalGroup")), groups | {0, 255}, "a signal group")
        ends = (each.find(name) for each in relations for name in ("fromSignalGroup", "toSignalGroup"))
        self._refer(ends, groups, "a signal group")
        for element in control.iterfind("variants/variant/enabledLanes/laneID"):
            self._refer([element], lanes, "a lane of this intersection")
        protected = [each for each in relations if word(each, "clearanceTimeType")]
        pairs = {(number(each, "fromSignalGroup"), number(each, "toSignalGroup")): each for each in protected}
        for (leaving, entering), element in pairs.items():
            expected = f"a relation from {entering} to {leaving} too"
            self._expect("conflicts-both-ways", (entering, leaving) in pairs, expected, "none", element)


def _key(element: Element) -> tuple[int, int]:
    return number(element, "region"), number(element, "id")
