"""The orders in SQLite. A write is on disk before it is acknowledged."""

import hashlib
import json
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from roadsim.dtro.index import Index
from roadsim.dtro.summary import Reach, Summary, reach_of, summarise
from roadsim.runtime.database import open_state
from roadwire.dtro.rules import Node
from roadwire.errors import InputError

FORMAT = 1
_OWNER = b"DTRO"
_APPLICATION_ID = int.from_bytes(_OWNER)
_TABLES = (
    "CREATE TABLE facts (name TEXT PRIMARY KEY, value TEXT NOT NULL)",
    """CREATE TABLE orders (
        number INTEGER PRIMARY KEY, id TEXT NOT NULL UNIQUE, created INTEGER NOT NULL, updated INTEGER NOT NULL,
        deleted INTEGER, version TEXT NOT NULL, digest BLOB NOT NULL,
        summary TEXT NOT NULL, reach TEXT NOT NULL, shape BLOB NOT NULL, data TEXT NOT NULL
    )""",
    "CREATE INDEX orders_by_digest ON orders (digest)",
    "CREATE TABLE former (number INTEGER, updated INTEGER NOT NULL, version TEXT NOT NULL, data TEXT NOT NULL)",
    "CREATE INDEX former_by_number ON former (number)",
    "CREATE TABLE provisions (id TEXT PRIMARY KEY, order_id TEXT NOT NULL, reference TEXT NOT NULL)",
)
_AMONG = "number IN (SELECT value FROM json_each(?))"
_ENTRY = "id, number, created, updated, deleted, version"


@dataclass(frozen=True)
class Entry:
    """Times are whole seconds since 1970."""

    id: str
    number: int
    created: int
    updated: int
    deleted: int | None
    version: str


@dataclass(frozen=True)
class Revision:
    updated: int
    version: str
    data: Node


def as_text(value: Any) -> str:
    return json.dumps(value, separators=(",", ":"), allow_nan=False)


def _digest(version: str, data: Node) -> bytes:
    return hashlib.sha256(json.dumps([version, data], sort_keys=True).encode()).digest()


def _indexed(summary: Summary, reach: Reach) -> dict[str, Any]:
    return {
        "creator": summary.creator,
        "owner": summary.owner,
        "first_start": next(iter(summary.starts), None),
        "first_end": next(iter(summary.ends), None),
        "expires": reach.expires,
        "x": reach.point[0],
        "y": reach.point[1],
        "boxes": reach.boxes,
        "name": summary.name.casefold(),
        "regulation_types": tuple(summary.regulation_types),
        "vehicle_types": tuple(summary.vehicle_types),
        "reporting_points": (*summary.reporting_points, *reach.speed_kinds),
        "place_types": tuple(summary.place_types),
    }


