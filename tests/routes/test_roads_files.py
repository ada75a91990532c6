"""Reading OpenStreetMap files."""

import bz2
import gzip

import osmium
import pytest

from roadsim.routes.roads.model import Query
from roadsim.routes.roads.osm import load_osm
from roadwire.errors import InputError

NODES = """
<node id="1" lon="0" lat="0"/><node id="2" lon="0.01" lat="0"/><node id="3" lon="0.02" lat="0"/>
<node id="4" lon="0.015" lat="0.005"><tag k="maxheight" v="3"/></node>"""
WAYS = """
<way id="1"><nd ref="1"/><nd ref="2"/><tag k="highway" v="primary"/><tag k="name" v="Städtle"/></way>
<way id="2"><nd ref="2"/><nd ref="3"/><nd ref="77"/><tag k="highway" v="primary"/></way>
<way id="3"><nd ref="2"/><nd ref="4"/><nd ref="3"/><tag k="highway" v="primary"/></way>
<way id="4"><nd ref="2"/><nd ref="3"/><tag k="highway" v="footway"/></way>
<relation id="1"><member type="way" ref="1" role="from"/><member type="node" ref="2" role="via"/>
<member type="way" ref="2" role="to"/><tag k="type" v="restriction"/><tag k="restriction" v="no_straight_on"/>
</relation>"""


def document(body):
    return f'<?xml version="1.0" encoding="UTF-8"?><osm version="0.6">{body}</osm>'.encode()


def as_pbf(data, folder):
    with osmium.SimpleWriter(str(folder / "made.osm.pbf")) as writer:
        for each in osmium.FileProcessor(osmium.io.FileBuffer(data, "osm")):
            writer.add(each)
    return (folder / "made.osm.pbf").read_bytes()


def assert_is_the_map(network):
    route = network.route(Query(((0, 0), (0.02, 0))))
    assert route.line == ((0, 0), (0.01, 0), (0.015, 0.005), (0.02, 0))
    assert (route.segments[0].road_name, route.segments[1].max_height_m) == ("Städtle", 3)


@pytest.mark.parametrize("case", [str.lower, str.upper])
@pytest.mark.parametrize("ending", [".osm", ".osm.gz", ".osm.bz2", ".osm.pbf"])
def test_each_format_is_read(tmp_path, ending, case):
    packers = {".osm.gz": gzip.compress, ".osm.bz2": bz2.compress, ".osm.pbf": lambda data: as_pbf(data, tmp_path)}
    path = tmp_path / f"my mäp v1.2{case(ending)}"
    path.write_bytes(packers.get(ending, bytes)(document(NODES + WAYS)))
    network = load_osm(path)
    assert network.name == "my mäp v1.2"
    assert_is_the_map(network)


@pytest.mark.parametrize(
    "body",
    [WAYS + NODES, (NODES + WAYS).replace('id="', 'id="-').replace('ref="', 'ref="-')],
    ids=["nodes last", "negative ids"],
)
def test_files_from_overpass_and_from_editors_are_read(tmp_path, body):
    (tmp_path / "map.osm").write_bytes(document(body))
    assert_is_the_map(load_osm(tmp_path / "map.osm"))


@pytest.mark.parametrize(
    ("name", "data", "cause"),
    [
        ("absent.osm", None, "cannot be read"),
        ("map.txt", b"", "Use .osm.pbf"),
        ("empty.osm.pbf", b"", "not a readable"),
        ("text.osm.pbf", b"<html>Not found</html>", "not a readable"),
        ("page.osm", b"<html>Not found</html>", "not a readable"),
        ("cut.osm", document(NODES + WAYS)[:-30], "not a readable"),
        ("cut.osm.gz", gzip.compress(document(NODES + WAYS))[:-30], "not a readable"),
        ("plain.osm.bz2", document(NODES + WAYS), "not a readable"),
        ("id.osm", document('<node id="x" lon="0" lat="0"/>'), "not a readable"),
        ("place.osm", document('<node id="1" lon="east" lat="0"/>'), "not a readable"),
        ("nodes.osm", document(NODES), "no road"),
        ("ways.osm", document(WAYS), "no road"),
        ("shut.osm", document(NODES + WAYS.replace('primary"/>', 'primary"/><tag k="access" v="no"/>')), "no road"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_bad_file_is_named_with_the_cause(tmp_path, name, data, cause):
    if data is not None:
        (tmp_path / name).write_bytes(data)
    with pytest.raises(InputError, match=f"{name}: .*{cause}"):
        load_osm(tmp_path / name)


def test_a_folder_is_refused(tmp_path):
    (tmp_path / "folder.osm").mkdir()
    with pytest.raises(InputError, match="cannot be read"):
        load_osm(tmp_path / "folder.osm")
