"""Orders for the tests: our invented ones, DfT's examples, and seeded mutations of either."""

import copy
import json
from datetime import UTC, datetime

from roadsim.dtro.samples import AUTHORITIES, SUBJECTS, Draughtsman
from roadwire.dtro.recast import envelope
from support import reference

NOW = datetime(2026, 7, 1, 12, tzinfo=UTC)
_ODD_VALUES = (
    *(None, True, "", "text", [], {}, ["x"], [{}], {"x": 1}),
    *(-1, 0, 0.5, 1, 1.005, 2.3, 6, 6.01, 31, 32, 40, 40.5, 50, 51, 1899, 1900, 200000, 200001, 99999999, 10**8, 2.0),
    *("24:00:00", "23:59:59", "8:00:00", "P", "PT", "P1DT", "P1W", "PT1.5S", "PT1H30M", "P1H", "Europe/Paris"),
    *("SRID=27700;POINT (1 2)", "SRID=27700;MULTIPOINT(1 1, 2 2)", "SRID=27700;MULTIPOINT((1 1))", "POINT(1 2)"),
    *("SRID=27700;LINESTRING(x)", "SRID=27700;MULTILINESTRING ((x))", "SRID=27700;POLYGON(1 2)"),
    *("SRID=27700;POLYGON((x))", "SRID=27700;MULTIPOLYGON(((x)))", "SRID=27700;MULTIPOLYGON((x))"),
)


def sample(*subjects, version="4.0.0", seed=1, authority=AUTHORITIES[0]):
    data = Draughtsman(1, seed).order(authority, datetime(2026, 3, 2, tzinfo=UTC), *(subjects or SUBJECTS))
    return envelope(data, version)


def official(relative):
    return json.loads(reference(f"dtro/data/{relative}").read_text(encoding="utf-8-sig"))


def examples(version):
    folder = reference(f"dtro/data/{version}/examples")
    return {path.name: official(f"{version}/examples/{path.name}") for path in sorted(folder.glob("*.json"))}


def nodes(value, path=()):
    yield path, value
    for key, child in value.items() if isinstance(value, dict) else enumerate(value) if isinstance(value, list) else ():
        yield from nodes(child, (*path, key))


def holder(document, name):
    """The first object with that member."""
    return next(node for _, node in nodes(document) if isinstance(node, dict) and name in node)


def at(document, path):
    for step in path:
        document = document[step]
    return document


class Mutator:
    """Draws its names and values from the official schema, so it reaches the parts that no example uses."""

    def __init__(self, schema, random):
        self.schema, self.random = schema, random
        self.members = {}
        self.siblings = []
        for _, node in nodes(schema):
            if isinstance(node, dict) and isinstance(node.get("properties"), dict):
                self.siblings.append(set(node["properties"]))
                for name, described in node["properties"].items():
                    self.members.setdefault(name, []).append(described)

    def mutate(self, data):
        data = copy.deepcopy(data)
        for _ in range(self.random.choice((1, 1, 1, 2))):
            data = self._once(data)
        return data

    def _once(self, data):
        draw, everything = self.random, list(nodes(data))[1:]
        if not everything:
            return data
        path, value = draw.choice(everything)
        parent, key = at(data, path[:-1]), path[-1]
        match draw.choice(("remove", "odd", "redraw", "redraw", "add", "add", "add", "reshape", "misspell")):
            case "remove":
                del parent[key]
            case "redraw" if key in self.members:
                parent[key] = self.value(draw.choice(self.members[key]))
            case "add" if isinstance(parent, dict):
                fitting = [names for names in self.siblings if parent.keys() <= names] or self.siblings
                name = draw.choice(sorted(draw.choice(fitting)))
                parent[name] = self.value(draw.choice(self.members[name]))
            case "reshape":
                parent[key] = draw.choice([value * 2, *value[:1]]) if isinstance(value, list) else [value]
            case "misspell" if isinstance(parent, dict):
                parent[key + "s"] = parent.pop(key)
            case _:
                parent[key] = copy.deepcopy(draw.choice(_ODD_VALUES))
        return data

    def value(self, node, depth=0):
        draw = self.random
        while "$ref" in node:
            node = self.schema["$defs"][node["$ref"].rpartition("/")[2]]
        if depth > 6 or draw.random() < 0.03:
            return copy.deepcopy(draw.choice(_ODD_VALUES))
        if "enum" in node or "const" in node:
            return draw.choice(node.get("enum") or [node["const"]])
        if "properties" in node:
            chosen = [name for name in node["properties"] if name in node.get("required", ()) or draw.random() < 0.25]
            return {name: self.value(node["properties"][name], depth + 1) for name in chosen}
        if "items" in node:
            return [self.value(node["items"], depth + 1) for _ in range(draw.choice((0, 1, 1, 1, 1, 2, 3)))]
        if "oneOf" in node:
            return self.value(draw.choice(node["oneOf"]), depth + 1)
        kind = {"string": str, "boolean": bool, "integer": int, "number": float}.get(node.get("type"), dict)
        return copy.deepcopy(draw.choice([each for each in _ODD_VALUES if type(each) is kind]))
