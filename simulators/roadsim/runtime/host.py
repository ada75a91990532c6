"""Runs a simulator on a port, on a thread of its own."""

import asyncio
import contextlib
import secrets
import socket
import tempfile
import threading
from collections.abc import Iterator
from concurrent.futures import Future
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any, Self

import uvicorn
from starlette.types import ASGIApp, Receive, Scope, Send

from roadsim.runtime import certificates
from roadsim.runtime.clock import Clock
from roadsim.runtime.console.briefing import Briefing
from roadsim.runtime.control import CONSOLE_PATH, CONTROL_PATH, Controls, control_app
from roadsim.runtime.journal import Journal
from roadsim.runtime.simulator import Launch, Simulator, SocketSimulator, Surroundings
from roadsim.runtime.sockets import listen, new_event_loop
from roadwire.files import write_whole
from roadwire.hosts import authority, is_loopback

if TYPE_CHECKING:
    from roadsim.runtime.console.feed import Feed


class QuietServer(uvicorn.Server):
    """Leaves signals to the owner of the process, and says when it is ready."""

    def __init__(self, config: uvicorn.Config, ready: Future[None]) -> None:
        super().__init__(config)
        self._ready = ready

    @contextlib.contextmanager
    def capture_signals(self) -> Iterator[None]:
        yield

    async def startup(self, sockets: list[socket.socket] | None = None) -> None:
        await super().startup(sockets)
        self._ready.set_result(None)

    def close_at_once(self) -> None:
        for server in getattr(self, "servers", ()):
            server.close()
        for connection in list(self.server_state.connections):
            connection.transport.abort()


def server_config(application: Any, secure_host: str | None) -> uvicorn.Config:
    """With a host, it serves HTTPS under that name."""
    config = uvicorn.Config(
        application,
        interface="asgi3",
        lifespan="off",
        ws="none",
        log_config=None,
        log_level="error",
        access_log=False,
        proxy_headers=False,
        server_header=False,
        date_header=False,
    )
    config.load()
    if secure_host:
        config.ssl = certificates.server_context(secure_host)
    return config


class Host:
    """A context manager. Inside it the simulator accepts connections, and `target` says how to reach it."""

    def __init__(self, simulator_type: type[Simulator], launch: Launch, briefing: Briefing | None = None) -> None:
        values = dict(launch.settings)
        for name in launch.faults:
            values |= simulator_type.deviations.named(name).settings
        self.settings: Any = simulator_type.settings_type.parse(values)
        self._is_secure = getattr(self.settings, "https", False)
        public_host = socket.gethostname() if launch.host in ("0.0.0.0", "::", "") else launch.host
        clock = Clock()
        self.surroundings = Surroundings(launch, clock, Journal(clock), public_host)
        self.simulator = simulator_type(self.surroundings, self.settings)
        self._is_socket = isinstance(self.simulator, SocketSimulator)
        self.controls = Controls(self.simulator, self.surroundings)
        self.target: dict[str, Any] = {}
        self._token = None if is_loopback(launch.host) else secrets.token_urlsafe(24)
        self._control = control_app(self.controls.calls(), self._token)
        self._briefing = briefing or Briefing()
        self._cleanup = contextlib.ExitStack()

    def __enter__(self) -> Self:
        launch = self.surroundings.launch
        with contextlib.ExitStack() as cleanup:
            listener = cleanup.enter_context(listen(launch.host, launch.port))
            port = listener.getsockname()[1]
            if isinstance(self.simulator, SocketSimulator):
                self.simulator.take(listener, cleanup)
                listener = cleanup.enter_context(listen(launch.host, self.simulator.control_port))
            self.target = self._describe(port, listener.getsockname()[1], cleanup)
            self.loop = new_event_loop()
            stop, ready = asyncio.Event(), Future[None]()
            thread = threading.Thread(target=self._run, args=(listener, ready, stop), name="simulator", daemon=True)
            thread.start()
            ready.result()
            cleanup.callback(thread.join)
            cleanup.callback(self.loop.call_soon_threadsafe, stop.set)
            self._cleanup = cleanup.pop_all()
        return self

    def __exit__(self, *_: object) -> None:
        self._cleanup.close()

    def _describe(self, port: int, control_port: int, cleanup: contextlib.ExitStack) -> dict[str, Any]:
        launch, host, simulator = self.surroundings.launch, self.surroundings.public_host, self.simulator
        origin = f"{'https' if self._is_secure else 'http'}://{authority(host, control_port)}"
        simulator.locate(origin)
        target: dict[str, Any] = {
            "url": f"tcp://{authority(host, port)}" if self._is_socket else origin + simulator.http.api.base_path,
            **({"edition": launch.edition} if launch.edition else {}),
            **simulator.target_keys(),
            "control_url": origin + CONTROL_PATH,
        }
        if self._token:
            target |= {"control_token": self._token, "allow_writes": True}
        files = dict(simulator.side_files())
        if self._is_secure or simulator.has_own_tls:
            files["ca_file"] = "ca.pem", certificates.authority_pem()
        for key, (name, text) in files.items():
            path = launch.ca_file if key == "ca_file" else None
            if path is None and launch.target_file:
                path = launch.target_file.with_name(f"{launch.target_file.stem}-{name}")
            if path is None:
                path = Path(cleanup.enter_context(tempfile.TemporaryDirectory(prefix="roadproof-"))) / name
            write_whole(path, text)
            target[key] = str(path.resolve())
        return target

    def _run(self, listener: socket.socket, ready: Future[None], stop: asyncio.Event) -> None:
        try:
            with asyncio.Runner(loop_factory=lambda: self.loop) as runner:
                runner.run(self._serve(listener, ready, stop))
        except BaseException as error:
            if ready.done():
                raise
            ready.set_exception(error)

    async def _serve(self, listener: socket.socket, ready: Future[None], stop: asyncio.Event) -> None:
        config = server_config(self._application, self.surroundings.public_host if self._is_secure else None)
        server = QuietServer(config, ready)
        self.surroundings.clock.drive_from(self.loop)
        async with self.simulator.listening():
            serving = asyncio.create_task(server.serve([listener]))
            await asyncio.wait([serving, asyncio.create_task(stop.wait())], return_when=asyncio.FIRST_COMPLETED)
            server.close_at_once()
        self.surroundings.clock.drive_from(None)
        if serving.done():
            serving.result()

    @cached_property
    def feed(self) -> "Feed":
        """What the console shows. Only the simulator's own thread may use it."""
        from roadsim.runtime.console.feed import Feed

        return Feed(self.simulator, self.surroundings, self.controls, self.target, self._briefing)

    @cached_property
    def _console(self) -> ASGIApp:
        from roadsim.runtime.console.app import console_app

        return console_app(self.feed, self._token)

    def _owner_of(self, path: str) -> ASGIApp:
        if path.startswith(CONTROL_PATH):
            if path in (CONTROL_PATH, CONTROL_PATH + "/") or path.startswith(CONSOLE_PATH + "/"):
                return self._console
            if path.startswith(CONTROL_PATH + "/"):
                return self._control
        return self._control if self._is_socket else self.simulator.http

    async def _application(self, scope: Scope, receive: Receive, send: Send) -> None:
        # A cancelled request is one that was still open when we stopped: no error worth a traceback.
        with contextlib.suppress(asyncio.CancelledError):
            await self._owner_of(scope["path"])(scope, receive, send)
