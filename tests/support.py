"""Runs the product as a user does, against servers on loopback."""

import json
import os
import socketserver
import subprocess
import sys
import threading
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path

import httpx
import pytest
import tomli_w

from roadproof.standard import find_standard
from roadsim.runtime.host import Host
from roadsim.runtime.simulator import Launch

ROOT = Path(__file__).resolve().parents[1]
COMMAND = [sys.executable, "-P", "-m", "roadproof"]


def reference(relative):
    if not (folder := os.environ.get("ROADPROOF_REFERENCE")):
        pytest.skip("ROADPROOF_REFERENCE is not set")
    return Path(folder, relative)


@dataclass
class Outcome:
    status: int
    stdout: str
    stderr: str
    folder: Path

    @property
    def report(self):
        return self.folder / "reports" / "latest"

    @property
    def result(self):
        return json.loads((self.report / "result.json").read_text(encoding="utf-8"))

    @property
    def run(self):
        return self.result["runs"][0]

    def requirement(self, name):
        return next(each for each in self.run["requirements"] if each["id"] == name)

    def having(self, verdict):
        return {each["id"] for each in self.run["requirements"] if each["verdict"] == verdict}

    def everything(self):
        files = (path.read_text(encoding="utf-8") for path in self.report.rglob("*") if path.is_file())
        return "\n".join([self.stdout, self.stderr, *files])


def roadproof(folder, *arguments, **variables):
    command = [*COMMAND, *map(str, arguments)]
    done = subprocess.run(command, cwd=folder, env=os.environ | variables, capture_output=True, text=True, timeout=300)
    assert "Traceback" not in done.stderr, done.stderr
    return Outcome(done.returncode, done.stdout, done.stderr, Path(folder))


def simulator(standard, *faults, data=None, host="127.0.0.1", edition=None, **settings):
    launch = Launch(host=host, faults=faults, settings=settings, data=data, edition=edition)
    return Host(find_standard(standard).load_simulator(), launch)


def write_target(folder, values, name="target.toml"):
    path = Path(folder, name)
    path.write_text(tomli_w.dumps({key: value for key, value in values.items() if value is not None}), encoding="utf-8")
    return path


def control(host):
    return httpx.Client(base_url=host.target["control_url"], trust_env=False)


def http_reply(status, body=b"", **headers):
    fields = {"content-type": "application/json", "content-length": len(body), "connection": "close"}
    fields |= {name.replace("_", "-"): value for name, value in headers.items()}
    lines = "".join(f"{name}: {value}\r\n" for name, value in fields.items() if value is not None)
    return f"HTTP/1.1 {status} Reply\r\n{lines}\r\n".encode() + body


@contextmanager
def raw_server(answer):
    """Yields its URL. `answer` gets a request's bytes and returns the chunks to send; None keeps silent."""
    closing = threading.Event()

    class Handler(socketserver.StreamRequestHandler):
        def handle(self):
            lines = []
            while (line := self.rfile.readline()).strip():
                lines.append(line)
            length = next((int(each.split(b":")[1]) for each in lines if each.lower().startswith(b"content-len")), 0)
            if (chunks := answer(b"".join(lines) + b"\r\n" + self.rfile.read(length))) is None:
                closing.wait()
                return
            with suppress(OSError):
                for chunk in chunks:
                    self.wfile.write(chunk)

    with socketserver.ThreadingTCPServer(("127.0.0.1", 0), Handler) as server:
        threading.Thread(target=server.serve_forever, args=(0.01,)).start()
        try:
            yield f"http://127.0.0.1:{server.server_address[1]}"
        finally:
            closing.set()
            server.shutdown()


UTMC_KEYS = {
    "username": "north",
    "password": "north-sample",
    "implementer": "SAMPLESHIRE",
    "requester": "NORTH",
    "strategy": "STR001",
}
