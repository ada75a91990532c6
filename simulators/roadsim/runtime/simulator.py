"""What a standard's simulator gives the runtime."""

import socket
from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping, Sequence
from contextlib import AbstractAsyncContextManager, ExitStack, nullcontext
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, ClassVar

from roadsim.runtime.clock import Clock
from roadsim.runtime.deviations import Deviations
from roadsim.runtime.http import HttpService
from roadsim.runtime.journal import Journal
from roadsim.runtime.settings import BaseSettings, Settings


@dataclass(frozen=True)
class Launch:
    """How a user wants a simulator started."""

    host: str = "127.0.0.1"
    port: int = 0
    seed: int = 1
    faults: tuple[str, ...] = ()
    settings: Mapping[str, object] = field(default_factory=dict)
    data: Path | None = None
    ca_file: Path | None = None
    """Where to write the generated authority. By default a temporary file, removed at the end."""
    allow_outbound: tuple[str, ...] = ()
    """The hosts that it may dial besides loopback."""
    target_file: Path | None = None
    """Files that the target names are written beside it. By default they are temporary."""
    edition: str | None = None
    """None for the standard's default."""


@dataclass(frozen=True)
class Surroundings:
    launch: Launch
    clock: Clock
    journal: Journal
    public_host: str
    """The name by which clients reach this machine."""


@dataclass(frozen=True)
class ControlCall:
    """A call under /_sim. The handler gets the JSON body and the path's values by name, and returns JSON."""

    method: str
    path: str
    handler: Callable[..., Any]
    schema: dict[str, Any] | None = None


class NotFoundError(LookupError):
    """A control call names something that does not exist."""


class Simulator(ABC):
    settings_type: ClassVar[type[BaseSettings]] = Settings
    deviations: ClassVar[Deviations]
    default_port: ClassVar[int]
    check_settings: ClassVar[Mapping[str, object]] = {}
    """The settings with which `check`, `demo` and `selftest` start it."""
    has_own_tls: ClassVar[bool] = False
    """Whether it uses the generated authority even without HTTPS."""
    console: ClassVar[str | None] = None
    """Its `ConsoleView`, as `module:attribute`, loaded when the page is first opened."""

    http: HttpService
    """Unset in a `SocketSimulator`."""

    @abstractmethod
    def __init__(self, surroundings: Surroundings, settings: Any) -> None: ...

    @abstractmethod
    def parts(self) -> Sequence[object]:
        """The long-lived objects whose methods faults wrap."""

    @abstractmethod
    def reset(self) -> None:
        """Back to the seeded state."""

    @abstractmethod
    def target_keys(self) -> dict[str, Any]:
        """The standard's own keys of the target file."""

    def locate(self, origin: str) -> None:  # noqa: B027
        """Told where its HTTP is reached, before it listens."""

    def side_files(self) -> Mapping[str, tuple[str, str]]:
        """Keys of the target file that name a file, each with the end of that file's name and its text."""
        return {}

    def remarks(self) -> Sequence[str]:
        """What `serve` prints besides the target."""
        return ()

    def control_calls(self) -> Sequence[ControlCall]:
        return ()

    def listening(self) -> AbstractAsyncContextManager[None]:
        """Holds open whatever it listens on besides HTTP."""
        return nullcontext()


class SocketSimulator(Simulator):
    """One that speaks no HTTP. The port that the user names is its own, and the control API gets another."""

    control_port: int

    @abstractmethod
    def take(self, listener: socket.socket, cleanup: ExitStack) -> None:
        """Called before `listening`. Any further sockets go on `cleanup`."""
