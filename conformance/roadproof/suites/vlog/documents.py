"""Judges stored logs, ITF files, MAPs and SPATs."""

import re
from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property
from pathlib import Path

from roadproof.conversion.kinds import kind_of, read_messages
from roadproof.engine.documents import Judge
from roadproof.engine.jobs import Paper
from roadproof.engine.results import Place
from roadproof.engine.tally import Tally
from roadproof.junctions.message_rules import Maps, MessageRules
from roadproof.suites.vlog.itf_rules import ItfRules
from roadproof.suites.vlog.log_rules import LogRules
from roadwire.errors import InputError
from roadwire.files import read_bytes, read_lines, read_start
from roadwire.itf.topology import read_topology
from roadwire.vlog.lines import BrokenLine, read_log
from roadwire.vlog.timeline import DEFAULT_TIMEZONE, find_timezone

_XML_START_BYTES = 2**16


class VlogJudge(Judge):
    def __init__(self, edition: str, options: Mapping[str, object], papers: Sequence[Paper]) -> None:
        super().__init__(edition, options, papers)
        self._zone = find_timezone(str(options.get("timezone", DEFAULT_TIMEZONE)))
        self._topology = read_topology(Path(str(options["itf"]))) if "itf" in options else None

    @staticmethod
    def recognise(path: Path) -> str | None:
        try:
            kind = kind_of(path)
        except InputError:
            return None
        if kind == "itf" and not re.search(rb"[<:]topology\b", read_start(path, _XML_START_BYTES).replace(b"\0", b"")):
            return None
        return "map-spat" if kind == "messages" else kind

    def judge(self, paper: Paper) -> Tally:
        if paper.kind == "itf":
            ItfRules(tally := Tally("vlog.itf."), str(paper.path)).judge(read_bytes(paper.path))
            return tally
        return self._log(paper.path) if paper.kind == "vlog" else self._messages(paper.path)

    def _log(self, path: Path) -> Tally:
        tally, text = Tally("vlog.log."), ""
        rules = LogRules(tally, str(path), self._topology, self._zone, is_live=False)

        def lines() -> Iterator[str]:
            nonlocal text
            for text in read_lines(path):  # noqa: UP028
                yield text

        for line in read_log(lines()):
            rules.take_broken(line, text) if isinstance(line, BrokenLine) else rules.take(line)
        rules.finish()
        if not tally.has_judged("well-formed"):
            raise InputError(f"{path}: holds no V-Log message.")
        return tally

    @cached_property
    def _maps(self) -> Maps:
        maps = Maps()
        if self._topology:
            maps.add(self._topology.map["map"])
        for paper in (each for each in self.papers if each.kind == "map-spat"):
            for item in read_messages(paper.path):
                if not isinstance(item, BrokenLine):
                    maps.learn(item[1])
        return maps

    def _messages(self, path: Path) -> Tally:
        tally = Tally("vlog.message.")
        rules = MessageRules(tally, self._maps)
        for item in read_messages(path):
            if isinstance(item, BrokenLine):
                tally.fail("decodes", "one message in hex", item.reason, Place(str(path), item.number))
            else:
                rules.take(item[1], Place(str(path), item[0]))
        if not tally.has_judged("decodes"):
            raise InputError(f"{path}: holds no message.")
        rules.finish()
        return tally
