"""Finds where a path leads in the text of a JSON document. The text is read once, however many paths there are."""

import json
import re
from collections.abc import Iterable, Sequence
from itertools import accumulate

_GAP = re.compile(r"[\s,:]*")
_DECODER = json.JSONDecoder()
Path = Sequence[str | int]


class _Step:
    """A node in the tree of the paths."""

    def __init__(self) -> None:
        self.offset = 0
        self.further: dict[str, _Step] = {}

    def towards(self, name: str | int) -> "_Step":
        return self.further.setdefault(str(name), _Step())


def locate(text: str, paths: Iterable[Path]) -> list[tuple[int, int]]:
    """The line and column of each, in valid JSON. A path that leaves the document gives the last place on it."""
    root = _Step()
    ways = [list(accumulate(path, _Step.towards, initial=root)) for path in paths]
    if ways:
        root.offset = _skip(text, 0)
        _scan(text, root.offset, root)
    # A later member of one name replaces an earlier one, so the deepest place is also the last.
    offsets = [max(step.offset for step in way) for way in ways]
    places, line, line_end, last = {}, 1, -1, 0
    for offset in sorted(set(offsets)):
        line += text.count("\n", last, offset)
        line_end = max(line_end, text.rfind("\n", last, offset))
        places[offset], last = (line, offset - line_end), offset
    return [places[offset] for offset in offsets]


def _scan(text: str, start: int, step: _Step) -> int:
    """Notes where the steps within this value are, and returns where it ends."""
    if not step.further or text[start] not in "{[":
        return _DECODER.raw_decode(text, start)[1]
    at, index = _skip(text, start + 1), 0
    while text[at] not in "}]":
        name, end = _DECODER.raw_decode(text, at) if text[start] == "{" else (str(index), at)
        inner = step.further.get(name) or _Step()
        inner.offset = at
        at, index = _skip(text, _scan(text, _skip(text, end), inner)), index + 1
    return at + 1


def _skip(text: str, at: int) -> int:
    gap = _GAP.match(text, at)
    return gap.end() if gap else at
