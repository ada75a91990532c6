"""UDAP's TCPStreaming: a version byte, then frames. The events are the same however the bytes are split."""

from dataclasses import dataclass

from roadwire import datagrams
from roadwire.datagrams import Datagram, Kind, decode_datagram, encode_datagram

VERSION = b"\x01"
PREFIX = b"\xaa\xbb"
HEADER_BYTES = 4
MAX_DATAGRAM_BYTES = 0xFFFF


@dataclass(frozen=True, slots=True)
class Version:
    number: int


@dataclass(frozen=True, slots=True)
class OutOfSync:
    """The last event of its stream: nothing after it can be trusted."""

    reason: str


Event = Version | OutOfSync | Datagram


def frame(raw: bytes) -> bytes:
    if not 0 < len(raw) <= MAX_DATAGRAM_BYTES:
        raise ValueError(f"a frame holds 1 to {MAX_DATAGRAM_BYTES} bytes, not {len(raw)}")
    return PREFIX + len(raw).to_bytes(2) + raw


def encode(datagram: Datagram) -> bytes:
    return frame(encode_datagram(datagram))


class Deframer:
    """Cuts a stream into undecoded datagrams, for a relay that has no need to look inside."""

    __slots__ = ("_is_lost", "_needed", "_pending", "_wants_version")

    def __init__(self, *, wants_version: bool = True) -> None:
        self._wants_version = wants_version
        self._is_lost = False
        self._pending = bytearray()
        self._needed = 0

    @property
    def pending_bytes(self) -> int:
        """How much of an unfinished frame it holds."""
        return len(self._pending)

    def feed(self, data: bytes) -> list[bytes | Version | OutOfSync]:
        found: list[bytes | Version | OutOfSync] = []
        if self._is_lost:
            return found
        if self._pending:
            self._pending += data
            # Without this, a large frame that comes byte by byte would be copied for each.
            if len(self._pending) < self._needed:
                return found
            data, self._pending = bytes(self._pending), bytearray()
        start, size = 0, len(data)
        if self._wants_version and size:
            self._wants_version, start = False, 1
            found.append(Version(data[0]))
            if data[0] != VERSION[0]:
                self._is_lost = True
                return found
        while size - start >= HEADER_BYTES and data[start] == 0xAA and data[start + 1] == 0xBB:
            end = start + HEADER_BYTES + (data[start + 2] << 8 | data[start + 3])
            if end > size:
                self._pending, self._needed = bytearray(data[start:]), end - start
                return found
            if end == start + HEADER_BYTES:
                return self._lose(found, "a frame has size 0")
            found.append(data[start + HEADER_BYTES : end])
            start = end
        if start < size:
            if not PREFIX.startswith(data[start : start + 2]):
                wrong = data[start : start + 1 + (data[start] == 0xAA)]
                return self._lose(found, f"a frame starts with {wrong.hex(' ').upper()}, not with the prefix AA BB")
            self._pending, self._needed = bytearray(data[start:]), 0
        return found

    def _lose(self, found: list[bytes | Version | OutOfSync], reason: str) -> list[bytes | Version | OutOfSync]:
        self._is_lost = True
        return [*found, OutOfSync(reason)]


class Decoder(Deframer):
    """Gives the events of one direction of a connection."""

    def events(self, data: bytes) -> list[Event]:
        return [decode_datagram(item) if isinstance(item, bytes) else item for item in self.feed(data)]


def describe(event: Event) -> tuple[str, str]:
    """A name and a detail, for people. It shows no token, and no payload's data, which may hold one."""
    match event:
        case Version(number):
            return "Version", f"0x{number:02X}"
        case OutOfSync(reason):
            return "Out of sync", reason
        case datagrams.Bye(reason):
            return "Bye", reason
        case datagrams.Payload(payload_type, origin, data, identifier):
            kind, subject = (Kind.IDENTIFIED_PAYLOAD, f"{identifier}, ") if identifier else (Kind.PAYLOAD, "")
            return f"Payload 0x{kind:02X}", f"{subject}type 0x{payload_type:02X}, {len(data)} bytes, origin {origin}"
        case datagrams.TimestampsRequest(t0):
            return "Timestamps request", f"t0 {t0}"
        case datagrams.TimestampsResponse(t0, t1, t2):
            return "Timestamps response", f"t0 {t0}, t1 {t1}, t2 {t2}"
        case datagrams.Unknown(raw):
            return f"Unknown 0x{raw[0]:02X}", f"{len(raw)} bytes"
        case datagrams.Malformed(_, reason):
            return "Malformed", reason
    return type(event).__name__, ""
