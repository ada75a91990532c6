"""Creates a session, streams invented payloads within its limits, and comes back when it is cut off."""

import asyncio
import itertools
import time
from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import httpx

from roadsim.junctions.samples import Samples
from roadsim.runtime.clients import TIMEOUT_SECONDS, ReferenceClient
from roadsim.udap.model import MULTIPLEX, SINGLEPLEX, TLS
from roadwire import datagrams
from roadwire.datagrams import Datagram, Payload
from roadwire.its import codec
from roadwire.tcpstreaming import VERSION, Decoder, Event, OutOfSync, Version, describe, encode
from roadwire.times import parse_duration

PAYLOADS_A_SECOND = 10
PAYLOAD_BYTES = 300
MAP_EVERY = 100
SHARE_OF_LIMIT = 0.7
FIRST_PAUSE_SECONDS, LONGEST_PAUSE_SECONDS = 0.5, 30


class EndedError(Exception):
    """The session is over, or never came about."""


@dataclass(frozen=True)
class Terms:
    token: str
    host: str
    port: int
    is_secure: bool
    identifiers: list[str] | None
    """None in a singleplex session."""
    keep_alive_seconds: float
    payloads_a_second: float


class Streamer(ReferenceClient):
    _writer: asyncio.StreamWriter
    _speakers: Sequence[asyncio.Task[None]] = ()
    decoder: Decoder

    @cached_property
    def _samples(self) -> Samples:
        return Samples()

    def parts(self) -> Sequence[object]:
        return [self._samples]

    def needed_keys(self) -> Iterable[str]:
        return "domain", f"{self.role}_token", "tlc_identifiers"

    async def run(self) -> None:
        pause = FIRST_PAUSE_SECONDS
        if self.role == "tlc":
            codec.prepare()
        async with self.http_client() as http:
            while True:
                started = time.monotonic()
                try:
                    await self.stream(await self.create_session(http))
                except (EndedError, OSError, httpx.HTTPError) as error:
                    self.say(f"The session ended: {str(error) or type(error).__name__}")
                if time.monotonic() - started > LONGEST_PAUSE_SECONDS:
                    pause = FIRST_PAUSE_SECONDS
                await self.back_off(pause)
                pause = min(1.5 * pause, LONGEST_PAUSE_SECONDS)

    async def back_off(self, seconds: float) -> None:
        await asyncio.sleep(seconds)

    def session_request(self) -> dict[str, Any]:
        names = self.values["tlc_identifiers"].split(",")
        scope = {"tlcIdentifier": names[0]} if self.role == "tlc" else {"tlcIdentifiers": names}
        return {
            "domain": self.values["domain"],
            "type": "TLC" if self.role == "tlc" else self.role.title(),
            "protocol": SINGLEPLEX if self.role == "tlc" else MULTIPLEX,
            "details": {"securityMode": self.values.get("security_mode", "NONE"), **scope},
        }

    def headers(self) -> dict[str, str]:
        return {"X-Authorization": self.values[f"{self.role}_token"]}

    async def create_session(self, http: httpx.AsyncClient) -> Terms:
        reply = await http.post("/sessions", json=self.session_request(), headers=self.headers())
        if not reply.is_success:
            raise EndedError(f"the API answered {reply.status_code} {reply.text[:200]!r}")
        try:
            return self.read_terms(reply.json())
        except (ValueError, LookupError, TypeError) as error:
            raise EndedError(f"the API's answer is no session ({error!r})") from None

    def read_terms(self, session: Any) -> Terms:
        details = session["details"]
        timeout = parse_duration(details["keepAliveTimeout"])
        rate = min(details["payloadRateLimit"], details["payloadThroughputLimit"] * 1000 / PAYLOAD_BYTES)
        if timeout is None or timeout.total_seconds() <= 0 or rate <= 0:
            raise ValueError("its keepAliveTimeout or a limit is not above zero")
        return Terms(
            token=session["token"],
            host=details["listener"]["host"],
            port=details["listener"]["port"],
            is_secure=details["securityMode"] == TLS,
            identifiers=details["tlcIdentifiers"] if session["protocol"] == MULTIPLEX else None,
            keep_alive_seconds=timeout.total_seconds(),
            payloads_a_second=min(PAYLOADS_A_SECOND, SHARE_OF_LIMIT * rate),
        )

    async def stream(self, terms: Terms) -> None:
        async with asyncio.timeout(TIMEOUT_SECONDS):
            context = self.tls_context() if terms.is_secure else None
            reader, self._writer = await asyncio.open_connection(terms.host, terms.port, ssl=context)
        self.decoder = Decoder()
        self.greet(terms)
        self.say(f"Connected to {terms.host}:{terms.port}")
        self._speakers = [asyncio.create_task(work) for work in (self.keep_alive(terms), self.publish(terms))]
        try:
            while True:
                for event in self.decode(await self.read(reader, terms.keep_alive_seconds)):
                    await self.react(event)
        finally:
            self._fall_silent()
            self._writer.close()
            with suppress(OSError):
                await asyncio.wait_for(self._writer.wait_closed(), 1)

    def greet(self, terms: Terms) -> None:
        self.write(VERSION)
        self.send(datagrams.Token(terms.token))

    async def read(self, reader: asyncio.StreamReader, seconds: float) -> bytes:
        try:
            async with asyncio.timeout(seconds):
                data = await reader.read(65536)
        except TimeoutError:
            raise EndedError(f"the service was silent for {seconds:g} s") from None
        if not data:
            raise EndedError("the service closed the connection")
        return data

    def decode(self, data: bytes) -> list[Event]:
        return self.decoder.events(data)

    async def react(self, event: Event) -> None:
        match event:
            case datagrams.TimestampsRequest(t0):
                self.send(datagrams.TimestampsResponse(t0, self.milliseconds(), self.milliseconds()))
            case Payload():
                self.say(": ".join(describe(event)))
            case datagrams.Reconnect():
                self.leave("Reconnecting")
                raise EndedError("the service ordered a reconnect")
            case datagrams.Bye() | OutOfSync():
                raise EndedError(ascii(": ".join(describe(event))))
            case Version(number) if number != VERSION[0]:
                raise EndedError(f"the service speaks version {number}")

    def leave(self, reason: str) -> None:
        self._fall_silent()
        self.send(datagrams.Bye(reason))

    def _fall_silent(self) -> None:
        for speaker in self._speakers:
            speaker.cancel()

    async def keep_alive(self, terms: Terms) -> None:
        while True:
            await asyncio.sleep(terms.keep_alive_seconds / 3)
            self.send(datagrams.KeepAlive())

    async def publish(self, terms: Terms) -> None:
        if self.role == "monitor":
            return
        for number, identifier in enumerate(itertools.cycle(terms.identifiers or [None])):
            await asyncio.sleep(1 / terms.payloads_a_second)
            self.send(self.payload(number, identifier))

    def payload(self, number: int, identifier: str | None) -> Payload:
        if self.role == "tlc":
            is_map = number % MAP_EVERY == 0
            message = self._samples.mapem() if is_map else self._samples.spatem(time.time())
            return Payload(0x00 if is_map else 0x01, self.milliseconds(), message, identifier)
        data = f"Invented sample payload {number} ".encode().ljust(PAYLOAD_BYTES, b".")
        return Payload(0x10, self.milliseconds(), data, identifier)

    def milliseconds(self) -> int:
        return int(time.time() * 1000)

    def send(self, datagram: Datagram) -> None:
        self.write(encode(datagram))

    def write(self, data: bytes) -> None:
        if not self._writer.is_closing():
            self._writer.write(data)
