"""Judges orders in files."""

import json
from collections import Counter
from collections.abc import Mapping, Sequence
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

from roadproof.engine.checks import Check
from roadproof.engine.documents import Judge
from roadproof.engine.downloads import cache_dir
from roadproof.engine.jobs import Paper
from roadproof.engine.results import Place
from roadproof.engine.tally import Tally
from roadwire.dtro.findings import SCHEMA
from roadwire.dtro.order import ENVELOPE, MAX_UNPACKED_BYTES, Judgement, judge_order
from roadwire.dtro.reading import looks_like_order, read_order_text
from roadwire.dtro.rules import RULES
from roadwire.dtro.schemas import Schemas, parse_version
from roadwire.errors import InputError
from roadwire.jsonplaces import locate
from roadwire.jsontext import JsonError, JsonLimitError, json_path, parse_json

_OF_DATA = (SCHEMA, *RULES)


class OrderJudge(Judge):
    def __init__(self, edition: str, options: Mapping[str, object], papers: Sequence[Paper]) -> None:
        super().__init__(edition, options, papers)
        folder, self._version = options.get("schemas"), str(options.get("schema-version", "")) or None
        if self._version and not parse_version(self._version):
            raise InputError(f"--schema-version {self._version} must be three numbers, such as 4.0.0.")
        self._schemas = Schemas.given(Path(str(folder))) if folder else Schemas([cache_dir("dtro")])
        self._grounds: Counter[tuple[str, str]] = Counter()

    @staticmethod
    def recognise(path: Path) -> str | None:
        return "dtro" if looks_like_order(path) else None

    def grounds(self) -> list[str]:
        return [
            f"{count} order{'s' * (count > 1)} of {version} judged by {origin}."
            for (version, origin), count in sorted(self._grounds.items())
        ]

    def judge(self, paper: Paper) -> Tally:
        tally, file, text = Tally("dtro.order."), str(paper.path), read_order_text(paper.path)
        try:
            document = parse_json(text)
        except JsonLimitError as error:
            raise InputError(f"{file}: is {error}.") from None
        except JsonError as error:
            tally.fail("json", "JSON", str(error), Place(file, error.line, error.column))
            tally.excuse((ENVELOPE, "size", *_OF_DATA), "blocked", f"{file} is not JSON, so its content is not read.")
            return tally
        tally.hold("json")
        _judge_size(tally, document, text, file)
        judgement = judge_order(document, self._schemas, datetime.now(UTC), self._version)
        _enter(tally, judgement, text, file)
        if judgement.origin:
            told = ", told from the shape," * judgement.is_version_guessed
            self._grounds[f"version {judgement.version}{told}", judgement.origin] += 1
        return tally


def _judge_size(tally: Tally, document: Any, text: str, file: str) -> None:
    size = len(text.encode(errors="replace"))
    if size > MAX_UNPACKED_BYTES:
        size = len(json.dumps(document, separators=(",", ":"), ensure_ascii=False).encode(errors="replace"))
    expected, observed = f"at most {MAX_UNPACKED_BYTES // 2**20} MB", f"{size / 2**20:.1f} MB even without white space"
    tally.expect("size", size <= MAX_UNPACKED_BYTES, expected, observed, Place(file))


def _enter(tally: Tally, judgement: Judgement, text: str, file: str) -> None:
    places = locate(text, (each.path for each in judgement.findings))
    for (line, column), each in sorted(zip(places, judgement.findings, strict=True), key=lambda pair: pair[0]):
        report = tally.warn if each.is_doubtful else tally.fail
        place = Place(file, line, column, json_path(each.path) or None)
        report(each.rule, each.expected, each.observed, place, each.message)
    broken = Counter(each.rule for each in judgement.findings)
    for rule, count in (Counter(judgement.applied) - broken).items():
        tally.held[f"dtro.order.{rule}"] += count
    tally.add(Check(rule, "blocked", reason) for rule, reason in judgement.unjudged.items() if not broken[rule])
    if judgement.version is None:
        tally.excuse(_OF_DATA, "blocked", f"{file} has no data to judge.")
    tally.excuse([ENVELOPE], "not-applicable", "The file holds the bare data.")
    tally.excuse(RULES, "not-applicable", "The order has nothing of the kind.")
