"""An implementer that records a requester, and can give it one odd reply."""

import time
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

from roadproof.engine.clients.rig import Judged, OutOfTime, Rig, Seen
from roadproof.engine.stage import Stage
from roadproof.suites.utmc.client.rules import CHALLENGE_SECONDS, NO_LOGIN, is_meant_for_us, judge_request
from roadproof.suites.utmc.messages import STATUS
from roadsim.runtime.deviations import Original
from roadsim.runtime.messages import Reply, Request

WATCH_SECONDS = 3
Oddity = Callable[[Any], tuple[int, Any]]
"""Turns the body of a normal reply into the status and the body to send."""


@dataclass(frozen=True)
class Habits:
    first_use: dict[str, float]
    """For each operation that the client used with success, how long after its start."""
    poll_seconds: float | None


class RequesterRig(Rig):
    def __init__(self, stage: Stage) -> None:
        super().__init__(stage, stage.job.settings)

    @property
    def absence(self) -> str | None:
        return (
            None
            if any(is_meant_for_us(each.exchange) for each in self.seen[:])
            else "no request for the interface came"
        )

    def served(self, operation: str) -> list[Seen]:
        return [each for each in self.seen[:] if each.exchange.operation == operation and each.exchange.status != 401]

    def watch(self, seconds: float) -> Habits:
        with suppress(OutOfTime):
            self.until(lambda: self.has_exited, max(seconds, WATCH_SECONDS))
            if "keep-polling" in self.subject.does and self.served(STATUS):
                self.await_client(lambda: len(self.served(STATUS)) > 1)
        first_use = {
            each.exchange.operation or "": each.at - self.started
            for each in self.seen[::-1]
            if each.exchange.is_success
        }
        polls = [each.at for each in self.served(STATUS)]
        return Habits(first_use, polls[-1] - polls[-2] if len(polls) > 1 else None)

    def judge(self, *, is_undisturbed: bool) -> Iterator[Judged]:
        seen = [each for each in self.seen[:] if is_meant_for_us(each.exchange)]
        with_login = {
            (e.exchange.method, e.exchange.url) for e in seen if "authorization" in e.exchange.request_headers
        }
        for each in seen:
            exchange = each.exchange
            yield from ((check, exchange) for check in judge_request(exchange, self.host.target))
            had_time = self.has_exited or time.monotonic() - each.at > CHALLENGE_SECONDS
            if exchange.operation and had_time and (exchange.method, exchange.url) not in with_login:
                yield NO_LOGIN, exchange

    def answer(self, request: Request, respond: Original) -> Reply:
        if request.operation and "authorization" not in request.headers:
            return Reply(401, headers={"www-authenticate": 'Basic realm="utmc"'})
        return super().answer(request, respond)

    def answer_once(self, operation: str, oddity: Oddity) -> None:
        """Only once, because a client may fairly give up on a server that keeps refusing."""

        def provoke(request: Request, respond: Original) -> Reply | None:
            if request.operation != operation or request.basic_login() is None:
                return None
            self.provoke = None
            return Reply(*oddity(respond(request).body if operation == STATUS else None))

        self.provoke = provoke
