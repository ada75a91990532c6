"""`check routes` and `check-client routes`, as a user runs them."""

import json
import os
import socket
import subprocess
import sys
from pathlib import Path

import httpx
import pytest

from support import ROOT, control, http_reply, raw_server, reference, roadproof, simulator, write_target

DRAFT = "http://www.opengis.net/spec/ogcapi-routes-1/1.0.0-draft.1/conf/"
PLACES = {"start": [9.52, 47.14], "end": [9.50, 47.07]}
QUICK = {"accepted_seconds": 0, "running_seconds": 0}


def check(folder, values, *options):
    return roadproof(folder, "check", "routes", "--target", write_target(folder, values), *options)


def declaring(*classes, links=()):
    def answer(request):
        body = {"conformsTo": classes} if b"/conformance" in request.split(b"\r\n")[0] else {"links": links}
        return [http_reply(200, json.dumps(body).encode())]

    return raw_server(answer)


@pytest.mark.parametrize(
    ("extract", "edition"), [("liechtenstein-2021", "2021"), ("london-city-2020", "draft.1"), ("rutland-2018", "2021")]
)
def test_the_suite_conforms_on_a_real_network_and_detects_the_edition(tmp_path, extract, edition):
    with simulator("routes", edition=edition, osm=reference(f"routes/data/osm/{extract}.osm.pbf"), **QUICK) as host:
        outcome = check(tmp_path, host.target | {"edition": None})
        assert [each["rel"] for each in httpx.get(host.target["url"] + "/routes", trust_env=False).json()["links"]] == [
            "self"
        ]
    assert (outcome.status, outcome.run["edition"], outcome.having("warn")) == (0, edition, set())
    assert "routes.obstacles.avoided" in outcome.having("pass")


def test_an_undeclared_class_is_not_applicable_and_leftovers_are_named(tmp_path):
    with simulator("routes", classes="core", **QUICK) as host:
        outcome = check(tmp_path, host.target)
    assert outcome.status == 0
    assert {"routes.delete.gone", "routes.obstacles.avoided", "routes.sync.answered"} <= outcome.having(
        "not-applicable"
    )
    assert "stay until it purges them" in outcome.run["notices"][0]


def test_a_read_only_run_only_reads(tmp_path):
    with simulator("routes") as host, control(host) as sim:
        outcome = check(tmp_path, host.target, "--read-only")
        assert {each["method"] for each in sim.get("/journal").json()["entries"]} == {"GET", "HEAD"}
    assert (outcome.status, outcome.having("fail")) == (0, set())
    assert "in part" in outcome.stdout


def test_places_off_the_network_are_one_cause_and_no_blame(tmp_path):
    with simulator("routes", **QUICK) as host:
        outcome = check(tmp_path, {"url": host.target["url"], **PLACES})
    assert (outcome.status, outcome.having("fail")) == (3, set())
    assert "Check start and end" in outcome.run["cause"]


@pytest.mark.parametrize(
    ("classes", "cause"),
    [([DRAFT + "core", DRAFT + "job-control"], "editors' newer text"), (["urn:other"], "--edition")],
)
def test_another_text_is_inconclusive(tmp_path, classes, cause):
    with declaring(*classes) as url:
        outcome = check(tmp_path, {"url": url, **PLACES})
        forced = check(
            tmp_path / "reports", {"url": url, **PLACES}, "--edition", "draft.1", "--only", "routes.landing.*"
        )
    assert (outcome.status, outcome.having("fail"), forced.status) == (3, set(), 1)
    assert cause in outcome.run["cause"]


def test_links_are_followed_and_the_login_stays_at_home(tmp_path):
    with simulator("routes", edition="draft.1") as host, control(host) as sim:
        links = [{"href": host.target["url"] + "/routes", "rel": "http://www.opengis.net/def/rel/ogc/1.0/routes"}]
        with declaring(DRAFT + "core", links=links) as url:
            values = host.target | {"url": url, "headers": {"X-Key": "sample-secret"}, "control_url": None}
            outcome = check(tmp_path, values, "--only", "routes.route.ends")
        assert outcome.having("pass") == {"routes.route.ends"}
        assert "sample-secret" not in sim.get("/journal").text


def test_a_position_in_the_target_file_is_checked(tmp_path):
    outcome = check(tmp_path, {"url": "http://127.0.0.1:1", **PLACES, "end": [47.07, 99]})
    assert outcome.status == 2
    assert "end must be [longitude, latitude]" in outcome.stderr


