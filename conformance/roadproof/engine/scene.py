"""What a step can do and say during one scenario."""

import json
import random
import time
from collections import Counter
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any, NoReturn, TypeVar
from urllib.parse import urlencode

from roadproof.engine.checks import LATE, Blocked, Broken, Check, Late, LeftOut
from roadproof.engine.corpus import NO_BODY as NO_BODY
from roadproof.engine.corpus import Corpus
from roadproof.engine.exchange import Exchange
from roadproof.engine.figures import Figure
from roadproof.engine.http import READ_ONLY, Headers
from roadproof.engine.jobs import Note
from roadproof.engine.results import StreamEvent
from roadproof.engine.stage import Stage
from roadproof.engine.tally import Tally
from roadwire.openapi import JSON

Value = TypeVar("Value")
Evidence = Exchange | Sequence[StreamEvent]
MAX_NOTES = 5
"""For one requirement in one scenario. The rest are only counted."""


class Scene:
    def __init__(self, stage: Stage, name: str, requirements: Sequence[str] = ()) -> None:
        self.stage = stage
        self.target = stage.target
        self.random = random.Random(f"{stage.job.seed}/{name}")
        self.is_judging = False
        """True in a Then step. Anywhere else a failed expectation means that the scenario could not be set up."""
        self.evidence: Callable[[], Evidence] = tuple
        """Gives what a finding shows by default: the last exchange, unless the suite says otherwise."""
        self.output: Callable[[], str] = str
        """Gives what a client under test has printed."""
        self.requirements = tuple(requirements)
        self.held: Counter[str] = Counter()
        self.broken: Counter[str] = Counter()
        self.valid_replies: Counter[str] = Counter()
        self.invalid_replies: Counter[str] = Counter()
        """Both count successes, by operation."""
        self.notes: list[Note] = []
        self.figures: list[Figure] = []
        """What the report is to draw."""
        self.corpus = Corpus(stage.job.fuzzed.get(name, ()))
        self.cleanups: list[Callable[[], object]] = []
        self.allowed_lateness: float | None = None
        """Set by a scenario that depends on timing. If the harness is later than this, it blames nobody."""
        self._started = time.monotonic()
        self._judged = [each for each in requirements if each not in stage.suite.ruled]

    def need(self, key: str) -> Any:
        """The value of an optional key. Without it the scenario is left out."""
        if (value := self.target.get(key)) is None:
            raise LeftOut(f"The target file has no {key}.")
        if value is False:
            raise LeftOut(f"The target file has {key} = false.")
        return value

    def need_writes(self) -> None:
        if self.stage.job.read_only:
            raise LeftOut(READ_ONLY)

    def defer(self, action: Callable[[], object]) -> None:
        """Runs when the scenario ends, however it ends."""
        self.cleanups.append(action)

    def notice(self, text: str) -> None:
        """Tells the user something that is no verdict."""
        self.stage.notices.append(text)

    def wait(self, seconds: float) -> None:
        self.stage.waiter.sleep(seconds)

    def restart_timing(self, allowed_lateness: float) -> None:
        self._started, self.allowed_lateness = time.monotonic(), allowed_lateness

    def require_punctual(self) -> None:
        lateness = self.stage.waiter.lateness(self._started)
        if self.allowed_lateness is not None and lateness > self.allowed_lateness:
            raise Late(f"{LATE} ran {lateness:.2f} s late. Use a quieter machine, or a wider tolerance.")

    def poll(self, read: Callable[[], Value], is_done: Callable[[Value], object], seconds: float) -> Value:
        """Reads until done. The last reading starts after the time is up, so a slow harness blames nobody."""
        deadline, pause = time.monotonic() + seconds, 0.02
        while True:
            is_last = time.monotonic() >= deadline
            if is_done(value := read()) or is_last:
                return value
            self.wait(min(pause, deadline - time.monotonic()))
            pause = min(2 * pause, 1.0)

    def send(
        self,
        operation_id: str,
        path: Mapping[str, str] | None = None,
        *,
        query: Mapping[str, Any] | None = None,
        body: Any = NO_BODY,
        headers: Headers | None = None,
    ) -> Exchange:
        """Calls an operation of the OpenAPI, and applies the rules to the reply. Bytes go as they are."""
        if self.stage.suite.api is None:
            raise LookupError("the suite has no OpenAPI")
        operation = self.stage.suite.api.operations[operation_id]
        url = self.target.url + operation.path_for(path or {}) + (f"?{urlencode(query, doseq=True)}" if query else "")
        return self.call(operation.method, url, operation_id, body=body, headers=headers)

    def call(
        self, method: str, url: str, operation_id: str | None, *, body: Any = NO_BODY, headers: Headers | None = None
    ) -> Exchange:
        """As `send`, at a URL that the target gave."""
        content, labels = _encode(body)
        exchange = self.stage.http.send(method, url, {**labels, **(headers or {})}, content, operation_id)
        self.evidence = lambda: exchange
        checks = [check for rule in self.stage.suite.rules for check in rule(exchange)]
        self.record(checks, exchange)
        if operation_id and exchange.is_success and (schema := self.stage.suite.schema_requirement):
            is_valid = all(check.outcome == "held" for check in checks if check.requirement == schema)
            (self.valid_replies if is_valid else self.invalid_replies)[operation_id] += 1
        return exchange

    def control(self, method: str, path: str, body: Any = NO_BODY) -> Any:
        """Calls the control API, and returns its JSON."""
        content, headers = _encode(body)
        if token := self.target.get("control_token"):
            headers["authorization"] = f"Bearer {token}"
        exchange = self.stage.http.send(method, self.need("control_url") + path, headers, content)
        if not exchange.is_success:
            raise Blocked(f"The control API answered {method} {path} with {exchange.summary}. Check control_url.")
        return exchange.json

    def record(self, checks: Iterable[Check], evidence: Evidence | None = None) -> None:
        for check in checks:
            if check.outcome == "held":
                self.held[check.requirement] += 1
                continue
            if check.outcome in ("broken", "caution"):
                self.broken[check.requirement] += 1
            alike = [n.check for n in self.notes if n.check.requirement == check.requirement]
            if check not in alike and sum(each.outcome == check.outcome for each in alike) < MAX_NOTES:
                shown = self.evidence() if evidence is None else evidence
                exchange, stream = (shown.record(), ()) if isinstance(shown, Exchange) else (None, tuple(shown))
                self.notes.append(Note(check, exchange, stream, self.output() if exchange or stream else ""))

    def adopt(self, tally: Tally, evidence: Evidence | None = None) -> None:
        """Takes over what the tally says of this scenario's requirements."""
        for name in self.requirements:
            before = self.broken[name]
            self.record(tally.of(name), evidence)
            self.held[name] += tally.held[name]
            if tally.broken[name]:
                self.broken[name] = before + tally.broken[name]

    def expect(self, holds: object, *, expected: str, observed: str, evidence: Evidence | None = None) -> None:
        """Judges the scenario's requirements. If it does not hold, the scenario ends."""
        if not holds:
            self.fail(expected=expected, observed=observed, evidence=evidence)
        if self.is_judging:
            self.record(Check(requirement, "held") for requirement in self._judged)

    def fail(self, *, expected: str, observed: str, evidence: Evidence | None = None, message: str = "") -> NoReturn:
        if not (self.is_judging and self._judged):
            raise Blocked(f"The scenario needs {expected}, and got {observed}.")
        self.record((Check(each, "broken", message, expected, observed) for each in self._judged), evidence)
        raise Broken

    def caution(self, message: str, *, expected: str, observed: str, evidence: Evidence | None = None) -> None:
        """Warns, even on a `must`, and carries on."""
        if self.is_judging:
            self.record((Check(each, "caution", message, expected, observed) for each in self._judged), evidence)


def _encode(body: Any) -> tuple[bytes, dict[str, str]]:
    if body is NO_BODY:
        return b"", {"accept": JSON}
    return body if isinstance(body, bytes) else json.dumps(body).encode(), {"accept": JSON, "content-type": JSON}
