"""The command `selftest`."""

import os
import time
from collections import Counter
from typing import Annotated

from typer import Argument, Exit, Option

from roadproof.cli import options


def selftest(
    standard: Annotated[str | None, Argument(metavar="[STANDARD]", help="By default, all.")] = None,
    fault: Annotated[list[str] | None, Option(metavar="GLOB", help="Try only these faults and variations.")] = None,
    seed: options.Seed = 1,
) -> None:
    """Prove that every fault is caught, and that no variation is blamed."""
    from fnmatch import fnmatchcase

    from roadproof.cli.progress import Progress
    from roadproof.engine.background import INTERRUPTED
    from roadproof.engine.jobs import Closed, Event
    from roadproof.engine.launcher import run_jobs
    from roadproof.engine.ledger import Ledger
    from roadproof.engine.selftest import is_undecided, lanes_for, together, trials_of, unproven
    from roadproof.reports.console import new_console
    from roadproof.reports.wording import plural
    from roadproof.standard import find_standard, standard_names
    from roadwire.errors import InputError

    started, console = time.monotonic(), new_console()
    standards = [find_standard(name) for name in ([standard] if standard else standard_names())]
    trials = [trial for each in standards for trial in trials_of(each, seed)]
    if globs := options.split_commas(fault):
        trials = [t for t in trials if t.deviation and any(fnmatchcase(t.deviation.name, glob) for glob in globs)]
        if not trials:
            raise InputError("--fault matches no fault or variation. `roadproof serve STANDARD --list` lists them.")
    # Named ones are tried one by one.
    planned = trials if globs else together(trials)
    with Progress(len(planned), "trials") as progress:

        def show(ledger: Ledger, event: Event) -> None:
            if isinstance(event, Closed):
                progress.advance(f"{ledger.job.standard.name}: {'faults' if ledger.job.only else 'legal behaviour'}")

        jobs, lanes = [trial.job for trial in planned], lanes_for(planned, os.cpu_count() or 1)
        runs = [ledger.run() for ledger in run_jobs(jobs, lanes=lanes, on_event=show)]
        # Our own workers crowd each other, so a trial that could not be judged gets the machine to itself.
        again = [number for number, run in enumerate(runs) if is_undecided(planned[number], run)]
        if again and all(run.cause != INTERRUPTED for run in runs):
            for number, ledger in zip(again, run_jobs([jobs[each] for each in again]), strict=True):
                console.print(f"Tried again alone: {planned[number].name}: {planned[number].objection(runs[number])}")
                runs[number] = ledger.run()
    if any(run.cause == INTERRUPTED for run in runs):
        console.print(f"Inconclusive: {INTERRUPTED}")
        raise Exit(3)
    objections = [f"{t.name}: {text}" for t, run in zip(planned, runs, strict=True) if (text := t.objection(run))]
    objections += [gap for each in standards for gap in unproven(each)]
    for objection in objections:
        console.print(f"FAIL {objection}")
    for subject in dict.fromkeys(trial.subject for trial in trials):
        kinds = Counter(trial.kind for trial in trials if trial.subject == subject and trial.deviation)
        console.print(f"{subject}: tried {', '.join(plural(n, kind) for kind, n in kinds.items()) or 'the reference'}")
    seconds = f"({time.monotonic() - started:.0f} s)"
    if objections:
        console.print(f"Selftest failed: {plural(len(objections), 'problem')} {seconds}", style="bold red")
        raise Exit(1)
    console.print(
        f"Selftest passed: every fault was caught, and nothing legal was blamed {seconds}", style="bold green"
    )
