"""Clients that others wrote, and the suite as a user runs it."""

import importlib
import inspect
import json
import os
import re
import sys
from datetime import UTC, datetime, timedelta
from types import SimpleNamespace

import pytest
from streetworks.streetmanager import StreetManagerClient

from roadproof.engine.exchange import Exchange
from roadproof.suites.streetmanager import rules
from roadproof.suites.streetmanager.client.rules import judge_request
from roadwire.streetmanager.interface import described, load_interface, success_of
from streetmanager_users import GRANT
from support import ROOT, roadproof, simulator, write_target

API = load_interface()
NEEDED = ("url", "promoter_email", "promoter_password", "promoter_swa_code", "authority_swa_code", "usrn")
NEEDED += ("coordinates", "workstream_prefix")


def test_streetworks_takes_a_permit_from_application_to_closed(users):
    keys, now = users.target, datetime.now(UTC)
    origin = keys["url"].removesuffix("/v5")
    with (
        StreetManagerClient(keys["promoter_email"], keys["promoter_password"], environment=origin) as promoter,
        StreetManagerClient(keys["authority_email"], keys["authority_password"], environment=origin) as authority,
    ):
        plan = promoter.work.upload_file("plan.pdf", b"%PDF")
        made = promoter.work.create_work(users.terms(file_ids=[plan["file_id"]]))
        work, permit = made["work_reference_number"], made["permit_reference_number"]
        assert permit in [
            row["permit_reference_number"] for row in authority.reporting.iter_permits(status="submitted")
        ]
        # Its own assess_permit goes to /status.
        authority.work.put(f"works/{work}/permits/{permit}/assessment", json=GRANT)
        promoter.work.start_work(work, {"actual_start_date": (now - timedelta(minutes=2)).isoformat()})
        promoter.work.stop_work(work, {"actual_stop_date": (now - timedelta(minutes=1)).isoformat()})
        found = promoter.work.get_permit(work, permit)
    assert (found["permit_status"], found["assessment_status"], found["files"]) == ("closed", "granted", [plan])


def test_check_client_names_the_five_departures_of_streetworks(tmp_path):
    command = ["--", sys.executable, ROOT / "tests/clients/streetworks_permit.py"]
    outcome = roadproof(
        tmp_path, "check-client", "streetmanager", "--only", "watch,*.paging", "--does", "read-all-permits", *command
    )
    failed = {each.removeprefix("streetmanager.client.") for each in outcome.having("fail")}
    assert (outcome.status, failed) == (1, {"token-bodies", "assessment-path", "paths", "user-in-base64"})
    expected = [each["expected"] for each in outcome.requirement("streetmanager.client.token-bodies")["findings"]]
    assert {"the body: the member refresh_token", "the body: the member access_token"} <= set(expected)
    assert {"streetmanager.client.paging", "streetmanager.client.valid-bodies"} <= outcome.having("pass")
    assert "eyJ" not in outcome.everything()


@pytest.fixture(scope="module")
def whole_run(tmp_path_factory):
    """The suite at /v6, with each success that the simulator gave."""
    folder, successes = tmp_path_factory.mktemp("run"), []
    with simulator("streetmanager") as host:
        handle = host.simulator.gateway.handle

        def record(request):
            if (reply := handle(request)).status < 300:
                successes.append((request.operation, reply.content()))
            return reply

        host.simulator.gateway.handle = record
        target = write_target(folder, host.target | {"url": host.target["url"].replace("/v5", "/v6")})
        return roadproof(folder, "check", "streetmanager", "--target", target, "--strict"), successes


def test_the_suite_gets_a_success_from_every_operation(whole_run):
    outcome, successes = whole_run
    assert (outcome.status, outcome.having("warn")) == (0, set())
    assert {operation for operation, _ in successes} == API.operations.keys()
    assert {each["id"] for each in outcome.run["operations"] if each["valid_replies"]} == API.operations.keys()


