"""A service that records a client, and the odd replies that it can give."""

import itertools
import time
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

from roadproof.engine.clients.rig import Judged, OutOfTime, Rig, Seen
from roadproof.engine.downloads import cache_dir
from roadproof.engine.stage import Stage
from roadproof.suites.dtro.client import rules
from roadsim.dtro.finder import Event, EventType
from roadsim.dtro.gateway import OUTAGES, spike_arrest
from roadsim.dtro.refusals import RefusalError, gateway_fault, refusal
from roadsim.dtro.summary import objects
from roadsim.dtro.views import event_row, result_row
from roadsim.runtime.deviations import Original
from roadsim.runtime.messages import Reply, Request
from roadwire.dtro.api import CURRENT, EVENTS, GET, ORDER_WRITES, SEARCH, TOKEN
from roadwire.dtro.schemas import SCHEMA_FILE
from roadwire.jsontext import member

WATCH_SECONDS = 2
SHORT_TOKEN_SECONDS = 1
LAST_PAGE = 3
_TOKEN_GRACE_SECONDS = 0.5
_PLACEHOLDERS = {"statementDescription": "**NOT PROVIDED**", "regulationType": "**DEPRECATED**", "usrn": 0}
_TROUBLE = {
    429: spike_arrest(120),
    500: RefusalError(500, {"message": "Internal Server Error", "error": "An unexpected error occurred."}),
    **{outage[0]: gateway_fault(*outage) for outage in OUTAGES},
}


@dataclass(frozen=True)
class Habits:
    first_use: dict[str, float]
    """For each operation that the service carried out, how long after the client's start."""
    paged: frozenset[str]
    """The operations of which it asked for a second page."""
    got_token: bool
    used_token: bool
    met_no_events: bool
    longest_pause: float | None
    """Between its calls. None unless it kept running and calling."""


def page_of(seen: Seen) -> Any:
    return member(seen.exchange.request_json, "page")


def _as_reply(error: RefusalError) -> Reply:
    return Reply(error.status, error.body)


