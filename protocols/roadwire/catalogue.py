"""A standard's requirements and errata."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cache
from pathlib import Path
from typing import Literal

from pydantic import ConfigDict, TypeAdapter, with_config

from roadwire.yamltext import load_yaml

Side = Literal["server", "client", "document"]
Level = Literal["must", "should"]
Basis = Literal["stated", "documented", "assumed"]


@with_config(ConfigDict(extra="forbid"))
@dataclass(frozen=True)
class Requirement:
    id: str
    side: Side
    clause: str
    level: Level
    basis: Basis
    summary: str
    source: str | None = None
    """Where a `documented` requirement is documented."""
    editions: tuple[str, ...] = ()
    """Empty for all."""
    roles: tuple[str, ...] = ()
    """Of a client. Empty for all."""
    unobservable: str | None = None
    """Why no test can see it from outside."""
    kinds: tuple[str, ...] = ()
    """Of a document. Empty for all."""
    clauses: dict[str, str] = field(default_factory=dict, hash=False)
    """For each edition in which its clause is another."""
    levels: dict[str, Level] = field(default_factory=dict, hash=False)
    """For each edition in which its level is another."""

    def __post_init__(self) -> None:
        if self.basis == "documented" and not self.source:
            raise ValueError(f"{self.id} is documented elsewhere, but names no source")

    def as_of(self, edition: str) -> "Requirement":
        if edition not in self.clauses and edition not in self.levels:
            return self
        return replace(self, clause=self.clauses.get(edition, self.clause), level=self.levels.get(edition, self.level))

    @property
    def can_fail(self) -> bool:
        return self.level == "must" and self.basis != "assumed"


@with_config(ConfigDict(extra="forbid"))
@dataclass(frozen=True)
class Erratum:
    id: str
    clause: str
    says: str
    we_do: str
    why: str
    requirements: tuple[str, ...] = ()


@dataclass(frozen=True)
class Catalogue:
    requirements: Mapping[str, Requirement]
    errata: tuple[Erratum, ...]

    def of(self, side: Side, edition: str, role: str | None = None) -> list[Requirement]:
        found = [r for r in self.requirements.values() if r.side == side and edition in (r.editions or (edition,))]
        found = [r for r in found if role is None or role in (r.roles or (role,))]
        return [r.as_of(edition) for r in found]

    def errata_of(self, requirement_id: str) -> list[Erratum]:
        return [erratum for erratum in self.errata if requirement_id in erratum.requirements]


def _entries(specs: Path, name: str) -> list[object]:
    """A large standard may have further files, such as requirements-sites.yaml."""
    paths = [specs / f"{name}.yaml", *sorted(specs.glob(f"{name}-*.yaml"))]
    return [entry for path in paths if name == "requirements" or path.exists() for entry in load_yaml(path) or ()]


@cache
def load_catalogue(specs: Path) -> Catalogue:
    requirements = TypeAdapter(list[Requirement]).validate_python(_entries(specs, "requirements"))
    errata = TypeAdapter(tuple[Erratum, ...]).validate_python(_entries(specs, "errata"))
    counts = Counter(requirement.id for requirement in requirements)
    if repeated := [name for name, count in counts.items() if count > 1]:
        raise ValueError(f"{specs}: requirements listed twice: {', '.join(repeated)}")
    if unknown := [name for erratum in errata for name in erratum.requirements if name not in counts]:
        raise ValueError(f"{specs}: errata cite unknown requirements: {', '.join(unknown)}")
    return Catalogue({requirement.id: requirement for requirement in requirements}, errata)
