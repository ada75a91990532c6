"""Puts the evidence of shards together, so that one ledger judges it as it would a plain run's."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from importlib.metadata import version
from pathlib import Path

from roadproof.engine.jobs import Closed, Event
from roadproof.engine.ledger import STOPPED, Ledger
from roadproof.engine.recipes import Evidence, Recipe, load_replay, load_shard
from roadproof.engine.shares import Share
from roadwire.errors import InputError

_ALIKE = ("standard", "edition", "seed", "faults", "only", "read_only", "features")


def merge_shards(folders: Sequence[Path]) -> list[Ledger]:
    """One ledger for each run. With a shard missing, each is abandoned."""
    loaded = {folder: _load(folder) for folder in folders}
    first, (model, share, _) = next(iter(loaded.items()))
    for folder, (recipes, other, _) in loaded.items():
        if differences := _differences(model, recipes) + ["division"] * (replace(other, number=share.number) != share):
            raise InputError(f"{folder}: is not of the same run as {first}. They differ in their {differences[0]}.")
    numbers = Counter(loaded[folder][1].number for folder in folders)
    if twice := [number for number, count in numbers.items() if count > 1]:
        raise InputError(f"Shard {twice[0]}/{share.count} is given twice. Leave one out.")
    missing = [f"{number}/{share.count}" for number in range(1, share.count + 1) if number not in numbers]
    ledgers = []
    for index, recipe in enumerate(model):
        fuzzed = {name: each for recipes, *_ in loaded.values() for name, each in recipes[index].fuzzed.items()}
        ledgers.append(ledger := Ledger(replace(recipe.job(), shard=None, fuzzed=fuzzed)))
        for _, _, runs in sorted(loaded.values(), key=lambda each: -each[1].number):
            _enter(runs[index], ledger)
        if missing:
            which = f"Shards {', '.join(missing[:10])} are" if len(missing) > 1 else f"Shard {missing[0]} is"
            ledger.abandon(f"{which} missing.")
    return ledgers


def _load(folder: Path) -> tuple[tuple[Recipe, ...], Share, tuple[Evidence, ...]]:
    shard, recipes = load_shard(folder), load_replay(folder).runs
    if shard.version != version("roadproof"):
        raise InputError(
            f"{folder}: was made by Roadproof {shard.version}, whose scenarios may differ. Merge with that."
        )
    if not recipes or len(recipes) != len(shard.runs) or (share := recipes[0].shard) is None:
        raise InputError(f"{folder}: its replay.json and shard.json are not of one run.")
    return recipes, share, shard.runs


def _differences(model: Sequence[Recipe], other: Sequence[Recipe]) -> list[str]:
    if len(model) != len(other):
        return ["standards"]
    pairs = list(zip(model, other, strict=True))
    found = [name for name in _ALIKE if any(getattr(one, name) != getattr(two, name) for one, two in pairs)]
    return found + ["target"] * any((one.source is None) != (two.source is None) for one, two in pairs)


def _enter(evidence: Evidence, ledger: Ledger) -> None:
    events: list[Event] = [evidence.opened, *evidence.played, evidence.closed or Closed(cause=STOPPED)]
    for event in events:
        ledger.add(event)
    if evidence.is_abandoned:
        ledger.abandon((evidence.closed and evidence.closed.cause) or STOPPED)
