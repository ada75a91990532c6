"""One job inside a worker: from starting its simulator to closing its connections."""

import time
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import ExitStack

from roadproof.engine.background import Waiter
from roadproof.engine.cases import Case, Step
from roadproof.engine.checks import Halt, ScenarioEnd
from roadproof.engine.jobs import Announced, Closed, Event, Job, Misused, Opened, Played, StepStatus
from roadproof.engine.play import Play
from roadproof.engine.redaction import MAX_REASON, Redactor
from roadproof.engine.scene import Scene
from roadproof.engine.stage import Stage
from roadproof.engine.target import Target, make_target
from roadsim.runtime.host import Host
from roadsim.runtime.simulator import Launch
from roadwire.errors import InputError, describe_crash

OVERLAPS = "overlaps"
"""The tag of a scenario that mostly waits and shares no state, so that it can run ahead on a thread."""
MAX_OVERLAPPING = 64
_CAUGHT = "A chosen requirement is broken."


class RanAhead:
    """Hands pytest-bdd the outcome of a scenario that started earlier, step by step."""

    def __init__(self, future: Future[Played]) -> None:
        self._future = future
        self._next = 0

    def perform(self, _: Step) -> StepStatus:
        self._next += 1
        return self.finish().steps[self._next - 1]

    def finish(self) -> Played:
        return self._future.result()


class RunningJob:
    def __init__(self, job: Job, waiter: Waiter, emit: Callable[[Event], None]) -> None:
        self.job = job
        self.waiter = waiter
        self._emit = emit
        self._started = time.monotonic()
        self._resources = ExitStack()
        self._stage: Stage | None = None
        self._ahead: dict[Case, Future[Played]] = {}

    @property
    def cause(self) -> str | None:
        """Why the job stopped early, fit to show."""
        if self.waiter.stop_cause in (None, _CAUGHT):
            return None
        redactor = self._stage.redactor if self._stage else Redactor(self.job.target.secrets if self.job.target else ())
        return redactor.line(self.waiter.stop_cause or "", MAX_REASON)

    def open(self) -> None:
        try:
            self._stage = stage = Stage(self.job, self._target(), self.waiter)
            stage.announce = lambda text: self._emit(Announced(text))
            self._resources.callback(stage.close)
            name = self.job.client.name if self.job.client else stage.target.url
            self._emit(Opened(name, dict(stage.suite.conditional), stage.suite.routes_to_cover()))
            if self.job.obstacle:
                raise Halt(self.job.obstacle)
            scene = Scene(stage, "preflight")
            try:
                stage.suite.preflight(stage.suite.actor(scene))
            finally:
                stage.clean_up(scene.cleanups)
            threads = self._resources.enter_context(ThreadPoolExecutor(MAX_OVERLAPPING))
            # Two copies of a user's client might get in each other's way. Two of ours do not.
            is_bundled_client = self.job.client and self.job.client.is_bundled
            overlapping = (case for case in self.job.cases() if OVERLAPS in case.tags or is_bundled_client)
            self._ahead = {case: threads.submit(self._play_ahead, stage, case) for case in overlapping}
        except InputError as error:
            self._emit(Misused(str(error)))
            self.waiter.stop(str(error))
        except ScenarioEnd as end:
            self.waiter.stop(str(end))
        except Exception as error:
            self.waiter.stop(describe_crash(error))

    def has_more(self, case: Case) -> bool:
        return self.waiter.stop_cause is None or case in self._ahead

    def play(self, case: Case) -> Play | RanAhead | None:
        if case in self._ahead:
            return RanAhead(self._ahead[case])
        return Play(self._stage, case) if self._stage and self.has_more(case) else None

    def report(self, played: Played) -> None:
        self._stop_if_caught(played)
        self._emit(played)

    def close(self) -> None:
        self._resources.close()
        stage = self._stage
        notices = tuple(stage.redactor.line(text, MAX_REASON) for text in dict.fromkeys(stage.notices)) if stage else ()
        exchanges = stage.http.exchanges + stage.more_exchanges if stage else 0
        self._emit(Closed(time.monotonic() - self._started, exchanges, notices, self.cause))

    def _play_ahead(self, stage: Stage, case: Case) -> Played:
        played = Play(stage, case).perform_all()
        self._stop_if_caught(played)
        return played

    def _stop_if_caught(self, played: Played) -> None:
        if self.job.stop_at_first and self.job.chosen().intersection(played.broken):
            self.waiter.stop(_CAUGHT)

    def _target(self) -> Target:
        if self.job.target or self.job.client:
            # A client's scenarios start their own simulators.
            return self.job.target or Target({"url": "http://localhost"})
        job, simulator = self.job, self.job.standard.load_simulator()
        settings, edition = {**simulator.check_settings, **job.settings}, job.standard.launched_edition(job.edition)
        launch = Launch(seed=job.seed, faults=job.faults, settings=settings, edition=edition)
        return make_target(job.standard, self._resources.enter_context(Host(simulator, launch)).target)
