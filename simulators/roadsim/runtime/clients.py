"""What a standard's reference client gives the runtime, and a way to run one without a process."""

import asyncio
import ssl
import threading
from abc import ABC, abstractmethod
from collections import deque
from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import suppress
from typing import ClassVar

import httpx

from roadsim.runtime.deviations import Deviations, Switchboard
from roadwire.errors import InputError
from roadwire.hosts import is_loopback

TIMEOUT_SECONDS = 10


class ReferenceClient(ABC):
    """Does it right, unless a fault wraps one of its methods. `values` are the keys of a target file, as text."""

    deviations: ClassVar[Deviations]
    selftest_settings: ClassVar[Mapping[str, object]] = {}
    """Of the simulator."""

    def __init__(self, values: Mapping[str, str], role: str, faults: Iterable[str] = ()) -> None:
        self.values, self.role = values, role
        self.say: Callable[[str], None] = print
        Switchboard([self, *self.parts()]).switch([self.deviations.named(name) for name in faults])
        if missing := [key for key in ("url", *self.needed_keys()) if not values.get(key)]:
            raise InputError(f"The client lacks {missing[0]}. Give --target, or set ROADPROOF_{missing[0].upper()}.")

    @abstractmethod
    def needed_keys(self) -> Iterable[str]: ...

    @abstractmethod
    async def run(self) -> None:
        """Runs until it is cancelled."""

    def parts(self) -> Sequence[object]:
        """What faults wrap, besides its own methods."""
        return ()

    def tls_context(self) -> ssl.SSLContext:
        try:
            return ssl.create_default_context(cafile=self.values.get("ca_file"))
        except OSError:
            raise InputError(f"ca_file: {self.values['ca_file']} holds no certificate. Give a PEM file.") from None

    def http_client(self) -> httpx.AsyncClient:
        url = httpx.URL(self.values["url"])
        # Loading the system's authorities is slow, and plain HTTP has no use for them.
        context = self.tls_context() if url.scheme == "https" else ssl.SSLContext(ssl.PROTOCOL_TLS_CLIENT)
        return httpx.AsyncClient(
            base_url=url, verify=context, timeout=TIMEOUT_SECONDS, trust_env=not is_loopback(url.host)
        )


class BackgroundClient:
    """Looks like a process: an exception is exit status 1."""

    def __init__(self, client: ReferenceClient) -> None:
        self.exit_status: int | None = None
        self._lines: deque[str] = deque(maxlen=50)
        client.say = self._lines.append
        self._loop = asyncio.new_event_loop()
        self._task = self._loop.create_task(client.run())
        self._thread = threading.Thread(target=self._run, name="client", daemon=True)
        self._thread.start()

    @property
    def output(self) -> str:
        return "\n".join(self._lines.copy())

    def stop(self) -> None:
        # Once is not always enough: a library may swallow a cancellation that meets its own.
        while self._thread.is_alive():
            with suppress(RuntimeError):
                self._loop.call_soon_threadsafe(self._task.cancel)
            self._thread.join(0.5)

    def _run(self) -> None:
        with asyncio.Runner(loop_factory=lambda: self._loop) as runner:
            runner.run(asyncio.wait([self._task]))
        if not self._task.cancelled() and (error := self._task.exception()):
            self._lines.append(f"{type(error).__name__}: {error}")
            self.exit_status = 1
        else:
            self.exit_status = 0
