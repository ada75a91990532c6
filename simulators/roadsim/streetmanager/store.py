"""Records in SQLite. Each is a JSON document, beside a narrow row of the columns by which it is sought."""

import json
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import Any

from roadsim.runtime.database import open_state

FORMAT = 1
Record = dict[str, Any]
"""Members have their names on the wire, and times are text as the wire has them, which sorts."""


@dataclass(frozen=True, eq=False)
class Table:
    name: str
    key: str
    """The member that tells its records apart. Its column is called `key`."""
    members: str = ""
    """The members that are columns too."""
    derived: Mapping[str, Callable[[Record], Any]] = field(default_factory=dict)
    """Further columns. One named `due` holds the time at which something is to happen to the record."""
    indexes: tuple[str, ...] = ()
    parent: "Table | None" = None
    """Its records hold the parent's key, and its rows also have the parent's `shared` columns."""
    shared: str = ""

    @cached_property
    def inherited(self) -> list[str]:
        return self.parent.shared.split() if self.parent else []

    @cached_property
    def own_members(self) -> list[str]:
        return [*([self.parent.key] if self.parent else []), *self.members.split()]

    @cached_property
    def columns(self) -> list[str]:
        return ["id", "key", *self.own_members, *self.derived, *self.inherited]


class Store:
    def __init__(self, path: Path | None, tables: Iterable[Table]) -> None:
        self._db, self.is_new = open_state(path, b"STMG", FORMAT)
        self._db.execute("PRAGMA cache_size = -65536")
        self.tables = sorted(tables, key=lambda table: table.parent is not None)

    def prepare(self) -> None:
        """Makes the tables that are missing, and the rows again where the columns have changed."""
        self._db.execute("CREATE TABLE IF NOT EXISTS counters (name TEXT PRIMARY KEY, value INTEGER NOT NULL)")
        self._db.execute("CREATE TABLE IF NOT EXISTS contents (name TEXT PRIMARY KEY, value BLOB NOT NULL)")
        for statement in (f"application_id = {int.from_bytes(b'STMG')}", f"user_version = {FORMAT}"):
            self._db.execute(f"PRAGMA {statement}")
        for table in self.tables:
            name = table.name
            self._db.execute(f"CREATE TABLE IF NOT EXISTS {name}_documents (id INTEGER PRIMARY KEY, body TEXT)")
            if [row[1] for row in self.rows(f"PRAGMA table_info({name})")] != table.columns:
                self._db.execute(f"DROP TABLE IF EXISTS {name}")
                declared = ", ".join(["id INTEGER PRIMARY KEY", "key UNIQUE", *table.columns[2:]])
                self._db.execute(f"CREATE TABLE {name} ({declared})")
                for number, body in self._db.execute(f"SELECT id, body FROM {name}_documents"):
                    self._write_row(table, number, json.loads(body))
            for columns in (*table.indexes, *([table.parent.key] if table.parent else [])):
                index = f"{name}_by_{columns.replace(', ', '_')}"
                self._db.execute(f"CREATE INDEX IF NOT EXISTS {index} ON {name} ({columns})")
            if "due" in table.derived:
                self._db.execute(f"CREATE INDEX IF NOT EXISTS {name}_due ON {name} (due) WHERE due IS NOT NULL")

    def clear(self) -> None:
        for name in ("counters", "contents"):
            self._db.execute(f"DELETE FROM {name}")
        for table in self.tables:
            self.empty(table)

    def empty(self, table: Table) -> None:
        for name in (table.name, f"{table.name}_documents"):
            self._db.execute(f"DELETE FROM {name}")

    def close(self) -> None:
        self._db.close()

    @property
    def changes(self) -> int:
        return self._db.total_changes

    @contextmanager
    def transaction(self) -> Iterator[None]:
        """An exception undoes it all. Otherwise it is on disk when the block ends."""
        self._db.execute("BEGIN")
        with self._db:
            yield

    def rows(self, statement: str, values: Sequence[Any] = ()) -> list[Any]:
        return self._db.execute(statement, values).fetchall()

    def next_number(self, counter: str) -> int:
        statement = "INSERT INTO counters VALUES (?, 1) ON CONFLICT (name) DO UPDATE SET value = value + 1"
        self._db.execute(statement, [counter])
        return int(self.rows("SELECT value FROM counters WHERE name = ?", [counter])[0][0])

    def get(self, table: Table, key: object) -> Record | None:
        found = self.find(table, "key = ?", [key], order="")
        return found[0] if found else None

    def existing(self, table: Table, key: object) -> Record:
        [record] = self.find(table, "key = ?", [key], order="")
        return record

    def find(
        self,
        table: Table,
        where: str = "1",
        values: Sequence[Any] = (),
        *,
        order: str = "id",
        limit: int = -1,
        offset: int = 0,
    ) -> list[Record]:
        """`where` and `order` are ours. Whatever a user sent goes in `values`."""
        choice = f"SELECT id FROM {table.name} WHERE {where} {order and 'ORDER BY ' + order} LIMIT ? OFFSET ?"
        read = f"SELECT body FROM {table.name}_documents WHERE id = ?"
        return [json.loads(self.rows(read, row)[0][0]) for row in self.rows(choice, [*values, limit, offset])]

    def count(self, table: Table, where: str = "1", values: Sequence[Any] = (), *, most: int = -1) -> int:
        statement = f"SELECT count(*) FROM (SELECT 1 FROM {table.name} WHERE {where} LIMIT ?)"
        return int(self.rows(statement, [*values, most])[0][0])

    def put(self, table: Table, record: Record) -> None:
        known = self.rows(f"SELECT id FROM {table.name} WHERE key = ?", [record[table.key]])
        document = [known[0][0] if known else None, json.dumps(record, separators=(",", ":"))]
        number = self._db.execute(f"REPLACE INTO {table.name}_documents VALUES (?, ?)", document).lastrowid
        before = self._shared(table, record[table.key]) if known and table.shared else None
        self._write_row(table, number, record)
        if before and before != (after := self._shared(table, record[table.key])):
            changes = ", ".join(f"{column} = ?" for column in table.shared.split())
            for child in (each for each in self.tables if each.parent is table):
                statement = f"UPDATE {child.name} SET {changes} WHERE {table.key} = ?"
                self._db.execute(statement, [*after, record[table.key]])

    def delete(self, table: Table, key: object) -> None:
        for row in self.rows(f"SELECT id FROM {table.name} WHERE key = ?", [key]):
            for name in (table.name, f"{table.name}_documents"):
                self._db.execute(f"DELETE FROM {name} WHERE id = ?", row)

    def content(self, name: str) -> bytes | None:
        found = self.rows("SELECT value FROM contents WHERE name = ?", [name])
        return bytes(found[0][0]) if found else None

    def keep_content(self, name: str, value: bytes | None) -> None:
        """Bytes that are no record, such as a file's. None removes them."""
        self._db.execute("DELETE FROM contents WHERE name = ?", [name])
        if value is not None:
            self._db.execute("INSERT INTO contents VALUES (?, ?)", [name, value])

    def _shared(self, table: Table, key: object) -> Sequence[Any]:
        [row] = self.rows(f"SELECT {', '.join(table.shared.split())} FROM {table.name} WHERE key = ?", [key])
        return list(row)

    def _write_row(self, table: Table, number: int | None, record: Record) -> None:
        row = [number, record[table.key], *map(record.get, table.own_members)]
        row += [derive(record) for derive in table.derived.values()]
        row += self._shared(table.parent, record[table.parent.key]) if table.parent else ()
        self._db.execute(f"REPLACE INTO {table.name} VALUES ({', '.join('?' * len(row))})", row)
