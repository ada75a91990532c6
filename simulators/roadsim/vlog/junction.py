"""The ITF of an invented junction. Four like arms each have two lanes in, one lane out and a crossing."""

import math
from collections.abc import Iterator
from typing import Any

from lxml import etree

from roadwire.itf.layout import station_of

REGION, NUMBER = 31000, 101
_LATITUDE, _LONGITUDE = 524_500_000, 56_000_000
_NORTH_UNITS, _EAST_UNITS = 89.87, 147.1
"""Ten-millionths of a degree to the metre."""
_ARMS = ("East", "South", "West", "North")
_AHEAD, _LEFT, _OUT, _KERB, _FAR_KERB, _EXTRA = range(1, 7)
_STAMP = "2026-01-01T00:00:00"


def _node(tag: str, /, *children: Any, **members: Any) -> Any:
    element = etree.Element(tag)
    for name, value in members.items():
        etree.SubElement(element, name).text = str(value)
    element.extend(children)
    return element


def _items(tag: str, name: str, *values: object) -> Any:
    return _node(tag, *(_node(tag, **{name: value})[0] for value in values))


def _lane_id(arm: int, lane: int) -> int:
    return 10 * (arm % 4) + lane


def _position(arm: int, out: float, across: float, longitude: str = "lon") -> dict[str, int]:
    """Metres out along the arm, and to the right of those who come in."""
    turn = -arm * math.pi / 2
    east, north = out * math.cos(turn) - across * math.sin(turn), out * math.sin(turn) + across * math.cos(turn)
    return {"lat": _LATITUDE + round(north * _NORTH_UNITS), longitude: _LONGITUDE + round(east * _EAST_UNITS)}


def _groups(arm: int) -> dict[int, tuple[int, str]]:
    """The signal group of each lane, and its name by the Dutch custom."""
    names = {_AHEAD: 3 * arm + 2, _LEFT: 3 * arm + 3, _KERB: 31 + 2 * arm}
    return {lane: (3 * arm + n, f"{name:02}") for n, (lane, name) in enumerate(names.items(), start=1)}


def _lane(arm: int, lane: int, points: list[tuple[float, float]], *ends: tuple[int, int]) -> Any:
    """`ends` are the lanes that it leads to, each with the bit of its manoeuvre."""
    is_crossing, group = (
        lane in (_KERB, _FAR_KERB),
        _groups(arm).get({_FAR_KERB: _KERB, _EXTRA: _AHEAD}.get(lane, lane)),
    )
    use = {"directionalUse": "11" if is_crossing else "01" if lane == _OUT else "10"}
    use |= {"sharedWith": "0000001000", "crosswalk": "0" * 16} if is_crossing else {"sharedWith": "0001000000"}
    use |= {} if is_crossing else {"vehicle": f"{lane == _EXTRA:d}0000000"}
    connections = [
        _node(
            "connection",
            _node("connectingLane", lane=end, maneuver=f"{0x800 >> bit:012b}"),
            signalGroup=group and group[0],
            connectionID=2 * _lane_id(arm, lane) + n,
        )
        for n, (end, bit) in enumerate(ends)
    ]
    return _node(
        "genericLane",
        _node("laneAttributes", **use),
        _node("nodes", *(_node("nodeXY", _node("node-LatLon", **_position(arm, *point))) for point in points)),
        *([_node("connectsTo", *connections)] if ends else []),
        laneID=_lane_id(arm, lane),
        name=f"{_ARMS[arm]} {lane}",
        **{"egressApproach" if lane == _OUT else "ingressApproach": arm + 1},
    )


def _lanes(arm: int) -> Iterator[Any]:
    ahead, left, right = ((_lane_id(arm + step, _OUT), bit) for step, bit in ((2, 0), (1, 1), (3, 2)))
    yield _lane(arm, _AHEAD, [(18, 3.5), (45, 3.5), (70, 3.5)], ahead, right)
    yield _lane(arm, _LEFT, [(18, 0), (45, 0), (55, 3)], left)
    yield _lane(arm, _OUT, [(18, -3.5), (70, -3.5)])
    yield _lane(arm, _KERB, [(14.5, 9), (14.5, 12)], (_lane_id(arm, _FAR_KERB), 0))
    yield _lane(arm, _FAR_KERB, [(14.5, -6), (14.5, -9)], (_lane_id(arm, _KERB), 0))
    if arm % 2 == 0:
        yield _lane(arm, _EXTRA, [(18, 7), (40, 7), (50, 4)], right)


