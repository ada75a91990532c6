"""Holds check messages to the lines before them."""

from binascii import crc_hqx
from collections.abc import Iterator

from roadproof.engine.results import Place
from roadproof.engine.tally import Tally
from roadwire.vlog.codec import RunningCrc
from roadwire.vlog.messages import Check

_FRESH = 0xFFFF
_MAX_STRETCH = 5000


class CrcRule:
    """Type 127 belongs to the controller's own file, so it says nothing of a stream, live or recorded."""

    def __init__(self, tally: Tally, *, is_live: bool) -> None:
        self._tally, self._is_stream = tally, is_live
        self._crc = RunningCrc(None)
        self._previous = _FRESH
        self._stretch: list[bytes] = []

    def add(self, raw: bytes) -> None:
        self._crc.add(raw)
        if self._is_stream and len(self._stretch) < _MAX_STRETCH:
            self._stretch.append(raw)

    def lose_track(self) -> None:
        self._crc.value = None

    def verify(self, check: Check, place: Place) -> None:
        if check.delta is None and self._is_stream:
            return
        if check.delta is not None and not self._is_stream:
            self._is_stream, self._crc.value = True, None
        expected, observed = f"the CRC {self._crc.value or 0:04X}", f"{check.crc:04X}"
        holds = self._crc.verify(check)
        # A controller that has restarted opens its log with the register's first value.
        if holds is None or (not holds and not self._is_stream and check.crc == _FRESH):
            pass
        elif holds:
            self._tally.hold("crc")
        elif self._is_stream and check.crc in self._other_readings():
            message = "The CRC fits another reading of the check message than ours, which rests on no real sample."
            self._tally.warn("crc", expected, observed, place, message)
        else:
            self._tally.fail("crc", expected, observed, place)
        self._previous, self._stretch = check.crc, []

    def _other_readings(self) -> Iterator[int]:
        stretch = self._stretch
        bodies = (
            b"".join(stretch),
            b"".join(raw + b"\x16" for raw in stretch),
            b"".join(raw.replace(b"\x16", b"\x16\x16") + b"\x16" for raw in stretch),
            b"".join(raw.hex().upper().encode() + b"\r\n" for raw in stretch),
        )
        return (crc_hqx(body, seed) for body in bodies for seed in (self._previous, _FRESH, 0))
