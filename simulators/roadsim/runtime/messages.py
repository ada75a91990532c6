"""HTTP requests and replies, as handlers and faults see them."""

import json
from base64 import b64decode
from dataclasses import dataclass, field
from typing import Any

from pydantic_core import PydanticSerializationError, to_json

from roadwire.openapi import JSON


@dataclass(slots=True)
class Request:
    method: str
    path: str
    """As sent: still percent-encoded."""
    query_string: str
    headers: dict[str, str]
    """Names are in lower case."""
    body: bytes
    operation: str | None = None
    parameters: dict[str, str] = field(default_factory=dict)
    """From the path and the query."""
    json: Any = None
    mistake: str | None = None
    """How it breaks the OpenAPI. The handler words the refusal, once it knows who is calling."""
    awaited: Any = None
    """The result of the work that the handler asked for with `PendingError`."""

    def basic_login(self) -> tuple[str, str] | None:
        scheme, _, encoded = self.headers.get("authorization", "").partition(" ")
        if scheme.lower() != "basic":
            return None
        try:
            raw = b64decode(encoded.strip(), validate=True)
        except ValueError:
            return None
        try:
            text = raw.decode()
        except UnicodeDecodeError:
            # RFC 7617 names no default charset, and older clients send Latin-1.
            text = raw.decode("latin-1")
        username, colon, password = text.partition(":")
        return (username, password) if colon else None


@dataclass(slots=True)
class Reply:
    status: int
    body: Any = None
    """None for no body, bytes as they are, anything else as JSON."""
    headers: dict[str, str] = field(default_factory=dict)
    media_type: str = JSON
    delay_seconds: float = 0.0
    dropped: bool = False

    def content(self) -> bytes:
        if self.body is None:
            return b""
        if isinstance(self.body, bytes):
            return self.body
        try:
            return to_json(self.body, ensure_ascii=True)
        except PydanticSerializationError:
            # The quick encoder refuses a lone surrogate and deep nesting, and a reply may echo either.
            return json.dumps(self.body, separators=(",", ":")).encode()
