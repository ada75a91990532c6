"""What a standard's suite gives the engine."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

from roadproof.engine.checks import Check
from roadproof.engine.exchange import Exchange
from roadproof.engine.steps import Steps
from roadwire.openapi import Api

if TYPE_CHECKING:
    from roadproof.engine.scene import Scene

Rule = Callable[[Exchange], Iterable[Check]]


@dataclass(frozen=True)
class Suite:
    api: Api | None
    """None for a standard with no HTTP."""
    steps: Steps
    actor: Callable[["Scene"], Any]
    """Makes the first argument of every step in one scenario."""
    preflight: Callable[[Any], None]
    """Raises `Halt` if the target cannot be judged. It blames nobody."""
    rules: tuple[Rule, ...] = ()
    """Applied to every reply in every scenario."""
    ruled: frozenset[str] = frozenset()
    """The requirements that rules judge. A step's expectation never lands on one of these."""
    conditional: Mapping[str, str] = field(default_factory=dict)
    """Ruled requirements that are not applicable if their case never arises, each with the words to say so."""
    reading_posts: frozenset[str] = frozenset()
    """Operations that change nothing though their method is POST, so a read-only run may send them."""
    schema_requirement: str | None = None
    """The one under which a rule holds successes to their schemas. With it, reports show which operations gave one."""

    def routes_to_cover(self) -> dict[str, str]:
        operations = self.api.operations.values() if self.api and self.schema_requirement else ()
        return {each.id: f"{each.method} {each.path}" for each in operations}
