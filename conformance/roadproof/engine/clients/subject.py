"""Which client a job judges, and how it is reached."""

import os
import shlex
import subprocess
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path

DEFAULT_TIMEOUT_SECONDS = 15


@dataclass(frozen=True)
class Subject:
    """A command that we start, a device that comes to `listen`, or else the bundled reference client."""

    role: str
    command: tuple[str, ...] = ()
    listen: tuple[str, int] | None = None
    does: frozenset[str] = frozenset()
    duration: float | None = None
    """For a device, how long to listen in all. Otherwise, how long to watch the undisturbed run."""
    timeout: float = DEFAULT_TIMEOUT_SECONDS
    """The longest wait for the client to do something."""
    folder: Path | None = None
    environment: Mapping[str, str] = field(default_factory=dict, repr=False)
    target_file: Path | None = None
    """Where to write the connection details for a device."""
    ca_file: Path | None = None
    mark: str = field(default_factory=lambda: os.urandom(8).hex())
    """Every process of this job has it in its environment, so that none is left behind."""

    @property
    def is_bundled(self) -> bool:
        return not self.command and self.listen is None

    @property
    def name(self) -> str:
        if self.listen:
            return "a device"
        return command_line(self.command) if self.command else "the bundled client"


def command_line(arguments: Sequence[str]) -> str:
    return subprocess.list2cmdline(arguments) if os.name == "nt" else shlex.join(arguments)
