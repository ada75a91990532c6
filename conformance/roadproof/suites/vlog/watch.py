"""Listens to a controller, and applies the rules that only a live stream has."""

import asyncio
import os
import time
from pathlib import Path
from urllib.parse import urlsplit

from roadproof.engine.checks import Check as Verdict
from roadproof.engine.checks import Halt
from roadproof.engine.results import Place
from roadproof.engine.stage import Stage
from roadproof.engine.tally import Tally
from roadproof.suites.vlog import DEFAULT_REFERENCE_SECONDS, DEFAULT_WATCH_SECONDS
from roadproof.suites.vlog.log_rules import LogRules
from roadwire.files import MAX_LINE_CHARACTERS
from roadwire.itf.topology import read_topology
from roadwire.vlog.lines import BrokenLine, Line, read_log
from roadwire.vlog.messages import Check, TimeReference
from roadwire.vlog.timeline import DEFAULT_TIMEZONE, find_timezone

CLOCK_SECONDS = 3
MAX_STREAM_BYTES = 32 * 2**20
SOURCE = "the stream"
_GRACE_SECONDS = 1
_WIDEST_ZONE_HOURS = 14


class Watch:
    def __init__(self, stage: Stage) -> None:
        self.tally = Tally("vlog.stream.")
        self._stage, target = stage, stage.target
        self._zone = find_timezone(target.get("timezone", DEFAULT_TIMEZONE))
        topology = read_topology(Path(target["itf"])) if target.get("itf") else None
        self._rules = LogRules(self.tally, SOURCE, topology, self._zone, is_live=True)
        self._seconds = max(1.0, target.get("watch_seconds", DEFAULT_WATCH_SECONDS))
        self._patience = target.get("reference_seconds", DEFAULT_REFERENCE_SECONDS) + _GRACE_SECONDS
        self._started = time.monotonic()
        self._bytes = self._lines = self._checks = 0
        self._rest = b""
        self._clock_error: float | None = None
        self._unchecked: tuple[float, Place] | None = None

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
            if is_open and self._lacks_reference() and self._patience > self._seconds:
                self._stage.announce(
                    f"No time reference yet. Waiting up to {self._patience - self._age:.0f} s for one."
                )
                is_open = await self._listen(reader, self._patience, until_reference=True)
        finally:
            writer.close()
        self._conclude(is_open=is_open)

    def _lacks_reference(self) -> bool:
        return bool(self._rules.sound_lines) and self._clock_error is None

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
        while self._age < seconds and not (until_reference and self._clock_error is not None):
            if self._bytes > MAX_STREAM_BYTES:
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
            self._receive(data, time.time())
            await asyncio.sleep(0)
        return True

    def _receive(self, data: bytes, now: float) -> None:
        self._bytes += len(data)
        *lines, self._rest = (self._rest + data).split(b"\n")
        if len(self._rest) > MAX_LINE_CHARACTERS:
            lines, self._rest = [*lines, self._rest[:100] + b"..."], b""
        for text in (part.decode("utf-8-sig", "replace") for each in lines for part in each.strip(b"\r").split(b"\r")):
            self._lines += 1
            for line in read_log([text], in_columns=False):
                if isinstance(line, BrokenLine):
                    self._rules.take_broken(line._replace(number=self._lines), text)
                    # Our layout of a check message may be the wrong one.
                    self._note_check() if text.startswith("80") else None
                else:
                    self._take(line._replace(number=self._lines), now)

    def _note_check(self) -> None:
        self._checks, self._unchecked = self._checks + 1, None

    def _take(self, line: Line, now: float) -> None:
        rules, message = self._rules, line.message
        rules.take(line, round(10 * now))
        reference, delta = rules.timeline.reference, getattr(message, "delta", None)
        if isinstance(message, TimeReference) and reference is not None:
            self._clock_error = reference / 10 - now
            self._judge_clock(self._clock_error, rules.place(line))
        elif delta is not None and reference is not None and self._clock_error is not None:
            error = (reference + delta) / 10 - now - self._clock_error
            if self._is_on_time(error):
                self.tally.hold("punctual")
            else:
                self.tally.fail("punctual", "a delta that keeps pace with the clock", _words(error), rules.place(line))
        if isinstance(message, Check) and message.delta is not None:
            self._judge_wait(now)
            self._note_check()
        elif self._unchecked is None and delta is not None:
            self._unchecked = now, rules.place(line)

    def _is_on_time(self, error: float) -> bool:
        """What we read late seems older than it is."""
        return abs(error) <= CLOCK_SECONDS or 0 < -error <= CLOCK_SECONDS + self._stage.waiter.lateness(self._started)

    def _judge_clock(self, error: float, place: Place) -> None:
        hours = round(error / 3600)
        if self._is_on_time(error):
            self.tally.hold("clock")
        elif (
            0 < abs(hours) <= _WIDEST_ZONE_HOURS
            and self._is_on_time(error - 3600 * hours)
            and not self._stage.target.get("timezone")
        ):
            reason = (
                f"The clock is {hours:+} h from {self._zone.key}, and V-Log names no time zone. "
                "Set timezone in a target file to the one that the controller should use."
            )
            self.tally.add([Verdict("clock", "blocked", reason)])
        else:
            expected = f"a time within {CLOCK_SECONDS} s of this machine's, read as {self._zone.key}"
            self.tally.fail("clock", expected, _words(error), place)

    def _judge_wait(self, now: float) -> None:
        if self._unchecked and not self._is_on_time(self._unchecked[0] - now):
            message = "A check message comes late, and so will the SPAT."
            observed = f"none for {now - self._unchecked[0]:.1f} s"
            self.tally.warn(
                "check-messages", f"a check message within {CLOCK_SECONDS} s", observed, self._unchecked[1], message
            )

    def _conclude(self, *, is_open: bool) -> None:
        tally, watched = self.tally, f"in {self._age:.0f} s"
        if not is_open and not self._bytes:
            raise Halt(f"{self._stage.target.url} closes the connection at once. Another reader may have it.")
        tally.expect("unasked", self._bytes, "V-Log from the moment of connection", f"nothing {watched}")
        tally.expect("continuous", is_open, "a connection that stays open", f"it was closed after {self._age:.1f} s")
        if self._bytes and not self._lines:
            kind = "binary V-Log" if b"\x16" in self._rest else "no line end"
            tally.fail("well-formed", "lines of hex", f"{self._bytes} bytes with {kind}", Place(SOURCE, 1))
        if not self._rules.sound_lines:
            return
        if self._clock_error is not None or self._age >= self._patience:
            tally.expect(
                "time-reference", self._clock_error is not None, "a time reference (type 1)", f"none {watched}"
            )
        tally.excuse(("time-reference", "clock"), "blocked", f"No time reference came {watched}.")
        tally.excuse(["punctual"], "not-applicable", "No message followed a time reference.")
        tally.expect("check-messages", self._checks, "check messages (type 128)", f"none {watched}")
        if self._checks:
            self._judge_wait(time.time())
        else:
            tally.excuse(["crc"], "blocked", "No check message came.")
        self._rules.finish()


def _words(error: float) -> str:
    size = abs(error)
    amount = (
        f"{size:.1f} s"
        if size < 7200
        else f"{size / 3600:.1f} hours"
        if size < 172_800
        else f"{size / 86_400:.0f} days"
    )
    return f"{amount} {'ahead' if error > 0 else 'behind'}"