# Whom each group's traffic meets: the lane and how many arms on, then the seconds to clear each way.
_MEETINGS = {
    _AHEAD: ((_AHEAD, 1, 1, 2), (_LEFT, 1, 2, 1), (_LEFT, 2, 1, 2), (_LEFT, 3, 2, 2)),
    _LEFT: ((_LEFT, 1, 2, 1),),
    _KERB: ((_AHEAD, 0, 7, 1), (_LEFT, 0, 7, 1), (_AHEAD, 1, 6, 2), (_AHEAD, 2, 5, 4), (_LEFT, 3, 5, 4)),
}


def _relations(arm: int, scale: float) -> Iterator[Any]:
    for lane, meetings in _MEETINGS.items():
        for other, step, *seconds in meetings:
            pair = _groups(arm)[lane][0], _groups((arm + step) % 4)[other][0]
            for (leaving, entering), clearance in zip((pair, pair[::-1]), seconds, strict=True):
                yield _node(
                    "signalGroupRelation",
                    fromSignalGroup=leaving,
                    toSignalGroup=entering,
                    clearanceTimeType="protectedByClearance",
                    clearanceTime=round(10 * clearance * scale),
                )


def _sensors(arm: int) -> Iterator[Any]:
    places = ((_AHEAD, 20, 3.5), (_AHEAD, 55, 3.5), (_LEFT, 20, 0), (_LEFT, 40, 0), (_KERB, 14.5, 9))
    for number, (lane, *point) in enumerate(places):
        yield _node(
            "sensor",
            _node("sensorPosition", **_position(arm, point[0], point[1], "long")),
            _node("sensorAllocations", _node("sensorAllocation", laneID=_lane_id(arm, lane))),
            sensorID=5 * arm + number + 1,
            name=f"{_groups(arm)[lane][1]}{number % 2 + 1}",
            sensorDeviceType="pushButton" if lane == _KERB else "inductionLoop",
            sensorOutput="010000",
            vlogIdx=5 * arm + number,
        )


def _variants() -> Any:
    mornings = (_node("activePeriod", days=day, beginTime="07:00:00", endTime="09:00:00") for day in range(1, 6))
    causes = {
        "Rush hour": (0, "normalOperation", _node("activePeriods", *mornings)),
        "Event": (2, "event", _node("vlogIndicator", vlogCat="US", vlogIdx=0, matchValue=1)),
    }
    variants = (
        _node(
            "variant",
            _items("enabledLanes", "laneID", _lane_id(arm, _EXTRA)),
            cause,
            variantID=number,
            name=name,
            variantCategory=category,
        )
        for number, (name, (arm, category, cause)) in enumerate(causes.items(), start=1)
    )
    return _node("variants", *variants)


def _control(scale: float) -> Any:
    groups = (each for arm in range(4) for each in _groups(arm).values())
    intersection = _node(
        "controlledIntersection",
        _node("intersectionID", region=REGION, id=NUMBER),
        _variants(),
        _node("sensors", *(each for arm in range(4) for each in _sensors(arm))),
        _node(
            "signalGroups", *(_node("sg", name=name, signalGroup=n, alias=name, vlogIdx=n - 1) for n, name in groups)
        ),
        _node("signalGroupRelations", *(each for arm in range(4) for each in _relations(arm, scale))),
        name="SAMPLE",
        intersectionType="intersection",
    )
    outputs = _node("outputs", _node("output", ioName="EVENT", ioType="boolean", vlogIdx=0))
    unit = _node("controlUnit", outputs, _node("controlledIntersections", intersection), name="SAMPLE", vlogID="SAMPLE")
    return _node(
        "controller",
        _node("controlUnits", unit),
        name="SAMPLE",
        descriptiveName="An invented junction",
        tlcIdentifier=f"{station_of(REGION, NUMBER):08X}",
    )


def junction_itf(scale: float = 1) -> str:
    """`scale` is that of the clearance times."""
    geometry = _node(
        "intersectionGeometry",
        _node("id", region=REGION, id=NUMBER),
        _node("refPoint", lat=_LATITUDE, long=_LONGITUDE),
        _node("speedLimits", _node("regulatorySpeedLimit", type="vehicleMaxSpeed", speed=694)),
        _node("laneSet", *(each for arm in range(4) for each in _lanes(arm))),
        name="SAMPLE",
        revision=1,
        laneWidth=350,
    )
    parameters = _node("dataParameters", processAgency="Roadproof", lastCheckedDate=_STAMP)
    root = _node(
        "topology",
        _node("version", versionID=1, timestamp=_STAMP, startDate=_STAMP, comment="An invented junction"),
        _node("mapData", _node("intersections", geometry), parameters, msgIssueRevision=0),
        _node("controlData", _control(scale)),
        formatVersion="2.1.a",
    )
    return etree.tostring(root, encoding="UTF-8", xml_declaration=True, pretty_print=True).decode()
