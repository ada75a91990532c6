"""Runs jobs in worker processes, apart from the user's folder, configuration and plugins."""

import contextlib
import os
import pickle
import queue
import signal
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from pathlib import Path

from roadproof.engine.background import INTERRUPTED
from roadproof.engine.jobs import Closed, Event, Job, Misused
from roadproof.engine.ledger import Ledger
from roadproof.engine.redaction import Redactor
from roadproof.engine.shares import Share
from roadwire.errors import InputError

CLEAN_UP_SECONDS = 30
_FOREIGN_VARIABLES = ("PYTEST_", "HYPOTHESIS_", "SCHEMATHESIS_", "ALLURE_", "PYTHONWARNINGS", "PYTHONINSPECT")

Events = queue.SimpleQueue[tuple[int, Event] | None]


class _Worker:
    def __init__(
        self, jobs: Mapping[int, Job], folder: Path, allure_dir: Path | None, events: Events, gateways: Sequence[str]
    ) -> None:
        self.jobs = jobs
        folder.mkdir()
        self._log = folder / "output.log"
        environment = {name: value for name, value in os.environ.items() if not name.startswith(_FOREIGN_VARIABLES)}
        environment |= dict.fromkeys(("TMPDIR", "TEMP", "TMP", "HYPOTHESIS_STORAGE_DIRECTORY"), str(folder))
        with self._log.open("wb") as log:
            self.process = subprocess.Popen(
                [sys.executable, "-P", "-m", "roadproof.engine.worker"],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=log,
                cwd=folder,
                env=environment,
                # Ctrl-C must reach only us, so that the worker can put the target back as it was.
                start_new_session=True,
                creationflags=getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0),
            )
        self._plan = pickle.dumps((dict(jobs), allure_dir, tuple(gateways)))
        self._is_briefed = threading.Event()
        threading.Thread(target=self._converse, args=(events,), daemon=True).start()

    def _converse(self, events: Events) -> None:
        stdin, stdout = self.process.stdin, self.process.stdout
        try:
            if stdin and stdout:
                stdin.write(self._plan)
                stdin.flush()
                self._is_briefed.set()
                with stdout:
                    while True:
                        events.put(pickle.load(stdout))
        except (EOFError, OSError, ValueError, pickle.UnpicklingError):
            pass
        finally:
            self._is_briefed.set()
            events.put(None)

    def ask_to_stop(self) -> None:
        self._is_briefed.wait()
        with contextlib.suppress(OSError):
            if self.process.stdin:
                self.process.stdin.close()

    def end(self) -> None:
        self.process.kill()
        self.process.wait()
        self.ask_to_stop()

    def last_words(self) -> str:
        lines = self._log.read_text(errors="replace").strip().splitlines()
        errors = [line for line in lines if "Error" in line]
        redactor = Redactor(secret for job in self.jobs.values() if job.target for secret in job.target.secrets)
        return redactor.line((errors or lines or ["no message"])[-1])


def run_jobs(
    jobs: Sequence[Job],
    *,
    workers: int = 1,
    lanes: Sequence[int] | None = None,
    allure_dir: Path | None = None,
    on_event: Callable[[Ledger, Event], None] = lambda *_: None,
    gateways: Sequence[str] = (),
) -> list[Ledger]:
    """Returns one ledger for each job, also after Ctrl-C or a worker's crash. `lanes` names each job's worker.

    With `gateways`, each job is cut into as many pieces, which pytest-xdist runs there.
    """
    ledgers = [Ledger(job) for job in jobs]
    events: Events = queue.SimpleQueue()
    shares: dict[int, dict[int, Job]] = {}
    pieces = [(index, piece) for index, job in enumerate(jobs) for piece in _pieces(job, len(gateways))]
    unclosed = set(range(len(pieces)))
    for number, (index, piece) in enumerate(pieces):
        shares.setdefault(0 if gateways else lanes[index] if lanes else index % workers, {})[number] = piece
    with (
        tempfile.TemporaryDirectory(prefix="roadproof-", ignore_cleanup_errors=True) as scratch,
        _stop_signals() as signals,
        contextlib.ExitStack() as cleanup,
    ):
        pool = []
        for lane, share in shares.items():
            pool.append(_Worker(share, Path(scratch, str(lane)), allure_dir, events, gateways))
            cleanup.callback(pool[-1].end)
        for number, event in _follow(pool, events, signals):
            if isinstance(event, Misused):
                raise InputError(event.message)
            if isinstance(event, Closed):
                unclosed.discard(number)
            (ledger := ledgers[pieces[number][0]]).add(event)
            on_event(ledger, event)
        for worker in pool:
            for number in worker.jobs:
                ledger = ledgers[pieces[number][0]]
                if signals:
                    ledger.abandon(INTERRUPTED)
                elif number in unclosed:
                    ledger.abandon(f"Roadproof's worker process ended early ({worker.last_words()}).")
    return ledgers


def _pieces(job: Job, count: int) -> list[Job]:
    """Each piece of a bundled run starts a simulator of its own."""
    pieces = (replace(job, piece=Share(number + 1, count, job.target is None)) for number in range(count))
    busy = [each for each in pieces if each.cases()] or [job]
    # --rate is for the whole run.
    return [replace(each, rate=job.rate and job.rate / len(busy)) for each in busy]


def _follow(pool: Sequence[_Worker], events: Events, signals: list[float]) -> Iterator[tuple[int, Event]]:
    alive = len(pool)
    while alive:
        if signals:
            for worker in pool:
                worker.ask_to_stop()
            if len(signals) > 1 or time.monotonic() - signals[0] > CLEAN_UP_SECONDS:
                return
        try:
            message = events.get(timeout=0.1)
        except queue.Empty:
            continue
        if message is None:
            alive -= 1
        else:
            yield message


@contextlib.contextmanager
def _stop_signals() -> Iterator[list[float]]:
    """Collects the times of SIGINT and SIGTERM instead of dying of them."""
    times: list[float] = []
    is_main = threading.current_thread() is threading.main_thread()
    numbers = (signal.SIGINT, signal.SIGTERM) if is_main else ()
    before = {number: signal.signal(number, lambda *_: times.append(time.monotonic())) for number in numbers}
    try:
        yield times
    finally:
        for number, handler in before.items():
            signal.signal(number, handler)
