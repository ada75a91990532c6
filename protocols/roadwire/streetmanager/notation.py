"""Turns the short notation of specs/streetmanager/api into JSON Schema."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from typing import Any

from roadwire.openapi import Schema

Entry = Mapping[str, Any]
UPCOMING, UPCOMING_CODE = "upcoming_enum", 999
_LARGEST_WHOLE = 2**53
_PLAIN: dict[str, Schema] = {
    "flag": {"type": "boolean"},
    "number": {"type": "number"},
    "time": {"type": "string", "format": "date-time"},
    "binary": {"type": "string", "format": "binary"},
}
_OBJECT_SECTIONS = ("groups", "requests", "replies")
_NAMED_SECTIONS = ("role_sets", "enums", "types", "schemas", "layers", "operations", "new_in_v6")


class Notation:
    """All the parts together. A later part may add members to an object, and may redefine nothing."""

    def __init__(self, parts: Iterable[Entry]) -> None:
        self.named: dict[str, dict[str, Any]] = {section: {} for section in _NAMED_SECTIONS}
        self._objects: dict[str, list[Entry]] = defaultdict(list)
        self._sections: dict[str, str] = {}
        for part in parts:
            for section, entries in part.items():
                for name, entry in entries.items():
                    self._add(section, name, entry)

    def _add(self, section: str, name: str, entry: Any) -> None:
        if section in _OBJECT_SECTIONS and self._sections.setdefault(name, section) == section:
            self._objects[name].append(entry)
        elif section == "new_in_v6":
            self.named[section].setdefault(name, set()).update(entry.split())
        elif section in self.named and name not in self.named[section]:
            self.named[section][name] = entry
        else:
            raise ValueError(f"{section}: {name} is defined twice, or there is no such section")

    def components(self, *, settled: bool) -> dict[str, Schema]:
        """`settled` leaves out each member that only the reconstruction of V6.0 vouches for."""
        found = dict(self.named["schemas"])
        for name, section in self._sections.items():
            if section != "groups":
                schema = self.object_of(*self._objects[name])
                if section == "requests":
                    schema["additionalProperties"] = False
                # Where it may not be null, the reference to it says so.
                found[name] = schema | {"type": ["object", "null"]}
        for name, properties in self.named["layers"].items():
            feature = {"type!": _constant("Feature"), "geometry!": "Shape", "properties!": properties}
            features = {"type": "array", "items": self.object_of(feature)}
            found[name] = self.object_of({"type!": _constant("FeatureCollection"), "features!": features})
        for name, members in self.named["new_in_v6"].items() if settled else ():
            found[name] = _without(found[name], members)
        return found

    def object_of(self, *entries: Entry, nullable: bool = True) -> Schema:
        members: dict[str, tuple[Schema, bool]] = {}
        conditions: list[Schema] = []
        for entry in entries:
            self._collect(entry, members, conditions)
        properties = {
            name: schema if required or not nullable else _or_null(schema)
            for name, (schema, required) in members.items()
        }
        required = [name for name, (_, is_required) in members.items() if is_required]
        optional = {"required": required, "allOf": conditions}
        return {"type": "object", "properties": properties} | {key: value for key, value in optional.items() if value}

    def _collect(self, entry: Entry, members: dict[str, tuple[Schema, bool]], conditions: list[Schema]) -> None:
        for names, kind in entry.items():
            if names == "$with":
                for group in kind.split():
                    for included in self._objects.get(group) or _missing(group):
                        self._collect(included, members, conditions)
            elif names == "$without":
                for name in kind.split():
                    members.pop(name, None)
            elif names == "$if":
                conditions += map(_condition, kind)
            else:
                for name in names.split():
                    bare, is_required = name.removesuffix("!"), name.endswith("!")
                    members[bare] = self.type_of(kind), is_required
                    if isinstance(kind, str) and "~" in kind:
                        members[f"{bare}_string"] = self.type_of(kind.partition("~")[0] + "text"), is_required

    def type_of(self, kind: str | Schema) -> Schema:
        if not isinstance(kind, str):
            return kind
        word, *rest = kind.split()
        if word in ("many", "set"):
            schema: Schema = {"type": "array"} | ({"uniqueItems": True} if word == "set" else {})
            if ".." in rest[-1]:
                schema["minItems"], schema["maxItems"] = map(int, rest.pop().split(".."))
            return schema | {"items": self.type_of(" ".join(rest))}
        if word == "text":
            return {"type": "string"} | ({"maxLength": int(rest[0])} if rest else {})
        if word == "whole":
            least, most = map(int, rest[0].split("..")) if rest else (0, _LARGEST_WHOLE)
            return {"type": "integer", "minimum": least, "maximum": most}
        if word.removeprefix("~") in self.named["enums"]:
            return self._enum(word)
        if word in _PLAIN or word in self.named["types"]:
            return dict(_PLAIN.get(word) or self.named["types"][word])
        if not (word in self._sections or word in self.named["schemas"] or word in self.named["layers"]):
            _missing(word)
        return {"type": "object", "$ref": f"#/components/schemas/{word}"}

    def _enum(self, word: str) -> Schema:
        name = word.removeprefix("~")
        written = self.named["enums"][name]
        if isinstance(written, list):
            return {"title": name, "type": "number", "enum": written + [UPCOMING_CODE] * (word != name)}
        stems = written if isinstance(written, dict) else {"": written}
        values = [stem + ending for stem, endings in stems.items() for ending in endings.split()]
        return {"title": name, "type": "string", "enum": values + [UPCOMING] * (word != name)}


def _missing(name: str) -> Any:
    raise ValueError(f"{name} is not defined in any part")


def _constant(value: str) -> Schema:
    return {"type": "string", "enum": [value]}


def _or_null(schema: Schema) -> Schema:
    if not isinstance(schema.get("type"), str):
        return schema
    return schema | {"type": [schema["type"], "null"]} | ({"enum": [*schema["enum"], None]} if "enum" in schema else {})


def _condition(rule: Entry) -> Schema:
    given = {name: {"enum": values} for name, values in rule.items() if name != "$need"}
    needed = rule["$need"].split()
    return {
        "if": {"required": list(given), "properties": given},
        "then": {"required": needed, "properties": {name: {"not": {"type": "null"}} for name in needed}},
    }


def _without(schema: Schema, members: set[str]) -> Schema:
    """They become optional, and may hold anything."""
    loose = {name for name in schema["properties"] if {name, name.removesuffix("_string")} & members}
    return schema | {
        "properties": schema["properties"] | {name: {} for name in loose},
        "required": [name for name in schema.get("required", ()) if name not in loose],
        "allOf": [each for each in schema.get("allOf", ()) if not loose & set(each["then"]["required"])] or [{}],
    }
