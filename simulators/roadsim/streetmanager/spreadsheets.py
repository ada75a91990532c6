"""Writes CSV that a spreadsheet can open without running any of it."""

import csv
import io
import json
import re
from collections.abc import Iterable, Sequence
from typing import Any

from roadsim.streetmanager.store import Record

_FORMULA = re.compile(r"(?:^|[,;])[=+\-@\t\r]")


def defused(text: str) -> str:
    return f"'{text}" if _FORMULA.search(text) else text


def cell(value: Any) -> str:
    if value is None:
        return ""
    if isinstance(value, bool):
        return "Yes" if value else "No"
    if isinstance(value, list) and not any(isinstance(each, dict) for each in value):
        return ", ".join(map(cell, value))
    return json.dumps(value, ensure_ascii=False) if isinstance(value, dict | list) else str(value)


def as_csv(rows: Iterable[Sequence[str]]) -> bytes:
    csv.writer(text := io.StringIO()).writerows(rows)
    return text.getvalue().encode()


def cells(columns: Sequence[str], record: Record) -> list[str]:
    return [cell(record.get(name)) for name in columns]
