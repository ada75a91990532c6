"""A service that records a client, and can provoke it."""

import time
from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass
from datetime import datetime, timedelta
from typing import Any
from urllib.parse import urlsplit

from roadproof.engine.clients.rig import Judged, OutOfTime, Rig, Seen
from roadproof.engine.exchange import Exchange
from roadproof.engine.stage import Stage
from roadproof.suites.streetmanager.client import rules
from roadproof.suites.streetmanager.office import rows_of
from roadproof.suites.streetmanager.rules import API
from roadsim.runtime.deviations import Original
from roadsim.runtime.messages import Reply, Request
from roadsim.streetmanager.areas.history import History
from roadsim.streetmanager.areas.sample_works import SampleWorks
from roadsim.streetmanager.calls import Call, Refusal, unauthenticated
from roadsim.streetmanager.tables import PERMITS
from roadwire.jsontext import member
from roadwire.streetmanager.values import read_query, read_time

WATCH_SECONDS = 3
TASKS = {"read-all-permits": "listPermits", "poll-updates": "pollUpdates"}
_FLOOD = timedelta(minutes=5)
_TOKENS = ("idToken", "accessToken", "refreshToken", "id_token", "access_token")


@dataclass(frozen=True)
class Habits:
    first_use: dict[str, float]
    """For each operation that the client used with success, how long after its start."""
    calls: int
    """That carried a token, and succeeded."""


