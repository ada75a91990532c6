"""Finds the mistakes in features that would otherwise drop a scenario or blame a target."""

from collections.abc import Iterator, Sequence
from difflib import SequenceMatcher

from roadproof.engine import control_steps, own
from roadproof.engine.cases import Case, Step
from roadproof.engine.steps import Steps
from roadproof.engine.target import keys_of
from roadproof.standard import Standard
from roadwire.errors import suggestion


def lint(standard: Standard, cases: Sequence[Case], steps: Steps, side: str = "server") -> list[str]:
    mistakes = lint_cases(standard, cases, steps)
    covered = {requirement for case in cases for requirement in case.requirements}
    for requirement in standard.catalogue().requirements.values():
        if requirement.side == side and not requirement.unobservable and requirement.id not in covered:
            mistakes.append(f"no scenario is tagged @req:{requirement.id}")
    return mistakes


def lint_cases(standard: Standard, cases: Sequence[Case], steps: Steps) -> list[str]:
    mistakes = []
    for case in cases:
        mistakes += [f"{case.path.name}:{case.line}: {each}" for each in (*_tags(standard, case), *_form(case, cases))]
        mistakes += [f"{case.path.name}:{step.line}: {each}" for step in case.steps for each in _step(step, steps)]
    return list(dict.fromkeys(mistakes))


def _tags(standard: Standard, case: Case) -> Iterator[str]:
    known = standard.catalogue().requirements
    if not case.requirements:
        yield "the scenario has no @req: tag"
    for name in (each for each in case.requirements if not each.startswith(own.PREFIX)):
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


def _step(step: Step, steps: Steps) -> Iterator[str]:
    matches = steps.matches(step.kind, step.text) or control_steps.STEPS.matches(step.kind, step.text)
    if len(matches) > 1:
        yield f'ambiguous step "{step.text}"'
    elif not matches:
        yield f'unknown step "{step.text}"{_nearest(step, Steps(steps, control_steps.STEPS))}'
    elif matches[0][0].takes_table != bool(step.table):
        yield f'the step "{step.text}" {"takes no" if step.table else "needs a"} table'


def _nearest(step: Step, steps: Steps) -> str:
    if other := next((each for each in steps if each.arguments(step.text) is not None), None):
        return f". It is a {other.kind.title()} step"
    # The same kind wins a close call.
    texts = {
        text: each.kind for each in sorted(steps, key=lambda each: each.kind == step.kind) for text in each.wordings()
    }
    matcher = SequenceMatcher(None, b=step.text.lower())

    def likeness(text: str) -> float:
        matcher.set_seq1(text.lower())
        return matcher.ratio() + 0.1 * (texts[text] == step.kind)

    best = max(texts, key=likeness)
    kind = "" if texts[best] == step.kind else f", a {texts[best].title()} step"
    return f'. Did you mean "{best}"{kind}?'


def _form(case: Case, cases: Sequence[Case]) -> Iterator[str]:
    if not any(step.kind == "then" for step in case.steps):
        yield "the scenario has no Then step"
    if not case.scenario:
        yield "the scenario has no name"
    earlier = cases[: cases.index(case)]
    if any(
        each.name == case.name or (each.path, each.scenario, each.row) == (case.path, case.scenario, case.row)
        for each in earlier
    ):
        yield f'duplicate scenario name "{case.scenario}"'
