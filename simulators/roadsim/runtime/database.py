"""Opens the SQLite file of `--state`."""

import sqlite3
from pathlib import Path

from roadwire.errors import InputError


def open_state(path: Path | None, owner: bytes, form: int) -> tuple[sqlite3.Connection, bool]:
    """The database, and whether it is new. A file that is not the owner's is refused before anything is changed.

    The owner marks a new one with `application_id` and `user_version`, in the transaction that fills it.
    """
    try:
        if path:
            path.parent.mkdir(parents=True, exist_ok=True)
        # It is opened on one thread, and from then on used on another.
        database = sqlite3.connect(
            path.resolve() if path else ":memory:", isolation_level=None, check_same_thread=False
        )
        try:
            is_new = _is_new(database, path, int.from_bytes(owner), form)
            for pragma in ("journal_mode = WAL", "synchronous = FULL"):
                database.execute(f"PRAGMA {pragma}")
        except BaseException:
            database.close()
            raise
    except (sqlite3.Error, OSError) as error:
        raise InputError(f"{path}: cannot be used as the state: {error}. Name another file.") from None
    return database, is_new


def _is_new(database: sqlite3.Connection, path: Path | None, owner: int, form: int) -> bool:
    questions = ("PRAGMA application_id", "PRAGMA user_version", "SELECT count(*) FROM sqlite_master")
    marked, found, tables = (database.execute(each).fetchone()[0] for each in questions)
    if marked != owner:
        if marked or found or tables:
            raise InputError(f"{path}: is a database of something else. Name another file.")
        return True
    if found != form:
        raise InputError(f"{path}: has format {found}, and this release reads {form}. Upgrade Roadproof.")
    return False
