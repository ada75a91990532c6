"""The data behind the page, and its guards. It needs no browser."""

import json
import subprocess
import sys

import httpx
import pytest

from roadproof.standard import find_standard, standard_names
from roadproof.testing import simulator
from roadsim.runtime.console.panels import MAX_ROWS
from roadsim.runtime.console.traffic import line_of
from roadsim.utmc.simulator import UtmcSimulator

DATA = ("console/about", "console/state", "console/traffic", "console/findings", "console/backdrop")
EDITIONS = [(name, edition) for name in standard_names() for edition in find_standard(name).editions]
PASSWORDS = 'pa"ss wörd/1', "zq9"
OWN_DATA = {
    "format": 1,
    "implementer": "OWN",
    "requesters": [{"id": f"R{n}", "username": f"user{n}", "password": word} for n, word in enumerate(PASSWORDS)],
    "strategies": [{"id": f"S/{n}", "name": f"Plan {n}", "requester": "R0"} for n in range(MAX_ROWS + 10)],
}


def get(sim, path, **options):
    verify = sim.url.startswith("https") and sim.ssl_context()
    return httpx.get(sim.console_url + path, trust_env=False, verify=verify, **options)


@pytest.fixture(scope="module")
def own(tmp_path_factory):
    path = tmp_path_factory.mktemp("data") / "own.json"
    path.write_text(json.dumps(OWN_DATA))
    with simulator("utmc", data=path) as sim:
        yield sim


@pytest.mark.parametrize(("standard", "edition"), EDITIONS)
def test_every_request_to_copy_succeeds_in_python_over_https(standard, edition, capsys):
    if not find_standard(standard).example_url.startswith("http"):
        pytest.skip("It speaks no HTTP")
    with simulator(standard, edition=edition, https=True) as sim:
        programs = [each["forms"]["Python"] for each in get(sim, "console/about").json()["examples"]]
        requests = [each for each in programs if each.startswith("import httpx")]
        for program in requests:
            exec(program, {})
            assert capsys.readouterr().out.startswith(("200 ", "201 ")), program
        assert (bool(requests), sim.findings()) == (True, [])
        assert get(sim, "console/state").json()["panels"]


def test_the_stream_to_copy_is_read_in_python():
    with simulator("vlog") as sim:
        program = get(sim, "console/about").json()["examples"][0]["forms"]["Python"]
        with subprocess.Popen([sys.executable, "-c", program], stdout=subprocess.PIPE) as reader:
            first = reader.stdout.readline()
            reader.terminate()
    assert first.startswith(b"01"), "a time reference"


@pytest.mark.parametrize("standard", standard_names())
def test_every_button_works_and_looking_leaves_no_trace(standard):
    with simulator(standard) as sim:
        panels = get(sim, "console/state").json()["panels"]
        assert not sim.journal
        owners = [owner for panel in panels for owner in (*panel.get("rows", ())[:2], panel)]
        for action in (each for owner in owners for each in owner.get("actions", ())):
            sim.reset()
            assert sim.control(action["method"], action["path"], action["body"]) is not None


@pytest.mark.parametrize(
    "headers", [{"origin": "https://other.example"}, {"sec-fetch-site": "cross-site"}, {"host": "rebound.example"}]
)
def test_other_sites_get_nothing(own, headers):
    assert {get(own, path, headers=headers).status_code for path in ("", "console/page/main.js", *DATA)} == {403}


def test_off_loopback_all_data_needs_the_token(monkeypatch):
    monkeypatch.setattr("roadsim.runtime.host.is_loopback", lambda _: False)
    with simulator("utmc") as sim:
        assert {get(sim, path).status_code for path in ("", *DATA)} == {401}
        about = get(sim, "console/about", headers={"authorization": f"Bearer {sim.target['control_token']}"})
    assert "north-sample" in about.text
    assert sim.target["control_token"] not in about.text


def test_the_page_may_load_nothing_from_elsewhere_and_be_in_no_frame(own):
    policy = get(own, "").headers["content-security-policy"]
    assert all(each in policy for each in ("default-src 'none'", "script-src 'self';", "frame-ancestors 'none'"))


def test_a_users_own_passwords_are_not_shown_even_if_a_client_sends_them(own):
    for password in PASSWORDS:
        where = {
            "params": {"p": password},
            "json": {"p": password, "newPassword": "never-given"},
            "headers": {"x-p": password.encode()},
        }
        httpx.put(f"{own.url}/trigger/OWN/S1", auth=("user0", password), trust_env=False, **where)
    shown = str([get(own, path).json() for path in DATA])
    assert ("user1" in shown, shown.count("[hidden]") > 8) == (True, True)
    assert [each for each in ("ss w", "ss+w", "ss%20w", "zq9", "never-given") if each in shown] == []


def test_a_table_is_bounded_and_the_search_looks_past_the_bound(own):
    [whole] = get(own, "console/state").json()["panels"]
    [found] = get(own, "console/state", params={"search": "plan s/57"}).json()["panels"]
    assert (len(whole["rows"]), whole["total"]) == (MAX_ROWS, MAX_ROWS + 10)
    [action, *_] = found["rows"][0]["actions"]
    assert httpx.patch(own.target["control_url"] + action["path"], json={}, trust_env=False).json()["id"] == "S/57"


@pytest.mark.parametrize(
    ("path", "status"),
    [("console/traffic?after=x", 400), ("console/backdrop?name=x", 404), ("console/page/..%2Fapp.py", 404)],
)
def test_a_bad_request_is_refused(own, path, status):
    assert get(own, path).status_code == status


def test_a_standard_with_no_view_of_its_own_has_the_rest_of_the_page(monkeypatch):
    monkeypatch.setattr(UtmcSimulator, "console", None)
    with simulator("utmc") as sim:
        assert get(sim, "console/state").json()["panels"] == []
        assert "north-sample" in get(sim, "console/about").text


@pytest.mark.parametrize(
    ("body", "shown"),
    [('{"a":1}', '{\n  "a": 1\n}'), ('{"a":1,"a":2}', None), ('{"a":1.50}', None), ("[" * 4000, None)],
)
def test_a_body_is_indented_only_if_that_hides_nothing(body, shown):
    entry = {"kind": "http", "method": "PUT", "path": "/", "headers": {}, "body": body, "status": 200, "reply": ""}
    assert line_of(entry).sections[0] == ("Request", shown or body)
