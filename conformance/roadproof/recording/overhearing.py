"""Judges a simulator's own traffic for its console, with the witness that judges a recording."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any

from roadproof.engine.checks import Check
from roadproof.engine.exchange import Exchange
from roadproof.engine.redaction import Redactor
from roadproof.engine.results import StreamEvent
from roadproof.recording.dialect import Dialect
from roadproof.recording.model import Call, Passage
from roadproof.recording.paths import base_for, identify, origin_text
from roadproof.recording.testimony import Testimony
from roadproof.standard import Standard
from roadsim.runtime.capture import Answered, Passed
from roadsim.runtime.console.briefing import Finding


class _LiveTestimony(Testimony):
    """Hands every finding on, where a report keeps the first few."""

    def __init__(self) -> None:
        super().__init__("the simulator")
        self.news: list[tuple[Check, int | None]] = []
        self._told: set[tuple[Check, int]] = set()

    def add(self, checks: Iterable[Check], evidence: Call | Callable[[], Sequence[StreamEvent]] = tuple) -> None:
        entry = evidence.number if isinstance(evidence, Call) else None
        for check in (each for each in checks if each.outcome in ("broken", "caution")):
            # Taking stock repeats what it found in earlier exchanges.
            if entry is None or (check, entry) not in self._told:
                self.news.append((check, entry))
                self._told |= {(check, entry)} if entry else set()


class Overhearer:
    def __init__(self, standard: Standard, target: Mapping[str, Any]) -> None:
        self._standard, self._url = standard, target["url"]
        self._edition = standard.edition(target.get("edition"))
        dialect: type[Dialect] = standard.load_dialect()
        options = {name: str(target[name]) for name in dialect.options if name in target}
        self._dialect, self._testimony = dialect(self._edition, options), _LiveTestimony()
        self._witness = self._dialect.witness(self._testimony)
        self._redactor = Redactor()

    def take(self, item: Answered | Passed) -> list[Finding]:
        if isinstance(item, Answered):
            self._witness.take(self._call(item))
        else:
            self._witness.take(Passage(item.at, item.connection, item.kind, item.sender, item.data, item.address))
        return self._news()

    def take_stock(self, now: float) -> list[Finding]:
        self._witness.take_stock(now)
        return self._news()

    def _call(self, answered: Answered) -> Call:
        api, origin = self._dialect.api, origin_text(self._url)
        url = origin + answered.path
        # It may serve several versions, but unlike a mock server it serves nothing without its path.
        base = self._url if (usual := base_for(api, origin, [url])) == origin else usual
        exchange = Exchange(
            answered.method,
            url,
            answered.status,
            answered.headers,
            answered.body,
            answered.request_headers,
            answered.request_body or b"",
            identify(api, base, answered.method, url)[0],
        )
        return Call(exchange, answered.at, answered.entry, has_whole_request=answered.request_body is not None)

    def _news(self) -> list[Finding]:
        news, self._testimony.news = self._testimony.news, []
        return [self._finding(self._redactor.check(check), entry) for check, entry in news]

    def _finding(self, check: Check, entry: int | None) -> Finding:
        requirement = self._standard.catalogue().requirements[check.requirement].as_of(self._edition)
        return Finding(
            requirement.id,
            requirement.side,
            "fail" if check.outcome == "broken" and requirement.can_fail else "warn",
            requirement.clause,
            requirement.summary,
            check.message,
            check.expected,
            check.observed,
            entry,
        )
