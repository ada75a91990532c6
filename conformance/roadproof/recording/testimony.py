"""Holds traffic to a standard's rules, one event at a time, and keeps what they say of each side."""

from abc import ABC, abstractmethod
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from functools import cached_property

from roadproof.engine.checks import Check
from roadproof.engine.contract import Contract
from roadproof.engine.exchange import Exchange
from roadproof.engine.figures import Figure
from roadproof.engine.jobs import Note
from roadproof.engine.redaction import Redactor
from roadproof.engine.results import Place, StreamEvent
from roadproof.engine.tally import Tally
from roadproof.recording.model import Call, Event, Passage
from roadwire.jsontext import JsonLimitError
from roadwire.openapi import JSON, Api, media_type

MAX_NOTES = 20
"""For one requirement and outcome. The rest are only counted."""


class Testimony:
    def __init__(self, file: str, *, is_own: bool = True, alarm: Callable[[Note], None] | None = None) -> None:
        """`alarm` is told of each finding as it is made."""
        self.file, self.is_own = file, is_own
        self.held: Counter[str] = Counter()
        self.broken: Counter[str] = Counter()
        self.notes: dict[tuple[str, str], list[Note]] = defaultdict(list)
        self.figures: list[Figure] = []
        self.unjudged: Counter[str] = Counter()
        """How many replies were passed over, for each reason."""
        self.cause: str | None = None
        """Why there is no verdict on the server."""
        self._alarm, self._redactor = alarm, Redactor()

    def add(self, checks: Iterable[Check], evidence: Call | Callable[[], Sequence[StreamEvent]] = tuple) -> None:
        for check in checks:
            if check.outcome == "held":
                self.held[check.requirement] += 1
                continue
            is_finding = check.outcome in ("broken", "caution")
            self.broken[check.requirement] += is_finding
            if len(alike := self.notes[check.requirement, check.outcome]) < MAX_NOTES:
                alike.append(self._note(check, evidence))
                if is_finding and self._alarm:
                    self._alarm(alike[-1])

    def adopt(self, tally: Tally) -> None:
        """Moves over what the tally has gathered since it was last adopted. It goes on knowing what it has judged."""
        checks, tally.checks = tally.checks, []
        self.add(checks)
        kept = Counter(each.requirement for each in checks if each.outcome in ("broken", "caution"))
        self.broken += tally.broken - kept
        tally.broken.clear()

    def close(self, tally: Tally) -> None:
        self.adopt(tally)
        self.held += tally.held
        self.figures += [replace(each, title=self._redactor.line(each.title)) for each in tally.figures]

    def _note(self, check: Check, evidence: Call | Callable[[], Sequence[StreamEvent]]) -> Note:
        redactor = self._redactor
        if isinstance(evidence, Call):
            place = Place(self.file, path=f"log.entries[{evidence.number - 1}]")
            return Note(redactor.check(replace(check, place=place)), redactor.exchange(evidence.exchange.record()))
        return Note(redactor.check(check), stream=redactor.stream(evidence()))


class Witness(ABC):
    def __init__(self, testimony: Testimony) -> None:
        self.testimony = testimony

    def take(self, event: Event) -> None:
        self.take_call(event) if isinstance(event, Call) else self.take_passage(event)

    def take_call(self, call: Call) -> None:  # noqa: B027
        """A standard with no HTTP has none."""

    def take_passage(self, passage: Passage) -> None:  # noqa: B027
        """A standard with no streams has none."""

    def take_stock(self, at: float) -> None:  # noqa: B027
        """For the console: judges what it has put off, while the traffic goes on. A call's finding may be repeated."""

    @abstractmethod
    def finish(self, at: float) -> None:
        """Judges what only the whole can show."""


class HttpWitness(Witness):
    """Blames the server only for its own answers to valid requests."""

    def __init__(self, testimony: Testimony, api: Api) -> None:
        super().__init__(testimony)
        self.api = api
        self._has_calls = self._has_success = False

    @abstractmethod
    def judge_request(self, call: Call) -> Iterable[Check]:
        """It also gets requests for no operation, if the server did not find them."""

    @abstractmethod
    def judge_reply(self, call: Call) -> Iterable[Check]: ...

    @cached_property
    def _contract(self) -> Contract:
        return Contract(self.api)

    def take_call(self, call: Call) -> None:
        exchange, testimony = call.exchange, self.testimony
        if call.failure:
            testimony.cause = testimony.cause or f"Request {call.number} got no reply. {call.failure}"
        # What the server serves beyond the standard is a matter between it and its client.
        if exchange.method in ("HEAD", "OPTIONS") or not (exchange.operation or exchange.status in (404, 405)):
            return
        if isinstance(exchange.request_json_error, JsonLimitError) or not call.has_whole_request:
            testimony.unjudged["the request's body is missing, or beyond our limits"] += 1
            return
        checks = list(self.judge_request(call))
        testimony.add(checks, call)
        if exchange.operation is None:
            return
        self._has_calls, self._has_success = True, self._has_success or exchange.is_success
        if reason := self._excuse(call, checks):
            testimony.unjudged[reason] += 1
        else:
            testimony.add(self.judge_reply(call), call)

    def _excuse(self, call: Call, checks: Sequence[Check]) -> str | None:
        exchange = call.exchange
        if not call.is_answered:
            return "no reply came, or one from a gateway, a cache or a rate limit"
        if not call.has_whole_reply or isinstance(exchange.json_error, JsonLimitError):
            return "the reply's body or headers are missing, or beyond our limits"
        if any(each.outcome == "broken" for each in checks) or not self.is_valid(exchange):
            return "the request was not valid"
        asked = map(media_type, exchange.request_headers.get("accept", "").split(","))
        if "json" not in exchange.media_type and exchange.media_type and exchange.media_type == next(asked):
            return "the request asked for another format than JSON"
        return None

    def is_valid(self, exchange: Exchange) -> bool:
        """By the OpenAPI, which may say more than the rules for clients do."""
        if self.api.operations[exchange.operation or ""].body is None:
            return True
        if exchange.request_json_error or media_type(exchange.request_headers.get("content-type")) != JSON:
            return False
        return not self._contract.request_mistakes(exchange.operation or "", exchange.request_json)

    def take_stock(self, at: float) -> None:
        """A witness whose `finish` ends anything overrides this."""
        self.finish(at)

    def finish(self, at: float) -> None:
        if self._has_calls and not self._has_success and not self.testimony.cause:
            self.testimony.cause = "No request succeeded, so the login or the address may be wrong."
