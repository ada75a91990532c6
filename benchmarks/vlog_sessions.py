"""How many live controllers one core of the broker converts at 10 SPATs a second, beside asn1tools."""

import argparse
import asyncio
import sys
import tempfile
import time
import tomllib
from base64 import b64encode
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import asn1tools
import httpx
import psutil
import uvloop
from udap_relay import Client, Tally, running

from roadwire.data import data_dir
from roadwire.datagrams import KeepAlive
from roadwire.its.codec import SPATEM


class SpatCount(Tally):
    count = 0
    last = b""

    def add(self, data: bytes) -> None:
        if data[1] == SPATEM:
            self.count, self.last = self.count + 1, data


@contextmanager
def serving(standard: str, folder: str, *options: str) -> Iterator[tuple[psutil.Process, dict[str, Any]]]:
    path = Path(folder, f"{standard}.toml")
    with running("-m", "roadproof", "serve", standard, "--port", "0", "--write-target", str(path), *options) as started:
        next(line for line in started[1] if line.startswith("Ready"))
        yield started[0], tomllib.loads(path.read_text())


def create_sessions(udap: dict[str, Any], vlog: dict[str, Any]) -> Any:
    """Returns the Broker's."""
    itf, names = b64encode(Path(vlog["itf"]).read_bytes()).decode(), udap["tlc_identifiers"]
    with httpx.Client(base_url=udap["url"], trust_env=False, timeout=60) as http:

        def create(key: str, kind: str, protocol: str, **details: Any) -> Any:
            body = {"domain": udap["domain"], "type": kind, "protocol": protocol, "details": details}
            return http.post("/sessions", json=body, headers={"x-authorization": udap[key]}).raise_for_status().json()

        for name, controller in zip(names, http.get(vlog["control_url"] + "/controllers").json(), strict=True):
            port = int(controller["url"].rpartition(":")[2])
            create("tlc_token", "TLC", "VLOG", tlcIdentifier=name, host="127.0.0.1", port=port, itf=itf)
        return create("broker_token", "Broker", "TCPStreaming_Multiplex", securityMode="NONE", tlcIdentifiers=names)


async def measure(processes: list[psutil.Process], session: Any, seconds: int) -> tuple[SpatCount, float, list[float]]:
    spats = SpatCount()
    client, port = Client(spats, session["token"]), session["details"]["listener"]["port"]
    await asyncio.get_running_loop().create_connection(lambda: client, "127.0.0.1", port)
    await asyncio.sleep(2)
    spats.count, started, before = 0, time.perf_counter(), [sum(each.cpu_times()[:2]) for each in processes]
    for _ in range(seconds):
        client.send(KeepAlive())
        await asyncio.sleep(1)
    used = [sum(each.cpu_times()[:2]) - start for each, start in zip(processes, before, strict=True)]
    return spats, time.perf_counter() - started, used


def encoding_rate(spatem: bytes) -> float:
    module = asn1tools.compile_files(str(data_dir("specs") / "vlog" / "messages.asn"), "uper")
    value, started = module.decode("Spatem", spatem), time.process_time()
    for _ in range(2000):
        module.encode("Spatem", value)
    return 2000 / (time.process_time() - started)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--controllers", type=int, default=1000)
    parser.add_argument("--seconds", type=int, default=20)
    options = parser.parse_args()
    count = options.controllers
    with (
        tempfile.TemporaryDirectory() as folder,
        serving("udap", folder, "--set", f"tlcs={count}") as (broker, udap),
        serving("vlog", folder, "--count", str(count), "--set", "heartbeat_seconds=0.1") as (controllers, vlog),
    ):
        spats, elapsed, used = uvloop.run(measure([broker, controllers], create_sessions(udap, vlog), options.seconds))
    ours, peer = spats.count / used[0] / 10, encoding_rate(spats.last) / 10
    print(f"{count} controllers: {spats.count / elapsed / count:.2f} SPATs a second each, of {len(spats.last)} bytes")
    print(f"Share of a core: the broker {used[0] / elapsed:.2f}, the controllers {used[1] / elapsed:.2f}")
    print(f"Controllers to the core: {ours:,.0f}; by asn1tools' encoding alone: {peer:,.0f}; ratio {ours / peer:.1f}")
    return 0


if __name__ == "__main__":
    sys.exit(main())
