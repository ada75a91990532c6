"""Fits values to the OpenAPI: tidies what comes in, and cuts what goes out to its schema."""

import math
from functools import cache
from typing import Any

from roadsim.streetmanager.calls import invalid
from roadwire.errors import suggestion
from roadwire.jsontext import json_path
from roadwire.openapi import Schema
from roadwire.streetmanager.interface import load_interface
from roadwire.streetmanager.values import read_time
from roadwire.times import format_time

Place = tuple[str | int, ...]


@cache
def _component(reference: str) -> Schema:
    schema: Schema = load_interface().document["components"]["schemas"][reference.rpartition("/")[2]]
    return schema


def _resolved(schema: Schema) -> Schema:
    return _component(schema["$ref"]) if "$ref" in schema else schema


def tidied(schema: Schema, value: Any, *, strict: bool, place: Place = ()) -> Any:
    """Without nulls, and with times in one spelling. What has the wrong type is left for the validator."""
    schema = _resolved(schema)
    if isinstance(value, dict):
        known, is_closed = schema.get("properties", {}), schema.get("additionalProperties") is False
        if strict and is_closed and (unknown := [name for name in value if name not in known]):
            raise invalid(json_path([*place, unknown[0][:100]]), f"is no field here. {suggestion(unknown[0], known)}")
        return {
            name: tidied(known[name], each, strict=strict, place=(*place, name))
            for name, each in value.items()
            if name in known and each is not None
        }
    if isinstance(value, list):
        items = schema.get("items", {})
        return [tidied(items, each, strict=strict, place=(*place, index)) for index, each in enumerate(value)]
    if isinstance(value, str):
        if schema.get("format") == "date-time":
            if (moment := read_time(value)) is None:
                raise invalid(json_path(place), "must be an ISO 8601 time from the years 1900 to 3099.")
            return format_time(moment)
        if value.encode(errors="replace").decode() != value:
            raise invalid(json_path(place), "holds half of a surrogate pair.")
    elif isinstance(value, float):
        if not math.isfinite(value):
            raise invalid(json_path(place), "is too large a number.")
        return int(value) if value.is_integer() and abs(value) <= 2**53 else value
    return value


def shaped(schema: Schema, value: Any) -> Any:
    """Only the members that the schema names, and beside each enum its twin in plain text."""
    schema = _resolved(schema)
    if "items" in schema:
        return [shaped(schema["items"], each) for each in value]
    if not (properties := schema.get("properties")):
        return value
    shown = {}
    for name, member in properties.items():
        if (own := value.get(name)) is not None:
            shown[name] = shaped(member, own) if isinstance(own, dict | list) else own
        elif name.endswith("_string") and (twin := value.get(name[:-7])) is not None:
            shown[name] = twin if isinstance(twin, list) else str(twin)
        elif name in value and name.startswith("next_"):
            # The end of a cursor is said with null.
            shown[name] = None
    return shown