class ServiceRig(Rig):
    def __init__(self, stage: Stage) -> None:
        self.is_current = stage.job.edition == CURRENT
        # Which versions are active is not established, so no client is held to that.
        settings: dict[str, object] = {"active_versions": "all"}
        if stage.job.client and not stage.job.client.is_bundled and any(cache_dir("dtro").glob(f"*/{SCHEMA_FILE}")):
            settings["schemas"] = cache_dir("dtro")
        super().__init__(stage, settings | dict(stage.job.settings))

    def values(self) -> dict[str, Any]:
        values = super().values()
        consumer = {name: values.pop(f"consumer_{name}") for name in ("client_id", "client_secret")}
        del values["foreign_tra_code"]
        if self.subject.role == "consumer":
            del values["tra_code"]
            values |= consumer
        return values

    @property
    def absence(self) -> str | None:
        has_come = any(rules.is_meant_for_us(each.exchange) for each in self.seen[:])
        return None if has_come else "no request for the interface came"

    def has_got_token(self) -> bool:
        """A client may instead have kept one from an earlier run."""
        return any(each.exchange.operation == TOKEN and each.exchange.is_success for each in self.seen[:])

    def calls(self) -> list[Seen]:
        return [each for each in self.seen[:] if rules.is_call(each.exchange)]

    def served(self) -> list[Seen]:
        """The calls that the service carried out."""
        return [
            e
            for e in self.calls()
            if e.exchange.is_success or (e.exchange.operation, e.exchange.status) == (EVENTS, 404)
        ]

    def provoked(self) -> list[Seen]:
        return [each for each in self.seen[:] if each.is_provoked]

    def has_used_token(self) -> bool:
        return any(self.simulator.accounts.holder(rules.bearer_of(each.exchange)) for each in self.calls())

    def watch(self, seconds: float) -> Habits:
        with suppress(OutOfTime):
            if self.has_got_token():
                self.await_client(self.calls)
            self.until(lambda: self.has_exited, max(seconds, WATCH_SECONDS))
            if "keep-running" in self.subject.does and self.served():
                self.await_client(self._keeps_calling)
        served = self.served()
        pauses = [after.at - before.at for before, after in itertools.pairwise(served)]
        return Habits(
            first_use={each.exchange.operation or "": each.at - self.started for each in served[::-1]},
            paged=frozenset(each.exchange.operation or "" for each in served if page_of(each) not in (None, 1)),
            got_token=self.has_got_token(),
            used_token=self.has_used_token(),
            met_no_events=any(each.exchange.status == 404 for each in served),
            longest_pause=max(pauses) if self._keeps_calling() and not self.has_exited else None,
        )

    def _keeps_calling(self) -> bool:
        served = self.served()
        return bool(served) and served[-1].at - served[0].at >= WATCH_SECONDS / 2

    def judge(self, *, is_undisturbed: bool) -> Iterator[Judged]:
        exchanges = [each.exchange for each in self.seen[:] if rules.is_meant_for_us(each.exchange)]
        values = self.values()
        yield from rules.judge_access(exchanges, values, self.simulator.accounts.holder)
        yield from rules.judge_reuse(exchanges) if is_undisturbed else ()
        yield from () if self.is_current else rules.judge_correlation(exchanges)
        # A client that does not back off sends one request thousands of times.
        for exchange in {(e.method, e.url, e.request_body, e.status): e for e in exchanges}.values():
            checks = rules.judge_request(exchange, self.simulator.vetter.schemas, values.get("tra_code"))
            yield from ((check, exchange) for check in checks)

    def _edit(self, operation: str, edit: Callable[[Request, Reply], Reply | None]) -> None:
        """`edit` gets the service's reply, and gives another or None."""

        def provoke(request: Request, respond: Original) -> Reply | None:
            # These operations change nothing, so it does no harm that the service is asked twice.
            return edit(request, respond(request)) if request.operation == operation else None

        self.provoke = provoke

    def give_lifetime_as_number(self) -> None:
        def edit(_: Request, reply: Reply) -> Reply | None:
            return (
                Reply(200, reply.body | {"expires_in": int(reply.body["expires_in"])}) if reply.status == 200 else None
            )

        self._edit(TOKEN, edit)

    def give_empty_pages_for_404(self) -> None:
        def edit(request: Request, reply: Reply) -> Reply | None:
            empty = {"events": [], "page": member(request.json, "page"), "pageSize": 0, "totalCount": 0}
            return Reply(200, empty) if reply.status == 404 else None

        self._edit(EVENTS, edit)

    def give_no_events_once(self) -> None:
        def edit(_: Request, reply: Reply) -> Reply | None:
            if reply.status not in (200, 404):
                return None
            self.provoke = None
            return _as_reply(refusal(404, "No event matches."))

        self._edit(EVENTS, edit)

    def give_placeholders(self) -> None:
        def edit(_: Request, reply: Reply) -> Reply | None:
            if reply.status != 200 or not isinstance(reply.body, dict):
                return None
            for part in objects(reply.body["data"]):
                part |= {name: value for name, value in _PLACEHOLDERS.items() if name in part}
            reply.body["lastUpversioned"] = reply.body["lastUpdated"]
            return reply

        self._edit(GET, edit)

    def give_three_pages(self, operation: str, *, overflows: bool = False) -> None:
        """Whatever was asked for. The last page is short, and the events are as new as the window allows."""
        kinds: tuple[EventType, ...] = ("update", "create") if overflows else ("create",)

        def edit(request: Request, reply: Reply) -> Reply | None:
            if reply.status not in (200, 404) or not (entries := self.simulator.finder.listed(None, None, None, 200)):
                return None
            page, size = int(request.json["page"]), int(request.json["pageSize"])
            total = (LAST_PAGE - 1) * size + 1
            chosen = itertools.islice(itertools.cycle(entries), min((page - 1) * size, total), min(page * size, total))
            found = [self.simulator.store.described(each.number) for each in chosen]
            if operation == SEARCH:
                rows = [result_row(*each, is_current=self.is_current) for each in found]
                return Reply(200, {"results": rows, "page": page, "pageSize": len(rows), "totalCount": total})
            at = self.simulator.reading.window(request.json)[1]
            rows = [event_row(Event(kind, at, *each), is_current=self.is_current) for each in found for kind in kinds]
            body = {"events": rows, "page": page, "pageSize": size, "totalCount": -1 if self.is_current else total}
            return Reply(200, body) if rows else _as_reply(refusal(404, "No event matches."))

        self._edit(operation, edit)

    def give_trouble(self, status: int, seconds: float, *, to_orders: bool = False) -> None:
        """To every call, from the first until that much later."""
        until: list[float] = []

        def provoke(request: Request, _: Original) -> Reply | None:
            is_aimed = request.operation in ORDER_WRITES if to_orders else request.operation not in (TOKEN, None)
            if not is_aimed or "authorization" not in request.headers:
                return None
            if until and time.monotonic() >= until[0]:
                self.provoke = None
                return None
            until.append(time.monotonic() + seconds)
            return _as_reply(_TROUBLE[status])

        self.provoke = provoke

    def give_short_token(self) -> None:
        """The next token says that it lasts a second, and is refused a little after that."""
        short: dict[str, float] = {}

        def provoke(request: Request, respond: Original) -> Reply | None:
            if request.operation == TOKEN and not short and (reply := respond(request)).status == 200:
                short[reply.body["access_token"]] = time.monotonic() + SHORT_TOKEN_SECONDS + _TOKEN_GRACE_SECONDS
                return Reply(200, reply.body | {"expires_in": str(SHORT_TOKEN_SECONDS)})
            ends = short.get(request.headers.get("authorization", "").rpartition(" ")[2])
            if ends and time.monotonic() >= ends:
                expiry = self.simulator.gateway.expiry()
                return Reply(expiry.status, expiry.body, {"www-authenticate": "Bearer"})
            return None

        self.provoke = provoke
