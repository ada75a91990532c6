"""A log, an ITF file and messages of the invented junctions, each of which a fault can spoil."""

import random
import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any
from zoneinfo import ZoneInfo

from roadsim.junctions.faults import message_deviations
from roadsim.junctions.samples import Samples
from roadsim.runtime.deviations import Deviation, Deviations, Original
from roadsim.runtime.specimens import Specimens
from roadsim.vlog.controller import Controller
from roadsim.vlog.faults import DEVIATIONS
from roadsim.vlog.junction import junction_itf
from roadsim.vlog.output import Output, Scribe
from roadsim.vlog.policy import Policy
from roadwire.itf.topology import load_topology
from roadwire.vlog.timeline import DEFAULT_TIMEZONE

_START = 1_792_889_880
"""Two minutes before the Dutch clocks go back in 2026."""
_LIVE_ONLY = ("unasked", "continuous", "time-reference", "clock", "punctual", "check-messages")


def _of_logs(deviation: Deviation) -> Deviation | None:
    name = (deviation.breaks or "").rpartition(".")[2]
    if name in _LIVE_ONLY or deviation.method is Scribe.send:
        return None
    return replace(deviation, name=f"log-{deviation.name}", breaks=f"vlog.log.{name}" if name else None)


class VlogSpecimens(Specimens):
    deviations = Deviations([*filter(None, map(_of_logs, DEVIATIONS)), *message_deviations("vlog.message.")])

    def __init__(self, folder: Path, edition: str, seed: int, faults: Sequence[str]) -> None:
        self._policy, self._scribe, self._samples = Policy(1), Scribe(ZoneInfo(DEFAULT_TIMEZONE), 10), Samples()
        super().__init__(folder, edition, seed, faults)

    def parts(self) -> Sequence[object]:
        return self._policy, self._scribe, self._samples

    def content(self, kind: str) -> bytes:
        return {"vlog": self.log, "itf": self.itf, "map-spat": self.messages}[kind]()

    def options(self) -> Mapping[str, object]:
        (path := self.folder / "junction.xml").write_text(junction_itf(), encoding="utf-8")
        return {"itf": path}

    def itf(self) -> bytes:
        return junction_itf().encode()

    def log(self) -> bytes:
        output, topology = Output(self._scribe, is_stored=True), load_topology(junction_itf().encode())
        controller = Controller(topology, self._policy, output, 600, random.Random(self.seed))
        for tenth in range(2000):
            controller.step(10 * _START + tenth)
        return output.take()

    def messages(self) -> bytes:
        spatems = [self._samples.spatem(_START + 115 + second) for second in range(10)]
        return b"".join(raw.hex().encode() + b"\n" for raw in (self._samples.mapem(), *spatems))


def _itf_edit(name: str, breaks: str | None, summary: str, pattern: str, new: str, count: int = 1) -> None:
    def wrapper(_: VlogSpecimens, itf: Original) -> bytes:
        return re.sub(pattern, new, itf().decode(), count=count, flags=re.DOTALL).encode()

    method: Callable[..., Any] = VlogSpecimens.itf
    kind, requirement = ("fault", f"vlog.itf.{breaks}") if breaks else ("variation", None)
    VlogSpecimens.deviations.add(Deviation(f"itf-{name}", kind, summary, requirement, method, wrapper))  # type: ignore[arg-type]


_itf_edit("in-degrees", "schema", "Gives a latitude in degrees.", r"<lat>52", "<lat>52.")
_itf_edit("misspelt", "known-elements", "Misspells an optional element.", r"laneWidth>", "lanewidth>", 2)
_itf_edit("no-groups", "signal-groups", "Has no signal group.", r"<signalGroups>.*</signalGroupRelations>", "")
_itf_edit("far-node", "map-compliant", "Has a node a kilometre away.", r"(<node-LatLon>\s*<lat>524)\d", r"\g<1>6")
_itf_edit("shared-index", "unique", "Gives two groups one index.", r"(</alias>\s*<vlogIdx>)0", r"\g<1>1")
_itf_edit("group-by-name", "references", "Connects by a group's Dutch name.", r"<signalGroup>3<", "<signalGroup>31<")
_itf_edit(
    "one-way-conflict",
    "conflicts-both-ways",
    "Lacks a relation.",
    r"<signalGroupRelation>.*?</signalGroupRelation>",
    "",
)
_itf_edit(
    "own-identifier", "station", "Has a serial number as its identifier.", r"(<tlcIdentifier>)\w+", r"\g<1>00001234"
)
_itf_edit("from-windows", None, "Has a byte order mark and CRLF.", r"\A(.*?)\n", "\ufeff\\1\r\n")
