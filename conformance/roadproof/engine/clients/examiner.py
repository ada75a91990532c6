"""What the steps of any client suite share: the undisturbed run, and how a provoked one compares with it."""

import threading
import time
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Generic, TypeVar

import tomli_w

from roadproof.engine.checks import LATE, Blocked, Halt, LeftOut
from roadproof.engine.clients.rig import Judged, OutOfTime, Rig
from roadproof.engine.results import StreamEvent
from roadproof.engine.scene import Scene
from roadproof.engine.stage import Stage
from roadproof.engine.steps import Steps
from roadproof.engine.target import write_target

AnyRig = TypeVar("AnyRig", bound=Rig)
LINGER_SECONDS = 1.0
"""How long a client is watched after a provocation, to see whether it dies of it."""
MAX_LATENESS_SECONDS = 0.25
MAX_DEVICE_WATCH_SECONDS = 120
_ATTEMPTS = 3
# Still running, done, or stopped on schedule by `timeout` or SIGTERM.
ORDERLY = (None, 0, 124, 143, -15)


@dataclass(frozen=True)
class Undisturbed:
    judged: tuple[Judged, ...]
    facts: Any
    exit_status: int | None
    """None if it kept running."""
    seconds: float
    trace: tuple[StreamEvent, ...]
    output: str
    was_late: bool


class _Shared:
    def __init__(self) -> None:
        self.lock = threading.Lock()
        self.undisturbed: Undisturbed | None = None
        self.device_rig: Any = None
        self.evidenced: set[str] = set()
        """The requirements for which any run gave a rule something to judge."""


