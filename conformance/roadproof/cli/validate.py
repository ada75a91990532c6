"""The command `validate`."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Exit, Option

from roadproof.cli import options
from roadwire.errors import InputError


def validate(
    files: Annotated[list[Path], Argument(metavar="FILE...", help="Documents or recordings, or folders of them.")],
    kind: Annotated[str | None, Option(metavar="NAME", help="By default it is told from the content.")] = None,
    itf: options.Itf = None,
    timezone: options.Timezone = None,
    report_dir: options.ReportDir = options.DEFAULT_REPORT_DIR,
    only: options.Only = None,
    edition: options.Edition = None,
    seed: options.Seed = 1,
    baseline: options.Baseline = None,
    write_baseline: options.WriteBaseline = None,
    strict: options.Strict = False,
    schemas: Annotated[
        Path | None, Option(metavar="DIR", help="Official schemas of orders, as DIR/VERSION/schema.json.")
    ] = None,
    schema_version: Annotated[
        str | None, Option(metavar="N.N.N", help="Of orders that name none. By default it is told from their shape.")
    ] = None,
    har_standard: options.HarStandard = None,
) -> None:
    """Judge documents, recordings and HAR files offline."""
    import sys

    from roadproof.cli.judging import Judging, narrow
    from roadproof.engine.documents import sort_out
    from roadproof.engine.jobs import Job, Paper
    from roadproof.engine.redaction import printable
    from roadproof.recording.judging import jobs_for
    from roadproof.recording.reading import KIND, find_recordings
    from roadproof.standard import find_standard, standard_names

    def skip(path: Path) -> None:
        print(printable(f"roadproof: {path} is skipped: it is not of a kind to be judged."), file=sys.stderr)

    recordings = find_recordings(files, kind, (har_standard and find_standard(har_standard)) or None, edition)
    if har_standard and not recordings:
        raise InputError("--standard is for a HAR, and none of these files is one. Leave it out.")
    standards, taken = [find_standard(name) for name in standard_names()], {each.path for each in recordings}
    found = [] if (kind or "").lower() == KIND else sort_out(files, standards, kind, skip, taken)
    offered = {"itf": itf, "timezone": timezone, "schemas": schemas, "schema-version": schema_version}
    given = {name: str(value) for name, value in offered.items() if value is not None}
    usable = {name for each, _ in found if each.documents for name in each.documents.options}
    usable |= {name for each in recordings for name in each.standard.load_dialect().options}
    if unused := [name for name in given if name not in usable]:
        raise InputError(f"--{unused[0]} does not apply to these files. Leave it out.")
    named = {"--standard": har_standard, "--edition": edition, "--kind": kind}
    jobs = jobs_for(
        recordings, given, repeated=[part for name, value in named.items() if value for part in (name, value)]
    )
    for standard, papers in found:
        by_edition: dict[str, list[Paper]] = {}
        for paper in papers:
            chosen = standard.edition(edition or standard.load_judge().edition_of(paper.path))
            by_edition.setdefault(chosen, []).append(paper)
        own = {
            name: value for name, value in given.items() if standard.documents and name in standard.documents.options
        }
        repeated = own | {"kind": kind or "", "edition": edition or ""}
        command = ("roadproof", "validate", *(x for name, v in repeated.items() if v for x in (f"--{name}", v)))
        jobs += [
            Job(standard, name, seed, settings=own, command=command, papers=tuple(share))
            for name, share in by_edition.items()
        ]
    raise Exit(Judging(report_dir, baseline, write_baseline, strict).run(narrow(jobs, only)))
