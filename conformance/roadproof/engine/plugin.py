"""The pytest plugin: one test for each job and scenario, run job by job."""

import gc
import hashlib
import sys
from collections import Counter
from collections.abc import Callable, Generator, Iterator, Mapping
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


# The suite's own registry matches the text, so pytest-bdd needs one step that takes any.
_TEST_MODULE = """
import pytest_bdd
from pytest_bdd.utils import CONFIG_STACK

PLUGIN = CONFIG_STACK[-1].pluginmanager.get_plugin("roadproof")
globals().update(PLUGIN.tests())


@pytest_bdd.step(pytest_bdd.parsers.re(".+"))
def any_step():
    PLUGIN.run_step()
"""


def prepare_process() -> None:
    # A thread that generates cases must not hold up the one that keeps time.
    sys.setswitchinterval(0.0005)
    # A full collection over all that is loaded would stall the timers for a tenth of a second.
    gc.freeze()
    gc.set_threshold(20_000)


class Plugin:
    def __init__(self, jobs: Mapping[int, Job], emit: Callable[[int, Event], None], folder: Path = Path()) -> None:
        self._folder = folder.resolve()
        self._jobs = jobs
        self._emit = emit
        self._background = Background()
        self._cases = {number: job.cases() for number, job in jobs.items()}
        self._scenarios: dict[str, tuple[Path, str]] = {}
        self._running: dict[int, RunningJob] = {}
        self._play: Play | RanAhead | None = None
        self._step: Step | None = None
        self._steps: Iterator[Step] = iter(())
        self._is_interrupted = False
        self._allure = AllureView()

    def interrupt(self) -> None:
        """Called from another thread."""
        self._is_interrupted = True
        for running in list(self._running.values()):
            running.waiter.stop(INTERRUPTED)

    def write_module(self) -> Path:
        (path := self._folder / "test_scenarios.py").write_text(_TEST_MODULE, encoding="utf-8")
        return path

    def _file_of(self, job: Job, case: Case) -> Path:
        """pytest-bdd reads files, and a job carries a tester's features as text."""
        for feature in (each for each in job.features if Path(each.name) == case.path):
            path = self._folder / f"{hashlib.sha256(ascii(feature).encode()).hexdigest()[:16]}.feature"
            if not path.exists():
                path.write_text(feature.text, encoding="utf-8")
            return path
        return case.path

    def tests(self) -> dict[str, Any]:
        """The contents of the test module."""
        wanted_by: dict[tuple[Path, str], dict[int, None]] = {}
        for number, cases in self._cases.items():
            for case in cases:
                wanted_by.setdefault((self._file_of(self._jobs[number], case), case.scenario), {})[number] = None
        module = {}
        for index, ((path, name), numbers) in enumerate(wanted_by.items()):
            test = pytest_bdd.scenario(str(path), name)(lambda job_number: None)
            module[f"test_{index}"] = pytest.mark.parametrize("job_number", list(numbers), ids=lambda n: f"job{n}")(
                test
            )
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

    def pytest_bdd_before_step(self) -> None:
        self._step = next(self._steps)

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
                items.append(found[number, self._file_of(self._jobs[number], case), case.scenario, case.row])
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
        self._steps = iter(case.steps)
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
