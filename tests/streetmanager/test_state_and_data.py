"""What `serve` keeps, and what it reads."""

import json
import sqlite3
import subprocess
import threading
import tomllib
from contextlib import closing, contextmanager, suppress

import httpx
import pytest

from roadwire.errors import InputError
from streetmanager_users import Users
from support import COMMAND, simulator

HEADING = "usrn,street_descriptor,town,road_category,traffic_sensitive,geometry\n"
ROW = '12345678,Caf\u00e9 Lane,Testham,3,yes,"LINESTRING (500000 200000, 500100 200000)"\n'


@contextmanager
def served(folder):
    command = [*COMMAND, "serve", "streetmanager", "--port", "0", "--state", "s.db", "--write-target", "t.toml"]
    with subprocess.Popen(command, cwd=folder, stdout=subprocess.PIPE, text=True) as process:
        try:
            assert any(line.startswith("Ready") for line in process.stdout)
            yield process, Users(tomllib.loads((folder / "t.toml").read_text(encoding="utf-8")))
        finally:
            process.kill()


def test_every_acknowledged_write_survives_a_kill(tmp_path):
    acknowledged, enough = [], threading.Event()

    def write():
        with suppress(httpx.TransportError):
            while True:
                acknowledged.append(users.apply()[1])
                if len(acknowledged) == 15:
                    enough.set()

    with served(tmp_path) as (process, users):
        (writer := threading.Thread(target=write)).start()
        assert enough.wait(60)
        process.kill()
        writer.join()
    with served(tmp_path) as (_, again):
        again.tokens = users.tokens
        assert {again.get(permit)["permit_status"] for permit in acknowledged} == {"submitted"}
        assert again.apply()[1] not in acknowledged
        again.control("POST", "/clock", {"advance": "P10D"})
        again.tokens.clear()
        assert again.get(acknowledged[0])["is_deemed"]


def test_a_state_from_before_a_table_or_a_column_opens(tmp_path):
    with simulator("streetmanager", state=tmp_path / "s.db") as host:
        before = Users(host.target).get("/reporting/permits", is_deemed=True)
    with closing(sqlite3.connect(tmp_path / "s.db")) as database:
        database.executescript("ALTER TABLE permits DROP is_deemed; DROP TABLE mail; DROP TABLE mail_documents")
    with simulator("streetmanager", state=tmp_path / "s.db") as host:
        assert Users(host.target).get("/reporting/permits", is_deemed=True) == before
        assert before["rows"]


@pytest.mark.parametrize(
    ("script", "words"),
    [
        (None, "cannot be used as the state"),
        ("CREATE TABLE accounts (name)", "a database of something else"),
        (f"PRAGMA application_id = {int.from_bytes(b'STMG')}; PRAGMA user_version = 2", "has format 2"),
    ],
)
def test_a_file_that_is_not_our_state_is_left_alone(tmp_path, script, words):
    path = tmp_path / "s.db"
    if script:
        with closing(sqlite3.connect(path)) as database:
            database.executescript(script)
    else:
        path.write_text("Notes that somebody needs. " * 20)
    before = path.read_bytes()
    with pytest.raises(InputError, match=words):
        simulator("streetmanager", state=path)
    assert path.read_bytes() == before


FEATURE = {
    "type": "Feature",
    "properties": {"USRN": 12345678, "street_name": "Caf\u00e9 Lane", "road_category": 3, "traffic_sensitive": True},
    "geometry": {"type": "MultiLineString", "coordinates": [[[500000, 200000], [500100, 200000]]]},
}


@pytest.mark.parametrize(
    "content",
    [
        (HEADING + ROW).encode(),
        (HEADING + ROW.replace("\u00e9 ", "e\u0301\u00a0")).encode(),
        f"My streets\n\n{HEADING.upper()}{ROW},,,,,\n".replace("\n", "\r\n").encode("utf-16"),
        (HEADING + ROW).replace(",", ";").replace("; ", ", ").encode("utf-8-sig"),
        json.dumps({"type": "FeatureCollection", "features": [FEATURE]}).encode(),
    ],
)
def test_a_users_streets_are_served(tmp_path, content):
    (path := tmp_path / "streets").write_bytes(content)
    with simulator("streetmanager", data=path) as host:
        users = Users(host.target)
        assert (host.target["usrn"], host.target["coordinates"]) == (12345678, [500050, 200000])
        points = [{"coordinates": [{"easting": 500050, "northing": 200000 + metres}]} for metres in (24, 26)]
        [street], none = (users.do("POST", "/lookup/nsg/streets/search", each) for each in points)
        assert (street["road_category"], street["traffic_sensitive"], none) == (3, True, [])
        assert users.get(users.apply()[0])["street_name"] == "Caf\u00e9 Lane"


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("", "needs a heading"),
        (HEADING, "has no streets"),
        (HEADING + ROW + ROW, "line 3: the usrn 12345678 is listed twice"),
        (HEADING + ROW.replace("12345678", "1.23E+07"), "line 2: usrn must be a whole number"),
        (HEADING + ROW.replace('"', ""), "line 2 has more cells than the heading"),
        (HEADING + ROW.replace("yes", "maybe"), "traffic_sensitive must be true or false"),
        (HEADING + ROW.replace("500000 200000, 500100 200000", "0.1 51.5, 0.2 51.5"), "British National Grid"),
        ('{"features": [{"properties": {"usrn": 12345678, "street": "A"}}]}', r"features\[0\]: geometry must be"),
    ],
)
def test_bad_streets_are_named(tmp_path, text, words):
    (path := tmp_path / "streets.csv").write_text(text, encoding="utf-8")
    with pytest.raises(InputError, match=words):
        simulator("streetmanager", data=path)
