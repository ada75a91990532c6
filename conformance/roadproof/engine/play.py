"""Plays one scenario, step by step."""

from dataclasses import replace
from typing import Any

from roadproof.engine import control_steps, own
from roadproof.engine.cases import Case, Step
from roadproof.engine.checks import Blocked, Broken, Check, Halt, Late, Outcome, ScenarioEnd
from roadproof.engine.jobs import Note, Played, StepStatus
from roadproof.engine.redaction import MAX_BODY
from roadproof.engine.scene import Scene
from roadproof.engine.stage import Stage
from roadwire.errors import InputError, describe_crash

_STATUS: dict[Outcome, StepStatus] = {"broken": "failed", "blocked": "broken"}
MAX_ATTEMPTS = 3


class Play:
    def __init__(self, stage: Stage, case: Case) -> None:
        self._stage = stage
        self._case = case
        self._scene = Scene(stage, case.name, case.requirements)
        self._actor: Any = None
        self._statuses: list[StepStatus] = []
        self._steps: list[Step] = []
        self._attempts = 1

    def perform(self, step: Step) -> StepStatus:
        self._steps.append(step)
        try:
            self._run_patiently([step])
            status: StepStatus = "passed"
        except ScenarioEnd as end:
            status = self._end(end)
        except InputError as error:
            status = self._end(Halt(str(error)))
        except Exception as error:
            status = self._end(self._crash(step, error))
        self._statuses.append(status)
        return status

    def perform_all(self) -> Played:
        for step in self._case.steps:
            if self.perform(step) != "passed":
                break
        return self.finish()

    def finish(self) -> Played:
        scene = self._scene
        if self._statuses == ["passed"] * len(self._statuses) and len(self._statuses) < len(self._case.steps):
            self._end(Blocked("The scenario did not run to its end."))
        if self._statuses == ["passed"] * len(self._case.steps):
            self._settle_own()
        self._stage.clean_up(scene.cleanups)
        notes = tuple(map(self._shown, scene.notes))
        figures = tuple(replace(each, title=self._stage.redactor.line(each.title)) for each in scene.figures)
        statuses, fuzzed = tuple(self._statuses), tuple(scene.corpus.used)
        valid, invalid = dict(scene.valid_replies), dict(scene.invalid_replies)
        return Played(self._case, scene.held, scene.broken, notes, statuses, figures, fuzzed, valid, invalid)

    def _crash(self, step: Step, error: Exception) -> ScenarioEnd:
        if self._stage.job.features and isinstance(error, LookupError | AttributeError | TypeError):
            where = f"{self._case.path.name}:{step.line}"
            return Blocked(f'{where}: "{step.text}" lacks something that an earlier step must give it ({error!r}).')
        return Halt(describe_crash(error))

    def _settle_own(self) -> None:
        """A tester's scenario whose steps leave the judging to the rules shares in their outcome."""
        scene = self._scene
        for name in (each for each in self._case.requirements if each.startswith(own.PREFIX)):
            if not (scene.held[name] or any(note.check.requirement == name for note in scene.notes)):
                known = self._stage.job.standard.catalogue().requirements
                broken = [n for n in scene.notes if n.check.outcome == "broken" and known[n.check.requirement].can_fail]
                scene.notes += [replace(note, check=replace(note.check, requirement=name)) for note in broken[:1]]
                (scene.broken if broken else scene.held)[name] += bool(broken or +scene.held)

    def _run_patiently(self, steps: list[Step]) -> None:
        try:
            self._run_punctually(steps)
        except Late:
            # Nothing that this attempt saw can be trusted.
            self._stage.clean_up(self._scene.cleanups)
            self._scene, self._actor = Scene(self._stage, self._case.name, self._case.requirements), None
            self._attempts += 1
            if self._attempts > MAX_ATTEMPTS:
                raise
            self._run_patiently(self._steps)

    def _run_punctually(self, steps: list[Step]) -> None:
        try:
            for step in steps:
                self._run(step)
        except Halt:
            raise
        except (Broken, Blocked):
            self._scene.require_punctual()
            raise

    def _run(self, step: Step) -> None:
        if cause := self._stage.waiter.stop_cause:
            raise Halt(cause)
        if self._actor is None:
            for key in (*self._case.tagged("needs:"), *(["control_url"] if "control" in self._case.tags else [])):
                self._scene.need(key)
            self._actor = self._stage.suite.actor(self._scene)
        matches = self._stage.suite.steps.matches(step.kind, step.text)
        [(definition, arguments)] = matches or control_steps.STEPS.matches(step.kind, step.text)
        self._scene.is_judging = step.kind == "then"
        if step.table:
            arguments["table"] = [dict(zip(step.table[0], row, strict=True)) for row in step.table[1:]]
        with self._scene.corpus.in_use():
            definition.function(self._actor if matches else self._scene, **arguments)

    def _end(self, end: ScenarioEnd) -> StepStatus:
        if isinstance(end, Halt):
            self._stage.waiter.stop(str(end))
        if end.outcome != "broken":
            self._scene.record((Check(each, end.outcome, str(end)) for each in self._case.requirements), ())
        return _STATUS.get(end.outcome, "skipped")

    def _shown(self, note: Note) -> Note:
        redactor = self._stage.redactor
        return Note(
            redactor.check(note.check),
            note.exchange and redactor.exchange(note.exchange),
            redactor.stream(note.stream),
            redactor.text(note.output[-MAX_BODY:]),
        )
