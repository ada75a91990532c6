"""Proves that every check can fail, and that nothing legal does."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import cycle
from pathlib import Path

from roadproof.engine.checks import UNREPEATED
from roadproof.engine.clients.subject import Subject
from roadproof.engine.jobs import Job, Paper
from roadproof.engine.results import Run
from roadproof.standard import Clients, Documents, Standard
from roadsim.runtime.deviations import Deviation

MAX_TOGETHER = 6
_CLIENT_TIMEOUT_SECONDS = 3
# Trouble on every fifth request, and short enough not to hold up the run.
_DISTURBED = {"disturb_every": 5, "retry_after_seconds": 0, "delay_seconds": 0.01}


@dataclass(frozen=True)
class Trial:
    job: Job
    deviation: Deviation | None
    """None for the reference. Of variations that are tried together, the first."""

    @property
    def kind(self) -> str:
        return self.deviation.kind if self.deviation else "reference"

    @property
    def name(self) -> str:
        return f"{self.subject} {self.kind} {', '.join(self.job.faults)}".strip()

    @property
    def subject(self) -> str:
        edition = f" {self.job.edition}" if len(self.job.standard.editions) > 1 else ""
        return self.job.standard.name + edition + {"client": " client", "document": " documents"}.get(self.job.side, "")

    def objection(self, run: Run) -> str | None:
        """What is wrong with the harness's answer to this trial, if anything."""
        if self.deviation and self.deviation.breaks:
            [result] = (each for each in run.requirements if each.id == self.deviation.breaks)
            wanted = "fail" if result.is_must else "warn"
            if result.verdict == wanted:
                return None
            return f"missed: {result.id} should be {wanted}, and is {result.verdict}. {run.cause or ''}".strip()
        if blamed := [each for each in run.requirements if each.findings]:
            first = blamed[0].findings[0]
            return f"false blame: {blamed[0].id} expected {first.expected}, observed {first.observed}"
        # The honest answer to a lost POST is that nothing can be said.
        if self.kind == "disturbance" and UNREPEATED in (run.cause or ""):
            return None
        if run.verdict != "conforms":
            return f"{run.verdict}: {run.cause}"
        # An odd client may never do what a requirement is about.
        gaps = ("blocked",) if self.job.client and self.deviation else ("left-out", "blocked")
        if untested := [each for each in run.requirements if each.gap in gaps]:
            return f"not tested: {untested[0].id}. {untested[0].reason}"
        return f"not cleaned up: {run.notices[0]}" if run.notices else None


def trials_of(standard: Standard, seed: int) -> Iterator[Trial]:
    for edition in standard.editions:
        yield Trial(Job(standard, edition, seed), None)
    for deviation in standard.load_simulator().deviations:
        for edition in _editions_of(deviation, standard):
            job = Job(standard, edition, seed, faults=(deviation.name,))
            if deviation.breaks:
                yield Trial(replace(job, only=frozenset([deviation.breaks]), stop_at_first=True), deviation)
            else:
                yield Trial(replace(job, settings=_DISTURBED if deviation.kind == "disturbance" else {}), deviation)
    if standard.clients:
        yield from _client_trials(standard, standard.clients, seed)
    if standard.documents:
        yield from _document_trials(standard, standard.documents, seed)


def _editions_of(deviation: Deviation, standard: Standard) -> list[str]:
    """Those in which to try it. Trouble on the way is the same in all."""
    requirement = standard.catalogue().requirements.get(deviation.breaks or "")
    if deviation.breaks and requirement is None:
        return []
    limits = [deviation.editions, requirement.editions if requirement else ()]
    editions = [each for each in standard.editions if all(each in limit for limit in limits if limit)]
    return editions[:1] if deviation.kind == "disturbance" else editions


def _document_trials(standard: Standard, documents: Documents, seed: int) -> Iterator[Trial]:
    papers = tuple(Paper(Path(kind), kind) for kind, _ in documents.kinds)
    job = Job(standard, standard.editions[0], seed, papers=papers, has_specimens=True)
    for edition in standard.editions:
        yield Trial(replace(job, edition=edition), None)
    for deviation in standard.load_specimens().deviations:
        only = frozenset([deviation.breaks]) if deviation.breaks else None
        for edition in _editions_of(deviation, standard):
            yield Trial(replace(job, edition=edition, faults=(deviation.name,), only=only), deviation)


