"""A client's end of a stream. It lives on the worker's event loop, and keeps itself alive unless told not to."""

import asyncio
import contextlib
import itertools
import time
from collections.abc import Callable, Iterable, Iterator
from typing import cast

from roadproof.engine.trace import Trace
from roadproof.suites.udap.stream_rules import Arrival, decoder_for
from roadwire import datagrams
from roadwire.datagrams import Datagram, Payload
from roadwire.tcpstreaming import Decoder, Version, describe, encode

MAX_ARRIVALS = 200_000
MAX_BYTES = 64 * 2**20
MARK = b"\x9fRP\x01"
MARKER_BYTES = 10
"""Our payloads start with the mark and a random number, which tells them from other people's traffic."""


class Connection(asyncio.Protocol):
    def __init__(self, name: str, trace: Trace, service_time: Callable[[], float]) -> None:
        self.name = name
        self.trace = trace
        self.arrivals: list[Arrival] = []
        self.marked: dict[bytes, list[Arrival]] = {}
        self.opened_at = self.spoke_at = self.heard_at = time.monotonic()
        self.closed_at: float | None = None
        self.longest_silence = 0.0
        self.is_flooded = False
        self.is_judged = True
        self.answers_timestamps = True
        self.skews: Iterator[float] = itertools.repeat(0.0)
        """How many seconds ahead each timestamps response is."""
        self.transport: asyncio.Transport | None = None
        self.on_open: Callable[[Connection], None] = lambda _: None
        self._service_time = service_time
        self._decoder: Decoder | None = None
        self._bytes = 0
        self._changed = asyncio.Event()
        self._pump: asyncio.TimerHandle | None = None
        self._held: list[Datagram] | None = None

    @property
    def is_closed(self) -> bool:
        return self.closed_at is not None

    @property
    def has_datagrams(self) -> bool:
        """Whether the service treats it as a live session."""
        return any(not isinstance(each.event, Version | datagrams.Bye) for each in self.arrivals)

    @property
    def ending(self) -> str:
        byes = [each.event.reason for each in self.arrivals if isinstance(each.event, datagrams.Bye)]
        when = f"closed after {(self.closed_at or 0) - self.opened_at:.2f} s" if self.is_closed else "still open"
        return f'{when}, with Bye "{byes[0]}"' if byes else when

    def of_type(self, kind: type) -> list[Arrival]:
        return [each for each in self.arrivals if isinstance(each.event, kind)]

    def connection_made(self, transport: asyncio.BaseTransport) -> None:
        self.transport = cast(asyncio.Transport, transport)
        self.opened_at = self.spoke_at = self.heard_at = time.monotonic()
        self.trace.add(self.name, "note", "Connected", "TLS" if transport.get_extra_info("ssl_object") else "")
        self.on_open(self)

    def data_received(self, data: bytes) -> None:
        now = time.monotonic()
        self.longest_silence, self.heard_at = max(self.longest_silence, now - self.heard_at), now
        self._bytes += len(data)
        if self._bytes > MAX_BYTES or len(self.arrivals) > MAX_ARRIVALS:
            self.is_flooded = True
            self.abort()
            return
        self._decoder = self._decoder or decoder_for(data)
        for event in self._decoder.events(data):
            self.arrivals.append(arrival := Arrival(event, now, self._service_time()))
            self.trace.add(self.name, "received", *describe(event))
            if isinstance(event, Payload) and (start := event.data.find(MARK)) >= 0:
                self.marked.setdefault(event.data[start : start + MARKER_BYTES], []).append(arrival)
            elif isinstance(event, datagrams.TimestampsRequest) and self.answers_timestamps:
                # Built on t0, so that a difference between the two machines' clocks blames nobody.
                moment = (event.t0 + round(next(self.skews) * 1000)) % 2**64
                self.send(datagrams.TimestampsResponse(event.t0, moment, moment))
        self._changed.set()

    def connection_lost(self, error: Exception | None) -> None:
        self.closed_at = time.monotonic()
        self.keep_alive(None)
        self.trace.add(self.name, "note", "Closed", "reset" if isinstance(error, ConnectionResetError) else "")
        self._changed.set()

    def write(self, data: bytes, name: str = "", detail: str = "") -> None:
        if self.transport and not self.transport.is_closing():
            self.spoke_at = time.monotonic()
            # asyncio refuses a write after our own end of file.
            with contextlib.suppress(RuntimeError):
                self.transport.write(data)
            if name:
                self.trace.add(self.name, "sent", name, detail)

    def send(self, datagram: Datagram) -> None:
        if self._held is None:
            self.write(encode(datagram), *describe(datagram))
        else:
            self._held.append(datagram)

    async def trickle(self, pieces: Iterable[bytes], name: str, detail: str) -> None:
        """Writes whole frames piece by piece. Nothing else gets between the pieces."""
        self.trace.add(self.name, "sent", name, detail)
        held: list[Datagram] = []
        self._held = held
        try:
            for piece in pieces:
                self.write(piece)
                await asyncio.sleep(0.002)
        finally:
            self._held = None
        for datagram in held:
            self.send(datagram)

    def keep_alive(self, seconds: float | None) -> None:
        """Sends a KeepAlive whenever it has been silent for that long. None stops that."""
        if self._pump:
            self._pump.cancel()
        if seconds is None or self.is_closed:
            return
        if (left := self.spoke_at + seconds - time.monotonic()) <= 0.001:
            self.send(datagrams.KeepAlive())
            left = seconds
        self._pump = asyncio.get_running_loop().call_later(left, self.keep_alive, seconds)

    async def until(self, holds: Callable[[], object], seconds: float) -> bool:
        """Waits until it holds, the connection closes, or the time is up."""
        with contextlib.suppress(TimeoutError):
            async with asyncio.timeout(seconds):
                while not holds() and not self.is_closed:
                    self._changed.clear()
                    await self._changed.wait()
        return bool(holds())

    async def leave(self, seconds: float, *, with_bye: bool = True) -> None:
        """Closes, and gives the service that long to read what we sent and close too."""
        self.keep_alive(None)
        self.answers_timestamps = False
        if with_bye:
            self.send(datagrams.Bye("Roadproof is done"))
        if self.transport and not self.transport.is_closing():
            with contextlib.suppress(OSError):
                self.transport.write_eof() if self.transport.can_write_eof() else self.transport.close()
        await self.until(lambda: self.is_closed, seconds)
        self.abort()
        await self.until(lambda: self.is_closed, seconds)

    def abort(self) -> None:
        if self.transport:
            self.transport.abort()
