"""The commands `check` and `demo`."""

from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from typer import Exit, Option

from roadproof.cli import options
from roadwire.errors import InputError

if TYPE_CHECKING:
    from roadproof.engine.jobs import Job, Source


def check(
    standard: options.StandardName,
    target: Annotated[Path | None, Option(metavar="FILE", help="The server's target file.")] = None,
    url: Annotated[str | None, Option("--url", metavar="URL", help="Overrides the target file's url.")] = None,
    read_only: options.ReadOnly = False,
    allow_writes: options.AllowWrites = False,
    rate: Annotated[float | None, Option(metavar="N", help="At most N requests a second.")] = None,
    fault: options.Faults = None,
    report_dir: options.ReportDir = options.DEFAULT_REPORT_DIR,
    only: options.Only = None,
    edition: options.Edition = None,
    seed: options.Seed = 1,
    baseline: options.Baseline = None,
    write_baseline: options.WriteBaseline = None,
    strict: options.Strict = False,
    features: Annotated[Path | None, Option(metavar="DIR", help="Run your own scenarios instead of the suite.")] = None,
    jobs: options.Jobs = None,
    tx: options.Gateways = None,
    shard: options.Shard = None,
    own_target: Annotated[bool, Option("--own-target", help="Each shard has a target to itself.")] = False,
) -> None:
    """Judge a server. With neither --target nor --url, the bundled simulator."""
    from roadproof.cli.judging import Judging, gateways_of, narrow, shard_of
    from roadproof.engine.jobs import Job, Source
    from roadproof.engine.own import read_features
    from roadproof.standard import find_standard

    found = find_standard(standard)
    faults = tuple(options.split_commas(fault))
    is_bundled = target is None and url is None
    if faults and not is_bundled:
        raise InputError("--fault is for the bundled simulator. Leave out --target and --url.")
    if rate is not None and not rate >= 0.001:
        raise InputError("--rate must be a number of requests a second, from 0.001.")
    if own_target and not shard:
        raise InputError("--own-target is for --shard. Leave it out.")
    job = Job(
        standard=found,
        edition=found.edition(edition),
        seed=seed,
        faults=faults,
        rate=rate,
        features=read_features(features) if features else (),
        features_path=features,
        shard=shard_of(shard, has_own_target=own_target or is_bundled),
    )
    judging = Judging(report_dir, baseline, write_baseline, strict, gateways_of(jobs, tx))
    raise Exit(judging.run(narrow([aimed(job, Source(target, url, read_only, allow_writes, edition))], only)))


def aimed(job: "Job", source: "Source") -> "Job":
    """The job with its target, its edition, and the command that repeats it."""
    from roadproof.engine.detection import with_detected_edition
    from roadproof.engine.target import Target, is_read_only, load_target

    standard, is_bundled = job.standard, source.file is None and source.url is None
    loaded = Target({"url": "http://localhost"}) if is_bundled else load_target(standard, source.file, source.url)
    repeated = {"--target": source.file, "--url": source.url, "--edition": source.edition}
    repeated |= {"--rate": (job.rate and f"{job.rate:g}") or None, "--fault": ",".join(job.faults)}
    repeated |= {"--seed": None if job.seed == 1 else str(job.seed), "--features": job.features_path}
    command = ["roadproof", "check", standard.name, *(str(x) for pair in repeated.items() if pair[1] for x in pair)]
    job = replace(
        job,
        edition=standard.edition(source.edition or loaded.get("edition") or job.edition),
        target=None if is_bundled else loaded,
        source=None if is_bundled else source,
        read_only=standard.writes
        and is_read_only(loaded, read_only=source.read_only, allow_writes=source.allow_writes),
        command=(*command, *["--read-only"] * source.read_only, *["--allow-writes"] * source.allow_writes),
    )
    return job if source.edition else with_detected_edition(job)


def demo(
    report_dir: options.ReportDir = options.DEFAULT_REPORT_DIR,
    only: options.Only = None,
    edition: options.Edition = None,
    seed: options.Seed = 1,
    baseline: options.Baseline = None,
    write_baseline: options.WriteBaseline = None,
    strict: options.Strict = False,
    jobs: options.Jobs = None,
    tx: options.Gateways = None,
    shard: options.Shard = None,
) -> None:
    """Start every simulator, run every server suite on it, and write one report."""
    from roadproof.cli.judging import Judging, gateways_of, narrow, shard_of
    from roadproof.engine.jobs import Job
    from roadproof.standard import find_standard, standard_names

    standards = [find_standard(name) for name in standard_names()]
    if edition and not any(edition in each.editions for each in standards):
        raise InputError(f"No standard has the edition {edition}. `roadproof requirements` lists them.")
    planned, share = [], shard_of(shard, has_own_target=True)
    for each in standards:
        chosen = edition if edition and edition in each.editions else each.editions[0]
        command = ["roadproof", "check", each.name, "--edition", chosen, "--seed", str(seed)]
        planned.append(Job(each, chosen, seed, command=tuple(command), shard=share))
    raise Exit(Judging(report_dir, baseline, write_baseline, strict, gateways_of(jobs, tx)).run(narrow(planned, only)))