def test_the_generated_client_parses_every_reply(whole_run):
    if not os.environ.get("TOX_ENV_NAME"):
        pytest.importorskip("streetmanager", reason="Needs: pip install --ignore-requires-python streetmanager")
    parsers = {}
    for api in {each.path.split("/")[1] for each in API.operations.values()}:
        package = importlib.import_module(f"streetmanager.{api}.swagger_client")
        calls = re.findall(r"'(/\S*)', '(\w+)',.*?response_type=(\S+),", inspect.getsource(package.DefaultApi), re.S)
        client = package.ApiClient()
        parsers |= {(method, f"/{api}{path}"): (client, kind.strip("'")) for path, method, kind in calls}
    parsed = set()
    for name, content in whole_run[1]:
        operation = API.operations[name]
        if not described(operation)["x-guide-only"]:
            client, kind = parsers[route := (operation.method, operation.path)]
            if kind == "None":
                # It reads nothing of such a reply, which is empty or a file.
                assert not operation.reply_schema(success_of(operation)), name
            else:
                reply = SimpleNamespace(data=content.decode(errors="replace"))
                assert client.deserialize(reply, kind) is not None, name
            parsed.add(route)
    assert (parsers.keys() - parsed, len(parsed)) == (set(), 183)


def test_the_fewest_keys_give_a_verdict_in_part_and_leave_nothing_open(tmp_path, users):
    before = users.get("/reporting/permits", work_status=["planned", "in_progress"])["rows"]
    target = write_target(tmp_path, {key: users.target[key] for key in NEEDED})
    outcome = roadproof(tmp_path, "check", "streetmanager", "--target", target, "--only", "applying,logins")
    assert (outcome.status, outcome.having("fail")) == (0, set())
    assert "authority_email" in outcome.requirement("streetmanager.permit.further")["reason"]
    assert users.get("/reporting/permits", work_status=["planned", "in_progress"])["rows"] == before


def test_a_read_only_run_changes_nothing(tmp_path, users):
    before = users.get("/event/works/updates", "authority", update_id=0)
    outcome = roadproof(
        tmp_path, "check", "streetmanager", "--target", write_target(tmp_path, users.target), "--read-only"
    )
    assert outcome.status == 0
    assert {"streetmanager.time.category", "streetmanager.lookup.nearby"} <= outcome.having("pass")
    assert users.get("/event/works/updates", "authority", update_id=0) == before


def test_a_wrong_password_is_tried_once(tmp_path, users):
    target = write_target(tmp_path, users.target | {"authority_password": "not-this-one"})
    outcome = roadproof(tmp_path, "check", "streetmanager", "--target", target)
    assert outcome.status == 3
    assert "authority_password" in outcome.run["cause"]
    assert [each["status"] for each in users.control("GET", "/journal").json()["entries"]].count(401) == 1


def test_a_failure_shows_no_password_and_no_token(tmp_path):
    outcome = roadproof(
        tmp_path,
        "check",
        "streetmanager",
        "--fault",
        "login-omits-organisation,creation-is-200",
        "--only",
        "*.login.tokens,*.success-status",
    )
    assert len(outcome.having("fail")) == 2
    assert not re.search("eyJ|promoter-sample", outcome.everything())


@pytest.mark.parametrize(
    ("missing", "version", "outcome"),
    [("close_footpath", "v5", "caution"), ("close_footpath", "v6", "broken"), ("close_footway", "v5", "broken")],
)
def test_what_only_v6_has_only_warns_on_v5(users, missing, version, outcome):
    def without(document):
        return json.dumps({name: value for name, value in document.items() if name != missing}).encode()

    url, labels = f"http://localhost/{version}/work/works", {"content-type": "application/json"}
    reply = Exchange("GET", url, 200, labels, without(users.get(users.apply()[1])), operation="getPermit")
    sent = Exchange(
        "POST", url, 201, {}, b"", labels | {"token": users.tokens["promoter"]}, without(users.terms()), "createWork"
    )
    for checks in (rules.success(reply), judge_request(sent)):
        assert {each.outcome for each in checks} == {"held", outcome}


@pytest.mark.parametrize(("operation", "outcome"), [("markUnderAssessment", "caution"), ("assessPermit", "broken")])
def test_an_inferred_success_code_only_warns(operation, outcome):
    exchange = Exchange("PUT", "http://localhost/v6/work", 200, operation=operation)
    assert [each.outcome for each in rules.success(exchange)] == [outcome]


def test_the_suite_holds_at_the_cut_off_before_a_long_weekend(tmp_path, users):
    users.set_clock("2027-03-25T16:29:58Z")
    target = write_target(tmp_path, users.target)
    outcome = roadproof(tmp_path, "check", "streetmanager", "--target", target, "--only", "changes,*.time.early-start")
    assert (outcome.status, outcome.having("warn")) == (0, set())
    assert "streetmanager.alteration.extension" in outcome.having("pass")
