"""A captured HTTP request and its reply, as rules see them."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from roadproof.engine.results import HttpRecord
from roadwire.jsontext import JsonError, parse_json
from roadwire.openapi import media_type

# Evidence is cut to its final length only after secrets are taken out, so that no cut splits one.
_EVIDENCE_BYTES = 64 * 1024
_CREDENTIAL_HEADER = re.compile(r"(proxy-|x-)?authorization|(set-)?cookie")


@dataclass(frozen=True)
class Exchange:
    method: str
    url: str
    status: int
    headers: Mapping[str, str] = field(default_factory=dict)
    """Of the reply. Names are in lower case, here and in `request_headers`."""
    body: bytes = b""
    request_headers: Mapping[str, str] = field(default_factory=dict)
    request_body: bytes = b""
    operation: str | None = None
    seconds: float = 0.0

    @cached_property
    def _parsed(self) -> tuple[Any, JsonError | None]:
        return _parse(self.body)

    @cached_property
    def _parsed_request(self) -> tuple[Any, JsonError | None]:
        return _parse(self.request_body)

    @property
    def request_json(self) -> Any:
        """The request's document, or None if it has none."""
        return self._parsed_request[0]

    @property
    def request_json_error(self) -> JsonError | None:
        return self._parsed_request[1]

    @property
    def json(self) -> Any:
        """The reply's document, or None if it has none."""
        return self._parsed[0]

    @property
    def json_error(self) -> JsonError | None:
        return self._parsed[1]

    @property
    def media_type(self) -> str:
        return media_type(self.headers.get("content-type"))

    @property
    def is_success(self) -> bool:
        return 200 <= self.status < 300

    @property
    def is_refusal(self) -> bool:
        return 400 <= self.status < 500

    @property
    def is_html(self) -> bool:
        return self.body[:200].lstrip().lower().startswith((b"<!doctype html", b"<html")) or (
            self.media_type == "text/html" and self.body.lstrip().startswith(b"<")
        )

    @property
    def summary(self) -> str:
        if not self.body:
            return f"{self.status} with an empty body"
        if self.is_html:
            return f"{self.status} with an HTML page"
        return f"{self.status} with {_text(self.body).strip()}"

    def record(self) -> HttpRecord:
        return HttpRecord(
            self.method,
            self.url,
            _shown(self.request_headers),
            _text(self.request_body),
            self.status,
            _shown(self.headers),
            _text(self.body),
            round(self.seconds * 1000, 1),
        )


def _parse(body: bytes) -> tuple[Any, JsonError | None]:
    try:
        return parse_json(body), None
    except JsonError as error:
        return None, error


def _text(body: bytes) -> str:
    return body[:_EVIDENCE_BYTES].decode(errors="backslashreplace")


def _shown(headers: Mapping[str, str]) -> dict[str, str]:
    return {name: "[hidden]" if _CREDENTIAL_HEADER.fullmatch(name) else value for name, value in headers.items()}
