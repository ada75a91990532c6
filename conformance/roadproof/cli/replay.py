"""The command `replay`."""

from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from typer import Argument, Exit, Option

from roadproof.cli import options
from roadwire.errors import InputError

if TYPE_CHECKING:
    from roadproof.engine.jobs import Job, Source
    from roadproof.engine.recipes import Recipe
    from roadproof.engine.results import Run


def replay(
    past: Annotated[Path, Argument(metavar="REPORT_DIR|RECORDING", help="The report of a run, or a HAR.")],
    failed: Annotated[bool, Option("--failed", help="Only the requirements that failed.")] = False,
    target: Annotated[Path | None, Option(metavar="FILE", help="Another target than the run's.")] = None,
    url: Annotated[str | None, Option("--url", metavar="URL", help="Overrides the target file's url.")] = None,
    speed: Annotated[
        str | None, Option(metavar="X", help="A recording goes this many times as fast. max does not wait.")
    ] = None,
    swap: Annotated[
        list[str] | None, Option(metavar="OLD=NEW", help="Send NEW where the recording has OLD. NEW may be ${NAME}.")
    ] = None,
    ignore: Annotated[list[str] | None, Option(metavar="NAME", help="A member whose differences do not count.")] = None,
    listen: Annotated[
        str | None, Option(metavar="HOST:PORT", help="Play a recorded controller to whoever connects here.")
    ] = None,
    standard: options.HarStandard = None,
    fault: options.Faults = None,
    read_only: options.ReadOnly = False,
    allow_writes: options.AllowWrites = False,
    report_dir: options.ReportDir = options.DEFAULT_REPORT_DIR,
    only: options.Only = None,
    baseline: options.Baseline = None,
    write_baseline: options.WriteBaseline = None,
    strict: options.Strict = False,
) -> None:
    """Run a past run again, with the fuzz cases that it saved. Or send a recording again, and compare."""
    from roadproof.cli.judging import Judging, narrow
    from roadproof.engine.clients.processes import stop_marked
    from roadproof.engine.clients.subject import command_line
    from roadproof.engine.jobs import Source
    from roadproof.engine.recipes import load_replay, load_result
    from roadproof.engine.redaction import printable
    from roadproof.reports.folder import DIFFERENCES

    wish, judging = Source(target, url, read_only, allow_writes), Judging(report_dir, baseline, write_baseline, strict)
    if past.is_file():
        from roadproof.cli.rerunning import Rerun, rerun

        if failed:
            raise InputError("--failed is for a report folder. A recording is replayed whole.")
        wanted = Rerun(speed, standard, options.split_commas(fault), swap or (), options.split_commas(ignore), listen)
        raise Exit(rerun(past, wish, wanted, judging, only))
    if not past.exists():
        raise InputError(f"{past}: there is no such folder or file.")
    own = {"speed": speed, "swap": swap, "ignore": ignore, "listen": listen, "standard": standard, "fault": fault}
    if unused := [name for name, value in own.items() if value]:
        raise InputError(f"--{unused[0]} is for a recording, and {past} is a folder.")
    if (past / DIFFERENCES).exists():
        # Judging its traffic again would pass over the differences.
        raise InputError(f"{past}: is the report of a replayed recording. Give replay the recording itself.")
    recipes = {(each.standard, each.edition, each.job().side): each for each in load_replay(past).runs}
    runs = load_result(past).runs
    if any((run.standard, run.edition, run.side) not in recipes for run in runs):
        raise InputError(f"{past}: its result.json and replay.json are not of one run.")
    chosen = _pointable([(recipes[run.standard, run.edition, run.side], run) for run in runs], target, url)
    jobs = [
        _narrowed(_job(recipe, wish), run) if failed else _job(recipe, wish)
        for recipe, run in chosen
        if run.having("fail") or not failed
    ]
    if not jobs:
        raise InputError(f"{past}: nothing failed in that run. Leave out --failed.")
    for client in (job.client for job in jobs if job.client and job.client.command):
        print(printable(f"Running {command_line(client.command)}"), flush=True)
    try:
        raise Exit(judging.run(narrow(jobs, only)))
    finally:
        for client in (job.client for job in jobs if job.client):
            stop_marked(client.mark)


def _pointable(
    pairs: list[tuple["Recipe", "Run"]], target: Path | None, url: str | None
) -> list[tuple["Recipe", "Run"]]:
    """Of several runs, a target file picks that of its standard."""
    from roadwire.files import read_toml

    if target is None and url is None:
        return pairs
    if any(run.recorded for _, run in pairs):
        raise InputError("That run judged a recording. To send it elsewhere, give replay the recording itself.")
    if any(run.side != "server" for _, run in pairs):
        raise InputError(f"--target and --url are for a server's run, and this one judged a {pairs[0][1].side}.")
    named = str(read_toml(target).get("standard", "")).lower() if target else ""
    if len(chosen := [pair for pair in pairs if pair[0].standard == named] or pairs) > 1:
        raise InputError("The report has several standards. Give a target file that names one of them.")
    return chosen


def _job(recipe: "Recipe", wish: "Source") -> "Job":
    from roadproof.cli.judge import aimed

    job, before = recipe.job(), recipe.source
    if job.side != "server" or job.papers:
        return job
    if wish.file is None and before:
        # Leave to write covers the place that it was given for, and no other.
        wish = replace(
            wish,
            file=before.file and recipe.found(before.file),
            url=wish.url or before.url,
            allow_writes=wish.allow_writes or (before.allow_writes and wish.url is None and not wish.read_only),
        )
    is_bundled = wish.file is None and wish.url is None
    edition = job.edition if is_bundled else before and before.edition
    wish = replace(wish, read_only=wish.read_only or (job.read_only and not wish.allow_writes), edition=edition or None)
    return aimed(replace(job, faults=job.faults if is_bundled else ()), wish)


def _narrowed(job: "Job", run: "Run") -> "Job":
    """A rule may have broken in another requirement's scenario, which must then run too."""
    failed = run.having("fail")
    cases = {case.name: case for case in job.cases()}
    hosts = (
        cases[finding.scenario].requirements
        for each in failed
        for finding in each.findings
        if finding.scenario in cases and each.id not in cases[finding.scenario].requirements
    )
    anchors = {next(name for name in names if name in job.chosen()) for names in hosts}
    return replace(job, only=frozenset({each.id for each in failed} | anchors), shard=None)
