"""Records traffic on loopback, and runs commands on it in the test's own process."""

import io
import json
import os
import queue
import re
import subprocess
import tomllib
from contextlib import chdir, contextmanager, redirect_stderr, redirect_stdout
from pathlib import Path

import httpx

from roadproof.cli.main import app
from roadproof.engine.clients.processes import as_text
from roadproof.engine.target import make_target
from roadproof.recording.model import Call
from roadproof.recording.proxy import Door, Proxy
from roadproof.recording.recorder import Onlooker, Recorder, Session
from roadproof.standard import find_standard
from roadsim.runtime.clients import BackgroundClient
from roadwire.errors import InputError
from support import COMMAND, Outcome

PATIENCE = 60


def run(folder, *arguments):
    out, err = io.StringIO(), io.StringIO()
    with chdir(folder), redirect_stdout(out), redirect_stderr(err):
        try:
            status = app([*map(str, arguments)], standalone_mode=False)
        except InputError as error:
            status = 2
            err.write(str(error))
    return Outcome(status, out.getvalue(), err.getvalue(), Path(folder))


def verdicts(outcome, side, *wanted):
    [own] = (each for each in outcome.result["runs"] if each["side"] == side)
    return {each["id"] for each in own["requirements"] if each["verdict"] in wanted}


def blamed(outcome, side):
    return verdicts(outcome, side, "fail", "warn")


def replayed(outcome):
    return json.loads((outcome.report / "differences.json").read_text(encoding="utf-8"))


def mattering(outcome):
    return [
        (each["subject"].split(",")[0], each["place"]) for each in replayed(outcome)["differences"] if each["matters"]
    ]


def entries(path):
    return json.loads(Path(path).read_text(encoding="utf-8"))["log"]["entries"]


class Tap:
    """A running proxy, and what it has seen."""

    def __init__(self, name, values):
        self.name, self.values, self.url = name, values, ""
        self.events, self.findings = [], []
        self._news = queue.SimpleQueue()
        self.onlooker = Onlooker(
            lambda e: self._note(self.events, e), lambda n: self._note(self.findings, n.check.requirement)
        )

    def _note(self, where, what):
        where.append(what)
        self._news.put(None)

    @property
    def calls(self):
        return [each for each in self.events if isinstance(each, Call)]

    def until(self, holds):
        while not holds():
            self._news.get(timeout=PATIENCE)

    def http(self, **options):
        return httpx.Client(base_url=self.url, trust_env=False, timeout=PATIENCE, **options)

    @contextmanager
    def reference_client(self, *faults, role=None, **changes):
        standard = find_standard(self.name)
        values = as_text(self.values | {"url": self.url} | changes)
        client = BackgroundClient(standard.load_client()(values, standard.require_clients().role(role), faults))
        try:
            yield
        finally:
            client.stop()


@contextmanager
def proxy(folder, name, values, *, hide=(), **door):
    """Saves r.har. Like a user with no target file, it knows only the address and what to trust."""
    standard, tap = find_standard(name), Tap(name, values)
    known = {key: values[key] for key in ("url", "ca_file", "timeout_seconds") if key in values}
    session = Session(standard, make_target(standard, known), Path(folder, "r.har"), hidden_names=hide)
    with Recorder(session, tap.onlooker) as recorder, Proxy(recorder, Door(**door)) as running:
        tap.url, tap.proxy = running.url, running
        yield tap
    assert not recorder.trouble.done(), recorder.trouble.result()


@contextmanager
def started(folder, *arguments):
    """Runs a command that listens. Yields the process, and the keys that it printed."""
    command = [*COMMAND, *map(str, arguments)]
    with subprocess.Popen(command, cwd=folder, env=os.environ, stdout=subprocess.PIPE, text=True) as process:
        try:
            lines = read_until(process, "Ready.")
            yield process, tomllib.loads("".join(each for each in lines if re.match(r"  \w+ = ", each)))
        finally:
            process.kill()


def read_until(process, words):
    lines = []
    for line in process.stdout:
        lines.append(line)
        if words in line:
            return lines
    raise AssertionError(f"It ended without saying {words!r}: {lines}")
