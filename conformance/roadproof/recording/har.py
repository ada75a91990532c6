"""Turns calls and passages into HAR 1.2 and back. Members that start with _ are ours."""

import json
from base64 import b64decode, b64encode
from collections.abc import Mapping
from datetime import UTC, datetime
from http.client import responses
from typing import Annotated, Any
from urllib.parse import parse_qsl, urlencode, urlsplit

from pydantic import BaseModel, Field, model_validator

from roadproof.engine.exchange import Exchange
from roadproof.recording.model import Call, Kind, Passage, Sender
from roadwire.openapi import media_type
from roadwire.times import format_time, parse_iso_time

FORMAT = 1
FORM = "application/x-www-form-urlencoded"
_Seconds = Annotated[float, Field(ge=-1e10, le=1e10)]
_PLAIN = bytes(range(32, 127)) + b"\r\n"


class Part(BaseModel):
    @model_validator(mode="before")
    @classmethod
    def _without_nulls(cls, given: Any) -> Any:
        """Some tools write null for what they do not know."""
        return {name: each for name, each in given.items() if each is not None} if isinstance(given, dict) else given


class _Pair(Part):
    name: str
    value: Any = ""


class _Body(Part):
    mime_type: str = Field(default="", alias="mimeType")
    # Not typed as text, because a browser writes binary data with lone surrogates.
    text: Any = None
    encoding: str = ""
    own_encoding: str = Field(default="", alias="_encoding")
    size: int = -1
    params: list[_Pair] = []

    def content(self) -> bytes | None:
        if not self.text and self.params and media_type(self.mime_type) == FORM:
            return urlencode([(each.name, each.value) for each in self.params], safe="%+").encode()
        if self.text is None:
            return None
        text = self.text if isinstance(self.text, str) else json.dumps(self.text)
        try:
            is_encoded = "base64" in (self.encoding, self.own_encoding)
            return b64decode(text) if is_encoded else text.encode(errors="surrogatepass")
        except ValueError:
            raise ValueError("a body is labelled base64, which it is not") from None


class _Request(Part):
    method: str = Field(pattern="^[A-Za-z-]+$")
    url: str
    headers: list[_Pair] = []
    body: _Body = Field(_Body(), alias="postData")
    body_size: int = Field(-1, alias="bodySize")


class _Response(Part):
    status: int = 0
    headers: list[_Pair] = []
    content: _Body = _Body()


class HarPassage(Part):
    seconds: _Seconds
    connection: int
    kind: Kind = "data"
    sender: Sender = Field(alias="from")
    text: str = ""
    hex: str = Field("", pattern="^([0-9A-Fa-f]{2})*$")
    note: str = ""
    late: _Seconds = 0.0

    def passage(self, started: float) -> Passage:
        data = bytes.fromhex(self.hex) or self.text.encode()
        return Passage(started + self.seconds, self.connection, self.kind, self.sender, data, self.note, self.late)


class Entry(Part):
    started: str = Field(default="", alias="startedDateTime")
    time: _Seconds = 0.0
    request: _Request
    response: _Response = _Response()
    failure: str | None = Field(None, alias="_failure")
    stream: list[HarPassage] = Field([], alias="_stream")

    def call(self, number: int, otherwise_at: float) -> Call:
        """Raises ValueError for what no tool would write."""
        request, response = self.request, self.response
        sent, answered = request.body.content(), response.content.content()
        asked_with, answered_with = (
            _headers(request.headers, request.body),
            _headers(response.headers, response.content),
        )
        # Reading it is what raises for a port that is no number.
        _ = urlsplit(request.url).port
        exchange = Exchange(
            method=request.method.upper(),
            url=request.url.partition("#")[0],
            status=max(0, response.status),
            headers=answered_with,
            body=answered or b"",
            request_headers=asked_with,
            request_body=sent or b"",
            seconds=max(0.0, self.time / 1000),
        )
        moment = parse_iso_time(self.started)
        # Many clients label every request as JSON, even one with no body.
        may_send = exchange.method in ("POST", "PUT", "PATCH") and request.body_size != 0
        lacks_request = _lacks(
            sent, request.body_size, asked_with, is_json=exchange.request_json_error is None, is_due=may_send
        )
        lacks_reply = _lacks(
            answered,
            response.content.size,
            answered_with,
            is_json=exchange.json_error is None,
            is_due=exchange.status != 204,
        )
        return Call(
            exchange,
            moment.timestamp() if moment else otherwise_at,
            number,
            self.failure,
            has_whole_request=not lacks_request,
            has_whole_reply=bool(response.headers) and (exchange.method == "HEAD" or not lacks_reply),
        )


