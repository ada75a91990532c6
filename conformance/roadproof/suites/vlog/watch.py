"""Listens to a controller for long enough to judge it."""

import asyncio
import os
import time
from urllib.parse import urlsplit

from roadproof.engine.checks import Halt
from roadproof.engine.stage import Stage
from roadproof.suites.vlog import DEFAULT_WATCH_SECONDS
from roadproof.suites.vlog.live_rules import LiveRules

MAX_STREAM_BYTES = 32 * 2**20
SOURCE = "the stream"


class Watch:
    def __init__(self, stage: Stage) -> None:
        self._stage = stage
        self._rules = LiveRules(SOURCE, stage.target.values, lambda: stage.waiter.lateness(self._started))
        self.tally = self._rules.tally
        self._seconds = max(1.0, stage.target.get("watch_seconds", DEFAULT_WATCH_SECONDS))
        self._patience = self._rules.patience
        self._started = time.monotonic()

    @property
    def _age(self) -> float:
        return time.monotonic() - self._started

    async def run(self) -> None:
        reader, writer = await self._connect()
        self._started = time.monotonic()
        try:
            if self._seconds > 10:
                self._stage.announce(f"Watching the stream for {self._seconds:g} s.")
            is_open = await self._listen(reader, self._seconds)
            if is_open and self._rules.lacks_reference and self._patience > self._seconds:
                self._stage.announce(
                    f"No time reference yet. Waiting up to {self._patience - self._age:.0f} s for one."
                )
                is_open = await self._listen(reader, self._patience, until_reference=True)
        finally:
            writer.close()
        if not is_open and not self._rules.bytes:
            raise Halt(f"{self._stage.target.url} closes the connection at once. Another reader may have it.")
        self._rules.conclude(self._age, time.time(), is_open=is_open)

    async def _connect(self) -> tuple[asyncio.StreamReader, asyncio.StreamWriter]:
        target = self._stage.target
        address = urlsplit(target.url)
        try:
            async with asyncio.timeout(target.timeout_seconds):
                return await asyncio.open_connection(address.hostname, address.port)
        except TimeoutError:
            reason = f"no answer in {target.timeout_seconds:g} s"
        except OSError as error:
            reason = os.strerror(error.errno) if error.errno and error.errno > 0 else "no such host, or no answer"
        raise Halt(f"{target.url} cannot be reached: {reason}. Check url, and that the controller is running.")

    async def _listen(self, reader: asyncio.StreamReader, seconds: float, *, until_reference: bool = False) -> bool:
        """Returns whether the connection is still open."""
        while self._age < seconds and not (until_reference and not self._rules.lacks_reference):
            if self._rules.bytes > MAX_STREAM_BYTES:
                self._stage.notices.append(f"The watch ended early, at the limit of {MAX_STREAM_BYTES // 2**20} MiB.")
                break
            try:
                async with asyncio.timeout(seconds - self._age):
                    data = await reader.read(2**14)
            except TimeoutError:
                break
            except OSError:
                return False
            if not data:
                return False
            self._rules.receive(data, time.time())
            await asyncio.sleep(0)
        return True
