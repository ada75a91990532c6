"""Dials the streams of a target, and relays a client's to it."""

import asyncio
import contextlib
import socket
import ssl
import threading
import time
from collections.abc import AsyncIterator, Coroutine, Iterator
from functools import cached_property
from typing import Any
from urllib.parse import urlsplit

from roadproof.engine.background import Background
from roadproof.engine.checks import Halt
from roadproof.engine.http import connect_cause
from roadproof.engine.target import Target
from roadproof.engine.tls import stream_context
from roadproof.recording.model import Endpoint, Kind, Passage, Sender
from roadproof.recording.recorder import Recorder
from roadsim.runtime import certificates
from roadsim.runtime.sockets import listen
from roadwire.errors import InputError, describe_crash
from roadwire.hosts import authority, is_loopback

CHUNK_BYTES = 2**16
MAX_RELAYS = 64
LINGER_SECONDS = 5
"""How long one end may go on after the other has closed."""
_UNNOTICED_SECONDS = 0.05
_AFTERMATH_SECONDS = 0.1
Ends = tuple[asyncio.StreamReader, asyncio.StreamWriter]


def endpoint_of(url: str) -> Endpoint:
    parts = urlsplit(url)
    return Endpoint(parts.hostname or "", parts.port or 0, parts.scheme == "tls")


def url_of(endpoint: Endpoint) -> str:
    return f"{'tls' if endpoint.is_secure else 'tcp'}://{authority(endpoint.host, endpoint.port)}"


class Dialler:
    def __init__(self, target: Target, *, may_leave_loopback: bool) -> None:
        self._target, self._may_leave_loopback = target, may_leave_loopback

    @cached_property
    def _context(self) -> ssl.SSLContext:
        return stream_context(self._target)

    async def dial(self, endpoint: Endpoint) -> Ends:
        """Raises `Halt` with the cause."""
        place, seconds = authority(endpoint.host, endpoint.port), self._target.timeout_seconds
        if not (self._may_leave_loopback or is_loopback(endpoint.host)):
            raise Halt(f"A stream is at {place}, which is not this machine. Give --allow-writes to connect to it.")
        try:
            async with asyncio.timeout(seconds):
                context = self._context if endpoint.is_secure else None
                return await asyncio.open_connection(endpoint.host, endpoint.port, ssl=context)
        except TimeoutError:
            raise Halt(f"Cannot connect to {place}: no answer in {seconds:g} s.") from None
        except (OSError, ValueError) as error:
            raise Halt(f"Cannot connect to {place}: {connect_cause(error)}") from None


class Tape:
    """Records one connection."""

    def __init__(self, recorder: Recorder, background: Background, endpoint: Endpoint) -> None:
        self._recorder, self._background = recorder, background
        self._number = next(recorder.connections)
        self._held: dict[Sender, tuple[float, float]] = {}
        self.note("open", "client", url_of(endpoint))

    def note(self, kind: Kind, sender: Sender, note: str = "", data: bytes = b"") -> None:
        now = self._recorder.now()
        until, seconds = self._held.get(sender, (0.0, 0.0))
        late = max(self._background.lateness(time.monotonic() - _AFTERMATH_SECONDS), seconds if now < until else 0.0)
        late = late if late > _UNNOTICED_SECONDS else 0.0
        self._recorder.take(Passage(now, self._number, kind, sender, data, note, late))

    @contextlib.contextmanager
    def holding_up(self, sender: Sender) -> Iterator[None]:
        """While we do not read, the sender's data piles up, and then comes in a burst that is not its own."""
        started = self._recorder.now()
        yield
        if (seconds := self._recorder.now() - started) > _UNNOTICED_SECONDS:
            self._held[sender] = started + seconds + max(seconds, _AFTERMATH_SECONDS), seconds


async def read_all(reader: asyncio.StreamReader) -> AsyncIterator[bytes]:
    """Until the other end closes, in whatever way."""
    with contextlib.suppress(OSError):
        while data := await reader.read(CHUNK_BYTES):
            yield data


def hang_up(writer: asyncio.StreamWriter) -> None:
    """Leaves the other direction open where it can: closing with unread data could lose the last words."""
    with contextlib.suppress(OSError, RuntimeError):
        writer.write_eof() if writer.can_write_eof() else writer.close()


