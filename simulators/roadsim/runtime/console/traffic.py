"""Entries of the journal, in words."""

import json
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from roadsim.runtime.console.panels import Tag, Tone

Entry = Mapping[str, Any]
_SPEAKERS = {"connection": "#", "controller": "controller ", "tlc": ""}
_DIRECTIONS = {"received": "in", "sent": "out"}
_WORDED = {"number", "time", "kind", "event", "hex", *_SPEAKERS}
_STATUS_TONES: dict[int, Tone] = {2: "good", 3: "info", 4: "warn", 5: "bad"}


@dataclass(frozen=True)
class Line:
    tag: Tag
    subject: str
    text: str
    sections: tuple[tuple[str, str], ...]
    """What unfolds beneath it: each a heading and its text."""

    def __str__(self) -> str:
        return "  ".join(filter(None, (self.tag.text, self.subject, self.text)))


def line_of(entry: Entry) -> Line:
    return _exchange(entry) if entry.get("kind") == "http" else _event(entry)


def _exchange(entry: Entry) -> Line:
    status = entry["status"]
    tag = Tag(str(status), _STATUS_TONES.get(status // 100, "plain")) if status else Tag("dropped", "bad")
    request = "\n\n".join(filter(None, (_headers(entry["headers"]), _indented(entry["body"]))))
    reply = "\n\n".join(filter(None, (_headers(entry.get("reply_headers", {})), _indented(entry["reply"]))))
    return Line(tag, entry["method"], entry["path"], (("Request", request), ("Reply", reply or "No body.")))


def _event(entry: Entry) -> Line:
    event = str(entry.get("event") or entry.get("kind") or "event")
    tag = Tag(_DIRECTIONS[event], "info") if event in _DIRECTIONS else Tag(event.lower())
    subject = " ".join(f"{prefix}{entry[name]}" for name, prefix in _SPEAKERS.items() if name in entry)
    rest = (value for name, value in entry.items() if name not in _WORDED and value != "")
    text = ": ".join(value if isinstance(value, str) else json.dumps(value, default=str) for value in rest)
    return Line(tag, subject, text, (("Bytes", entry["hex"]),) if "hex" in entry else ())


def _headers(headers: Mapping[str, str]) -> str:
    return "\n".join(f"{name}: {value}" for name, value in headers.items())


def _indented(body: str) -> str:
    """Only JSON that survives being read and written again, so that a repeated member or a 1.0 stays to be seen."""
    try:
        document = json.loads(body)
        forms = (json.dumps(document, ensure_ascii=False, separators=each) for each in ((",", ":"), (", ", ": ")))
        return json.dumps(document, indent=2, ensure_ascii=False) if body.strip() in forms else body
    except (ValueError, RecursionError):
        return body
