"""Who may call an implementer, and which strategies it has: invented samples or a user's own file."""

from collections import Counter
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path
from typing import Literal

from faker import Faker

from roadsim.runtime.schemas import Checker
from roadwire.data import data_dir
from roadwire.errors import InputError, suggestion
from roadwire.files import read_document
from roadwire.yamltext import load_yaml

SPECS = data_dir("specs") / "utmc"


@dataclass(frozen=True)
class Requester:
    id: str
    username: str
    password: str


@dataclass(frozen=True)
class Definition:
    """A strategy as it is at start-up."""

    id: str
    name: str
    requester: str
    description: str | None = None
    easting: float | None = None
    northing: float | None = None
    trigger: Literal["enabled", "disabled"] = "disabled"
    conditions_met: bool = True
    override: Literal["active", "inactive"] | None = None
    locked: bool = False

    @property
    def follows_trigger(self) -> bool:
        return self.conditions_met and self.override is None and not self.locked


@dataclass(frozen=True)
class Estate:
    implementer: str
    requesters: tuple[Requester, ...]
    strategies: tuple[Definition, ...]


@lru_cache(maxsize=8)
def sample_estate(seed: int) -> Estate:
    """Invented data. Ids and logins are the same for every seed, so that examples keep working."""
    fake = Faker("en_GB")
    fake.seed_instance(seed)
    purposes = ("diversion", "event egress", "flood closure", "bus priority", "queue relief", "air quality gating")
    rows: list[tuple[str, dict[str, object]]] = [
        ("NORTH", {}),
        ("NORTH", {"trigger": "enabled"}),
        ("NORTH", {"conditions_met": False}),
        ("NORTH", {"trigger": "enabled", "override": "inactive"}),
        ("NORTH", {"locked": True}),
        ("SOUTH", {}),
        ("SOUTH", {"trigger": "enabled"}),
    ]
    strategies = tuple(
        Definition(
            id=f"STR{number:03}",
            name=f"{fake.street_name()} {fake.random_element(purposes)}",
            requester=requester,
            description=f"Invented sample strategy near {fake.city()}.",
            easting=fake.random_int(400_000, 480_000),
            northing=fake.random_int(200_000, 380_000),
            **state,  # type: ignore[arg-type]
        )
        for number, (requester, state) in enumerate(rows, start=1)
    )
    requesters = (Requester(name, name.lower(), f"{name.lower()}-sample") for name in ("NORTH", "SOUTH", "WEST"))
    return Estate("SAMPLESHIRE", tuple(requesters), strategies)


def load_estate(path: Path) -> Estate:
    document = read_document(path)
    if mistake := Checker(load_yaml(SPECS / "data.schema.yaml")).mistake(document):
        raise InputError(f"{path}: {mistake}")
    requesters = tuple(Requester(**entry) for entry in document["requesters"])
    strategies = tuple(Definition(**entry) for entry in document["strategies"])
    ids = [requester.id for requester in requesters]
    unique = {
        "requester id": ids,
        "username": [requester.username for requester in requesters],
        "strategy id": [strategy.id for strategy in strategies],
    }
    for what, values in unique.items():
        value, count = Counter(values).most_common(1)[0]
        if count > 1:
            raise InputError(f"{path}: the {what} {value} is used {count} times. Make each unique.")
    for strategy in strategies:
        if strategy.requester not in ids:
            cure = suggestion(strategy.requester, ids)
            raise InputError(f"{path}: strategy {strategy.id} names the unknown requester {strategy.requester}. {cure}")
    return Estate(document["implementer"], requesters, strategies)
