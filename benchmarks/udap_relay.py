"""Relays payloads from many TLC sessions to one Broker, through our broker and through a bare uvloop relay."""

import argparse
import asyncio
import statistics
import struct
import subprocess
import sys
import tempfile
import time
import tomllib
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, cast

import httpx
import psutil
import uvloop

from roadsim.runtime.sockets import allow_many_connections
from roadwire.datagrams import Datagram, KeepAlive, Payload, TimestampsRequest, TimestampsResponse, Token
from roadwire.tcpstreaming import VERSION, Decoder, encode

PAYLOAD_BYTES = 300
EACH_SECOND = 10
STAMP = struct.Struct(">IId")
"""A payload starts with its sender, its number and when it was sent."""


@dataclass
class Tally:
    expected: dict[int, int] = field(default_factory=dict)
    delays: list[float] = field(default_factory=list)
    out_of_order: int = 0

    def add(self, data: bytes) -> None:
        sender, number, sent = STAMP.unpack_from(data)
        self.out_of_order += number < self.expected.get(sender, 0)
        self.expected[sender] = number + 1
        self.delays.append(time.perf_counter() - sent)


class Client(asyncio.Protocol):
    def __init__(self, tally: Tally, token: str | None) -> None:
        self._tally = tally
        self._token = token
        self._decoder = Decoder(wants_version=token is not None)

    def connection_made(self, transport: asyncio.BaseTransport) -> None:
        self.transport = cast(asyncio.Transport, transport)
        if self._token:
            self.transport.write(VERSION + encode(Token(self._token)))

    def send(self, datagram: Datagram) -> None:
        if not self.transport.is_closing():
            self.transport.write(encode(datagram))

    def data_received(self, data: bytes) -> None:
        for event in self._decoder.events(data):
            if isinstance(event, Payload):
                self._tally.add(event.data)
            elif isinstance(event, TimestampsRequest):
                now = int(time.time() * 1000)
                self.send(TimestampsResponse(event.t0, now, now))


@contextmanager
def running(*command: str) -> Iterator[tuple[psutil.Process, Any]]:
    with subprocess.Popen([sys.executable, *command], stdout=subprocess.PIPE, text=True) as process:
        try:
            yield psutil.Process(process.pid), process.stdout
        finally:
            process.terminate()


def create_sessions(target: dict[str, Any]) -> list[tuple[int, str | None]]:
    """The Broker's port and token first, then each TLC's."""
    names = target["tlc_identifiers"]
    wanted = [("broker_token", "Broker", "Multiplex", {"tlcIdentifiers": names})]
    wanted += [("tlc_token", "TLC", "Singleplex", {"tlcIdentifier": name}) for name in names]
    places: list[tuple[int, str | None]] = []
    with httpx.Client(base_url=target["url"], trust_env=False) as http:
        for key, kind, protocol, scope in wanted:
            body = {"domain": target["domain"], "type": kind, "protocol": f"TCPStreaming_{protocol}"}
            body["details"] = {"securityMode": "NONE", **scope}
            session = (
                http.post("/sessions", json=body, headers={"x-authorization": target[key]}).raise_for_status().json()
            )
            places.append((session["details"]["listener"]["port"], session["token"]))
    return places


async def measure(process: psutil.Process, places: list[tuple[int, str | None]], seconds: int) -> dict[str, float]:
    loop, tally = asyncio.get_running_loop(), Tally()
    clients = [Client(tally, token) for _, token in places]
    for client, (port, _) in zip(clients, places, strict=True):
        await loop.create_connection(lambda client=client: client, "127.0.0.1", port)  # type: ignore[misc]
    await asyncio.sleep(0.5)
    broker, *tlcs = clients
    rate, padding = len(tlcs) * EACH_SECOND, bytes(PAYLOAD_BYTES - STAMP.size)
    cpu, started, sent = sum(process.cpu_times()[:2]), time.perf_counter(), 0
    while sent < rate * seconds:
        while sent < min(time.perf_counter() - started, seconds) * rate:
            number, sender = divmod(sent, len(tlcs))
            stamp = STAMP.pack(sender, number, time.perf_counter())
            tlcs[sender].send(Payload(1, int(time.time() * 1000), stamp + padding))
            if sent % rate == 0:
                broker.send(KeepAlive())
            sent += 1
        await asyncio.sleep(0.001)
    elapsed = time.perf_counter() - started
    await asyncio.sleep(0.5)
    figures = {
        "payloads/s": sent / elapsed,
        "lost": sent - len(tally.delays),
        "reordered": tally.out_of_order,
        "CPU s": sum(process.cpu_times()[:2]) - cpu,
        "p99 ms": statistics.quantiles(tally.delays, n=100)[98] * 1000,
        "RSS MB": process.memory_info().rss / 1e6,
    }
    for client in clients:
        client.transport.abort()
    return figures


def measure_ours(sessions: int, seconds: int) -> dict[str, float]:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "udap.toml")
        options = [
            "--port",
            "0",
            "--write-target",
            str(path),
            "--set",
            f"tlcs={sessions}",
            "--set",
            "listener_seconds=60",
        ]
        with running("-m", "roadproof", "serve", "udap", *options) as (process, output):
            next(line for line in output if line.startswith("Ready"))
            return uvloop.run(measure(process, create_sessions(tomllib.loads(path.read_text())), seconds))


def measure_peer(sessions: int, seconds: int) -> dict[str, float]:
    with running(str(Path(__file__).with_name("bare_relay.py"))) as (process, output):
        return uvloop.run(measure(process, [(int(output.readline()), None)] * (sessions + 1), seconds))


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    for name, default in (("--sessions", 1500), ("--seconds", 20), ("--rounds", 3)):
        parser.add_argument(name, type=int, default=default)
    options = parser.parse_args()
    allow_many_connections()
    ratios, mishaps = [], 0.0
    for _ in range(options.rounds):
        peer, ours = (run(options.sessions, options.seconds) for run in (measure_peer, measure_ours))
        for name, figures in (("bare relay", peer), ("broker", ours)):
            print(f"{name:11}", *(f"{label} {value:.5g}" for label, value in figures.items()), sep="  ", flush=True)
        ratios.append(ours["CPU s"] / peer["CPU s"])
        mishaps += ours["lost"] + ours["reordered"]
    print(f"CPU ratio: median {statistics.median(ratios):.2f}, from {min(ratios):.2f} to {max(ratios):.2f}")
    return 1 if mishaps else 0


if __name__ == "__main__":
    sys.exit(main())
