"""The rules that only a live stream has. They are given the time, so they serve a recording too."""

from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

from roadproof.engine.checks import Check as Verdict
from roadproof.engine.results import Place
from roadproof.engine.tally import Tally
from roadproof.suites.vlog import DEFAULT_REFERENCE_SECONDS
from roadproof.suites.vlog.log_rules import LogRules
from roadwire.files import MAX_LINE_CHARACTERS
from roadwire.itf.topology import read_topology
from roadwire.vlog.lines import BrokenLine, Line, read_log
from roadwire.vlog.messages import Check, TimeReference
from roadwire.vlog.timeline import DEFAULT_TIMEZONE, find_timezone

CLOCK_SECONDS = 3
_GRACE_SECONDS = 1
_WIDEST_ZONE_HOURS = 14


class LiveRules:
    def __init__(self, source: str, keys: Mapping[str, Any], lateness: Callable[[], float]) -> None:
        """`keys` are those of a target file. `lateness` says how long we may have held the stream up."""
        self.tally = Tally("vlog.stream.")
        self.patience = keys.get("reference_seconds", DEFAULT_REFERENCE_SECONDS) + _GRACE_SECONDS
        self.bytes = self.checks = self._lines = 0
        self._source, self._lateness, self._has_zone = source, lateness, bool(keys.get("timezone"))
        self._zone = find_timezone(keys.get("timezone", DEFAULT_TIMEZONE))
        topology = read_topology(Path(keys["itf"])) if keys.get("itf") else None
        self._rules = LogRules(self.tally, source, topology, self._zone, is_live=True)
        self._rest = b""
        self._clock_error: float | None = None
        self._unchecked: tuple[float, Place] | None = None

    @property
    def lacks_reference(self) -> bool:
        return bool(self._rules.sound_lines) and self._clock_error is None

    def receive(self, data: bytes, now: float) -> None:
        self.bytes += len(data)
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
        self.checks, self._unchecked = self.checks + 1, None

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
        return abs(error) <= CLOCK_SECONDS or 0 < -error <= CLOCK_SECONDS + self._lateness()

    def _judge_clock(self, error: float, place: Place) -> None:
        hours = round(error / 3600)
        if self._is_on_time(error):
            self.tally.hold("clock")
        elif 0 < abs(hours) <= _WIDEST_ZONE_HOURS and self._is_on_time(error - 3600 * hours) and not self._has_zone:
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

    def conclude(self, age: float, now: float, *, is_open: bool) -> None:
        tally, watched = self.tally, f"in {age:.0f} s"
        tally.expect("unasked", self.bytes, "V-Log from the moment of connection", f"nothing {watched}")
        tally.expect("continuous", is_open, "a connection that stays open", f"it was closed after {age:.1f} s")
        if self.bytes and not self._lines:
            kind = "binary V-Log" if b"\x16" in self._rest else "no line end"
            tally.fail("well-formed", "lines of hex", f"{self.bytes} bytes with {kind}", Place(self._source, 1))
        if not self._rules.sound_lines:
            return
        if self._clock_error is not None or age >= self.patience:
            tally.expect(
                "time-reference", self._clock_error is not None, "a time reference (type 1)", f"none {watched}"
            )
        tally.excuse(("time-reference", "clock"), "blocked", f"No time reference came {watched}.")
        tally.excuse(["punctual"], "not-applicable", "No message followed a time reference.")
        tally.expect("check-messages", self.checks, "check messages (type 128)", f"none {watched}")
        if self.checks:
            self._judge_wait(now)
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
