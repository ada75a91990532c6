"""Finds where a path leads in the text of a JSON document. Only what lies on the way is read again."""

import json
import re
from collections.abc import Iterable, Sequence

_GAP = re.compile(r"[\s,:]*")
_DECODER = json.JSONDecoder()
Path = Sequence[str | int]


def locate(text: str, paths: Iterable[Path]) -> list[tuple[int, int]]:
    """The line and column of each, in valid JSON. A path that leaves the document gives the last place on it."""
    known: dict[int, dict[str, tuple[int, int]]] = {}
    offsets = [_offset(text, path, known) for path in paths]
    places, line, line_end, last = {}, 1, -1, 0
    for offset in sorted(set(offsets)):
        line += text.count("\n", last, offset)
        line_end = max(line_end, text.rfind("\n", last, offset))
        places[offset], last = (line, offset - line_end), offset
    return [places[offset] for offset in offsets]


def _offset(text: str, path: Path, known: dict[int, dict[str, tuple[int, int]]]) -> int:
    name_at = value_at = _skip(text, 0)
    for step in path:
        if value_at not in known:
            known[value_at] = _contents(text, value_at)
        if str(step) not in known[value_at]:
            break
        name_at, value_at = known[value_at][str(step)]
    return name_at


def _contents(text: str, start: int) -> dict[str, tuple[int, int]]:
    """Where each member or item starts, and where its value does."""
    contents: dict[str, tuple[int, int]] = {}
    at = _skip(text, start + 1)
    while text[start] in "{[" and text[at] not in "}]":
        name, end = _DECODER.raw_decode(text, at) if text[start] == "{" else (str(len(contents)), at)
        contents[name] = at, (value_at := _skip(text, end))
        at = _skip(text, _DECODER.raw_decode(text, value_at)[1])
    return contents


def _skip(text: str, at: int) -> int:
    gap = _GAP.match(text, at)
    return gap.end() if gap else at
