"""The commands `diff` and `merge`."""

from collections import Counter
from pathlib import Path
from typing import Annotated

from typer import Argument, Exit, Option

from roadproof.cli import options
from roadwire.errors import InputError

_LISTED = 40


def diff(
    old: Annotated[Path, Argument(metavar="OLD", help="A report folder, or its result.json.")],
    new: Annotated[Path, Argument(metavar="NEW", help="The later one.")],
    strict: Annotated[bool, Option("--strict", help="Count a new warning as a regression.")] = False,
    as_json: Annotated[bool, Option("--json", help="An array of all the changes.")] = False,
) -> None:
    """Compare two reports. Exit 1 on a new failure, or on lost coverage."""
    import json

    from roadproof.engine.recipes import load_result
    from roadproof.engine.redaction import Redactor
    from roadproof.reports.difference import REGRESSIONS, changes
    from roadproof.reports.wording import plural, verdict_line

    before, after = load_result(old), load_result(new)
    found, line = changes(before, after), Redactor().line
    regressions = sum(each.kind in REGRESSIONS or (strict and each.kind == "new warning") for each in found)
    if as_json:
        print(json.dumps([vars(each) for each in found], indent=2))
    else:
        shown: Counter[str] = Counter()
        for each in found:
            shown[each.kind] += 1
            if shown[each.kind] <= _LISTED:
                print(line(f"{each.kind.upper()} {each.requirement} ({each.run}): {each.before}, now {each.after}"))
                print(f"  {line(each.detail)}\n" if each.detail and each.kind != "mended" else "", end="")
        counts = (
            f"{kind}: {count}{f', the first {_LISTED} shown' * (count > _LISTED)}" for kind, count in shown.items()
        )
        print(f"{'; '.join(counts) or 'No verdict changed'}.".capitalize())
        print(f"Before: {verdict_line(before)}. Now: {verdict_line(after)}. {plural(regressions, 'regression')}.")
    raise Exit(1 if regressions else 3 if after.verdict == "inconclusive" else 0)


def merge(
    shards: Annotated[list[Path], Argument(metavar="REPORT_DIR...", help="The report folders of the shards.")],
    report_dir: options.ReportDir = options.DEFAULT_REPORT_DIR,
    baseline: options.Baseline = None,
    write_baseline: options.WriteBaseline = None,
    strict: options.Strict = False,
) -> None:
    """Join the shards of a run into one report. With a shard missing, it is inconclusive."""
    from roadproof.cli.judging import Judging
    from roadproof.engine.merging import merge_shards
    from roadproof.engine.recipes import SHARD

    if any(each.resolve() == report_dir.resolve() for each in shards):
        raise InputError(f"{report_dir} holds a shard, which the joined report would replace. Set --report-dir.")
    # A pipeline's download may put every shard in one folder.
    folders = [inner for each in shards for inner in sorted(p.parent for p in each.glob(f"*/{SHARD}")) or [each]]
    raise Exit(Judging(report_dir, baseline, write_baseline, strict).merge(merge_shards(folders), folders))
