"""Reads a road network from an OpenStreetMap file."""

from pathlib import Path

import osmium
import osmium.filter
import osmium.io
import osmium.osm

from roadsim.routes.roads import tags
from roadsim.routes.roads.model import Position
from roadsim.routes.roads.network import Network
from roadsim.routes.roads.source import Map, Member, Relation, Tags, Way
from roadwire.errors import InputError

_FORMATS = ("osm.pbf", "osm", "osm.gz", "osm.bz2", "pbf")


def load_osm(path: Path) -> Network:
    # osmium's own guess knows only lower case.
    if (form := next((each for each in _FORMATS if path.name.lower().endswith(f".{each}")), None)) is None:
        raise InputError(f"{path}: not named as an OpenStreetMap file. Use .osm.pbf, .osm, .osm.gz or .osm.bz2.")
    try:
        path.open("rb").close()
        # Absolute, or osmium would take a name that starts with "http:" for something to download.
        source = _read(osmium.io.File(str(path.absolute()), form))
    except OSError as error:
        raise InputError(f"{path}: cannot be read: {error.strerror or error}.") from error
    except (RuntimeError, ValueError, IndexError, osmium.InvalidLocationError) as error:
        raise InputError(f"{path}: not a readable .{form} file: {error}") from error
    network = Network(path.name[: -len(form) - 1] or path.name, source)
    if not network.graphs["car"].main_links:
        raise InputError(f"{path}: has no road that a car may use. It needs ways tagged `highway`, with their nodes.")
    return network


def _read(file: osmium.io.File) -> Map:
    positions: dict[int, Position] = {}
    node_tags: dict[int, Tags] = {}
    ways: list[Way] = []
    relations: list[Relation] = []
    reader = osmium.FileProcessor(file).with_locations()
    for kind, keys in ((osmium.osm.NODE, tags.NODE_KEYS), (osmium.osm.WAY, ("highway",))):
        wanted = osmium.filter.KeyFilter(*keys)
        wanted.enable_for(kind)
        reader.with_filter(wanted)
    for each in reader:
        if isinstance(each, osmium.osm.Node):
            node_tags[each.id] = dict(each.tags)
        elif isinstance(each, osmium.osm.Way) and each.tags.get("highway") in tags.USUAL_KMPH:
            nodes = [(node.ref, node.location) for node in each.nodes]
            positions.update((node, (place.lon, place.lat)) for node, place in nodes if place.valid())
            ways.append(Way(each.id, [node for node, _ in nodes], dict(each.tags)))
        elif isinstance(each, osmium.osm.Relation) and (each.tags.get("type") or "").startswith("restriction"):
            members = [Member(member.type, member.ref, member.role) for member in each.members]
            relations.append(Relation(members, dict(each.tags)))
    if missing := {node for way in ways for node in way.nodes} - positions.keys():
        positions |= _stragglers(file, missing)
    return Map(positions, ways, node_tags, relations)


def _stragglers(file: osmium.io.File, wanted: set[int]) -> dict[int, Position]:
    """osmium's index misses nodes that follow their ways (Overpass) or have negative ids (editors)."""
    return {
        each.id: (each.lon, each.lat)
        for each in osmium.FileProcessor(file, osmium.osm.NODE)
        if isinstance(each, osmium.osm.Node) and each.id in wanted and each.location.valid()
    }
