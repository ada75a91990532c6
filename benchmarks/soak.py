"""Runs every simulator under steady load, and shows whether its memory levels off and whether anything is left over.

The load is the reference clients, each stopped and started every few seconds, and readers for the controller.
"""

import argparse
import asyncio
import gc
import json
import subprocess
import sys
import tempfile
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from socket import create_connection
from typing import Any
from urllib.parse import urlsplit

import psutil

from roadproof.engine.clients.processes import as_text
from roadproof.standard import find_standard, standard_names
from roadsim.runtime.clients import BackgroundClient
from roadsim.runtime.host import Host
from roadsim.runtime.simulator import Launch

ROUND_SECONDS = 5
CLIENTS = 12
SETTLE_SECONDS = 90
"""Street Manager goes on for a minute with notifications whose receiver has gone."""
MAX_GROWTH = 0.05
"""Over the second half of the run."""


def serve(name: str, folder: Path) -> None:
    """In a process of its own, which answers each line with what it holds."""
    simulator = find_standard(name).load_simulator()
    launch = Launch()
    # Stored orders and works are meant to grow, so they go to disk.
    if any(setting == "state" for setting, *_ in simulator.settings_type.described()):
        launch = replace(launch, settings={"state": str(folder / "state.sqlite")})
    with Host(simulator, launch) as host:
        print(json.dumps(host.target), flush=True)
        for _ in sys.stdin:
            gc.collect()
            own = psutil.Process()
            held = {
                "megabytes": own.memory_info().rss / 1e6,
                "sockets": len(own.net_connections()),
                "tasks": len(asyncio.all_tasks(host.loop)),
                "threads": threading.active_count(),
                "entries": host.surroundings.journal.last_number,
            }
            print(json.dumps(held), flush=True)


def one_round(name: str, target: dict[str, Any]) -> None:
    standard = find_standard(name)
    if standard.clients is None:
        address, end = urlsplit(target["url"]), time.monotonic() + ROUND_SECONDS
        readers = [create_connection((address.hostname, address.port or 0)) for _ in range(CLIENTS)]
        while time.monotonic() < end:
            for reader in readers:
                reader.recv(2**16)
        for reader in readers:
            reader.close()
        return
    # A session of UDAP excludes another for the same controller.
    roles = standard.clients.roles * (1 if name == "udap" else CLIENTS // len(standard.clients.roles))
    clients = [BackgroundClient(standard.load_client()(as_text(target), role)) for role in roles]
    time.sleep(ROUND_SECONDS)
    for client in clients:
        client.stop()


def soak(name: str, seconds: float) -> bool:
    with tempfile.TemporaryDirectory() as folder:
        command = [sys.executable, __file__, name, "--serve", folder]
        with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True) as server:
            assert server.stdin
            assert server.stdout
            stdin, stdout = server.stdin, server.stdout

            def held() -> dict[str, float]:
                print(file=stdin, flush=True)
                return dict(json.loads(stdout.readline()))

            target, samples = json.loads(stdout.readline()), [held()]
            end = time.monotonic() + seconds
            while time.monotonic() < end:
                one_round(name, target)
                samples.append(held())
            time.sleep(SETTLE_SECONDS)
            before, middle, after = samples[0], samples[len(samples) // 2], held()
            with suppress(OSError):
                stdin.close()
    left = {key: after[key] - before[key] for key in ("sockets", "tasks") if after[key] > before[key]}
    is_level = after["megabytes"] <= (1 + MAX_GROWTH) * middle["megabytes"]
    memory = ", ".join(f"{each['megabytes']:.1f}" for each in (before, middle, after))
    print(f"{name}: {after['entries']:,.0f} journal entries, and {left or 'nothing'} left over.")
    print(f"  MB at the start, the middle and the end: {memory}")
    return is_level and not left


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", metavar="STANDARD")
    parser.add_argument("--minutes", type=float, default=10)
    parser.add_argument("--serve", type=Path, help=argparse.SUPPRESS)
    options = parser.parse_args()
    names = options.names or standard_names()
    if options.serve:
        serve(names[0], options.serve)
        return 0
    with ThreadPoolExecutor(len(names)) as pool:
        return int(not all(list(pool.map(lambda name: soak(name, 60 * options.minutes), names))))


if __name__ == "__main__":
    sys.exit(main())
