"""A simulator with a client at it, and a record of what passes between them."""

import time
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Mapping
from concurrent.futures import Future
from contextlib import ExitStack
from dataclasses import dataclass
from typing import Any, Protocol, TypeVar

from roadproof.engine.checks import Blocked, Check, LeftOut
from roadproof.engine.clients.processes import Process, as_text
from roadproof.engine.exchange import Exchange
from roadproof.engine.stage import Stage
from roadproof.engine.trace import Trace
from roadsim.runtime.clients import BackgroundClient
from roadsim.runtime.deviations import Deviation, Original, Switchboard
from roadsim.runtime.host import Host
from roadsim.runtime.http import HttpService
from roadsim.runtime.messages import Reply, Request
from roadsim.runtime.simulator import Launch

Value = TypeVar("Value")
Judged = tuple[Check, Exchange | None]
"""With no exchange, the trace is the evidence."""

MAX_RECORDS = 50_000
_POLL_SECONDS = 0.025


class Running(Protocol):
    @property
    def exit_status(self) -> int | None: ...

    @property
    def output(self) -> str: ...

    def stop(self) -> None: ...


@dataclass(frozen=True)
class Seen:
    exchange: Exchange
    at: float
    is_provoked: bool


class OutOfTime(LeftOut):
    def __init__(self) -> None:
        super().__init__("The device did not get this far within --duration.")


class Rig(ABC):
    """A standard's rig adds its own taps, rules and provocations. Taps run on the simulator's thread."""

    def __init__(self, stage: Stage, settings: Mapping[str, object]) -> None:
        job = stage.job
        if job.client is None:
            raise ValueError("a rig needs a client")
        self.stage, self.subject = stage, job.client
        host, port = self.subject.listen or ("127.0.0.1", 0)
        edition = job.standard.launched_edition(job.edition)
        launch = Launch(host, port, job.seed, settings=settings, ca_file=self.subject.ca_file, edition=edition)
        self.host = Host(job.standard.load_simulator(), launch)
        self.simulator: Any = self.host.simulator
        self.trace = Trace()
        self.seen: list[Seen] = []
        self.provoke: Callable[[Request, Original], Reply | None] | None = None
        """Answers in the simulator's place, or returns None to leave it to the simulator."""
        self.client: Running | None = None
        self.started = time.monotonic()
        self.deadline = self.started + self.subject.duration if self.subject.listen and self.subject.duration else None
        self._resources = ExitStack()
        taps = {HttpService.respond: self._respond, **self.taps()}
        board = Switchboard([self.simulator.http, *self.simulator.parts()])
        board.switch(Deviation(m.__qualname__, "variation", "", method=m, wrapper=tap) for m, tap in taps.items())
        self._resources.enter_context(self.host)

    def taps(self) -> Mapping[Callable[..., Any], Callable[..., Any]]:
        """Wrappers for methods of the simulator's parts, in the form of faults."""
        return {}

    @property
    @abstractmethod
    def absence(self) -> str | None:
        """What the client has not yet done to show itself in its role, if anything."""

    @abstractmethod
    def watch(self, seconds: float) -> Any:
        """Watches the client for at least that long, and returns what the scenarios need to know of it."""

    @abstractmethod
    def judge(self, *, is_undisturbed: bool) -> Iterable[Judged]:
        """Applies the rules to the traffic since `begin`. Rules about time hold only for an undisturbed client."""

    def values(self) -> dict[str, Any]:
        return {"standard": self.stage.job.standard.name, **self.host.target}

    def begin(self) -> None:
        """Forgets the last scenario. Only a device's rig serves more than one."""
        self.trace, self.seen, self.provoke = Trace(), [], None

    def start(self, **changes: str) -> None:
        values, job = as_text(self.values()) | changes, self.stage.job
        self.started = time.monotonic()
        if self.subject.command:
            self.client = Process(self.subject, values)
        elif self.subject.is_bundled:
            self.client = BackgroundClient(job.standard.load_client()(values, self.subject.role, job.faults))
        if self.client:
            self._resources.callback(self.client.stop)

    @property
    def exit_status(self) -> int | None:
        return self.client.exit_status if self.client else None

    @property
    def has_exited(self) -> bool:
        return self.exit_status is not None

    @property
    def output(self) -> str:
        return self.client.output if self.client else ""

    def until(self, holds: Callable[[], object], seconds: float) -> bool:
        end = time.monotonic() + seconds
        while not holds():
            if (now := time.monotonic()) >= end:
                # A request that came in time counts, however long we take to answer it.
                self.on_loop(lambda: None)
                return bool(holds())
            if self.deadline and now >= self.deadline:
                raise OutOfTime
            if len(self.seen) >= MAX_RECORDS:
                raise Blocked(f"The client made over {MAX_RECORDS} requests in one scenario.")
            self.stage.waiter.sleep(min(_POLL_SECONDS, end - now))
        return True

    def await_client(self, holds: Callable[[], object], more_seconds: float = 0) -> bool:
        """Waits for the client to do something, as long as it lives and the user allows."""
        seconds = float("inf") if self.deadline else self.subject.timeout + more_seconds
        self.until(lambda: holds() or self.has_exited, seconds)
        # What it sent just before it ended may not have been read yet.
        return self.until(holds, 0.2 if self.has_exited else 0)

    def on_loop(self, action: Callable[[], Value]) -> Value:
        future = Future[Value]()

        def run() -> None:
            try:
                future.set_result(action())
            except Exception as error:
                future.set_exception(error)

        self.host.loop.call_soon_threadsafe(run)
        return future.result()

    def close(self) -> None:
        self._resources.close()

    def answer(self, request: Request, respond: Original) -> Reply:
        """The reply when nothing provokes."""
        reply: Reply = respond(request)
        return reply

    def take(self, exchange: Exchange) -> None:  # noqa: B027
        """Told of each exchange, before its reply is sent."""

    def _respond(self, service: HttpService, respond: Original, request: Request) -> Reply:
        service.identify(request)
        provoked = self.provoke(request, respond) if self.provoke else None
        reply = provoked or self.answer(request, respond)
        query = f"?{request.query_string}" if request.query_string else ""
        content = reply.content()
        exchange = Exchange(
            method=request.method,
            url=f"{self.host.target['url'].removesuffix(service.api.base_path)}{request.path}{query}",
            status=reply.status,
            headers=reply.headers | ({"content-type": reply.media_type} if content else {}),
            body=content,
            request_headers=request.headers,
            request_body=request.body,
            operation=request.operation,
        )
        if len(self.seen) < MAX_RECORDS:
            self.stage.more_exchanges += 1
            self.take(exchange)
            self.seen.append(Seen(exchange, time.monotonic(), provoked is not None))
            self.trace.add("API", "received", request.method, f"{request.path}, answered {reply.status}")
        return reply
