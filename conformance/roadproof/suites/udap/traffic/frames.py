"""Cuts a stream into whole frames, so that a token is found however TCP split it."""

from dataclasses import replace

from roadproof.recording.masking import PLACEHOLDER, Masker
from roadproof.suites.udap.stream_rules import decoder_for
from roadwire import datagrams
from roadwire.datagrams import MonitorPayload, Payload, Token
from roadwire.tcpstreaming import HEADER_BYTES, MAX_DATAGRAM_BYTES, PREFIX, Decoder, Event, Version, frame


def monitored(event: Event) -> MonitorPayload | None:
    is_wrapped = isinstance(event, Payload) and event.type == datagrams.MONITOR_TYPE
    inner = datagrams.decode_monitor_payload(event.data) if isinstance(event, Payload) and is_wrapped else None
    return inner if isinstance(inner, MonitorPayload) else None


class Reader:
    """The events of one direction."""

    def __init__(self) -> None:
        self._decoder: Decoder | None = None

    def events(self, data: bytes) -> list[Event]:
        if not data:
            return []
        self._decoder = self._decoder or decoder_for(data)
        return self._decoder.events(data)


class FrameCutter:
    """Of bytes that are no frame it keeps only those that show the mistake, since the rest may hold a token."""

    def __init__(self, masker: Masker) -> None:
        self._masker = masker
        self._decoder: Decoder | None = None
        self._unread = bytearray()
        self._is_lost = False

    def feed(self, data: bytes) -> bytes:
        if self._is_lost:
            return b""
        self._decoder = self._decoder or decoder_for(data)
        self._unread += data
        kept, used = bytearray(), 0
        for item in self._decoder.feed(data):
            if isinstance(item, bytes):
                kept += frame(self._masked(item)[:MAX_DATAGRAM_BYTES])
                used += HEADER_BYTES + len(item)
            elif isinstance(item, Version):
                kept.append(item.number)
                used, self._is_lost = used + 1, item != Version(1)
            else:
                kept += self._unread[used : used + (HEADER_BYTES if self._unread.startswith(PREFIX, used) else 2)]
                self._is_lost = True
        del self._unread[: len(self._unread) if self._is_lost else used]
        return bytes(kept)

    def flush(self) -> bytes:
        """The start of an unfinished frame, and any whole token in it."""
        start, rest = bytes(self._unread[: HEADER_BYTES + 1]), bytes(self._unread[HEADER_BYTES + 1 :])
        token = PLACEHOLDER.search(self._masker.text(rest.decode("latin-1")))
        is_unfinished = token and len(token[0]) + 1 < int.from_bytes(start[2:HEADER_BYTES])
        return start + (token[0].encode() if token and is_unfinished else b"")

    def _masked(self, raw: bytes) -> bytes:
        event = datagrams.decode_datagram(raw)
        if isinstance(event, Token):
            return datagrams.encode_datagram(Token(self._masker.hide(event.token)))
        if isinstance(event, Payload):
            inner = monitored(event)
            if inner is None:
                return datagrams.encode_datagram(replace(event, data=self._masker.data(event.data)))
            inner = replace(inner, publisher=self._masker.hide(inner.publisher), data=self._masker.data(inner.data))
            return datagrams.encode_datagram(replace(event, data=datagrams.encode_monitor_payload(inner)))
        if isinstance(event, datagrams.Bye | datagrams.Unknown | datagrams.Malformed):
            return self._masker.echoes(raw.decode("latin-1"), with_words=True).encode("latin-1")
        return raw
