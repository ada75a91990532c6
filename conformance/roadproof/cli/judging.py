"""What every command that judges does: run the jobs, apply the baseline, write and print the reports."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import UTC, datetime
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
from roadproof.engine.results import Result, combine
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


@dataclass(frozen=True)
class Judging:
    report_dir: Path
    baseline: Path | None = None
    new_baseline: Path | None = None
    strict: bool = False

    def run(self, jobs: Sequence[Job]) -> int:
        """Returns the exit status."""
        known = load_baseline(self.baseline) if self.baseline else None
        earlier = load_baseline(self.new_baseline) if self.new_baseline and self.new_baseline.exists() else {}
        folder, console = ReportFolder(self.report_dir), new_console()
        folder.clear()
        result = self._read(jobs, folder) if jobs[0].papers else self._judge(jobs, folder)
        if known is not None:
            result = apply_baseline(result, known, datetime.now(UTC).date())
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
        ledgers = [Ledger(job) for job in jobs]
        try:
            for ledger in ledgers:
                judge_documents(ledger.job, ledger.add)
        except KeyboardInterrupt:
            for ledger in ledgers:
                ledger.abandon(INTERRUPTED)
        result = combine([ledger.run() for ledger in ledgers], strict=self.strict)
        folder.write_allure(result)
        return result

    def _judge(self, jobs: Sequence[Job], folder: ReportFolder) -> Result:
        with Progress(sum(len(Ledger(job).cases) for job in jobs), "scenarios") as progress:

            def show(ledger: Ledger, event: Event) -> None:
                if isinstance(event, Announced):
                    print(event.text, flush=True)
                elif isinstance(event, Played):
                    progress.advance(f"{ledger.job.standard.name}: {event.case.feature}")

            ledgers = run_jobs(jobs, workers=len(jobs), allure_dir=folder.allure_dir, on_event=show)
        return combine([ledger.run() for ledger in ledgers], strict=self.strict)
