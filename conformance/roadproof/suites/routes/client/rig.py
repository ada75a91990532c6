"""A routing server that records a client, and can hold a route back or spoil it."""

import asyncio
import time
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any

from roadproof.engine.checks import Check, check
from roadproof.engine.clients.examiner import ORDERLY
from roadproof.engine.clients.rig import Judged, OutOfTime, Rig, Seen
from roadproof.engine.exchange import Exchange
from roadproof.engine.stage import Stage
from roadproof.suites.routes.client.rules import LOCATION, judge_request
from roadsim.runtime.deviations import Original
from roadsim.runtime.http import PendingError
from roadsim.runtime.messages import Reply, Request
from roadwire.jsontext import member
from roadwire.routes.editions import EDITIONS, GEOJSON
from roadwire.routes.links import path_of

WATCH_SECONDS = 2
ASK, READ = "computeRoute", "getRoute"


@dataclass(frozen=True)
class Habits:
    first_use: dict[str, float]
    """For each operation that the client used with success, how long after its start."""
    is_synchronous: bool
    is_called_back: bool
    refusal: str | None
    """The reply to its last definition, if none was accepted."""


class TravellerRig(Rig):
    def __init__(self, stage: Stage) -> None:
        super().__init__(stage, {"accepted_seconds": 0, "running_seconds": 0, **stage.job.settings})
        self.edition = EDITIONS[stage.job.edition]
        self._conformance = self.simulator.interface.offer.conformance()
        self._issued: set[str] = set()

    def begin(self) -> None:
        super().begin()
        self.simulator.offer(self.simulator.settings.classes)

    @property
    def absence(self) -> str | None:
        is_ours = any(each.exchange.operation or "/routes" in each.exchange.url for each in self.seen[:])
        return None if is_ours else "no request for the interface came"

    def served(self, operation: str) -> list[Seen]:
        return [each for each in self.seen[:] if each.exchange.operation == operation]

    def watch(self, seconds: float) -> Habits:
        with suppress(OutOfTime):
            self.await_client(lambda: self.served(ASK))
            self.until(lambda: self.has_exited, max(seconds, WATCH_SECONDS))
            if "fetch-route" in self.subject.does and self._unread():
                self.await_client(lambda: not self._unread())
        good = [each for each in self.seen[::-1] if each.exchange.is_success]
        asked = [each.exchange for each in good if each.exchange.operation == ASK]
        return Habits(
            {each.exchange.operation or "": each.at - self.started for each in good},
            bool(asked) and all(each.status == 200 for each in asked),
            any(member(each.request_json, "subscriber") for each in asked),
            tried[-1].exchange.summary if (tried := self.served(ASK)) and not asked else None,
        )

    def take(self, exchange: Exchange) -> None:
        if location := exchange.headers.get("location"):
            self._issued.add(path_of(location).rpartition("/")[2])

    def _unread(self) -> Seen | None:
        """The first request for a route that is to be fetched, if the client has fetched none."""
        waiting = (each for each in self.served(ASK) if each.exchange.status == 201)
        polled = (each for each in waiting if not member(each.exchange.request_json, "subscriber"))
        return None if any(each.exchange.is_success for each in self.served(READ)) else next(polled, None)

    def judge(self, *, is_undisturbed: bool) -> Iterator[Judged]:
        for exchange in (each.exchange for each in self.seen[:]):
            yield from (
                (each, exchange) for each in judge_request(exchange, self.edition, self._conformance, self.host.target)
            )
            if is_undisturbed and exchange.operation == READ and self._issued:
                path = path_of(exchange.url)
                holds = path.rpartition("/")[2] in self._issued
                # A client may also look for a route of an earlier day.
                if holds or not any(each.exchange.is_success for each in self.served(READ)):
                    yield check(LOCATION, holds, expected="the URL in Location", observed=f"GET {path}"), exchange
        if (
            is_undisturbed
            and (unread := self._unread())
            and ("fetch-route" in self.subject.does or self.exit_status not in ORDERLY)
        ):
            observed = (
                f"none within {time.monotonic() - unread.at:.0f} s" if not self.has_exited else "none before it ended"
            )
            yield Check(LOCATION, "broken", "", "a GET of the URL in Location", observed), unread.exchange

    def answer(self, request: Request, respond: Original) -> Reply:
        """Undisturbed, a route is ready when it is first read."""
        job = self.simulator.planner.find(request.parameters["routeId"]) if request.operation == READ else None
        if job and not job.is_finished and request.awaited is None:

            async def finished() -> bool:
                while not job.is_finished and self.simulator.planner.find(job.id):
                    await asyncio.sleep(0.005)
                return True

            raise PendingError(finished)
        return super().answer(request, respond)

    def provoked(self) -> list[Seen]:
        return [each for each in self.seen[:] if each.is_provoked]

    def show_first_route_as(self, statuses: Iterator[str], *, as_example: bool = False) -> None:
        """One status for each read. A client that keeps asking is provoked over its first route only."""
        interface = self.simulator.interface

        def provoke(request: Request, _: Original) -> Reply | None:
            if request.operation != READ or any(path_of(each.exchange.url) != request.path for each in self.provoked()):
                return None
            if (job := interface.planner.find(request.parameters["routeId"])) is None or not (
                status := next(statuses, "")
            ):
                return None
            document = interface.writer.full(replace(job, status=status))
            if as_example:
                document["features"].insert(
                    0, {"type": "Feature", "geometry": None, "properties": {"type": "route overview"}}
                )
            return Reply(200, document, {"content-language": self.simulator.settings.language}, GEOJSON)

        self.provoke = provoke

    def refuse_once(self) -> None:
        body = {"code": "CannotCompute", "description": "Roadproof finds no route this once, as a test."}
        self._once(ASK, lambda *_: Reply(422, body))

    def give_relative_location_once(self) -> None:
        def provoke(request: Request, respond: Original) -> Reply:
            reply: Reply = respond(request)
            if location := reply.headers.get("location"):
                reply.headers["location"] = path_of(location)
            return reply

        self._once(ASK, provoke)

    def edit_route_once(self, operation: str, edit: Callable[[Any], None]) -> None:
        def provoke(request: Request, respond: Original) -> Reply:
            reply = self.answer(request, respond)
            if member(reply.body, "features") and reply.body.get("status", "successful") == "successful":
                edit(reply.body)
            return reply

        self._once(operation, provoke)

    def _once(self, operation: str, provoke: Callable[[Request, Original], Reply]) -> None:
        def once(request: Request, respond: Original) -> Reply | None:
            return provoke(request, respond) if request.operation == operation and not self.provoked() else None

        self.provoke = once