def test_pygeoapi_gets_the_known_verdicts_for_the_inherited_rules(tmp_path):
    if not (folder := os.environ.get("ROADPROOF_PYGEOAPI")) or not Path(folder, "bin", "pygeoapi").exists():
        pytest.skip("ROADPROOF_PYGEOAPI names no environment with pygeoapi")
    with socket.create_server(("127.0.0.1", 0)) as listener:
        url = f"http://127.0.0.1:{listener.getsockname()[1]}"
        variables = {
            "PYGEOAPI_CONFIG": str(ROOT / "tests/routes/pygeoapi.yml"),
            "PYGEOAPI_OPENAPI": "api.yml",
            "URL": url,
        }
        run = {"cwd": tmp_path, "env": os.environ | variables, "stderr": subprocess.DEVNULL}
        generate = ["openapi", "generate", variables["PYGEOAPI_CONFIG"], "--output-file", "api.yml"]
        subprocess.run([Path(folder, "bin", "pygeoapi"), *generate], check=True, **run)
        script = "from pygeoapi.flask_app import APP; from werkzeug.serving import make_server; "
        script += f"make_server('127.0.0.1', 0, APP, fd={listener.fileno()}).serve_forever()"
        with subprocess.Popen(
            [Path(folder, "bin", "python"), "-c", script], pass_fds=[listener.fileno()], **run
        ) as server:
            try:
                outcome = check(
                    tmp_path, {"url": url, "timeout_seconds": 60, **PLACES}, "--edition", "2021", "--only", "common"
                )
            finally:
                server.terminate()
    verdicts = {
        each: {name.removeprefix("routes.") for name in outcome.having(each)} for each in ("pass", "warn", "fail")
    }
    assert verdicts["fail"] == {"query.unknown", "landing.routes-link", "conformance.core"}
    assert verdicts["warn"] == {"http.etag", "http.link-header", "http.cross-origin"}
    assert len(verdicts["pass"]) == 9


@pytest.mark.parametrize(
    ("flaw", "failed"),
    [("none", set()), ("reads-once", {"routes.client.polls"}), ("raises", {"routes.client.unroutable"})],
)
def test_a_program_that_asks_for_one_route_is_judged(tmp_path, flaw, failed):
    command = [sys.executable, ROOT / "tests/clients/one_route.py", flaw]
    outcome = roadproof(tmp_path, "check-client", "routes", "--does", "fetch-route", "--", *command)
    assert (outcome.status, outcome.having("fail")) == (int(bool(failed)), failed)


def test_a_client_that_never_gets_a_route_is_not_green(tmp_path):
    script = (
        "import httpx, os; httpx.post(os.environ['ROADPROOF_URL'] + '/routes', trust_env=False, "
        "json={'waypoints': {'type': 'MultiPoint', 'coordinates': [[0, 0], [1, 1]]}})"
    )
    outcome = roadproof(tmp_path, "check-client", "routes", "--", sys.executable, "-c", script)
    assert (outcome.status, outcome.having("fail")) == (3, set())
    assert "never got a route" in outcome.run["cause"]


def test_a_via_on_the_direct_way_proves_nothing(tmp_path):
    with simulator("routes", **QUICK) as host:
        outcome = check(tmp_path, host.target | {"via": [host.target["end"]]}, "--only", "routes.waypoints.order")
    assert outcome.status == 3
    assert "Move via" in outcome.run["cause"]


def test_one_via_is_enough_to_catch_reordering(tmp_path):
    with simulator("routes", **QUICK) as host, control(host) as sim:
        sim.put("/faults", json={"active": ["waypoints-are-reordered"]}).raise_for_status()
        outcome = check(tmp_path, host.target | {"via": host.target["via"][:1]}, "--only", "routes.waypoints.order")
    assert outcome.having("fail") == {"routes.waypoints.order"}


@pytest.mark.parametrize(
    ("edition", "fault", "others", "failed"),
    [
        ("2021", "unfinished-is-pending", "routes.route.ends", "routes.rem.status"),
        ("draft.1", "success-has-another-status", "routes.route.accept-language", "routes.compute.status"),
    ],
)
def test_one_mistake_leaves_the_rest_to_pass(tmp_path, edition, fault, others, failed):
    with simulator("routes", edition=edition, **QUICK) as host, control(host) as sim:
        sim.put("/faults", json={"active": [fault]}).raise_for_status()
        outcome = check(tmp_path, host.target, "--only", f"{others},{failed}")
    assert (outcome.having("fail"), outcome.having("pass")) == ({failed}, {others})


def test_a_swapped_line_is_not_blamed_on_waypoints_or_obstacles(tmp_path):
    with simulator("routes", **QUICK) as host, control(host) as sim:
        sim.put("/faults", json={"active": ["latitude-comes-first"]}).raise_for_status()
        outcome = check(tmp_path, host.target, "--only", "routes.route.crs84,routes.waypoints.*,routes.obstacles.*")
    assert outcome.having("fail") == {"routes.route.crs84"}


def test_a_client_may_check_that_its_route_is_deleted(tmp_path):
    script = """
import httpx, json, os
http = httpx.Client(base_url=os.environ["ROADPROOF_URL"], trust_env=False)
places = json.loads("[[{ROADPROOF_START}], [{ROADPROOF_END}]]".format_map(os.environ))
url = http.post("/routes", json={"waypoints": {"type": "MultiPoint", "coordinates": places}}).headers["location"]
while http.get(url).json()["status"] != "successful":
    pass
http.delete(url)
http.get(url)
"""
    only = ("--only", "routes.client.polls")
    outcome = roadproof(tmp_path, "check-client", "routes", *only, "--", sys.executable, "-c", script)
    assert (outcome.status, outcome.having("pass")) == (0, {"routes.client.polls"})
