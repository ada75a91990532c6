"""What every command that judges does: run the jobs, apply the baseline, write and print the reports."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import UTC, datetime
from functools import partial
from pathlib import Path

from roadproof.cli.options import split_commas
from roadproof.cli.progress import Progress
from roadproof.engine.background import INTERRUPTED
from roadproof.engine.baseline import apply_baseline, load_baseline, write_baseline
from roadproof.engine.cases import select
from roadproof.engine.documents import judge_documents
from roadproof.engine.jobs import Announced, Event, Job, Played
from roadproof.engine.launcher import run_jobs
from roadproof.engine.ledger import Ledger
from roadproof.engine.recipes import files_of
from roadproof.engine.results import Result, combine
from roadproof.engine.shares import Share
from roadproof.reports.console import new_console, print_summary
from roadproof.reports.folder import ReportFolder
from roadwire.errors import InputError


def narrow(jobs: Sequence[Job], only: list[str] | None) -> list[Job]:
    if only is None:
        return list(jobs)
    if not (patterns := split_commas(only)):
        raise InputError("--only is empty. Give a requirement's id, a glob or a tag.")
    requirements = [name for job in jobs for name in job.chosen()]
    chosen = select(patterns, requirements, [case for job in jobs for case in job.all_cases()])
    return [replace(job, only=chosen) for job in jobs if job.chosen() & chosen]


def shard_of(text: str | None, *, has_own_target: bool) -> Share | None:
    if text is None:
        return None
    if not (parts := re.fullmatch(r"(\d{1,4})/(\d{1,4})", text.strip(), re.ASCII)) or not 1 <= int(parts[1]) <= int(
        parts[2]
    ):
        raise InputError(f"--shard {text} must be I/N, with I from 1 to N, such as 2/3.")
    return Share(int(parts[1]), int(parts[2]), has_own_target)


def gateways_of(jobs: int | None, specs: list[str] | None) -> tuple[str, ...]:
    """One for each worker. With none, the run needs no pytest-xdist."""
    gateways = ["popen"] * (jobs or 0) if specs or jobs != 1 else []
    for spec in specs or ():
        if not (parts := re.fullmatch(r"(?:([1-9]\d?)\*)?((?:popen|ssh=|socket=|vagrant_ssh=).*)", spec)):
            raise InputError(f"--tx {spec} is no gateway. Write one such as ssh=HOST, or 4*ssh=HOST//python=python3.")
        gateways += [parts[2]] * int(parts[1] or 1)
    return tuple(gateways)


@dataclass(frozen=True)
class Judging:
    report_dir: Path
    baseline: Path | None = None
    new_baseline: Path | None = None
    strict: bool = False
    gateways: tuple[str, ...] = ()
    objections: tuple[str, ...] = ()
    """What fails the gate whatever the verdict."""
    files: Mapping[str, str] = field(default_factory=dict)
    """Further files of the report, each with its text."""

    def prepare(self) -> None:
        """For a command with long work before its verdict: bad options show now, and no old pass outlives it."""
        if self.baseline:
            load_baseline(self.baseline)
        ReportFolder(self.report_dir).clear()

    def run(self, jobs: Sequence[Job]) -> int:
        """Returns the exit status."""
        return self._report(partial(self._read if jobs[0].papers else self._judge, jobs))

    def merge(self, ledgers: Sequence[Ledger], shards: Sequence[Path]) -> int:
        def gather(folder: ReportFolder) -> Result:
            for shard in shards:
                folder.adopt_allure(shard)
            return self._result(ledgers, folder)

        return self._report(gather)

    def _result(self, ledgers: Sequence[Ledger], folder: ReportFolder) -> Result:
        folder.keep({**files_of(ledgers), **self.files})
        # A shard may have nothing of one standard among several.
        shown = [each for each in ledgers if each.cases or not each.job.shard] or ledgers
        return combine([ledger.run() for ledger in shown], strict=self.strict)

    def _report(self, judge: Callable[[ReportFolder], Result]) -> int:
        known = load_baseline(self.baseline) if self.baseline else None
        earlier = load_baseline(self.new_baseline) if self.new_baseline and self.new_baseline.exists() else {}
        folder, console = ReportFolder(self.report_dir), new_console()
        folder.clear()
        result = judge(folder)
        if known is not None:
            result = apply_baseline(result, known, datetime.now(UTC).date())
        if self.objections:
            result = replace(result, gate="fail", gate_reasons=(*self.objections, *result.gate_reasons))
        try:
            folder.write(result)
        except InputError:
            print_summary(console, result, None)
            raise
        print_summary(console, result, folder.page)
        if self.new_baseline and any(run.cause for run in result.runs):
            console.print("No baseline was written, because the run did not judge everything.")
        elif self.new_baseline:
            write_baseline(self.new_baseline, result, earlier)
            console.print(f"Baseline: {self.new_baseline}")
        return result.exit_status

    def _read(self, jobs: Sequence[Job], folder: ReportFolder) -> Result:
        from roadproof.recording.judging import judge_recordings

        ledgers = [Ledger(job) for job in jobs]
        try:
            for ledger in ledgers:
                (judge_documents if ledger.job.side == "document" else judge_recordings)(ledger.job, ledger.add)
        except KeyboardInterrupt:
            for ledger in ledgers:
                ledger.abandon(INTERRUPTED)
        result = self._result(ledgers, folder)
        folder.write_allure(result)
        return result

    def _judge(self, jobs: Sequence[Job], folder: ReportFolder) -> Result:
        with Progress(sum(len(Ledger(job).cases) for job in jobs), "scenarios") as progress:

            def show(ledger: Ledger, event: Event) -> None:
                if isinstance(event, Announced):
                    print(event.text, flush=True)
                elif isinstance(event, Played):
                    progress.advance(f"{ledger.job.standard.name}: {event.case.feature}")

            ledgers = run_jobs(
                jobs, workers=len(jobs), allure_dir=folder.allure_dir, on_event=show, gateways=self.gateways
            )
        return self._result(ledgers, folder)
