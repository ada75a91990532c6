import math
from xml.etree import ElementTree

import pytest
from pycrate_asn1dir import ITS_IS

from itf_samples import itf
from roadwire.itf.document import ItfError
from roadwire.itf.topology import load_topology
from support import reference


def by_pycrate(raw):
    oracle = ITS_IS.MAPEM_PDU_Descriptions.MAPEM
    oracle.from_uper(raw)
    return oracle.get_val()


def test_every_node_of_the_real_junction_is_within_5_cm():
    raw = reference("udap-vlog-itf/data/itf/79190154_BOS210_ITF_COMPLETE.xml").read_bytes()
    topology, source = load_topology(raw), ElementTree.fromstring(raw)
    mapem = by_pycrate(topology.mapem)
    assert (mapem["header"]["stationID"], topology.unknown) == (int(source.findtext(".//tlcIdentifier"), 16), ())
    [junction] = mapem["map"]["intersections"]
    origin, errors = junction["refPoint"], []
    # The usual series for the metres in a degree, which shares nothing with our projection.
    phi = math.radians(origin["lat"] / 1e7)
    north = 111132.92 - 559.82 * math.cos(2 * phi) + 1.175 * math.cos(4 * phi)
    east = 111412.84 * math.cos(phi) - 93.5 * math.cos(3 * phi)
    for lane, written in zip(junction["laneSet"], source.iter("genericLane"), strict=True):
        x = y = 0
        for node, place in zip(lane["nodeList"][1], written.iterfind("nodes/nodeXY/node-LatLon"), strict=True):
            x, y = x + node["delta"][1]["x"] / 100, y + node["delta"][1]["y"] / 100
            lat, lon = int(place.findtext("lat")) - origin["lat"], int(place.findtext("lon")) - origin["long"]
            errors.append(math.hypot(x - lon / 1e7 * east, y - lat / 1e7 * north))
    assert len(errors) > 100
    assert max(errors) < 0.05


def test_the_header_and_what_the_standard_ignores():
    limit = "<regulatorySpeedLimit><type>nominalSpeed</type><speed>486</speed></regulatorySpeedLimit>"
    marks = "".join(f"<nodeAttributeXY>{name}</nodeAttributeXY>" for name in ("yield", "stopLine"))
    data = f"<data><laneDataAttribute><speedLimits>{limit}</speedLimits></laneDataAttribute></data>"
    mapem = by_pycrate(
        load_topology(itf(attributes=f"<attributes><localNode>{marks}</localNode>{data}</attributes>").encode()).mapem
    )
    assert mapem["header"] == {"protocolVersion": 1, "messageID": 5, "stationID": 31001 * 65536 + 340}
    first, second = mapem["map"]["intersections"][0]["laneSet"][0]["nodeList"][1]
    assert first == {"delta": ("node-XY1", {"x": 0, "y": 111}), "attributes": {"localNode": ["stopLine"]}}
    assert second["delta"][0] == "node-XY6"


def test_pycrate_knows_every_mark_by_our_number():
    for name in ITS_IS.DSRC.SegmentAttributeXY._root:
        attributes = f"<attributes><enabled><segmentAttributeXY>{name}</segmentAttributeXY></enabled></attributes>"
        lane = by_pycrate(load_topology(itf(attributes=attributes).encode()).mapem)["map"]["intersections"][0][
            "laneSet"
        ][0]
        assert lane["nodeList"][1][0]["attributes"] == {"enabled": [name]}


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_file_reads_the_same_however_it_was_saved(encoding):
    saved = ("\n" + itf()).replace("\n", "\r\n").replace("<topology>", '<topology xmlns="urn:sample" a="b">')
    assert load_topology(saved.encode(encoding)) == load_topology(itf().encode())


def test_an_unknown_element_is_set_aside_and_named():
    [remark] = load_topology(itf().replace("<revision>", "<colour/><revision>").encode()).unknown
    assert str(remark) == "line 6: colour is not known in intersectionGeometry, and is ignored"


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (itf().replace(">5</revision>", ">128</revision>"), "line 6: .*revision.*127"),
        (itf().replace("</revision>", ""), "line 12: not XML"),
        (itf().replace("Sample", "Café"), "line 5: name must be .* ASCII"),
        (itf().replace("520010100", "520100000"), "line 11: the node is 1114 m"),
        (itf().replace("<vehicle>10000000</vehicle>", "<sidewalk/>"), "line 9: a lane must be one of"),
        (itf(groups=0), "line 13: controlData must have signal groups"),
        (itf().replace(">2.1<", ">1.2<"), "only 2.1"),
        (itf().replace("<topology>", '<!DOCTYPE t [<!ENTITY e "x">]><topology>').replace("Sample", "&e;"), "DOCTYPE"),
        ("", "not XML"),
    ],
)
def test_a_mistake_names_its_line(text, cause):
    with pytest.raises(ItfError, match=cause):
        load_topology(text.encode())
