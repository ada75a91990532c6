"""What a standard gets, and must give, to play the clients' part in the streams of a recording."""

import asyncio
import contextlib
from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass

from roadproof.engine.background import Background
from roadproof.engine.exchange import Exchange
from roadproof.engine.target import Target
from roadproof.recording.carrying import Carrier
from roadproof.recording.model import Call, Difference, Endpoint, Passage, Recording
from roadproof.recording.recorder import Recorder
from roadproof.recording.streams import Dialler, Ends, Tape, hang_up, read_all


class Line:
    """A connection to the target, which is recorded. It lives on the loop."""

    def __init__(self, ends: Ends, tape: Tape, receive: Callable[[bytes], None]) -> None:
        self.is_closed = False
        self.was_cut = False
        """Whether the target closed it before we did."""
        self._writer, self._tape, self._has_left = ends[1], tape, False
        self._changed = asyncio.Event()
        self._reading = asyncio.create_task(self._read(ends[0], receive))

    def send(self, data: bytes) -> None:
        if not (self.is_closed or self._has_left or self._writer.is_closing()):
            self._tape.note("data", "client", data=data)
            self._writer.write(data)

    async def until(self, holds: Callable[[], object], seconds: float) -> bool:
        """Waits until it holds, the connection closes, or the time is up."""
        with contextlib.suppress(TimeoutError):
            async with asyncio.timeout(seconds):
                while not (holds() or self.is_closed):
                    self._changed.clear()
                    await self._changed.wait()
        if self._reading.done() and not self._reading.cancelled():
            self._reading.result()
        return bool(holds())

    async def leave(self, seconds: float) -> None:
        """Closes, and gives the target that long to close too."""
        if not (self.is_closed or self._has_left):
            self._has_left = True
            self._tape.note("close", "client")
            hang_up(self._writer)
        await self.until(lambda: False, seconds)
        self._reading.cancel()
        self._writer.close()

    async def _read(self, reader: asyncio.StreamReader, receive: Callable[[bytes], None]) -> None:
        try:
            async for data in read_all(reader):
                self._tape.note("data", "server", data=data)
                receive(data)
                self._changed.set()
            self.was_cut = not self._has_left
            self._tape.note("close", "server")
        finally:
            self.is_closed = True
            self._changed.set()


@dataclass(frozen=True)
class Rehearsal:
    recording: Recording
    target: Target
    speed: float
    """Infinite for no waiting."""
    carrier: Carrier
    recorder: Recorder
    background: Background
    dialler: Dialler

    async def connect(self, endpoint: Endpoint, receive: Callable[[bytes], None]) -> Line:
        """Raises `Halt` if it cannot."""
        tape = Tape(self.recorder, self.background, endpoint)
        return Line(await self.dialler.dial(endpoint), tape, receive)


class Player(ABC):
    """It gets the passages of both sides in their order. Waiting for the server's keeps cause before effect."""

    def __init__(self, rehearsal: Rehearsal) -> None:
        self.rehearsal = rehearsal
        self.skipped: list[str] = []
        """What could not be played, each in a sentence."""
        self.streams = 0

    def learn(self, call: Call, reply: Exchange) -> None:  # noqa: B027
        """Told of each reply of the target."""

    @abstractmethod
    async def play(self, passage: Passage) -> None: ...

    @abstractmethod
    async def finish(self) -> list[Difference]:
        """Closes what is still open."""
