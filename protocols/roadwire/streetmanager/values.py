"""How values are spelt on the wire, where no schema can say it."""

import math
import re
from base64 import b64decode, b64encode
from datetime import UTC, date, datetime, time
from typing import Any
from urllib.parse import parse_qsl

from roadwire.openapi import Operation, Schema
from roadwire.times import parse_iso_time

_YEARS = range(1900, 3100)


def read_time(text: object) -> datetime | None:
    """Any ISO 8601 date or time. With no offset it is UTC, the service's own time."""
    try:
        moment = parse_iso_time(text) or datetime.combine(date.fromisoformat(str(text)), time(), UTC)
    except ValueError:
        return None
    return moment if isinstance(text, str) and moment.year in _YEARS else None


def encode_user(address: str) -> str:
    return b64encode(address.encode()).decode()


def decode_user(text: str) -> str | None:
    """The address in a path. Either alphabet of base64 will do, padded or not."""
    try:
        address = b64decode(text.rstrip("=") + "=" * (-len(text.rstrip("=")) % 4), b"-_", validate=True).decode()
    except ValueError:
        return None
    return address if "@" in address else None


def read_query(operation: Operation, query_string: str) -> dict[str, Any]:
    """The parameters that the operation knows, typed. A list repeats its key, and an empty value is none."""
    schemas = {each.name: each.schema for each in operation.parameters if each.location == "query"}
    query: dict[str, Any] = {}
    for written, text in parse_qsl(query_string):
        if (schema := schemas.get(name := written.removesuffix("[]"))) is None:
            continue
        if schema["type"] == "array":
            query.setdefault(name, []).append(typed(schema["items"], text))
        else:
            query[name] = typed(schema, text)
    return query


def typed(schema: Schema, text: str) -> Any:
    """What does not read as its type stays text, and so fails its schema."""
    kind = schema.get("type")
    if kind in ("integer", "number") and re.fullmatch(r"[+-]?[0-9]{1,30}", text):
        return int(text)
    if kind in ("integer", "number") and re.fullmatch(r"[+-]?[0-9]*\.?[0-9]+([eE][+-]?[0-9]+)?", text):
        return float(text) if math.isfinite(float(text)) else text
    if kind == "boolean" and text.lower() in ("true", "false"):
        return text.lower() == "true"
    return text
