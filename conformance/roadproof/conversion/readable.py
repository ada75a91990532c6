"""V-Log messages, MAPEMs and SPATEMs as JSON for people."""

from datetime import UTC, datetime
from typing import Any

from roadwire.its.codec import Document
from roadwire.its.signals import reason_of
from roadwire.times import format_time
from roadwire.vlog import messages
from roadwire.vlog.lines import Line
from roadwire.vlog.timeline import Timeline


def time_text(tenths: int) -> str:
    return format_time(datetime.fromtimestamp(tenths / 10, UTC))


def with_reasons(document: Document) -> Document:
    """Spells out each stateChangeReason beside its bytes."""
    for intersection in document.get("spat", {}).get("intersections", ()):
        for event in (each for state in intersection["states"] for each in state["state-time-speed"]):
            if reason := reason_of(event):
                event["stateChangeReason"] = reason
    return document


def log_entry(line: Line, timeline: Timeline) -> Document:
    message, delta = line.message, getattr(line.message, "delta", None)
    time = None if delta is None else timeline.at(delta)
    if isinstance(message, messages.TimeReference):
        time = timeline.set(message.time)
    when = {"time": None if time is None else time_text(time), "delta": delta}
    return {"line": line.number, "type": line.raw[0], **_present(when), **_content(message)}


def _present(members: dict[str, Any]) -> Document:
    return {name: value for name, value in members.items() if value is not None}


def _content(message: messages.Message) -> Document:
    match message:
        case messages.TimeReference(moment) | messages.TimeCorrection(moment):
            kind = "time reference" if isinstance(message, messages.TimeReference) else "time correction"
            return {"kind": kind, "clock": moment.isoformat(timespec="milliseconds")}
        case messages.Information(version, controller):
            return {"kind": "information", "version": ".".join(map(str, version)), "controller": controller}
        case messages.Status(subject, _, values):
            return {"kind": "status", "subject": subject.name.lower(), "values": values}
        case messages.Change(subject, _, items):
            changes = [{"index": index, "value": value} for index, value in items]
            return {"kind": "change", "subject": subject.name.lower(), "changes": changes}
        case messages.Timing(_, groups):
            shown = [{"index": index, "phases": [_present(p._asdict()) for p in phases]} for index, phases in groups]
            return {"kind": "phase timing", "groups": shown}
        case messages.Check(crc, _):
            return {"kind": "check", "crc": f"{crc:04X}"}
    return {"kind": "other", "hex": message.raw.hex().upper()}
