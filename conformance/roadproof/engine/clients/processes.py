"""Starts a user's command, keeps the end of its output, and stops everything that it started."""

import contextlib
import os
import re
import shutil
import signal
import ssl
import subprocess
import threading
import time
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import psutil

from roadproof.engine.clients.subject import Subject
from roadwire.errors import InputError

MARK_VARIABLE = "ROADPROOF_RUN"
GRACE_SECONDS = 1.0
MAX_OUTPUT_BYTES = 16 * 1024


def as_text(values: Mapping[str, Any]) -> dict[str, str]:
    """A target's keys as a client gets them."""

    def text(value: Any) -> str:
        if isinstance(value, list):
            return ",".join(map(text, value))
        return str(value).lower() if isinstance(value, bool) else str(value)

    return {key: text(value) for key, value in values.items()}


class Process:
    def __init__(self, subject: Subject, values: Mapping[str, str]) -> None:
        self._mark = subject.mark
        self._output = b""
        # ${name} is the shell's, and braces around anything but a key are the user's own.
        arguments = [re.sub(r"(?<!\$)\{(\w+)\}", lambda m: values.get(m[1], m[0]), each) for each in subject.command]
        if os.name == "nt":
            arguments[0] = shutil.which(arguments[0]) or arguments[0]
        try:
            self._process = subprocess.Popen(
                arguments,
                cwd=subject.folder,
                env=_environment(subject, values),
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=subprocess.STDOUT,
                bufsize=0,
                start_new_session=True,
            )
        except OSError as error:
            raise InputError(f"Cannot start {arguments[0]}: {error.strerror}.") from None
        self._reader = threading.Thread(target=self._read, daemon=True)
        self._reader.start()

    @property
    def exit_status(self) -> int | None:
        return self._process.poll()

    @property
    def output(self) -> str:
        if self.exit_status is not None:
            self._reader.join(0.2)
        return self._output.decode(errors="replace")

    def stop(self) -> None:
        family = []
        with contextlib.suppress(psutil.Error):
            if self.exit_status is None:
                family = [root := psutil.Process(self._process.pid), *root.children(recursive=True)]
        _end([*family, *_marked(self._mark)])
        if hasattr(os, "killpg"):
            with contextlib.suppress(OSError):
                os.killpg(self._process.pid, signal.SIGKILL)
        stop_marked(self._mark)
        self._process.wait()
        if self._process.stdin:
            self._process.stdin.close()

    def _read(self) -> None:
        if self._process.stdout:
            with self._process.stdout as stream:
                while chunk := stream.read(65536):
                    self._output = (self._output + chunk)[-MAX_OUTPUT_BYTES:]


def _environment(subject: Subject, values: Mapping[str, str]) -> dict[str, str]:
    environment = {"PYTHONUNBUFFERED": "1", **subject.environment, MARK_VARIABLE: subject.mark}
    environment |= {f"ROADPROOF_{key.upper()}": value for key, value in values.items()}
    if "ca_file" in values:
        environment |= _trusting(Path(values["ca_file"]), environment)
    if any(name.lower().endswith("_proxy") for name in environment):
        # A proxy could not reach a simulator on this machine's loopback.
        direct = ",".join(filter(None, [environment.get("no_proxy") or environment.get("NO_PROXY"), "127.0.0.1"]))
        environment |= {"no_proxy": direct, "NO_PROXY": direct}
    return environment


def _trusting(ca_file: Path, environment: Mapping[str, str]) -> dict[str, str]:
    """The variables by which common runtimes trust our authority besides their usual ones."""
    bundle, usual = ca_file.with_name("with-system.pem"), b""
    with contextlib.suppress(OSError):
        usual = Path(environment.get("SSL_CERT_FILE") or ssl.get_default_verify_paths().cafile or "").read_bytes()
    bundle.write_bytes(usual + b"\n" + ca_file.read_bytes())
    return dict.fromkeys(("SSL_CERT_FILE", "REQUESTS_CA_BUNDLE", "CURL_CA_BUNDLE", "NODE_EXTRA_CA_CERTS"), str(bundle))


def stop_marked(mark: str) -> None:
    """Also finds a process that has left its parent and its group."""
    _end(_marked(mark))


def _marked(mark: str) -> list[psutil.Process]:
    found = []
    for process in psutil.process_iter():
        with contextlib.suppress(psutil.Error, OSError):
            if process.environ().get(MARK_VARIABLE) == mark:
                found.append(process)
    return found


def _end(processes: list[psutil.Process]) -> None:
    for action in (psutil.Process.terminate, psutil.Process.kill):
        for process in set(processes):
            with contextlib.suppress(psutil.Error):
                action(process)
        deadline = time.monotonic() + GRACE_SECONDS
        while (processes := list(filter(_is_alive, processes))) and time.monotonic() < deadline:
            time.sleep(0.005)


def _is_alive(process: psutil.Process) -> bool:
    try:
        return bool(process.is_running() and process.status() != psutil.STATUS_ZOMBIE)
    except psutil.Error:
        return False
