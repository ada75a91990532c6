"""The summary in the terminal."""

from collections.abc import Iterator
from pathlib import Path

from rich.console import Console
from rich.text import Text

from roadproof.engine.results import RequirementResult, Result, Run
from roadproof.reports import wording

FULL_FINDINGS = 4
"""So that the summary fits a screen. The rest get a line each."""
_LISTED = 8
_PLACES = 20
_WIDTH = 160
_COLOURS = {
    "conforms": "green",
    "does-not-conform": "red",
    "inconclusive": "yellow",
    "fail": "red",
    "warn": "yellow",
    "pass": "green",
}


def new_console(*, stderr: bool = False) -> Console:
    """Takes no text as markup, and never folds a line, so that a command can be copied."""
    return Console(stderr=stderr, markup=False, emoji=False, highlight=False, soft_wrap=True)


def print_summary(console: Console, result: Result, report: Path | None) -> None:
    for run in result.runs:
        for line in _run_lines(run, result):
            console.print(line)
    if len(result.runs) > 1:
        console.print(Text(f"Overall: {wording.verdict_line(result)}", f"bold {_COLOURS[result.verdict]}"))
    if result.gate:
        console.print(Text(wording.gate_line(result) or "", f"bold {_COLOURS[result.gate]}"))
        for reason in _first(list(result.gate_reasons)):
            console.print(f"  {reason}")
    if result.exit_status == 3 and result.verdict != "inconclusive":
        console.print("Exit status 3: --strict allows nothing to be left out.")
    if report:
        console.print(f"Report: {report}")


def _run_lines(run: Run, result: Result) -> Iterator[Text | str]:
    blamed = sorted(run.having("fail"), key=lambda each: each.id in result.known_failures) + run.having("warn")
    # Whoever mends a file wants every mistake in it at once.
    in_full = len(blamed) if run.side == "document" else FULL_FINDINGS
    for each in blamed[:in_full]:
        yield ""
        yield from _finding_lines(run, each, result)
    yield ""
    rest = blamed[in_full:]
    for each in rest[:_LISTED]:
        yield _label(each, result) + Text(_cut(f"  {each.findings[0].observed}", _WIDTH // 2))
    if len(rest) > _LISTED:
        yield f"... and {len(rest) - _LISTED} more in the report."
    if rest:
        yield ""
    if not run.cause:
        groups = wording.untested_by_reason(run).items()
        yield from _first([f"Not tested: {_names(results)}. {_cut(reason)}" for reason, results in groups])
    yield from _first([f"Notice: {notice}" for notice in run.notices])
    if run.operations and not run.cause:
        yield f"Coverage: {wording.coverage_line(run)}."
    yield f"{wording.scope_line(run)}: {wording.counts_line(run)} ({run.seconds:.1f} s)"
    verdict = Text(wording.verdict_line(run), f"bold {_COLOURS[run.verdict]}")
    stopped = "" if run.verdict == "inconclusive" else "The run also stopped early. "
    yield Text.assemble(verdict, f": {stopped}{run.cause}" if run.cause else "")


def _finding_lines(run: Run, each: RequirementResult, result: Result) -> Iterator[Text | str]:
    finding = each.findings[0]
    yield _label(each, result) + Text(f"  ({wording.heading(run)}, {each.clause})")
    yield f"  {finding.message}"
    yield f"  expected  {_cut(finding.expected)}"
    yield f"  observed  {_cut(finding.observed)}"
    if request := wording.request_line(finding):
        yield f"  request   {_cut(request)}"
    if place := wording.place_line(finding):
        yield f"  place     {place}"
        others = each.findings[1 : _PLACES if run.side == "document" else 1]
        yield from (f"  also      {_cut(wording.placed_line(other), 2 * _WIDTH)}" for other in others)
        if each.checks_broken > len(others) + 1:
            yield f"  also      {wording.plural(each.checks_broken - len(others) - 1, 'more time')}"
    if finding.stream:
        yield f"  stream    {wording.plural(len(finding.stream), 'event')}, drawn in the report"
    if last_line := (finding.output or "").strip().rpartition("\n")[2]:
        yield f"  output    {_cut(last_line)}"
    yield f"  repeat    {finding.repeat}"


def _label(each: RequirementResult, result: Result) -> Text:
    known = " (known)" if each.id in result.known_failures else ""
    return Text.assemble((each.verdict.upper(), f"bold {_COLOURS[each.verdict]}"), " ", (each.id, "bold"), known)


def _names(results: list[RequirementResult]) -> str:
    return ", ".join(each.id for each in results) if len(results) <= 2 else f"{len(results)} requirements"


def _first(lines: list[str]) -> list[str]:
    return lines if len(lines) <= _LISTED else [*lines[:_LISTED], f"... and {len(lines) - _LISTED} more in the report."]


def _cut(text: str, width: int = _WIDTH) -> str:
    return text if len(text) <= width else text[: width - 3] + "..."
