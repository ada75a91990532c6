"""Checks the values of a target file. A mistake is worded without the value, which may be a secret."""

import math
import re
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit

from roadproof.standard import Key

MAX_NUMBER = 86_400


def convert(key: Key, value: Any, folder: Path) -> Any:
    match key.kind:
        case "text":
            return _formed(key, _text(value))
        case "texts":
            return [_formed(key, text) for text in _texts(value)]
        case "url":
            return _url(_text(value).strip())
        case "socket":
            return _socket(_text(value).strip())
        case "path":
            return _path(folder / Path(_text(value)).expanduser())
        case "number":
            return _number(value, zero_allowed=key.name != "timeout_seconds")
        case "whole":
            return _whole(value)
        case "flag":
            return _flag(value)
        case "table":
            return _headers(value)
        case "position":
            return _position(value)
        case "positions":
            return _positions(value)
        case "grid":
            return _grid_position(value)


def _text(value: Any) -> str:
    if not isinstance(value, str):
        raise ValueError("must be text. Put it in quotes.")
    if not value.strip():
        raise ValueError("is empty. Give it a value, or remove the line.")
    if re.search(r"[\x00-\x1f\x7f\ud800-\udfff]", value):
        raise ValueError("holds a control character. Text with a backslash belongs in single quotes.")
    return value


def _formed(key: Key, text: str) -> str:
    if key.form and not re.fullmatch(key.form[0], text):
        raise ValueError(f"must be {key.form[1]}.")
    return text


def _texts(value: Any) -> list[str]:
    items = [each.strip() for each in value.split(",")] if isinstance(value, str) else value
    if not isinstance(items, list) or not items:
        raise ValueError('must be a list of text, such as ["A", "B"].')
    return [_text(each) for each in items]


def _url(text: str) -> str:
    try:
        parts = urlsplit(text)
        (parts.hostname or "").encode("idna")
        is_whole = parts.hostname and parts.port != 0 and parts.scheme in ("http", "https") and " " not in parts.netloc
    except ValueError:
        is_whole = False
    if not is_whole:
        raise ValueError("must start with http:// or https://, then a host and, if any, a port from 1 to 65535.")
    if "@" in parts.netloc:
        raise ValueError("holds a login. Put it in the target file's own keys.")
    if parts.query or parts.fragment:
        raise ValueError("must end before any ? or #.")
    return parts.geturl().rstrip("/")


def _socket(text: str) -> str:
    try:
        rest = text[6:].rstrip("/")
        parts = urlsplit(_url(f"http://{rest}"))
        if text.lower().startswith("tcp://") and parts.port and not parts.path:
            return f"tcp://{rest}"
    except ValueError:
        pass
    raise ValueError("must be tcp://HOST:PORT, with a port from 1 to 65535.")


def _path(path: Path) -> str:
    if not path.is_file():
        raise ValueError(f"names {path}, which is not a file. A relative path starts at the target file's folder.")
    return str(path.resolve())


def _number(value: Any, *, zero_allowed: bool) -> float:
    try:
        number = -1.0 if isinstance(value, bool) else float(value)
    except (TypeError, ValueError, OverflowError):
        number = -1.0
    if not 0 <= number <= MAX_NUMBER or not (number or zero_allowed):
        raise ValueError(f"must be a number {'from 0' if zero_allowed else 'above 0 and up'} to {MAX_NUMBER}.")
    return number


def _whole(value: Any) -> int:
    if not re.fullmatch("[0-9]{1,9}", str(value).strip()):
        raise ValueError("must be a whole number of up to 9 digits.")
    return int(value)


def _pair(value: Any) -> tuple[float, float]:
    parts = value.strip("[] ").split(",") if isinstance(value, str) else value
    try:
        first, second = (math.nan if isinstance(each, bool) else float(each) for each in parts)
    except (TypeError, ValueError, OverflowError):
        first = second = math.nan
    return first, second


def _grid_position(value: Any) -> list[float]:
    easting, northing = _pair(value)
    # The lower bound catches degrees.
    if not (180 < easting <= 700_000 and 0 <= northing <= 1_300_000):
        raise ValueError(
            "must be [easting, northing] in metres on the British National Grid, such as [400600, 300100]."
        )
    return [easting, northing]


def _position(value: Any) -> list[float]:
    longitude, latitude = _pair(value)
    if not (abs(longitude) <= 180 and abs(latitude) <= 90):
        raise ValueError("must be [longitude, latitude] in degrees, such as [9.5209, 47.141].")
    return [longitude, latitude]


def _positions(value: Any) -> list[list[float]]:
    """One position may stand alone. Text has longitudes and latitudes in turn."""
    items = re.sub(r"[][]", "", value).split(",") if isinstance(value, str) else value
    if not isinstance(items, list) or not items:
        raise ValueError("must be a list of [longitude, latitude], such as [[9.5209, 47.141]].")
    if not any(isinstance(each, list) for each in items):
        items = [items[index : index + 2] for index in range(0, len(items), 2)]
    return [_position(each) for each in items]


def _flag(value: Any) -> bool:
    text = str(value).lower()
    if text not in ("true", "false"):
        raise ValueError("must be true or false.")
    return text == "true"


def _headers(value: Any) -> dict[str, str]:
    if not isinstance(value, dict):
        raise ValueError('must be a table, such as { "X-Api-Key" = "..." }.')
    for name, text in value.items():
        if not re.fullmatch(r"[\w!#$%&'*+.^`|~-]+", name, re.ASCII):
            raise ValueError(f"has {name!r}, which is no header name.")
        if name.lower() in ("content-length", "transfer-encoding"):
            raise ValueError(f"has {name}, which the harness sets itself. Remove it.")
        if not isinstance(text, str) or not re.fullmatch(r"[ -~]*", text):
            raise ValueError(f"must give {name} as printable ASCII text, in quotes.")
    return {name.lower(): text.strip() for name, text in value.items()}
