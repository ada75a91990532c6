"""Turns the short notation of specs/dtro/model into JSON Schema. The file of 4.0.0 explains the notation."""

import itertools
import re
from collections.abc import Iterator
from functools import cache
from typing import Any

from roadwire.data import data_dir
from roadwire.openapi import Schema
from roadwire.yamltext import load_yaml

_FOLDER = data_dir("specs") / "dtro" / "model"
_KIND = re.compile(r"(\w+)(?:([\[{])(?:(\d+)\.\.(\d*))?[\]}])?")


def own_versions() -> list[str]:
    return sorted(path.stem for path in _FOLDER.glob("*.yaml"))


@cache
def own_schema(version: str) -> Schema:
    model = _load(version)
    title = f"Roadproof's schema of D-TRO data model {version}" + " (provisional)" * model.get("provisional", False)
    return {"$schema": "https://json-schema.org/draft/2020-12/schema", "description": title} | _Compiler(model).whole()


def _load(version: str) -> dict[str, Any]:
    model: dict[str, Any] = load_yaml(_FOLDER / f"{version}.yaml")
    return _patched(_load(model["base"]), model) if "base" in model else model


def _patched(base: Any, change: Any) -> Any:
    if isinstance(change, str) and change.startswith(("+", "-")):
        return f"{base} {change}"
    if not isinstance(change, dict):
        return change
    kept = base if isinstance(base, dict) and "$all" not in change else {}
    merged = kept | {name: _patched(kept.get(name), value) for name, value in change.items()}
    return {name: value for name, value in merged.items() if value is not None}


def _spelt_out(word: str) -> list[str]:
    """a(b|c) is ab and ac."""
    parts = (part.split("|") for part in re.split("[()]", word))
    return ["".join(choice) for choice in itertools.product(*parts)]


def _present(names: list[str]) -> list[Schema]:
    return [{"required": [name]} for name in names]


class _Compiler:
    def __init__(self, model: dict[str, Any]) -> None:
        self._model = model
        self._objects: dict[str, dict[str, Any]] = model["objects"]
        self._is_loose = bool(model.get("loose"))
        self._used: dict[str, None] = {}

    def whole(self) -> Schema:
        root = self._object(self._model["root"])
        definitions: dict[str, Schema] = {}
        while waiting := [name for name in self._used if name not in definitions]:
            definitions |= {name: self._definition(name) for name in waiting}
        return root | {"$defs": definitions}

    def _definition(self, name: str) -> Schema:
        if name in self._objects:
            return self._object(name)
        if name in self._model["lists"]:
            return {"enum": self._names(f"@{name}")}
        value: Schema = self._model["values"][name]
        self._used |= {choice["$ref"].rpartition("/")[2]: None for choice in value.get("anyOf", ())}
        return value

    def _names(self, text: str) -> list[str]:
        names: dict[str, None] = {}
        for word in text.split():
            bare = word.lstrip("+-")
            for name in self._names(self._model["lists"][bare[1:]]) if bare[0] == "@" else _spelt_out(bare):
                names.pop(name, None) if word[0] == "-" else names.setdefault(name)
        return list(names)

    def _kind(self, owner: str, member: str) -> tuple[str, bool]:
        """Of a member, and whether it is a list."""
        written = self._objects[owner].get(member) or self._objects[owner][f"{member}?"]
        return re.split(r"\W", written)[0], not written.isalnum()

    def _spellings(self, owner: str, member: str) -> list[str]:
        may_have_capital = self._is_loose and self._kind(owner, member)[0] in self._objects
        return [member, member[0].upper() + member[1:]] if may_have_capital else [member]

    def _object(self, name: str) -> Schema:
        written = self._objects[name]
        members = {key.rstrip("?"): kind for key, kind in written.items() if key[0] != "$"}
        needed = [self._spellings(name, each) for each in members if each in written]
        demands: list[Schema] = [{"anyOf": _present(each)} for each in needed if len(each) > 1]
        for key, keyword in (("$one", "oneOf"), ("$also-one", "oneOf"), ("$any", "anyOf")):
            if choices := [x for each in self._names(written.get(key, "")) for x in self._spellings(name, each)]:
                demands.append({keyword: _present(choices)})
        demands += [self._extension(name, *pair) for pair in written.get("$extends", {}).items()]
        demands += [self._rule(rule) for rule in self._model.get("rules", {}).values() if rule["of"] == name]
        schema = {
            "type": "object",
            "properties": {
                x: self._member(kind) for each, kind in members.items() for x in self._spellings(name, each)
            },
            "required": [each[0] for each in needed if len(each) == 1],
            "allOf": demands,
        }
        closed = {} if self._is_loose or written.get("$open") else {"additionalProperties": False}
        return {key: value for key, value in schema.items() if value != []} | closed

    def _member(self, written: str) -> Schema:
        if not (parts := _KIND.fullmatch(written)):
            raise ValueError(f"{written} is no kind of member")
        kind, bracket, least, most = parts.groups()
        self._used[kind] = None
        one: Schema = {"$ref": f"#/$defs/{kind}"}
        many: Schema = {"type": "array", "items": one, "minItems": int(least or 1)}
        many |= {"maxItems": int(most)} if most else {}
        many |= {"uniqueItems": True} if bracket == "{" else {}
        if self._is_loose and (bracket or kind in self._objects):
            return {"if": {"type": "array"}, "then": many, "else": one}
        return many if bracket else one

    def _extension(self, owner: str, member: str, extension: str) -> Schema:
        other = {"const": "other"}
        return {
            "description": f'The {member} "other" has {extension}, and no other {member} has it.',
            "if": {
                "properties": {member: {"contains": other} if self._kind(owner, member)[1] else other},
                "required": [member],
            },
            "then": {"required": [extension]},
            "else": {"not": {"required": [extension]}},
        }

    def _rule(self, rule: dict[str, Any]) -> Schema:
        [(path, names)] = rule["when"].items()
        among = {"enum": self._names(names.removeprefix("not "))}
        schema = {
            "description": rule["says"],
            "if": self._at(rule["of"], path.split("."), {"not": among} if names.startswith("not ") else among),
        }
        for branch in (each for each in ("then", "else") if each in rule):
            steps = rule[branch]["at"].split(".") if "at" in rule[branch] else []
            schema[branch] = self._at(rule["of"], steps, dict(self._demand(rule[branch])))
        return schema

    def _demand(self, written: dict[str, str]) -> Iterator[tuple[str, Any]]:
        if "needs" in written:
            yield "required", self._names(written["needs"])
        if "is" in written:
            yield "enum", self._names(written["is"])
        if "not-all" in written:
            yield "not", {"required": self._names(written["not-all"])}
        if "none" in written:
            yield "not", {"anyOf": _present(self._names(written["none"]))}

    def _at(self, owner: str, steps: list[str], schema: Schema) -> Schema:
        if not steps:
            return schema
        kind, is_list = self._kind(owner, steps[0])
        inner = self._at(kind, steps[1:], schema)
        return {"properties": {steps[0]: {"items": inner} if is_list else inner}}