class Store:
    def __init__(self, path: Path | None, edition: str, *, index_condition_sets: bool) -> None:
        self._edition, self._with_sets = edition, index_condition_sets
        self._index, self._changed = Index(), set[int]()
        self._indexed_version: int | None = None
        self._db, self.is_new = open_state(path, _OWNER, FORMAT)
        if not self.is_new and (found := self.fact("edition")) != edition:
            self._db.close()
            raise InputError(f"{path}: is of the edition {found}. Give --edition {found}, or another file.")

    def clear(self) -> None:
        """Within a transaction, so that a crash leaves either the old state or the whole new one."""
        self._indexed_version = None
        if self.value("SELECT count(*) FROM sqlite_master"):
            for table in ("orders", "former", "provisions"):
                self._db.execute(f"DELETE FROM {table}")
            return
        for statement in (*_TABLES, f"PRAGMA application_id = {_APPLICATION_ID}", f"PRAGMA user_version = {FORMAT}"):
            self._db.execute(statement)
        self.note("edition", self._edition)

    def close(self) -> None:
        self._db.close()

    @contextmanager
    def transaction(self) -> Iterator[None]:
        self._db.execute("BEGIN IMMEDIATE")
        with self._db:
            yield

    def rows(self, query: str, values: Sequence[Any] = ()) -> list[Any]:
        return self._db.execute(query, values).fetchall()

    def value(self, query: str, values: Sequence[Any] = ()) -> Any:
        return (self._db.execute(query, values).fetchone() or (None,))[0]

    def fact(self, name: str) -> str:
        return str(self.value("SELECT value FROM facts WHERE name = ?", [name]) or "")

    def note(self, name: str, value: str) -> None:
        self._db.execute("REPLACE INTO facts VALUES (?, ?)", (name, value))

    def next_number(self) -> int:
        return int(self.value("SELECT coalesce(max(number), 0) + 1 FROM orders"))

    def entry(self, order_id: str) -> Entry | None:
        rows = self.rows(f"SELECT {_ENTRY} FROM orders WHERE id = ?", [order_id])
        return Entry(*rows[0]) if rows else None

    def described(self, number: int) -> tuple[Entry, Summary]:
        [(*entry, summary)] = self.rows(f"SELECT {_ENTRY}, summary FROM orders WHERE number = ?", [number])
        return Entry(*entry), Summary(**json.loads(summary))

    def data(self, entry: Entry) -> Node:
        data: Node = json.loads(self.value("SELECT data FROM orders WHERE number = ?", [entry.number]))
        return data

    def live(self) -> Iterator[tuple[Entry, str]]:
        for *entry, text in self._db.execute(f"SELECT {_ENTRY}, data FROM orders WHERE deleted IS NULL"):
            yield Entry(*entry), text

    def twins(self, version: str, data: Node) -> list[str]:
        """The live orders with this content."""
        query = "SELECT id FROM orders WHERE digest = ? AND deleted IS NULL"
        return [order_id for (order_id,) in self.rows(query, [_digest(version, data)])]

    def former(self, entry: Entry) -> list[Revision]:
        """Newest first."""
        rows = self.rows(
            "SELECT updated, version, data FROM former WHERE number = ? ORDER BY rowid DESC", [entry.number]
        )
        return [Revision(updated, version, json.loads(text)) for updated, version, text in rows]

    def put(self, entry: Entry, data: Node) -> None:
        """Adds an order, or replaces it and keeps what it was."""
        keep = "INSERT INTO former SELECT number, updated, version, data FROM orders WHERE number = ?"
        self._db.execute(keep, [entry.number])
        summary, (reach, shape) = summarise(data, with_sets=self._with_sets), reach_of(data)
        content = _digest(entry.version, data), as_text(vars(summary)), as_text(vars(reach)), shape, as_text(data)
        query = f"REPLACE INTO orders ({_ENTRY}, digest, summary, reach, shape, data) VALUES ({', '.join('?' * 11)})"
        self._db.execute(query, (*vars(entry).values(), *content))
        self._changed.add(entry.number)

    def mark_deleted(self, entry: Entry, seconds: int) -> None:
        self._db.execute("UPDATE orders SET deleted = ? WHERE number = ?", (seconds, entry.number))
        self._changed.add(entry.number)

    def shapes(self, numbers: list[int]) -> list[bytes]:
        query = f"SELECT shape FROM orders WHERE {_AMONG} ORDER BY number"
        return [shape for (shape,) in self.rows(query, [json.dumps(numbers)])]

    def index(self) -> Index:
        """It follows what is committed, also by another process, so a write that was rolled back leaves no trace."""
        query = "SELECT number, created, updated, deleted, summary, reach FROM orders"
        if (version := self.value("PRAGMA data_version")) != self._indexed_version:
            self._index, rows = Index(), self._db.execute(query)
        else:
            rows = self._db.execute(f"{query} WHERE {_AMONG}", [json.dumps(list(self._changed))])
        for number, created, updated, deleted, summary, reach in rows:
            times = {"created": created, "updated": updated, "deleted": deleted}
            self._index.put(number, times | _indexed(Summary(**json.loads(summary)), Reach(**json.loads(reach))))
        self._indexed_version, self._changed = version, set()
        return self._index

    def provision(self, provision_id: str) -> tuple[str, str] | None:
        """Its order's id, and its reference."""
        rows = self.rows("SELECT order_id, reference FROM provisions WHERE id = ?", [provision_id])
        return (rows[0][0], json.loads(rows[0][1])) if rows else None

    def name_provision(self, provision_id: str, order_id: str, reference: str) -> None:
        self._db.execute("REPLACE INTO provisions VALUES (?, ?, ?)", (provision_id, order_id, as_text(reference)))

    def forget_provision(self, provision_id: str) -> None:
        self._db.execute("DELETE FROM provisions WHERE id = ?", [provision_id])
