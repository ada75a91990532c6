"""The pytest plugin. Nothing loads it but `pytest_plugins = ["roadproof.testing.fixtures"]`, or `-p`."""

from collections.abc import Callable, Generator, Iterator
from contextlib import ExitStack
from typing import Any

import pytest

from roadproof.standard import standard_names
from roadproof.testing.running import RunningSimulator, simulator
from roadwire.errors import InputError, suggestion

Start = Callable[..., RunningSimulator]
_STARTED = pytest.StashKey[list[RunningSimulator]]()


def pytest_configure(config: pytest.Config) -> None:
    config.addinivalue_line(
        "markers", "simulator(*standards, **options): how Roadproof starts those simulators, or all, for this test"
    )


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport(item: pytest.Item) -> Generator[None, pytest.TestReport, pytest.TestReport]:
    report = yield
    for running in item.stash.get(_STARTED, ()) if report.failed else ():
        report.sections.append((f"Journal of the {running.standard} simulator", repr(running.journal)))
    return report


@pytest.fixture
def start_simulator(request: pytest.FixtureRequest) -> Iterator[Start]:
    """A function that starts a simulator, with the arguments of `roadproof.testing.simulator`, for this test alone."""
    started = request.node.stash[_STARTED] = []
    with ExitStack() as stack:

        def start(standard: str, **options: Any) -> RunningSimulator:
            started.append(stack.enter_context(simulator(standard, **_marked(request.node, standard) | options)))
            return started[-1]

        yield start
    # pytest keeps every test's node to the end of the run.
    del request.node.stash[_STARTED]


def _marked(test: pytest.Item, standard: str) -> dict[str, Any]:
    """A test's own mark outranks its class's, and that its module's."""
    options: dict[str, Any] = {}
    for mark in test.iter_markers("simulator"):
        if unknown := [str(name) for name in mark.args if name not in standard_names()]:
            hint = suggestion(unknown[0], standard_names())
            raise InputError(f"The mark simulator names {unknown[0]}, which is no standard. {hint}")
        if not mark.args or standard.lower() in mark.args:
            options = dict(mark.kwargs) | options
    return options


def _fixture_of(standard: str, name: str) -> object:
    def fixture(start_simulator: Start) -> RunningSimulator:
        return start_simulator(standard)

    fixture.__doc__ = f"A new {standard} simulator for this test alone. `@pytest.mark.simulator(...)` sets it up."
    return pytest.fixture(fixture, name=name)


for _standard in standard_names():
    _name = f"{_standard.replace('-', '_')}_simulator"
    globals()[_name] = _fixture_of(_standard, _name)
