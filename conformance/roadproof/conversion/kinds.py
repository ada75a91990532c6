"""Tells an ITF file, a V-Log and MAPEMs or SPATEMs apart by what they hold."""

import itertools
from collections.abc import Iterator
from pathlib import Path
from typing import Literal

from roadwire.errors import InputError
from roadwire.files import read_bytes, read_lines, read_start
from roadwire.its.codec import is_message
from roadwire.vlog.lines import BrokenLine, Line, read_log

Kind = Literal["itf", "vlog", "messages"]
_SAMPLE_LINES = 200


def kind_of(path: Path) -> Kind:
    if is_message(read_start(path)):
        return "messages"
    sample = list(itertools.islice((line for line in read_lines(path) if line.strip()), _SAMPLE_LINES))
    if not sample:
        raise InputError(f"{path}: is empty.")
    if sample[0].lstrip().startswith("<"):
        return "itf"
    # No time reference of V-Log is this long, and it has no type 2.
    messages = sum(is_message(raw := _hex(line) or b"") and len(raw) > 9 for line in sample)
    logged = sum(isinstance(each, Line) for each in read_log(sample))
    if 2 * max(messages, logged) < len(sample):
        raise InputError(f"{path}: is no ITF file, V-Log ASCII, MAPEM or SPATEM.")
    return "messages" if 2 * messages >= len(sample) else "vlog"


def read_messages(path: Path) -> Iterator[tuple[int, bytes] | BrokenLine]:
    """One binary message, or one on each line in hex."""
    if is_message(read_start(path)):
        yield 1, read_bytes(path)
        return
    for number, line in enumerate(read_lines(path), start=1):
        if (raw := _hex(line)) is None:
            yield BrokenLine(number, "it is not hex")
        elif raw:
            yield number, raw


def _hex(line: str) -> bytes | None:
    try:
        return bytes.fromhex(line.strip().removeprefix("0x"))
    except ValueError:
        return None
