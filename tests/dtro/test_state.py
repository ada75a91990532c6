"""`serve dtro --state FILE`."""

import itertools
import sqlite3
import subprocess
import threading
import tomllib
from contextlib import closing, contextmanager, suppress

import httpx
import pytest

from dtro_orders import sample
from dtro_service import Api, service
from roadwire.errors import InputError
from support import COMMAND


@contextmanager
def served(folder):
    arguments = "serve", "dtro", "--port", "0", "--state", "state.db", "--write-target", "t.toml", "--set", "orders=5"
    with subprocess.Popen([*COMMAND, *arguments], cwd=folder, stdout=subprocess.PIPE, text=True) as process:
        try:
            assert any(line.startswith("Ready") for line in process.stdout)
            with closing(Api(tomllib.loads((folder / "t.toml").read_text()))) as api:
                yield process, api
        finally:
            process.kill()


def test_every_acknowledged_write_outlives_a_kill(tmp_path):
    acknowledged, enough = {}, threading.Event()

    def publish(api):
        with suppress(httpx.TransportError):
            for seed in itertools.count():
                order = sample("Taxi Rank", seed=seed)
                acknowledged[api.create(order)] = order["data"]
                if seed == 30:
                    enough.set()
        enough.set()

    with served(tmp_path) as (process, api):
        deleted, *seeded = api.ids()
        assert api.delete(f"/dtros/{deleted}").status_code == 204
        (writer := threading.Thread(target=publish, args=(api,))).start()
        enough.wait()
        process.kill()
        writer.join()
        token = api.headers["authorization"]
    with served(tmp_path) as (_, api):
        api.headers["authorization"] = token
        assert len(acknowledged) > 30
        assert {each: api.get(f"/dtros/{each}").json()["data"] for each in acknowledged} == acknowledged
        assert api.ids()[:4] == seeded
        # The write that was under way may have been stored, and its reply lost.
        assert api.search().json()["totalCount"] - len(acknowledged) in (4, 5)


@pytest.mark.parametrize(
    ("statement", "edition", "words"),
    [
        ("PRAGMA user_version = 2", None, "has format 2, and this release reads 1"),
        ("PRAGMA application_id = 0", None, "database of something else"),
        ("SELECT 1", "icd-2.3", "is of the edition current"),
    ],
)
def test_a_state_that_cannot_be_used_is_left_as_it_is(tmp_path, statement, edition, words):
    with service(state=(path := tmp_path / "state.db"), orders=3):
        pass
    with closing(sqlite3.connect(path)) as database:
        database.execute(statement)
    before = path.read_bytes()
    with pytest.raises(InputError, match=words), service(edition, state=path):
        pass
    assert path.read_bytes() == before


def test_a_file_that_is_no_database_is_left_as_it_is(tmp_path):
    (path := tmp_path / "notes.txt").write_text("Some notes of mine, which are worth keeping.")
    with pytest.raises(InputError, match="cannot be used as the state"), service(state=path):
        pass
    assert path.read_text().startswith("Some notes")
