"""A tester's own features. A job carries their text, so that it runs alike on any machine and in a replay."""

import re
from collections import Counter
from dataclasses import dataclass, replace
from functools import cache
from pathlib import Path

from roadproof.engine.cases import Case, FeatureError, parse_cases
from roadproof.engine.redaction import printable
from roadwire.catalogue import Requirement
from roadwire.errors import InputError
from roadwire.files import read_text

PREFIX = "own."


@dataclass(frozen=True)
class OwnFeature:
    name: str
    """Its path from the folder that the user named."""
    text: str


def read_features(path: Path) -> tuple[OwnFeature, ...]:
    """A folder, or one file."""
    if path.is_dir():
        visible = (each for each in path.rglob("*") if not any(p[0] == "." for p in each.relative_to(path).parts))
        files = {e.relative_to(path).as_posix(): e for e in visible if e.suffix.lower() == ".feature" and e.is_file()}
    else:
        files = {path.name: path}
    features = tuple(OwnFeature(name, read_text(files[name]).removesuffix("\x1a")) for name in sorted(files))
    try:
        if not cases_of(features):
            raise InputError(f"{path}: holds no scenario. Write one in a file whose name ends in .feature.")
    except FeatureError as error:
        raise InputError(str(error)) from None
    return features


@cache
def cases_of(features: tuple[OwnFeature, ...]) -> tuple[Case, ...]:
    """A scenario with no @req: tag is a requirement of its own, named after its file and itself."""
    cases = [case for feature in features for case in parse_cases(Path(feature.name), feature.text)]
    files = Counter(name for name, _ in {(case.name, case.path) for case in cases})
    return tuple(
        replace(
            case,
            name=printable(case.name if files[case.name] == 1 else f"{case.name} ({case.path.as_posix()})"),
            feature=printable(case.feature),
            tags=case.tags if case.requirements else (*case.tags, f"req:{_id_of(case)}"),
        )
        for case in cases
    )


def _id_of(case: Case) -> str:
    parts = (*case.path.with_suffix("").parts, case.scenario)
    return PREFIX + ".".join(re.sub(r"[\W_]+", "-", each.lower()).strip("-") for each in parts)


def requirements_of(features: tuple[OwnFeature, ...]) -> list[Requirement]:
    found: dict[str, Requirement] = {}
    for case in cases_of(features):
        for name in (each for each in case.requirements if each.startswith(PREFIX)):
            clause = printable(f"{case.path.as_posix()}:{case.line}")
            found.setdefault(name, Requirement(name, "server", clause, "must", "stated", printable(case.scenario)))
    return list(found.values())
