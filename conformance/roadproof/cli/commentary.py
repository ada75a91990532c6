"""What `record` prints as the traffic passes."""

from collections import Counter
from urllib.parse import urlsplit

from rich.text import Text

from roadproof.engine.jobs import Note
from roadproof.engine.redaction import Redactor
from roadproof.recording.model import Call, Event
from roadproof.recording.recorder import Onlooker
from roadproof.reports.console import new_console
from roadproof.standard import Standard

_SHOWN = 3
"""Findings of one requirement. A stream may repeat its mistake ten times a second."""


def onlooker_for(standard: Standard, edition: str | None) -> Onlooker:
    console, redactor, shown = new_console(), Redactor(), Counter[str]()

    def event(event: Event) -> None:
        if words := _words(event):
            console.print(redactor.line(words))

    def finding(note: Note) -> None:
        check = note.check
        requirement = standard.catalogue().requirements[check.requirement].as_of(standard.edition(edition))
        shown[requirement.id] += 1
        if shown[requirement.id] <= _SHOWN:
            label = (
                ("FAIL", "bold red") if check.outcome == "broken" and requirement.can_fail else ("WARN", "bold yellow")
            )
            words = f" {requirement.id} ({requirement.side}): expected {check.expected}, observed {check.observed}"
            console.print(Text.assemble("  ", label, words))

    return Onlooker(event, finding)


def _words(event: Event) -> str | None:
    if isinstance(event, Call):
        exchange = event.exchange
        reply = (
            f"no reply. {event.failure}" if event.failure else f"{exchange.status} in {1000 * exchange.seconds:.0f} ms"
        )
        return f"request {event.number}: {exchange.method} {urlsplit(exchange.url).path} got {reply}"
    words = {
        "open": f"opened to {event.note}",
        "close": f"closed by the {event.sender}",
        "fail": f"failed. {event.note}",
    }
    return f"stream {event.connection}: {words[event.kind]}" if event.kind in words else None
