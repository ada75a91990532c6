"""Strict JSON, bounded in depth."""

import json
import re
from typing import Any, NoReturn

MAX_DEPTH = 100
_TEXT_OR_CONSTANT = re.compile(r'"(?:[^"\\]+|\\.)*+"|(NaN|-?Infinity)')


class JsonError(ValueError):
    """The text is not JSON."""

    def __init__(self, message: str, line: int | None = None, column: int | None = None) -> None:
        super().__init__(message)
        self.line, self.column = line, column


class JsonLimitError(JsonError):
    """The text may be JSON, but is beyond what we read."""


def parse_json(raw: bytes | str) -> Any:
    try:
        text = raw.decode("utf-8-sig") if isinstance(raw, bytes) else raw
        value = _DECODER.decode(text)
    except UnicodeDecodeError as error:
        raise JsonError(f"not JSON: byte {error.start} is not UTF-8") from None
    except json.JSONDecodeError as error:
        place = error.lineno, error.colno
        raise JsonError(f"not JSON: {error.msg} at line {place[0]}, column {place[1]}", *place) from None
    except RecursionError:
        raise _too_deep() from None
    except JsonError as error:
        constant = next(each for each in _TEXT_OR_CONSTANT.finditer(text) if each[1])
        place = line_and_column(text, constant.start())
        raise JsonError(f"{error} at line {place[0]}, column {place[1]}", *place) from None
    except ValueError:
        raise JsonLimitError("JSON with a number of more than 4300 digits") from None
    if text.count("[") + text.count("{") > MAX_DEPTH:
        _check_depth(value)
    return value


def line_and_column(text: str, offset: int) -> tuple[int, int]:
    return text.count("\n", 0, offset) + 1, offset - text.rfind("\n", 0, offset)


def _check_depth(value: Any) -> None:
    level = [value]
    for _ in range(MAX_DEPTH + 1):
        containers = [item for item in level if isinstance(item, dict | list)]
        if not containers:
            return
        level = [child for item in containers for child in (item.values() if isinstance(item, dict) else item)]
    raise _too_deep()


def _too_deep() -> JsonLimitError:
    return JsonLimitError(f"JSON nested deeper than the limit of {MAX_DEPTH} levels")


def _refuse_constant(name: str) -> NoReturn:
    raise JsonError(f"not JSON: {name} is no JSON number")


_DECODER = json.JSONDecoder(parse_constant=_refuse_constant)


def member(document: Any, *path: str) -> Any:
    """The value under these keys, or None wherever the document has another shape."""
    for key in path:
        if not isinstance(document, dict):
            return None
        document = document.get(key)
    return document


def json_path(parts: Any) -> str:
    """Keys and indexes as `strategies[2].name`."""
    return "".join(f"[{part}]" if isinstance(part, int) else f".{part}" for part in parts).removeprefix(".")
