"""What a package declares to add a standard."""

from dataclasses import dataclass
from importlib.metadata import entry_points
from pathlib import Path
from pkgutil import resolve_name
from typing import TYPE_CHECKING, Any, Literal

from roadwire.errors import InputError, suggestion

if TYPE_CHECKING:
    from roadwire.catalogue import Catalogue

ENTRY_POINT_GROUP = "roadproof.standards"


@dataclass(frozen=True)
class Key:
    """A key of the target file."""

    name: str
    help: str
    example: Any
    kind: Literal[
        "text", "texts", "url", "socket", "path", "number", "whole", "flag", "table", "position", "positions", "grid"
    ] = "text"
    needed: bool = False
    secret: bool = False
    form: tuple[str, str] | None = None
    """A pattern that its text must match, and the words for it."""


@dataclass(frozen=True)
class Clients:
    """What a standard needs to have its clients judged."""

    roles: tuple[str, ...]
    """The first is the default."""
    tasks: tuple[tuple[str, str], ...]
    """What `--does` can declare, each with its meaning."""
    suite: str
    reference: str

    def role(self, wanted: str | None) -> str:
        if wanted is not None and wanted.lower() not in self.roles:
            raise InputError(f"There is no role {wanted}. Choose from: {', '.join(self.roles)}.")
        return (wanted or self.roles[0]).lower()


@dataclass(frozen=True)
class Documents:
    """What a standard needs to have files judged."""

    kinds: tuple[tuple[str, str], ...]
    """What `--kind` can name, each with its meaning."""
    judge: str
    specimens: str
    options: tuple[str, ...] = ()
    """Those of `validate` that its judge takes."""
    fetch: str | None = None
    """Downloads the official files by which its judge can go."""


@dataclass(frozen=True)
class Standard:
    """Light to import: the simulator and the suite are named as `module:attribute` and loaded on use."""

    name: str
    title: str
    editions: tuple[str, ...]
    """The first is the default."""
    example_url: str
    keys: tuple[Key, ...]
    specs: Path
    features: Path
    simulator: str
    suite: str
    clients: Clients | None = None
    documents: Documents | None = None
    writes: bool = True
    """Whether its server suite may change a target."""
    detect_edition: str | None = None
    """A function of an `HttpClient` and a `Target`, for when `--edition` is not given. It may raise `Halt`."""
    traffic: str | None = None
    """A `roadproof.recording.dialect.Dialect`, with which its traffic is recorded, judged and replayed."""

    def catalogue(self) -> "Catalogue":
        from roadwire.catalogue import load_catalogue

        return load_catalogue(self.specs)

    def load_simulator(self) -> Any:
        return resolve_name(self.simulator)

    def load_suite(self, side: str = "server", edition: str | None = None) -> Any:
        """The name leads to one suite, or to a dict with one for each edition."""
        found = resolve_name(self.suite if side == "server" else self.require_clients().suite)
        return found[self.edition(edition)] if isinstance(found, dict) else found

    def launched_edition(self, wanted: str | None) -> str | None:
        """What a simulator is told, and writes in its target file. Nothing, if there is only one."""
        edition = self.edition(wanted)
        return edition if len(self.editions) > 1 else None

    def load_client(self) -> Any:
        return resolve_name(self.require_clients().reference)

    def load_judge(self) -> Any:
        return self.documents and resolve_name(self.documents.judge)

    def load_specimens(self) -> Any:
        return self.documents and resolve_name(self.documents.specimens)

    def load_dialect(self) -> Any:
        if self.traffic is None:
            raise InputError(f"{self.name} cannot be recorded or replayed.")
        return resolve_name(self.traffic)

    def require_clients(self) -> Clients:
        if self.clients is None:
            raise InputError(f"{self.name} has no client suite.")
        return self.clients

    def edition(self, wanted: str | None) -> str:
        if wanted is not None and wanted not in self.editions:
            raise InputError(f"{self.name} has no edition {wanted}. Choose from: {', '.join(self.editions)}.")
        return wanted or self.editions[0]


def standard_names() -> list[str]:
    return sorted(entry_points(group=ENTRY_POINT_GROUP).names)


def find_standard(name: str) -> Standard:
    for entry in entry_points(group=ENTRY_POINT_GROUP, name=name.lower()):
        standard: Standard = entry.load()
        return standard
    raise InputError(f"There is no standard {name}. {suggestion(name, standard_names())}")
