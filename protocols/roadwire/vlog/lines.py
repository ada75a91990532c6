"""Reads V-Log ASCII line by line. A broken line is reported, and reading goes on."""

import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from roadwire.vlog.codec import VlogError, decode
from roadwire.vlog.messages import Message

_CELL_BREAK = re.compile(r"[,;\t]")


class Line(NamedTuple):
    number: int
    raw: bytes
    message: Message


class BrokenLine(NamedTuple):
    number: int
    reason: str


def read_log(lines: Iterable[str], *, in_columns: bool = True) -> Iterator[Line | BrokenLine]:
    """With `in_columns`, the log may also be the last column of a CSV, with or without a heading."""
    new = tuple.__new__
    for number, text in enumerate(lines, start=1):
        try:
            raw = bytes.fromhex(text)
        except ValueError:
            cells = [cell.strip(' "\r\n\x1a') for cell in (_CELL_BREAK.split(text) if in_columns else [text])]
            cell = next(filter(None, reversed(cells)), "")
            if cell and not re.fullmatch(r"([0-9A-Fa-f]{2})+", cell):
                if number > 1 or len(cells) == 1 or text[:1].isdigit():
                    yield BrokenLine(number, _not_hex(cell))
                continue
            raw = bytes.fromhex(cell)
        if raw:
            try:
                yield new(Line, (number, raw, decode(raw)))
            except VlogError as error:
                yield BrokenLine(number, str(error))


def _not_hex(text: str) -> str:
    if wrong := re.search(r"[^0-9A-Fa-f]", text):
        return f"{wrong[0]!a} is no hex digit"
    return f"{len(text)} hex digits make no whole bytes"
