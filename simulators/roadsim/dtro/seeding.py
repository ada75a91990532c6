"""The orders that the service starts with: invented ones with their histories, or the user's own."""

import uuid
from dataclasses import replace
from datetime import UTC, datetime
from pathlib import Path

from roadsim.dtro.accounts import stable_id
from roadsim.dtro.samples import AUTHORITIES, SUBJECTS, Draughtsman, amended
from roadsim.dtro.store import Entry, Store, as_text
from roadsim.dtro.vetting import codes_in
from roadwire.dtro.order import judge_order
from roadwire.dtro.reading import looks_like_order, read_order_text
from roadwire.dtro.recast import envelope
from roadwire.dtro.rules import Node
from roadwire.dtro.schemas import Schemas
from roadwire.errors import InputError
from roadwire.jsontext import JsonError, json_path, parse_json
from roadwire.times import parse_iso_time

_YEAR_SECONDS = 365 * 86_400
_MAX_CODE = 2**31 - 1


def seed_samples(store: Store, seed: int, count: int, now: int, versions: list[str]) -> None:
    """Over the last year, and the more recent the denser, so that any window of events has some."""
    draughtsman, subjects = Draughtsman(seed), list(SUBJECTS)
    draw = draughtsman.random
    for number in range(1, count + 1):
        created = now - 120 - int(_YEAR_SECONDS * (1 - number / count) ** 3)
        moment, authority = datetime.fromtimestamp(created, UTC), AUTHORITIES[number % len(AUTHORITIES)]
        if number % 25 == 0:
            data = draughtsman.consultation(authority, moment)
        else:
            data = draughtsman.order(authority, moment, *subjects[number - 1 : number])
        entry = Entry(draughtsman.uuid(), number, created, created, None, draw.choice(versions))
        store.put(entry, envelope(data, entry.version)["data"])
        for amendment in range(1, draw.choice((0, 0, 0, 0, 1, 1, 2)) + 1):
            entry = replace(entry, updated=entry.updated + draw.randint(1, (now - entry.updated) // 3))
            store.put(entry, envelope(amended(data, amendment), entry.version)["data"])
        if number % 14 == 0:
            store.mark_deleted(entry, entry.updated + draw.randint(1, (now - entry.updated) // 2))


def seed_own(store: Store, source: Path, schemas: Schemas, now: int) -> tuple[set[int], list[Path]]:
    """Returns the authorities that the orders name, and the files that are no orders. One bad order stops all."""
    files = sorted(source.rglob("*")) if source.is_dir() else [source]
    files = [each for each in files if not each.is_dir() and not _is_hidden(each, source)]
    orders = [each for each in files if each == source or looks_like_order(each)]
    if not orders:
        raise InputError(f"{source}: holds no order.")
    codes: set[int] = set()
    for number, path in enumerate(orders, start=1):
        document, version = _valid_order(path, schemas, now)
        data = document.get("data", document)
        order_id = _id_of(document) or stable_id("file", path.relative_to(source).as_posix())
        if store.entry(order_id):
            raise InputError(f"{path}: has the id {order_id}, as an earlier file does. Remove one.")
        codes |= {int(code) for code, _ in codes_in(data)}
        if not all(0 <= code <= _MAX_CODE for code in codes):
            raise InputError(f"{path}: has an authority's code outside 0 to {_MAX_CODE}.")
        created, updated = (_seconds(document, name) for name in ("created", "lastUpdated"))
        created = min(created or now, now)
        store.put(Entry(order_id, number, created, min(max(updated or 0, created), now), None, version), data)
    return codes, sorted(set(files) - set(orders))


def _is_hidden(path: Path, folder: Path) -> bool:
    return any(part.startswith(".") for part in path.relative_to(folder).parts)


def _valid_order(path: Path, schemas: Schemas, now: int) -> tuple[Node, str]:
    try:
        document = parse_json(read_order_text(path))
        as_text(document)
    except JsonError as error:
        raise InputError(f"{path}: is {error}.") from None
    except ValueError:
        raise InputError(f"{path}: has a number that is too large.") from None
    judgement = judge_order(document, schemas, datetime.fromtimestamp(now, UTC))
    if first := next((each for each in judgement.findings if not each.is_doubtful), None):
        mistake = f"{json_path(first.path) or 'the file'}: expected {first.expected}, observed {first.observed}"
        raise InputError(f"{path}: {mistake}. `roadproof validate` shows every mistake.")
    if judgement.origin is None or judgement.version is None:
        raise InputError(f"{path}: there is no schema for version {judgement.version}. Give --schemas DIR.")
    return document, judgement.version


def _id_of(document: Node) -> str | None:
    """An order that was downloaded keeps its id and its times."""
    try:
        return str(uuid.UUID(str(document.get("id"))))
    except ValueError:
        return None


def _seconds(document: Node, name: str) -> int | None:
    moment = parse_iso_time(document.get(name))
    return int(moment.timestamp()) if moment and moment.year > 1970 else None