class Relays:
    """A listener of the proxy for each stream endpoint upstream. Its methods run on the loop."""

    def __init__(self, recorder: Recorder, background: Background, dialler: Dialler, host: str, port: int) -> None:
        """The listeners take the ports from `port` on, or free ones if that is 0."""
        self._recorder, self._background, self._dialler = recorder, background, dialler
        self._host, self._port = host, port
        self._ports: dict[Endpoint, int] = {}
        self._tasks: set[asyncio.Task[None]] = set()

    def port_for(self, endpoint: Endpoint, public_host: str) -> int:
        if endpoint not in self._ports:
            if len(self._ports) >= MAX_RELAYS:
                raise InputError(f"The upstream names more than {MAX_RELAYS} stream addresses.")
            listener = listen(self._host, self._port and min(65535, self._port + len(self._ports)))
            listener.setblocking(False)
            self._ports[endpoint] = listener.getsockname()[1]
            context = certificates.server_context(public_host) if endpoint.is_secure else None
            self._start(self._accept(listener, endpoint, context))
        return self._ports[endpoint]

    def tap(self, endpoint: Endpoint, ended: threading.Event) -> None:
        """Listens to the upstream with no client."""
        self._start(self._tap(endpoint)).add_done_callback(lambda _: ended.set())

    async def close(self) -> None:
        for task in (tasks := list(self._tasks)):
            task.cancel()
        await asyncio.gather(*tasks, return_exceptions=True)

    def _start(self, work: Coroutine[Any, Any, None]) -> asyncio.Task[None]:
        self._tasks.add(task := asyncio.get_running_loop().create_task(work))
        task.add_done_callback(self._ended)
        return task

    def _ended(self, task: asyncio.Task[None]) -> None:
        self._tasks.discard(task)
        if not task.cancelled() and (error := task.exception()):
            self._recorder.stop(describe_crash(error))

    async def _accept(self, listener: socket.socket, endpoint: Endpoint, context: ssl.SSLContext | None) -> None:
        # Accepted by hand, because a server of asyncio's says nothing of a TLS handshake that fails.
        with listener:
            while True:
                try:
                    accepted, _ = await asyncio.get_running_loop().sock_accept(listener)
                except ConnectionError:
                    continue
                self._start(self._relay(accepted, endpoint, context))

    async def _relay(self, accepted: socket.socket, endpoint: Endpoint, context: ssl.SSLContext | None) -> None:
        tape = Tape(self._recorder, self._background, endpoint)
        with contextlib.ExitStack() as cleanup:
            try:
                client = await _ends_of(accepted, context)
            except OSError as error:
                reason = getattr(error, "reason", None) or "it hung up"
                tape.note(
                    "fail", "client", f"TLS with the client failed ({reason}). Does it trust the proxy's ca_file?"
                )
                return
            cleanup.callback(client[1].close)
            try:
                with tape.holding_up("client"):
                    server = await self._dialler.dial(endpoint)
            except Halt as halt:
                tape.note("fail", "server", str(halt))
                return
            cleanup.callback(server[1].close)
            pumps = [_pump(tape, "client", client[0], server[1]), _pump(tape, "server", server[0], client[1])]
            tasks = [asyncio.create_task(each) for each in pumps]
            for task in tasks:
                cleanup.callback(task.cancel)
            await asyncio.wait(tasks, return_when=asyncio.FIRST_COMPLETED)
            # A reader may close its own half at once, and listen for as long as it likes.
            await asyncio.wait(tasks, timeout=LINGER_SECONDS if tasks[1].done() else None)
            for task in (each for each in tasks if each.done()):
                task.result()

    async def _tap(self, endpoint: Endpoint) -> None:
        tape = Tape(self._recorder, self._background, endpoint)
        try:
            reader, writer = await self._dialler.dial(endpoint)
        except Halt as halt:
            tape.note("fail", "server", str(halt))
            return
        with contextlib.closing(writer):
            async for data in read_all(reader):
                tape.note("data", "server", data=data)
            tape.note("close", "server")


async def _ends_of(accepted: socket.socket, context: ssl.SSLContext | None) -> Ends:
    loop, reader = asyncio.get_running_loop(), asyncio.StreamReader()
    protocol = asyncio.StreamReaderProtocol(reader)
    transport, _ = await loop.connect_accepted_socket(lambda: protocol, accepted, ssl=context)
    return reader, asyncio.StreamWriter(transport, protocol, reader, loop)


async def _pump(tape: Tape, sender: Sender, reader: asyncio.StreamReader, writer: asyncio.StreamWriter) -> None:
    async for data in read_all(reader):
        tape.note("data", sender, data=data)
        if writer.is_closing():
            return
        with contextlib.suppress(OSError, RuntimeError), tape.holding_up(sender):
            writer.write(data)
            await writer.drain()
    tape.note("close", sender)
    hang_up(writer)
