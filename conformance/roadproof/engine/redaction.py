"""Makes a target's text fit to show: no secrets, no control characters, no great length."""

import html
import json
import re
import threading
from base64 import b64encode
from collections.abc import Iterable
from dataclasses import replace
from urllib.parse import quote, quote_plus

from roadproof.engine.checks import Check
from roadproof.engine.results import HttpRecord, StreamEvent

HIDDEN = "[hidden]"
MAX_LINE = 300
MAX_REASON = 600
MAX_BODY = 4000
MAX_HEADERS = 50
_SHORT_SECRET = 6

# Controls, surrogates, non-characters, and the marks that reorder or break lines.
_UNPRINTABLE = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]")


def printable(text: str) -> str:
    return _UNPRINTABLE.sub(lambda match: match[0].encode("unicode_escape").decode(), text.replace("\r\n", "\n"))


def spellings(secret: str) -> set[str]:
    """Those in which a server might echo it."""
    escaped = json.dumps(secret)[1:-1]
    forms = {secret, escaped, json.dumps(secret, ensure_ascii=False)[1:-1], escaped.replace("/", "\\/")}
    forms |= {quote(secret, safe=""), quote_plus(secret), html.escape(secret), repr(secret)[1:-1]}
    forms |= {json.dumps(escaped)[1:-1], secret.encode().decode("latin-1")}
    if len(secret) >= _SHORT_SECRET:
        forms.add(b64encode(secret.encode()).decode().rstrip("="))
    # "Bearer abc": the part after the scheme is the secret proper.
    if match := re.fullmatch(r"(?i:bearer|basic|token) +(\S+)", secret):
        forms.add(match[1])
    return {form for form in forms if form.strip()}


class Redactor:
    def __init__(self, secrets: Iterable[str] = ()) -> None:
        self._forms: set[str] = set()
        self._lock = threading.Lock()
        for secret in secrets:
            self.hide(secret)

    def hide(self, secret: str) -> None:
        """Hides it from now on."""
        with self._lock:
            self._forms |= spellings(secret)

    def text(self, text: str, limit: int = MAX_BODY) -> str:
        with self._lock:
            present = sorted((form for form in self._forms if form in text), key=len, reverse=True)
        if present:
            # A short secret is hidden only as a whole word, or it would riddle everything.
            words = (
                re.escape(f) if len(f) >= _SHORT_SECRET else rf"(?<![^\W_]){re.escape(f)}(?![^\W_])" for f in present
            )
            text = re.sub("|".join(words), HIDDEN, text)
        return printable(text[:limit]) + (" [cut]" if len(text) > limit else "")

    def line(self, text: str, limit: int = MAX_LINE) -> str:
        shown = " ".join(self.text(text, 8 * limit).split())
        return shown if len(shown) <= limit else shown[:limit] + " [cut]"

    def check(self, check: Check) -> Check:
        # Our own words for leaving something out hold nothing of the target's.
        message = check.message if check.outcome == "left-out" else self.line(check.message, MAX_REASON)
        if place := check.place:
            path, text = (each and self.line(each) for each in (place.path, place.text))
            place = replace(place, file=self.text(place.file), path=path, text=text)
        expected, observed = self.line(check.expected), self.line(check.observed)
        return replace(check, message=message, expected=expected, observed=observed, place=place)

    def exchange(self, record: HttpRecord) -> HttpRecord:
        return replace(
            record,
            url=self.line(record.url, MAX_BODY),
            request_headers=self._headers(record.request_headers),
            request_body=self.text(record.request_body),
            response_headers=self._headers(record.response_headers),
            response_body=self.text(record.response_body),
        )

    def stream(self, events: Iterable[StreamEvent]) -> tuple[StreamEvent, ...]:
        return tuple(replace(event, detail=self.line(event.detail)) for event in events)

    def _headers(self, headers: dict[str, str]) -> dict[str, str]:
        return {self.line(name): self.line(value) for name, value in list(headers.items())[:MAX_HEADERS]}
