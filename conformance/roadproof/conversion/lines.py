"""The output of `convert`, line by line, so that a log of any size takes the same memory."""

import json
from collections.abc import Callable, Iterable, Iterator
from dataclasses import asdict
from pathlib import Path
from typing import Any

from roadproof.conversion.kinds import kind_of, read_messages
from roadproof.conversion.readable import log_entry, time_text, with_reasons
from roadwire.errors import InputError
from roadwire.files import read_lines
from roadwire.itf.spat import spats_of_log
from roadwire.itf.topology import Topology, read_topology
from roadwire.its import codec
from roadwire.vlog.lines import BrokenLine, Line, read_log
from roadwire.vlog.messages import Message, Timing
from roadwire.vlog.timeline import Timeline, find_timezone

MAX_REMARKS = 20
_NAMES = {"itf": "an ITF file", "vlog": "a V-Log", "messages": "a file of MAPEMs or SPATEMs"}


class Conversion:
    def __init__(self, path: Path, itf: Path | None, timezone: str, say: Callable[[str], None]) -> None:
        self.skipped = 0
        self._path, self._itf, self._say = path, itf, say
        self._zone = find_timezone(timezone)

    def lines(self, form: str | None) -> Iterable[str]:
        kind = kind_of(self._path)
        if self._itf and kind != "vlog":
            raise InputError(f"--itf is for a V-Log, and {self._path} is {_NAMES[kind]}.")
        natural = "map" if kind == "itf" else "spat" if self._itf else "json"
        if form not in (None, "json", natural):
            cure = "Give its topology with --itf." if (kind, form) == ("vlog", "spat") else "Leave out --to."
            raise InputError(f"{self._path} is {_NAMES[kind]}, which alone gives no {form}. {cure}")
        as_json = (form or natural) == "json"
        if kind == "itf":
            topology = self._topology(self._path)
            whole = topology.map | {"control": [asdict(each) for each in topology.intersections]}
            return [(json.dumps(whole, indent=2) if as_json else topology.mapem.hex()) + "\n"]
        if self._itf:
            spats = self._spats(self._topology(self._itf))
            if not as_json:
                return (raw.hex() + "\n" for _, raw in spats)
            return _array({"time": time_text(time)} | with_reasons(codec.decode(raw).document) for time, raw in spats)
        timeline = Timeline(self._zone)
        return _array((log_entry(line, timeline) for line in self._log()) if kind == "vlog" else self._messages())

    def _topology(self, path: Path) -> Topology:
        topology = read_topology(path)
        for remark in topology.unknown[:MAX_REMARKS]:
            self._say(f"{path}: {remark}.")
        return topology

    def _skip(self, number: int, reason: str) -> None:
        self.skipped += 1
        if self.skipped <= MAX_REMARKS:
            self._say(f"{self._path}: line {number} is skipped: {reason}.")

    def _sum_up(self) -> None:
        if self.skipped > MAX_REMARKS:
            self._say(f"{self._path}: {self.skipped} lines were skipped in all.")

    def _log(self) -> Iterator[Line]:
        for line in read_log(read_lines(self._path)):
            if isinstance(line, BrokenLine):
                self._skip(*line)
            else:
                yield line
        self._sum_up()

    def _spats(self, topology: Topology) -> Iterator[tuple[int, bytes]]:
        timed: set[int] = set()

        def messages() -> Iterator[Message]:
            for line in self._log():
                if isinstance(line.message, Timing):
                    timed.update(index for index, _ in line.message.groups)
                yield line.message

        spat = None
        for spat in spats_of_log(topology, self._zone, messages()):
            yield spat
        if spat is None:
            raise InputError(f"{self._path}: has no time reference (type 1), and a SPAT needs one.")
        if not timed:
            self._say(f"{self._path}: has no phase timings (type 36), so the SPATs show only the program's state.")
        if strangers := timed - {group.vlog_index for each in topology.intersections for group in each.groups}:
            self._say(f"{self._itf}: has no signal group with the vlogIdx {min(strangers)}. Is it this log's topology?")

    def _messages(self) -> Iterator[codec.Document]:
        for item in read_messages(self._path):
            if isinstance(item, BrokenLine):
                self._skip(*item)
                continue
            try:
                decoded = codec.decode(item[1])
            except codec.ItsError as error:
                self._skip(item[0], str(error))
                continue
            if decoded.oddity:
                self._say(f"{self._path}: line {item[0]} may be damaged: {decoded.oddity}.")
            yield with_reasons(decoded.document)
        self._sum_up()


def _array(entries: Iterable[Any]) -> Iterator[str]:
    """One JSON array, with an entry on each line."""
    lead = "["
    for entry in entries:
        yield f"{lead}\n{json.dumps(entry)}"
        lead = ","
    yield "[]\n" if lead == "[" else "\n]\n"
