"""The pytest plugin: one test for each job and scenario, run job by job."""

from collections import Counter
from collections.abc import Callable, Generator, Mapping
from pathlib import Path
from typing import Any

import allure
import pytest
import pytest_bdd

from roadproof.engine.allure_view import AllureView
from roadproof.engine.background import INTERRUPTED, Background, Waiter
from roadproof.engine.cases import Case, Step
from roadproof.engine.jobs import Event, Job
from roadproof.engine.play import Play
from roadproof.engine.running import RanAhead, RunningJob

_CASE = pytest.StashKey[tuple[int, Case]]()


class Plugin:
    def __init__(self, jobs: Mapping[int, Job], emit: Callable[[int, Event], None]) -> None:
        self._jobs = jobs
        self._emit = emit
        self._background = Background()
        self._cases = {number: job.cases() for number, job in jobs.items()}
        self._scenarios: dict[str, tuple[Path, str]] = {}
        self._running: dict[int, RunningJob] = {}
        self._play: Play | RanAhead | None = None
        self._step: Step | None = None
        self._is_interrupted = False
        self._allure = AllureView()

    def interrupt(self) -> None:
        """Called from another thread."""
        self._is_interrupted = True
        for running in list(self._running.values()):
            running.waiter.stop(INTERRUPTED)

    def tests(self) -> dict[str, Any]:
        """The contents of the test module."""
        wanted_by: dict[tuple[Path, str], dict[int, None]] = {}
        for number, cases in self._cases.items():
            for case in cases:
                wanted_by.setdefault((case.path, case.scenario), {})[number] = None
        module = {}
        for index, ((path, name), numbers) in enumerate(wanted_by.items()):
            test = pytest_bdd.scenario(str(path), name)(lambda job_number: None)
            module[f"test_{index}"] = pytest.mark.parametrize("job_number", list(numbers))(test)
            self._scenarios[f"test_{index}"] = path, name
        return module

    def run_step(self) -> None:
        if self._play is None or self._step is None:
            raise RuntimeError("a step ran outside a scenario")
        with allure.step(f"{self._step.keyword} {self._step.text}"):
            if self._play.perform(self._step) != "passed":
                pytest.skip()

    def pytest_configure(self) -> None:
        self._allure.register()

    @pytest.hookimpl(tryfirst=True)
    def pytest_bdd_apply_tag(self) -> bool:
        return True

    def pytest_bdd_before_step(self, step: Any) -> None:
        table = tuple(map(tuple, step.datatable.raw())) if step.datatable else ()
        self._step = Step(step.type, step.keyword, step.name, table)

    def pytest_collection_modifyitems(self, items: list[pytest.Function]) -> None:
        rows: Counter[tuple[int, str]] = Counter()
        found = {}
        for item in items:
            number, name = int(str(item.callspec.params["job_number"])), item.originalname
            found[number, *self._scenarios[name], rows[number, name]] = item
            rows[number, name] += 1
        items.clear()
        for number, cases in self._cases.items():
            for case in sorted(cases, key=lambda case: "overlaps" in case.tags):
                items.append(found[number, case.path, case.scenario, case.row])
                items[-1].stash[_CASE] = number, case

    @pytest.hookimpl(tryfirst=True)
    def pytest_runtest_protocol(self, item: pytest.Item) -> bool | None:
        """Passes over what is left of a job that has stopped."""
        number, case = item.stash[_CASE]
        if number in self._running:
            return None if self._running[number].has_more(case) else True
        self._close_job()
        if self._is_interrupted:
            return True
        running = RunningJob(self._jobs[number], Waiter(self._background), lambda event: self._emit(number, event))
        self._running[number] = running
        if self._is_interrupted:
            running.waiter.stop(INTERRUPTED)
        running.open()
        return None

    @pytest.hookimpl(wrapper=True)
    def pytest_pyfunc_call(self, pyfuncitem: pytest.Function) -> Generator[None, object, object]:
        number, case = pyfuncitem.stash[_CASE]
        running = self._running[number]
        self._play = play = running.play(case)
        if play is None:
            self._allure.show_halt(running.job, running.cause or INTERRUPTED)
            pytest.skip()
        try:
            return (yield)
        finally:
            played = play.finish()
            running.report(played)
            self._allure.show(running.job, played)

    def pytest_sessionfinish(self) -> None:
        self._close_job()

    def _close_job(self) -> None:
        for number in list(self._running):
            self._running[number].close()
            del self._running[number]
