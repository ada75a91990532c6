"""Prints standards, requirements, faults and settings."""

import json
import shutil
import sys
import textwrap
from collections.abc import Iterable, Sequence
from dataclasses import asdict

from roadproof.engine.cases import load_cases
from roadproof.engine.selftest import faults_by_requirement
from roadproof.standard import Standard
from roadsim.runtime.deviations import Deviation
from roadwire.catalogue import Requirement


def print_standards(standards: Sequence[Standard], *, as_json: bool) -> None:
    if as_json:
        print(json.dumps([{"name": s.name, "title": s.title, "editions": s.editions} for s in standards], indent=2))
    else:
        _columns([(each.name, f"{each.title} ({', '.join(each.editions)})") for each in standards])


def print_json(standard: Standard, requirements: Sequence[Requirement]) -> None:
    faults = faults_by_requirement(standard)
    entries = [
        {name: value for name, value in asdict(each).items() if value not in (None, {})}
        | {"editions": each.editions or standard.editions, "faults": [fault.name for fault in faults[each.id]]}
        for each in requirements
    ]
    print(json.dumps(entries, indent=2))


def print_requirements(requirements: Sequence[Requirement]) -> None:
    _columns([(r.id, r.level, r.summary + (" Not observable." if r.unobservable else "")) for r in requirements])


def explain(standard: Standard, requirement: Requirement) -> None:
    print(f"{requirement.id}\n  {requirement.summary}\n")
    usual = [each for each in requirement.editions or standard.editions if each not in requirement.clauses]
    rows = [
        ("clause", f"{standard.title} {', '.join(usual)}: {requirement.clause}"),
        *(("clause", f"{standard.title} {edition}: {clause}") for edition, clause in requirement.clauses.items()),
        (
            "level",
            f"{requirement.level}, of the {requirement.side}; it can {'fail' if requirement.can_fail else 'warn'}",
        ),
        *(("level", f"{level} in {edition}") for edition, level in requirement.levels.items()),
        ("basis", f"{requirement.basis}. {requirement.source or ''}"),
    ]
    if requirement.roles:
        rows.append(("roles", ", ".join(requirement.roles)))
    if requirement.kinds:
        rows.append(("kinds", ", ".join(requirement.kinds)))
    if requirement.unobservable:
        rows.append(("not tested", requirement.unobservable))
    rows += [("fault", f"{each.name}: {each.summary}") for each in faults_by_requirement(standard)[requirement.id]]
    rows += [("erratum", f"{e.says} {e.we_do} {e.why}") for e in standard.catalogue().errata_of(requirement.id)]
    _columns(rows)
    for case in load_cases(standard.features / requirement.side):
        if requirement.id in case.requirements:
            print(f"\nScenario: {case.name}")
            for step in case.steps:
                print(f"  {step.keyword} {step.text}")
                _columns([(f"    {row[0]}", *row[1:]) for row in step.table])


def print_deviations(owner: str, deviations: Iterable[Deviation]) -> None:
    for kind in ("fault", "variation", "disturbance"):
        if chosen := [each for each in deviations if each.kind == kind]:
            print(f"{owner} {kind}s (--fault NAME)")
            _columns([(f"  {d.name}", d.summary + (f" Breaks {d.breaks}." if d.breaks else "")) for d in chosen])
            print()


def print_switches(standard: Standard) -> None:
    simulator = standard.load_simulator()
    print_deviations(standard.name, simulator.deviations)
    print(f"{standard.name} settings (--set NAME=VALUE)")
    settings = simulator.settings_type.described()
    _columns([(f"  {name}={str(default).lower()}", description) for name, default, description in settings])


def _columns(rows: Sequence[tuple[str, ...]]) -> None:
    """Aligns the cells. In a terminal the last one is folded; in a pipe a row stays one line."""
    widths = [max(map(len, column)) + 2 for column in zip(*rows, strict=True)][:-1]
    room = max(40, shutil.get_terminal_size().columns - sum(widths)) if sys.stdout.isatty() else sys.maxsize
    for *cells, text in rows:
        start = "".join(cell.ljust(width) for cell, width in zip(cells, widths, strict=True))
        print(start + f"\n{' ' * len(start)}".join(textwrap.wrap(text, room)))