def together(trials: Sequence[Trial]) -> list[Trial]:
    """A variation takes a whole suite, so a server's share runs. Two of one method could hide each other."""
    alone: list[Trial] = []
    groups: list[list[Trial]] = []
    for trial in trials:
        if trial.kind != "variation" or trial.job.side != "server":
            alone.append(trial)
        elif fitting := [group for group in groups if len(group) < MAX_TOGETHER and _fits(trial, group)]:
            min(fitting, key=len).append(trial)
        else:
            groups.append([trial])
    for group in groups:
        job = replace(group[0].job, faults=tuple(name for each in group for name in each.job.faults))
        alone.append(Trial(job, group[0].deviation))
    return alone


def _fits(trial: Trial, group: Sequence[Trial]) -> bool:
    methods = [each.deviation.method for each in (trial, *group) if each.deviation]
    return group[0].job == replace(trial.job, faults=group[0].job.faults) and methods.count(methods[0]) == 1


def _client_trials(standard: Standard, clients: Clients, seed: int) -> Iterator[Trial]:
    requirements, client = standard.catalogue().requirements, standard.load_client()
    tasks = frozenset(name for name, _ in clients.tasks)

    def job(role: str, edition: str, does: frozenset[str] = tasks) -> Job:
        subject = Subject(role, does=does, timeout=_CLIENT_TIMEOUT_SECONDS)
        return Job(standard, edition, seed, settings=client.selftest_settings, client=subject)

    for role in clients.roles:
        for edition in standard.editions:
            yield Trial(job(role, edition), None)
    for deviation in client.deviations:
        # A client's trial takes seconds, so it is made in one edition.
        for edition in _editions_of(deviation, standard)[:1]:
            faults = (deviation.name,)
            if deviation.breaks is None:
                yield Trial(replace(job(clients.roles[0], edition, frozenset()), faults=faults), deviation)
            else:
                role, only = (requirements[deviation.breaks].roles or clients.roles)[0], frozenset([deviation.breaks])
                yield Trial(replace(job(role, edition), faults=faults, only=only, stop_at_first=True), deviation)


def faults_by_requirement(standard: Standard) -> dict[str, list[Deviation]]:
    faults: dict[str, list[Deviation]] = {name: [] for name in standard.catalogue().requirements}
    of_clients = standard.load_client().deviations if standard.clients else ()
    of_documents = standard.load_specimens().deviations if standard.documents else ()
    for deviation in (*standard.load_simulator().deviations, *of_clients, *of_documents):
        if deviation.breaks:
            faults.setdefault(deviation.breaks, []).append(deviation)
    return faults


def unproven(standard: Standard) -> Iterator[str]:
    """Where the faults and the requirements do not cover each other."""
    requirements = standard.catalogue().requirements
    for name, faults in faults_by_requirement(standard).items():
        if name not in requirements:
            yield f"The fault {faults[0].name} breaks {name}, which is no requirement."
        elif not faults and not requirements[name].unobservable:
            yield f"{name} has neither a fault nor a reason why it cannot be observed."
        elif faults and requirements[name].side != "client":
            tried = {edition for fault in faults for edition in _editions_of(fault, standard)}
            for edition in set(requirements[name].editions or standard.editions) - tried:
                yield f"{name} has no fault in the edition {edition}."


def is_undecided(trial: Trial, run: Run) -> bool:
    """Whether the trial went wrong only in that the harness could not judge. A wrong verdict is final."""
    wanted = trial.deviation.breaks if trial.deviation else None
    results = [each for each in run.requirements if wanted in (None, each.id)]
    is_blocked = any(each.gap == "blocked" for each in results) and not any(each.findings for each in results)
    return is_blocked and trial.objection(run) is not None


def lanes_for(trials: Sequence[Trial], cores: int) -> list[int]:
    """A worker for each trial. Whole server suites keep a core busy, and the rest mostly wait."""
    busy_workers, waiting_workers = min(6, cores + 1), 7
    busy, waiting = cycle(range(busy_workers)), cycle(range(busy_workers, busy_workers + waiting_workers))
    return [next(waiting if trial.job.only or trial.job.side != "server" else busy) for trial in trials]