class Examiner(Generic[AnyRig]):
    """The actor of a client scenario. A client that we can start is started afresh for each."""

    def __init__(self, scene: Scene, make_rig: Callable[[Stage], AnyRig]) -> None:
        if scene.stage.job.client is None:
            raise ValueError("a client suite needs a client")
        self.scene, self.subject = scene, scene.stage.job.client
        self._make_rig = make_rig
        self._shared = scene.stage.memory(_Shared)

    @cached_property
    def rig(self) -> AnyRig:
        """This scenario's. The rules see its traffic when the scenario ends."""
        self.undisturbed()
        rig = self._open_rig()
        self.scene.evidence, self.scene.output = lambda: rig.trace.events(), lambda: rig.output
        self.scene.restart_timing(MAX_LATENESS_SECONDS)
        self.scene.defer(lambda: self._close_rig(rig))
        self.scene.defer(lambda: self.apply_rules(rig))
        return rig

    def undisturbed(self) -> Undisturbed:
        """Watches the client, the first time that it is asked."""
        with self._shared.lock:
            if self._shared.undisturbed is None:
                watched = self._watch()
                for _ in range(0 if self.subject.listen else _ATTEMPTS - 1):
                    watched = self._watch() if watched.was_late else watched
                self._shared.undisturbed = watched
            return self._shared.undisturbed

    def start_afresh(self) -> None:
        """Ends this scenario's run, so that `rig` gives another."""
        self.scene.stage.clean_up(self.scene.cleanups)
        del self.rig

    def need_task(self, task: str) -> None:
        if task not in self.subject.does:
            raise LeftOut(f"Only a client that is declared with --does {task} can be held to this.")

    def apply_rules(self, rig: AnyRig) -> None:
        for check, exchange in list(rig.judge(is_undisturbed=False)):
            self._shared.evidenced.add(check.requirement)
            self.scene.record([check], exchange)

    def report_rules(self) -> None:
        """Records what the rules made of the undisturbed run, for this scenario's requirements."""
        watched, scene = self.undisturbed(), self.scene
        own = [(check, exchange) for check, exchange in watched.judged if check.requirement in scene.requirements]
        is_timed = not set(scene.requirements) & scene.stage.suite.ruled
        if watched.was_late and is_timed and any(check.outcome != "held" for check, _ in own):
            raise Blocked(f"{LATE} ran late while it watched the client. Use a quieter machine.")
        if not own and not self._shared.evidenced.intersection(scene.requirements):
            reason = scene.stage.suite.conditional.get(scene.requirements[0], "The client never did this.")
            cure = f" It was watched for {watched.seconds:.0f} s (--duration)." if watched.exit_status is None else ""
            raise LeftOut(reason + cure)
        earlier, scene.output = scene.output, lambda: watched.output
        for check, exchange in own:
            scene.record([check], exchange or watched.trace)
        scene.output = earlier

    def change_of_fate(self) -> str | None:
        """How the provoked client's life differs from the undisturbed one's, once it has had time to show."""
        rig, usual = self.rig, self.undisturbed()
        if rig.client is None:
            return None
        if usual.exit_status not in ORDERLY:
            raise Blocked(f"Even undisturbed the client {fate(usual.exit_status)}, so a crash would not show.")
        age = time.monotonic() - rig.started
        wait = LINGER_SECONDS if usual.exit_status is None else max(0.0, 1.5 * usual.seconds - age) + 2
        rig.until(lambda: rig.has_exited, wait)
        has_outlived_watch = rig.exit_status in ORDERLY and time.monotonic() - rig.started > usual.seconds
        if rig.exit_status == usual.exit_status or (usual.exit_status is None and has_outlived_watch):
            return None
        return f"it {fate(rig.exit_status)}, whereas undisturbed it {fate(usual.exit_status)}"

    def _open_rig(self) -> AnyRig:
        stage, shared = self.scene.stage, self._shared
        if not self.subject.listen:
            return self._make_rig(stage)
        if shared.device_rig is None:
            shared.device_rig = self._make_rig(stage)
            stage.cleanups.append(shared.device_rig.close)
            self._announce(shared.device_rig)
        rig: AnyRig = shared.device_rig
        return rig

    def _close_rig(self, rig: AnyRig) -> None:
        rig.on_loop(rig.begin) if self.subject.listen else rig.close()

    def _announce(self, rig: AnyRig) -> None:
        if self.subject.target_file:
            write_target(self.subject.target_file, self.scene.stage.job.standard, rig.values())
        details = "".join(f"  {line}\n" for line in tomli_w.dumps(rig.values()).splitlines())
        self.scene.stage.announce(f"Point the device at:\n{details}Waiting for up to {self.subject.duration:g} s.")

    def _watch(self) -> Undisturbed:
        rig, subject = self._open_rig(), self.subject
        try:
            rig.start()
            with suppress(OutOfTime):
                rig.await_client(lambda: rig.absence is None)
            if rig.absence:
                raise Halt(_never_came(rig))
            since = time.monotonic()
            length = subject.duration or 0
            facts = rig.watch(min(length / 4, MAX_DEVICE_WATCH_SECONDS) if subject.listen else length)
            status, seconds = rig.exit_status, time.monotonic() - rig.started
            judged = tuple(rig.judge(is_undisturbed=True))
            was_late = self.scene.stage.waiter.lateness(since) > MAX_LATENESS_SECONDS
            if status not in ORDERLY:
                self.scene.notice(f"Even undisturbed, the client {fate(status)}.{_last_words(rig)}")
            return Undisturbed(judged, facts, status, seconds, rig.trace.events(), rig.output, was_late)
        finally:
            self._close_rig(rig)


def fate(exit_status: int | None) -> str:
    if exit_status is None:
        return "kept running"
    return f"died of signal {-exit_status}" if exit_status < 0 else f"exited with status {exit_status}"


def _last_words(rig: Rig) -> str:
    lines = rig.output.strip().splitlines()
    return f" Its last output: {' / '.join(lines[-3:])[-300:]}" if lines else ""


def _never_came(rig: Rig) -> str:
    if rig.client is None:
        return f"The device never connected: {rig.absence} within --duration. Check its address and login."
    how = f"It {fate(rig.exit_status)}." if rig.has_exited else f"We waited {rig.subject.timeout:g} s (--timeout)."
    hint = "" if rig.seen else " It must read ROADPROOF_URL or take {url}, and stay in the foreground."
    return f"The client never connected: {rig.absence}. {how}{hint}{_last_words(rig)}"


def preflight(examiner: Examiner[Any]) -> None:
    """The bundled client's scenarios all start at once, so its first one does the watching."""
    if not examiner.subject.is_bundled:
        examiner.undisturbed()


STEPS = Steps()


@STEPS.when("the client runs undisturbed")
def runs_undisturbed(examiner: Examiner[Any]) -> None:
    examiner.undisturbed()


@STEPS.given("the client is declared to {task}")
def is_declared(examiner: Examiner[Any], task: str) -> None:
    examiner.need_task(task)


@STEPS.then("its traffic keeps the rule")
def keeps_the_rule(examiner: Examiner[Any]) -> None:
    examiner.report_rules()
