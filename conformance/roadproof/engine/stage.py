"""What the scenarios of one run share."""

import threading
from collections.abc import Callable
from typing import Any, TypeVar, cast

from roadproof.engine.background import Waiter
from roadproof.engine.checks import ScenarioEnd
from roadproof.engine.http import HttpClient
from roadproof.engine.jobs import Job
from roadproof.engine.redaction import Redactor
from roadproof.engine.suite import Suite
from roadproof.engine.target import Target
from roadwire.errors import describe_crash

Memory = TypeVar("Memory")


class Stage:
    def __init__(self, job: Job, target: Target, waiter: Waiter) -> None:
        self.job = job
        self.target = target
        self.waiter = waiter
        self.suite: Suite = job.standard.load_suite(job.side, job.edition)
        self.redactor = Redactor(target.secrets)
        self.http = HttpClient(target, waiter, read_only=job.read_only, rate=job.rate)
        self.http.reading_posts = self.suite.reading_posts
        self.notices: list[str] = []
        self.announce: Callable[[str], None] = self.notices.append
        self.more_exchanges = 0
        """Those that did not pass through `http`."""
        self.cleanups: list[Callable[[], object]] = []
        self._memories: dict[type, Any] = {}
        self._lock = threading.Lock()

    def memory(self, kind: type[Memory]) -> Memory:
        """The run's one instance of this class."""
        with self._lock:
            if kind not in self._memories:
                self._memories[kind] = kind()
            return cast(Memory, self._memories[kind])

    def clean_up(self, actions: list[Callable[[], object]]) -> None:
        """Runs the actions, last first. One that fails is reported and does not stop the others."""
        with self.waiter.shielded():
            while actions:
                try:
                    actions.pop()()
                except ScenarioEnd as end:
                    self.notices.append(f"The target may not be as it was found. {end}")
                except Exception as error:
                    self.waiter.stop(describe_crash(error))

    def close(self) -> None:
        self.cleanups.insert(0, self.http.close)
        self.clean_up(self.cleanups)
