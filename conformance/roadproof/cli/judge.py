"""The commands `check` and `demo`."""

from pathlib import Path
from typing import Annotated

from typer import Exit, Option

from roadproof.cli import options
from roadwire.errors import InputError


def check(
    standard: options.StandardName,
    target: Annotated[Path | None, Option(metavar="FILE", help="The server's target file.")] = None,
    url: Annotated[str | None, Option("--url", metavar="URL", help="Overrides the target file's url.")] = None,
    read_only: Annotated[bool, Option("--read-only", help="Change nothing on the target.")] = False,
    allow_writes: Annotated[bool, Option("--allow-writes", help="Allow writes to another machine.")] = False,
    rate: Annotated[float | None, Option(metavar="N", help="At most N requests a second.")] = None,
    fault: options.Faults = None,
    report_dir: options.ReportDir = options.DEFAULT_REPORT_DIR,
    only: options.Only = None,
    edition: options.Edition = None,
    seed: options.Seed = 1,
    baseline: options.Baseline = None,
    write_baseline: options.WriteBaseline = None,
    strict: options.Strict = False,
) -> None:
    """Judge a server. With neither --target nor --url, the bundled simulator."""
    from roadproof.cli.judging import Judging, narrow
    from roadproof.engine.detection import with_detected_edition
    from roadproof.engine.jobs import Job
    from roadproof.engine.target import Target, is_read_only, load_target
    from roadproof.standard import find_standard

    found = find_standard(standard)
    faults = tuple(options.split_commas(fault))
    is_bundled = target is None and url is None
    if faults and not is_bundled:
        raise InputError("--fault is for the bundled simulator. Leave out --target and --url.")
    if rate is not None and not rate >= 0.001:
        raise InputError("--rate must be a number of requests a second, from 0.001.")
    loaded = Target({"url": "http://localhost"}) if is_bundled else load_target(found, target, url)
    repeated = {"--target": target, "--url": url, "--edition": edition, "--rate": rate and f"{rate:g}"}
    repeated |= {"--fault": ",".join(faults), "--seed": None if seed == 1 else str(seed)}
    command = ["roadproof", "check", found.name, *(str(x) for pair in repeated.items() if pair[1] for x in pair)]
    job = Job(
        standard=found,
        edition=found.edition(edition or loaded.get("edition")),
        seed=seed,
        target=None if is_bundled else loaded,
        faults=faults,
        read_only=found.writes and is_read_only(loaded, read_only=read_only, allow_writes=allow_writes),
        rate=rate,
        command=(*command, *["--read-only"] * read_only, *["--allow-writes"] * allow_writes),
    )
    if not edition:
        job = with_detected_edition(job)
    raise Exit(Judging(report_dir, baseline, write_baseline, strict).run(narrow([job], only)))


def demo(
    report_dir: options.ReportDir = options.DEFAULT_REPORT_DIR,
    only: options.Only = None,
    edition: options.Edition = None,
    seed: options.Seed = 1,
    baseline: options.Baseline = None,
    write_baseline: options.WriteBaseline = None,
    strict: options.Strict = False,
) -> None:
    """Start every simulator, run every server suite on it, and write one report."""
    from roadproof.cli.judging import Judging, narrow
    from roadproof.engine.jobs import Job
    from roadproof.standard import find_standard, standard_names

    standards = [find_standard(name) for name in standard_names()]
    if edition and not any(edition in each.editions for each in standards):
        raise InputError(f"No standard has the edition {edition}. `roadproof requirements` lists them.")
    jobs = []
    for each in standards:
        chosen = edition if edition and edition in each.editions else each.editions[0]
        command = ["roadproof", "check", each.name, "--edition", chosen, "--seed", str(seed)]
        jobs.append(Job(each, chosen, seed, command=tuple(command)))
    raise Exit(Judging(report_dir, baseline, write_baseline, strict).run(narrow(jobs, only)))
