"""What was released keeps working, and what was stored keeps opening."""

import gzip
import json
import sqlite3
from contextlib import closing
from pathlib import Path

import pytest
import typer

from dtro_service import service
from roadproof.cli.main import app
from roadproof.engine.recipes import load_result
from roadproof.engine.target import keys_of, load_target
from roadproof.standard import find_standard, standard_names
from streetmanager_users import Users
from support import UTMC_KEYS, roadproof, simulator

STORED = Path(__file__).parent / "stored"


def names():
    for name, command in typer.main.get_command(app).commands.items():
        yield f"command {name}"
        yield from (f"option {name} {flag}" for each in command.params for flag in each.opts if flag.startswith("-"))
    for standard in map(find_standard, standard_names()):
        yield from (f"requirement {name}" for name in standard.catalogue().requirements)
        yield from (f"edition {standard.name} {name}" for name in standard.editions)
        yield from (f"key {standard.name} {name}" for name in keys_of(standard))
        yield from (
            f"setting {standard.name} {name}" for name, *_ in standard.load_simulator().settings_type.described()
        )


def pinned():
    return set((STORED / "names.txt").read_text(encoding="utf-8").splitlines())


def test_no_name_vanishes():
    assert sorted(pinned() - set(names())) == []


def test_every_name_is_pinned():
    assert sorted(set(names()) - pinned()) == [], "Run python tests/test_promises.py"


def test_a_target_file_opens():
    assert UTMC_KEYS.items() <= load_target(find_standard("utmc"), STORED / "target-1.toml").values.items()


def test_a_report_opens_whole_and_is_replayed_under_its_baseline(tmp_path):
    stored = json.loads((STORED / "report-1/result.json").read_text(encoding="utf-8"))
    assert holds(json.loads(load_result(STORED / "report-1").to_json()), stored)
    outcome = roadproof(tmp_path, "replay", STORED / "report-1", "--baseline", STORED / "baseline-1.toml")
    assert (outcome.status, outcome.result["gate"], outcome.having("fail")) == (
        0,
        "pass",
        {"utmc.trigger.unknown-strategy"},
    )
    assert roadproof(tmp_path, "diff", STORED / "report-1", outcome.report).status == 0


def holds(whole, part):
    """A later release may add members."""
    if isinstance(part, dict):
        return all(name in whole and holds(whole[name], each) for name, each in part.items())
    return len(whole) == len(part) and all(map(holds, whole, part)) if isinstance(part, list) else whole == part


@pytest.mark.parametrize(("name", "judged"), [("utmc", "utmc.client.update-body"), ("vlog", "vlog.stream.well-formed")])
def test_a_recording_opens(tmp_path, name, judged):
    outcome = roadproof(tmp_path, "validate", STORED / f"{name}-recording-1.har")
    assert outcome.status == 0
    assert judged in {
        each["id"] for run in outcome.result["runs"] for each in run["requirements"] if each["verdict"] == "pass"
    }


def unpacked(folder, name, query):
    (path := folder / "state.sqlite").write_bytes(gzip.decompress((STORED / f"{name}-state-1.sqlite.gz").read_bytes()))
    with closing(sqlite3.connect(path)) as database:
        return path, [row[0] for row in database.execute(query)]


def test_a_state_of_dtro_opens_whole(tmp_path):
    path, ids = unpacked(tmp_path, "dtro", "SELECT id FROM orders")
    with service(state=path) as api:
        assert sorted(api.ids()) == sorted(ids)
        assert [api.get(f"/dtros/{each}").json()["id"] for each in ids] == ids


def test_a_state_of_street_manager_opens_whole(tmp_path):
    path, references = unpacked(tmp_path, "streetmanager", "SELECT key FROM works")
    with simulator("streetmanager", state=path) as host:
        users = Users(host.target)
        found = [users.get(f"/work/works/{each}", "authority")["work_reference_number"] for each in references]
        assert found == references
        assert users.apply()[0] not in [f"/work/works/{each}" for each in references]
    assert len(references) == 16


if __name__ == "__main__":
    (STORED / "names.txt").write_text(
        "".join(f"{each}\n" for each in sorted(pinned() | set(names()))), encoding="utf-8"
    )
