"""Finds the mistakes in features that would otherwise drop a scenario or blame a target."""

from collections.abc import Iterator, Sequence
from difflib import get_close_matches

from roadproof.engine.cases import Case
from roadproof.engine.steps import Steps
from roadproof.engine.target import keys_of
from roadproof.standard import Standard
from roadwire.errors import suggestion


def lint(standard: Standard, cases: Sequence[Case], steps: Steps, side: str = "server") -> list[str]:
    mistakes = [
        f"{case.path.name}:{case.line}: {mistake}"
        for case in cases
        for mistake in (*_tags(standard, case), *_steps(case, steps), *_name(case, cases))
    ]
    covered = {requirement for case in cases for requirement in case.requirements}
    for requirement in standard.catalogue().requirements.values():
        if requirement.side == side and not requirement.unobservable and requirement.id not in covered:
            mistakes.append(f"no scenario is tagged @req:{requirement.id}")
    return list(dict.fromkeys(mistakes))


def _tags(standard: Standard, case: Case) -> Iterator[str]:
    known = standard.catalogue().requirements
    if not case.requirements:
        yield "the scenario has no @req: tag"
    for name in case.requirements:
        if name not in known:
            yield f"unknown requirement {name}. {suggestion(name, known)}"
        elif known[name].unobservable:
            yield f"{name} is listed as unobservable"
    for name in case.tagged("edition:"):
        if name not in standard.editions:
            yield f"unknown edition {name}. {suggestion(name, standard.editions)}"
    for name in case.tagged("needs:"):
        if name not in keys_of(standard):
            yield f"unknown target key {name}. {suggestion(name, keys_of(standard))}"


def _steps(case: Case, steps: Steps) -> Iterator[str]:
    if not any(step.kind == "then" for step in case.steps):
        yield "the scenario has no Then step"
    for step in case.steps:
        matches = steps.matches(step.kind, step.text)
        if len(matches) > 1:
            yield f'ambiguous step "{step.text}"'
        elif not matches:
            nearest = get_close_matches(step.text, [each.pattern for each in steps if each.kind == step.kind], n=1)
            yield f'unknown step "{step.text}"' + (f'. Did you mean "{nearest[0]}"?' if nearest else "")


def _name(case: Case, cases: Sequence[Case]) -> Iterator[str]:
    earlier = cases[: cases.index(case)]
    if any(each.name == case.name or (each.scenario, each.row) == (case.scenario, case.row) for each in earlier):
        yield f'duplicate scenario name "{case.scenario}"'
