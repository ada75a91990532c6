"""The datagrams of UDAP's TCPStreaming, version 1. Times are milliseconds since 1970, UTC."""

import struct
from dataclasses import dataclass
from enum import IntEnum

IDENTIFIER_BYTES = 8
FIRST_RESERVED_TYPE = 0xF0
MONITOR_TYPE = 0xF0


class Kind(IntEnum):
    KEEP_ALIVE = 0x00
    TOKEN = 0x01
    BYE = 0x02
    RECONNECT = 0x03
    PAYLOAD = 0x04
    IDENTIFIED_PAYLOAD = 0x05
    TIMESTAMPS_REQUEST = 0x06
    TIMESTAMPS_RESPONSE = 0x07


@dataclass(frozen=True, slots=True)
class KeepAlive:
    pass


@dataclass(frozen=True, slots=True)
class Token:
    token: str


@dataclass(frozen=True, slots=True)
class Bye:
    reason: str = ""


@dataclass(frozen=True, slots=True)
class Reconnect:
    pass


@dataclass(frozen=True, slots=True)
class Payload:
    type: int
    origin: int
    data: bytes
    identifier: str | None = None
    """None in datagram 0x04."""


@dataclass(frozen=True, slots=True)
class TimestampsRequest:
    t0: int


@dataclass(frozen=True, slots=True)
class TimestampsResponse:
    t0: int
    t1: int
    t2: int


@dataclass(frozen=True, slots=True)
class Unknown:
    """A type that version 1 does not define."""

    raw: bytes


@dataclass(frozen=True, slots=True)
class Malformed:
    raw: bytes
    reason: str


Datagram = KeepAlive | Token | Bye | Reconnect | Payload | TimestampsRequest | TimestampsResponse | Unknown | Malformed


@dataclass(frozen=True, slots=True)
class MonitorPayload:
    """The data of a payload of type 0xF0."""

    publisher: str
    """The publisher's session token. Empty for a payload that was resent."""
    published: int
    sent: int
    type: int
    data: bytes


_PAYLOAD = struct.Struct(">BBQ")
_IDENTIFIED = struct.Struct(">B8sBQ")
_REQUEST = struct.Struct(">BQ")
_RESPONSE = struct.Struct(">BQQQ")
_MONITOR = struct.Struct(">QQB")
PAYLOAD_HEADER_BYTES, IDENTIFIED_HEADER_BYTES = _PAYLOAD.size, _IDENTIFIED.size
_EXACT: dict[int, int] = {
    Kind.KEEP_ALIVE: 1,
    Kind.RECONNECT: 1,
    Kind.TIMESTAMPS_REQUEST: _REQUEST.size,
    Kind.TIMESTAMPS_RESPONSE: _RESPONSE.size,
}
_LEAST: dict[int, int] = {Kind.PAYLOAD: _PAYLOAD.size, Kind.IDENTIFIED_PAYLOAD: _IDENTIFIED.size}


def encode_datagram(datagram: Datagram) -> bytes:
    """Raises ValueError for a value that does not fit its field."""
    try:
        return _encode(datagram)
    except struct.error as error:
        raise ValueError(f"a {type(datagram).__name__} cannot hold this: {error}") from None


def _encode(datagram: Datagram) -> bytes:
    match datagram:
        case KeepAlive():
            return bytes([Kind.KEEP_ALIVE])
        case Token(token):
            return bytes([Kind.TOKEN]) + token.encode("ascii")
        case Bye(reason):
            return bytes([Kind.BYE]) + reason.encode("ascii")
        case Reconnect():
            return bytes([Kind.RECONNECT])
        case Payload(payload_type, origin, data, identifier):
            if identifier is None:
                return _PAYLOAD.pack(Kind.PAYLOAD, payload_type, origin) + data
            if len(identifier) != IDENTIFIER_BYTES:
                raise ValueError(f"a TLC identifier has {IDENTIFIER_BYTES} characters, unlike {identifier!r}")
            return _IDENTIFIED.pack(Kind.IDENTIFIED_PAYLOAD, identifier.encode("ascii"), payload_type, origin) + data
        case TimestampsRequest(t0):
            return _REQUEST.pack(Kind.TIMESTAMPS_REQUEST, t0)
        case TimestampsResponse(t0, t1, t2):
            return _RESPONSE.pack(Kind.TIMESTAMPS_RESPONSE, t0, t1, t2)
    return datagram.raw


def decode_datagram(raw: bytes) -> Datagram:
    """Never raises: bytes that are no datagram come back as `Unknown` or `Malformed`."""
    if not raw:
        return Malformed(raw, "the frame is empty")
    kind, size = raw[0], len(raw)
    if size != _EXACT.get(kind, size):
        return Malformed(raw, f"datagram 0x{kind:02X} has {size} bytes, not {_EXACT[kind]}")
    if size < _LEAST.get(kind, 1):
        return Malformed(raw, f"datagram 0x{kind:02X} has {size} bytes, and its header alone takes {_LEAST[kind]}")
    try:
        return _decode(raw)
    except UnicodeDecodeError:
        return Malformed(raw, f"the text in datagram 0x{kind:02X} is not ASCII")


def _decode(raw: bytes) -> Datagram:
    match raw[0]:
        case Kind.KEEP_ALIVE:
            return KeepAlive()
        case Kind.TOKEN:
            return Token(raw[1:].decode("ascii"))
        case Kind.BYE:
            return Bye(raw[1:].decode("ascii"))
        case Kind.RECONNECT:
            return Reconnect()
        case Kind.PAYLOAD:
            _, payload_type, origin = _PAYLOAD.unpack_from(raw)
            return Payload(payload_type, origin, raw[_PAYLOAD.size :])
        case Kind.IDENTIFIED_PAYLOAD:
            _, identifier, payload_type, origin = _IDENTIFIED.unpack_from(raw)
            return Payload(payload_type, origin, raw[_IDENTIFIED.size :], identifier.decode("ascii"))
        case Kind.TIMESTAMPS_REQUEST:
            return TimestampsRequest(*_REQUEST.unpack(raw)[1:])
        case Kind.TIMESTAMPS_RESPONSE:
            return TimestampsResponse(*_RESPONSE.unpack(raw)[1:])
    return Unknown(raw)


def encode_monitor_payload(payload: MonitorPayload) -> bytes:
    token = payload.publisher.encode("ascii")
    return len(token).to_bytes(4) + token + _MONITOR.pack(payload.published, payload.sent, payload.type) + payload.data


def decode_monitor_payload(data: bytes) -> MonitorPayload | Malformed:
    end = 4 + int.from_bytes(data[:4])
    if len(data) < end + _MONITOR.size:
        return Malformed(data, f"a monitor payload of {len(data)} bytes is too short for a token of {end - 4}")
    if not data[4:end].isascii():
        return Malformed(data, "the publisher's token is not ASCII")
    published, sent, payload_type = _MONITOR.unpack_from(data, end)
    return MonitorPayload(data[4:end].decode(), published, sent, payload_type, data[end + _MONITOR.size :])