class IntegratorRig(Rig):
    def __init__(self, stage: Stage) -> None:
        self._fetched_updates: set[int] = set()
        # An unknown field only warns, so it must not keep the client from going on.
        super().__init__(stage, {"refuse_unknown_fields": False, **stage.job.settings})
        self.edited = 0

    def taps(self) -> Mapping[Callable[..., Any], Callable[..., Any]]:
        return {History.poll_updates: self._poll_by_either_reading}

    def _poll_by_either_reading(self, _: History, poll: Original, call: Call) -> Any:
        """A client that names an update which it has had goes by the guide, and expects only later ones."""
        if call.query.get("update_id") in self._fetched_updates and self.host.settings.update_id_is_included:
            call.query["update_id"] += 1
        return poll(call)

    @property
    def absence(self) -> str | None:
        return None if self.requests() else "no request for the interface came"

    def requests(self, operation: str | None = None) -> list[Seen]:
        seen = [each for each in self.seen[:] if rules.is_meant_for_us(each.exchange)]
        return [each for each in seen if operation in (None, each.exchange.operation)]

    def watch(self, seconds: float) -> Habits:
        with suppress(OutOfTime):
            self.until(lambda: self.has_exited, max(seconds, WATCH_SECONDS))
            declared = [TASKS[task] for task in self.subject.does if task in TASKS]
            self.await_briefly(lambda: all(map(self.requests, declared)))
        served = [each for each in self.requests() if each.exchange.is_success]
        first_use = {each.exchange.operation or "": each.at - self.started for each in served[::-1]}
        return Habits(first_use, sum("token" in each.exchange.request_headers for each in served))

    def take(self, exchange: Exchange) -> None:
        if exchange.operation == "pollUpdates":
            self._fetched_updates.update(row["update_id"] for row in rows_of(exchange.json))
        for name in _TOKENS if exchange.operation in ("authenticate", "refresh") else ():
            if isinstance(token := member(exchange.json, name), str):
                self.stage.redactor.hide(token)

    def judge(self, *, is_undisturbed: bool) -> Iterator[Judged]:
        exchanges = [each.exchange for each in self.requests()]
        alike: set[object] = set()
        for exchange in exchanges:
            # A client that repeats itself is judged once for it.
            sent = exchange.method, exchange.url, exchange.request_body, tuple(exchange.request_headers.items())
            if sent not in alike:
                alike.add(sent)
                yield from ((check, exchange) for check in rules.judge_request(exchange))
        if is_undisturbed:
            yield from ((check, each) for each in exchanges for check in rules.judge_transition(each))
            yield from ((check, each) for each in exchanges for check in rules.judge_rights(each))
            yield from ((check, None) for check in rules.judge_reuse(exchanges))

    def await_briefly(self, holds: Callable[[], object]) -> bool:
        """As `await_client`, but a device too gets only --timeout, or one scenario would use up its whole run."""
        return self.until(holds, self.subject.timeout) if self.subject.listen else self.await_client(holds)

    def await_quiet(self, is_done: Callable[[], object], progress: Callable[[], int]) -> None:
        """Waits until it is done, for as long as it lives and gets further."""
        reached = progress()

        def is_further() -> object:
            return is_done() or progress() > reached

        while self.await_briefly(is_further) and not is_done():
            reached = progress()

    def add_permits(self, count: int, moment: datetime | None = None) -> None:
        """On the simulator's thread."""
        service = self.simulator.service
        with service.acting() as call:
            service[SampleWorks].add_many("promoter", count, moment or call.now)

    def permit_count(self) -> int:
        """The promoter's."""
        store, code = self.simulator.service.store, self.host.target["promoter_swa_code"]
        return int(self.on_loop(lambda: store.count(PERMITS, "promoter_swa_code = ?", [code])))

    def refuse_logins(self) -> None:
        """And every token, so that a device which holds one has to log in."""

        def provoke(request: Request, _: Original) -> Reply | None:
            return Reply(401, unauthenticated().envelope()) if request.operation else None

        self.provoke = provoke

    def expire_tokens(self) -> None:
        """Lets an hour pass, just after the first call that a token got through."""

        def provoke(request: Request, respond: Original) -> Reply | None:
            if "token" not in request.headers:
                return None
            reply: Reply = respond(request)
            if reply.status < 300:
                self.provoke, clock = None, self.host.surroundings.clock
                clock.set(clock.now() + timedelta(seconds=self.host.settings.token_seconds + 1))
            return reply

        self.provoke = provoke

    def throttle(self, seconds: float) -> None:
        """Refuses every call with a token for that long, from the first."""
        began: list[float] = []

        def provoke(request: Request, _: Original) -> Reply | None:
            if "token" not in request.headers:
                return None
            began.append(time.monotonic())
            is_over = began[-1] - began[0] > seconds
            return None if is_over else Reply(429, Refusal(429, "Too many requests").envelope())

        self.provoke = provoke

    def flood_updates(self, works: int) -> None:
        """Just before the first poll is answered, and within the time that it asks about."""

        def provoke(request: Request, respond: Original) -> Reply | None:
            if request.operation != "pollUpdates":
                return None
            reply: Reply = respond(request)
            if reply.status == 200:
                self.provoke, now = None, self.host.surroundings.clock.now()
                query = read_query(API.operations["pollUpdates"], request.query_string)
                end = min(now, read_time(query.get("end_date")) or now)
                start = max(end - _FLOOD, read_time(query.get("start_date")) or end - _FLOOD)
                # At times of their own, for a client that goes on from the last row's time.
                for number in range(works):
                    self.add_permits(1, start + (end - start) * (number + 1) / works)
                reply = respond(request)
            return reply

        self.provoke = provoke

    def edit_replies(self, edit: Callable[[Any], bool]) -> None:
        """`edit` changes the body of a success in place, and says whether it found anything to change."""
        self.edited = 0

        def provoke(request: Request, respond: Original) -> Reply | None:
            reply: Reply = respond(request)
            self.edited += reply.status < 300 and edit(reply.body)
            return reply

        self.provoke = provoke

    def updates_matching(self, exchange: Exchange) -> set[int]:
        """The ids of all that a poll asked for, on however many pages."""

        def read() -> set[int]:
            parts = urlsplit(exchange.url)
            ids: set[int] = set()
            more = ""
            while True:
                request = Request("GET", parts.path, parts.query + more, dict(exchange.request_headers), b"")
                self.simulator.http.identify(request)
                page = self.simulator.gateway.handle(request).body
                ids |= {row["update_id"] for row in page.get("rows", ())}
                if page.get("next_update") is None:
                    return ids
                more = f"&update_id={page['rows'][-1]['update_id']}&page_size=250"

        return self.on_loop(read)
