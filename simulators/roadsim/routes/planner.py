"""The routes that the server holds, and their way from accepted to successful or failed."""

import asyncio
import random
from collections import OrderedDict
from collections.abc import Callable, Mapping
from concurrent.futures import Future, ThreadPoolExecutor
from dataclasses import dataclass, field
from datetime import datetime
from functools import partial
from typing import TYPE_CHECKING, Literal

from roadsim.routes.orders import Order, UnprocessableError
from roadsim.routes.roads.model import NoRouteError, Route
from roadsim.runtime.clock import Clock
from roadwire.errors import describe_crash

if TYPE_CHECKING:
    from roadsim.routes.roads.network import Network

MAX_ROUTES = 10_000
MAX_STORED_BYTES = 64 * 2**20
"""Of definitions and lines. Past either limit, the route that was unread for longest is purged."""
_BYTES_IN_A_POSITION = 100
_WORKERS = 2

Status = Literal["accepted", "running", "successful", "failed"]


@dataclass(frozen=True)
class Outcome:
    route: Route | None = None
    failure: str = ""


@dataclass(eq=False)
class Job:
    order: Order
    definition: bytes
    origin: str
    """By which its client knows this server."""
    read_at: float
    id: str | None = None
    """None for a route that is not stored."""
    status: Status = "accepted"
    outcome: Outcome = field(default_factory=Outcome)
    computed_at: datetime | None = None
    work: Future[Outcome] | None = None

    @property
    def is_finished(self) -> bool:
        return self.status in ("successful", "failed")

    @property
    def size(self) -> int:
        return len(self.definition) + _BYTES_IN_A_POSITION * len(self.outcome.route.line if self.outcome.route else ())


@dataclass(frozen=True)
class Pace:
    accepted_seconds: float
    running_seconds: float
    purge_seconds: float


class Planner:
    def __init__(self, networks: Mapping[str, "Network"], clock: Clock, pace: Pace, seed: int) -> None:
        self.networks, self.clock, self.pace = networks, clock, pace
        self.on_finish: Callable[[Job], None] = lambda _: None
        self._seed = seed
        self._random = random.Random(seed)
        self._jobs: OrderedDict[str, Job] = OrderedDict()
        self._bytes = 0
        self._workers = ThreadPoolExecutor(_WORKERS, "routing")

    def reset(self) -> None:
        for job in list(self._jobs.values()):
            self._drop(job)
        self._random = random.Random(self._seed)

    def close(self) -> None:
        self._workers.shutdown(wait=False, cancel_futures=True)

    def admit(self, order: Order, definition: bytes, origin: str) -> Job:
        try:
            self.networks[order.dataset].check(order.query.waypoints)
        except NoRouteError as error:
            raise UnprocessableError(str(error)) from None
        return Job(order, definition, origin, self.clock.ticks())

    def compute(self, order: Order) -> Outcome:
        """Runs on a worker's thread."""
        try:
            return Outcome(self.networks[order.dataset].route(order.query))
        except NoRouteError as error:
            return Outcome(failure=str(error))

    async def compute_now(self, order: Order) -> Outcome:
        return await asyncio.wrap_future(self._workers.submit(self.compute, order))

    def settle(self, job: Job, outcome: Outcome) -> None:
        job.outcome, job.computed_at = outcome, self.clock.now()
        job.status = "successful" if outcome.route else "failed"

    def store(self, job: Job) -> None:
        while job.id is None or job.id in self._jobs:
            job.id = f"{self._random.getrandbits(48):012x}"
        self._jobs[job.id] = job
        self._bytes += job.size
        self._purge()

    def enqueue(self, job: Job) -> None:
        self.store(job)
        self._after(self.pace.accepted_seconds, job, self._start)

    def jobs(self) -> list[Job]:
        self._purge()
        return list(self._jobs.values())

    def find(self, route_id: str) -> Job | None:
        self._purge()
        if job := self._jobs.get(route_id):
            job.read_at = self.clock.ticks()
            self._jobs.move_to_end(route_id)
        return job

    def delete(self, job: Job) -> None:
        self._drop(job)

    def _drop(self, job: Job) -> None:
        if self._holds(job):
            self._bytes -= self._jobs.pop(job.id or "").size
            if job.work:
                job.work.cancel()

    def _holds(self, job: Job) -> bool:
        return self._jobs.get(job.id or "") is job

    def _purge(self) -> None:
        stale = self.clock.ticks() - self.pace.purge_seconds
        while (oldest := next(iter(self._jobs.values()), None)) and (
            oldest.read_at <= stale or len(self._jobs) > MAX_ROUTES or self._bytes > MAX_STORED_BYTES
        ):
            self._drop(oldest)

    def _after(self, seconds: float, job: Job, step: Callable[[Job], None]) -> None:
        def take() -> None:
            if self._holds(job):
                step(job)

        self.clock.call_later(seconds, take) if seconds > 0 else take()

    def _start(self, job: Job) -> None:
        job.status, job.work = "running", self._workers.submit(self.compute, job.order)
        self._after(self.pace.running_seconds, job, self._await_work)

    def _await_work(self, job: Job) -> None:
        if job.work is None or job.work.done():
            self._finish(job)
        else:
            asyncio.wrap_future(job.work).add_done_callback(partial(self._take_work, job))

    def _take_work(self, job: Job, work: asyncio.Future[Outcome]) -> None:
        if not work.cancelled():
            work.exception()
            self._after(0, job, self._finish)

    def _finish(self, job: Job) -> None:
        work, job.work, before = job.work, None, job.size
        if work is None or work.cancelled():
            return
        error = work.exception()
        self.settle(job, Outcome(failure=describe_crash(error)) if error else work.result())
        self._bytes += job.size - before
        self.on_finish(job)
