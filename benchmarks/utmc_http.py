"""The UTMC simulator beside Prism and WireMock: requests a second under wrk, time to the first answer, and memory.

It needs wrk, Node.js and Java, and in --peers: npm install @stoplight/prism-cli@5.14.2 wiremock@3.13.2
"""

import argparse
import json
import re
import socket
import statistics
import subprocess
import sys
import tempfile
import time
from base64 import b64encode
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path

import httpx
import psutil

from roadwire.data import data_dir

BASE = "/api/utmc/strategy"
STATUS, TRIGGER = "/status/SAMPLESHIRE/NORTH", "/trigger/SAMPLESHIRE/STR001"
UPDATE = json.dumps({"triggerState": {"value": "enabled"}, "serviceRequester": "NORTH"})
LOGIN = "Basic " + b64encode(b"north:north-sample").decode()
WARM_UP_SECONDS = {"Roadproof": 1, "Prism": 4, "WireMock": 25}
"""For each method. Two of them compile as they run."""
ROUNDS = 15
"""On a shared machine, a ratio from three rounds can be a quarter off."""


@dataclass(frozen=True)
class Server:
    url: str
    process: psutil.Process
    start_seconds: float


def commands(peers: Path, scratch: Path) -> dict[str, tuple[list[str], str]]:
    """Each one's command but for the port, and its base path. The peers log nothing, and our journal is on."""
    modules = peers / "node_modules"
    jar = next(modules.glob("wiremock/build/*.jar"))
    prism = [
        "node",
        str(modules / "@stoplight/prism-cli/dist/index.js"),
        "mock",
        str(data_dir("specs") / "utmc/openapi.yaml"),
    ]
    wiremock = ["java", "-jar", str(jar), "--root-dir", str(scratch), "--bind-address", "127.0.0.1"]
    return {
        "Roadproof": ([sys.executable, "-m", "roadproof", "serve", "utmc", "--port"], BASE),
        "Prism": ([*prism, "--verboseLevel", "silent", "--port"], ""),
        "WireMock": (
            [*wiremock, "--no-request-journal", "--disable-request-logging", "--disable-banner", "--port"],
            BASE,
        ),
    }


@contextmanager
def started(command: list[str], base: str) -> Iterator[Server]:
    with socket.create_server(("127.0.0.1", 0)) as spare:
        port = spare.getsockname()[1]
    url = f"http://127.0.0.1:{port}{base}"
    with httpx.Client(headers={"authorization": LOGIN}, trust_env=False) as http:
        since = time.perf_counter()
        process = psutil.Popen([*command, str(port)], stdout=subprocess.DEVNULL)
        try:
            while True:
                with suppress(httpx.TransportError):
                    http.get(url + STATUS).raise_for_status()
                    break
                if process.poll() is not None:
                    raise SystemExit(f"{command[0]} ended before it answered.")
                time.sleep(0.01)
            yield Server(url, process, time.perf_counter() - since)
        finally:
            for each in (*process.children(recursive=True), process):
                each.kill()
            process.wait()


def write_stubs(scratch: Path, publication: str) -> None:
    login = {"headers": {"Authorization": {"equalTo": LOGIN}}}
    body = {"bodyPatterns": [{"matchesJsonPath": "$.triggerState.value"}, {"matchesJsonPath": "$.serviceRequester"}]}
    reply = {"status": 200, "body": publication, "headers": {"Content-Type": "application/json"}}
    stubs = [
        {"request": {"method": "GET", "url": BASE + STATUS, **login}, "response": reply},
        {"request": {"method": "PUT", "url": BASE + TRIGGER, **login, **body}, "response": {"status": 200}},
    ]
    (scratch / "mappings").mkdir()
    (scratch / "mappings" / "utmc.json").write_text(json.dumps({"mappings": stubs}))
    (scratch / "put.lua").write_text(
        f"wrk.method = 'PUT'\nwrk.body = '{UPDATE}'\nwrk.headers['Content-Type'] = 'application/json'"
    )


def rate(server: Server, method: str, seconds: int, scratch: Path) -> float:
    what = ["-s", str(scratch / "put.lua"), server.url + TRIGGER] if method == "PUT" else [server.url + STATUS]
    command = ["wrk", "-t1", "-c16", f"-d{seconds}s", "-H", f"Authorization: {LOGIN}", *what]
    output = subprocess.run(command, capture_output=True, text=True, check=True).stdout
    if "Non-2xx" in output:
        raise SystemExit(f"{server.url} refused requests:\n{output}")
    return float(re.findall(r"Requests/sec:\s+([\d.]+)", output)[0])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--peers", type=Path, default=Path(".tools", "peers"))
    with tempfile.TemporaryDirectory() as folder, ExitStack() as running:
        known, scratch = commands(parser.parse_args().peers, Path(folder)), Path(folder)
        with started(*known["Roadproof"]) as ours:
            write_stubs(scratch, httpx.get(ours.url + STATUS, headers={"authorization": LOGIN}, trust_env=False).text)
        starts: dict[str, list[float]] = {name: [] for name in known}
        for name in [*known] * 3:
            with started(*known[name]) as server:
                starts[name].append(server.start_seconds)
        servers = {name: running.enter_context(started(*each)) for name, each in known.items()}
        rates: dict[tuple[str, str], list[float]] = {(name, method): [] for name in known for method in ("GET", "PUT")}
        for name, method in rates:
            rate(servers[name], method, WARM_UP_SECONDS[name], scratch)
        for name, method in [*rates] * ROUNDS:
            rates[name, method].append(rate(servers[name], method, 2, scratch))
        rows = {
            name: [
                *(statistics.median(each) for each in (rates[name, "GET"], rates[name, "PUT"], starts[name])),
                sum(each.memory_info().rss for each in (server.process, *server.process.children(recursive=True)))
                / 1e6,
            ]
            for name, server in servers.items()
        }
    for name, (get, put, start, memory) in rows.items():
        ratios = ", ".join(f"{mine / theirs:.2f}" for mine, theirs in zip(rows["Roadproof"], rows[name], strict=True))
        print(
            f"{name:9} GET {get:7,.0f}/s  PUT {put:7,.0f}/s  start {start:.2f} s  {memory:4.0f} MB  ours/its: {ratios}"
        )


if __name__ == "__main__":
    main()
