"""Words what allure-pytest records, so that it agrees with result.json and tells nothing of this machine."""

import hashlib
import json
from dataclasses import asdict, dataclass
from typing import Any

import allure
import allure_commons
from allure_commons.model2 import Label, StatusDetails, TestStepResult

from roadproof.engine.jobs import Job, Note, Played


@dataclass(frozen=True)
class _Entry:
    job: Job
    name: str
    status: str
    message: str
    played: Played | None = None


class AllureView:
    def __init__(self) -> None:
        self._entry: _Entry | None = None

    def register(self) -> None:
        allure_commons.plugin_manager.register(self)

    def show_halt(self, job: Job, cause: str) -> None:
        self._entry = _Entry(job, "The target can be judged", "broken", cause)

    def show(self, job: Job, played: Played) -> None:
        requirements, chosen = {each.id: each for each in job.requirements()}, job.chosen()
        notes = [note for note in played.notes if note.check.requirement in chosen]
        for note in notes:
            if evidence := (asdict(note.exchange) if note.exchange else [asdict(event) for event in note.stream]):
                allure.attach(json.dumps(evidence, indent=2), note.check.requirement, "application/json", "json")
            if note.output:
                allure.attach(note.output, "The client's output", "text/plain", "txt")
        if any(note.check.outcome == "broken" and requirements[note.check.requirement].can_fail for note in notes):
            status = "failed"
        else:
            status = next((each for each in played.steps if each in ("broken", "skipped")), "passed")
        self._entry = _Entry(job, played.case.name, status, "\n".join(map(_words, notes)), played)

    @allure_commons.hookimpl(tryfirst=True)
    def report_result(self, result: Any) -> None:
        entry, self._entry = self._entry, None
        result.parameters, result.description = [], None
        result.labels = [Label("framework", "roadproof")]
        if entry is None:
            result.status, result.statusDetails = "broken", StatusDetails(message="Roadproof itself crashed.")
            return
        standard = entry.job.standard
        result.name, result.fullName = entry.name, f"{standard.name} {entry.job.side}: {entry.name}"
        result.titlePath = [standard.title]
        result.historyId = result.testCaseId = hashlib.sha256(result.fullName.encode()).hexdigest()[:32]
        result.status, result.statusDetails = entry.status, StatusDetails(message=entry.message or None)
        result.labels += [Label("epic", standard.title), Label("parentSuite", standard.title)]
        if entry.played is None:
            return
        case = entry.played.case
        result.labels += [Label("feature", case.feature), Label("suite", case.feature)]
        result.labels += [Label("tag", tag) for tag in case.tags]
        for shown, status in zip(result.steps, entry.played.steps, strict=False):
            # A broken `should` only warns, and Allure has no status for that.
            shown.status = "passed" if status == "failed" and entry.status == "passed" else status
            shown.statusDetails = None
        unreached = case.steps[len(result.steps) :]
        result.steps += [TestStepResult(name=f"{step.keyword} {step.text}", status="skipped") for step in unreached]


def _words(note: Note) -> str:
    check = note.check
    detail = f" Expected {check.expected}; observed {check.observed}." if check.expected else ""
    return f"{check.requirement} ({check.outcome}): {check.message}{detail}"