class Heading(Part):
    """What Roadproof says of a recording of its own."""

    format: int
    standard: str
    url: str
    started: str
    edition: str | None = None
    options: dict[str, str] = {}


class Log(Part):
    heading: Heading | None = Field(None, alias="_roadproof")
    stream: list[HarPassage] = Field([], alias="_stream")
    entries: list[Entry] = []
    ended: str | None = Field(None, alias="_ended")


def _headers(pairs: list[_Pair], body: _Body) -> dict[str, str]:
    found: dict[str, str] = {}
    # HTTP/2 keeps the method and the path in headers whose names start with a colon.
    for name, value in ((each.name.lower(), str(each.value)) for each in pairs if not each.name.startswith(":")):
        found[name] = f"{found[name]}{'; ' if name == 'cookie' else ', '}{value}" if name in found else value
    if "/" in body.mime_type and (body.text or body.params):
        found.setdefault("content-type", body.mime_type)
    return found


def _lacks(content: bytes | None, size: int, headers: Mapping[str, str], *, is_json: bool, is_due: bool) -> bool:
    """Whether the tool kept less than was sent. A body that reads as JSON is whole, whatever the sizes say."""
    length = headers.get("content-length", "")
    stated = int(length) if length.isdecimal() and len(length) < 20 else None
    if content is None and stated is None and is_due and "json" in headers.get("content-type", ""):
        return True
    if content and "content-encoding" in headers:
        stated = None
    return not is_json and len(content or b"") < max(size, stated or 0)


def entry_of(call: Call) -> dict[str, Any]:
    exchange, milliseconds = call.exchange, round(1000 * call.exchange.seconds, 1)
    query = parse_qsl(urlsplit(exchange.url).query, keep_blank_values=True)
    request: dict[str, Any] = {"method": exchange.method, "url": exchange.url, "queryString": _pairs(query)}
    request |= _envelope(exchange.request_headers, exchange.request_body)
    if exchange.request_body:
        request["postData"] = _body(exchange.request_headers, exchange.request_body, "_encoding")
    response = {"status": exchange.status, "statusText": responses.get(exchange.status, "")}
    response |= _envelope(exchange.headers, exchange.body) | {"redirectURL": exchange.headers.get("location", "")}
    response["content"] = {"size": len(exchange.body), **_body(exchange.headers, exchange.body, "encoding")}
    return {
        "startedDateTime": format_time(datetime.fromtimestamp(call.at, UTC), "microseconds"),
        "time": milliseconds,
        "request": request,
        "response": response,
        "cache": {},
        "timings": {"send": 0, "wait": milliseconds, "receive": 0},
        **({"_failure": call.failure} if call.failure else {}),
    }


def _envelope(headers: Mapping[str, str], body: bytes) -> dict[str, Any]:
    # Hiding a secret changes the length.
    fields = [(name, str(len(body)) if name == "content-length" and body else value) for name, value in headers.items()]
    sizes = {"headersSize": -1, "bodySize": len(body)}
    return {"httpVersion": "HTTP/1.1", "cookies": [], "headers": _pairs(fields), **sizes}


def _pairs(pairs: list[tuple[str, str]]) -> list[dict[str, str]]:
    return [{"name": name, "value": value} for name, value in pairs]


def _body(headers: Mapping[str, str], body: bytes, encoding_member: str) -> dict[str, str]:
    label = {"mimeType": headers.get("content-type", "")}
    try:
        return label | {"text": body.decode()}
    except UnicodeDecodeError:
        return label | {"text": b64encode(body).decode(), encoding_member: "base64"}


def item_of(passage: Passage, started: float) -> dict[str, Any]:
    is_plain = not passage.data.translate(None, _PLAIN)
    optional = {
        "kind": passage.kind != "data" and passage.kind,
        "text" if is_plain else "hex": passage.data.decode() if is_plain else passage.data.hex(),
        "note": passage.note,
        "late": round(passage.late, 3),
    }
    always = {"seconds": round(passage.at - started, 6), "connection": passage.connection, "from": passage.sender}
    return always | {name: value for name, value in optional.items() if value}
