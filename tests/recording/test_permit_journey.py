"""A permit's life, recorded through the proxy and replayed on a fresh Street Manager."""

import json
import re
from datetime import UTC, datetime, timedelta

import pytest

from recordings import blamed, entries, mattering, proxy, replayed, run, verdicts
from roadproof.standard import find_standard
from roadsim.runtime.host import Host
from roadsim.runtime.simulator import Launch
from roadwire.times import format_time
from streetmanager_users import GRANT, Users
from support import simulator, write_target


def fresh(seed=2):
    """Another seed gives other references and streets."""
    return Host(find_standard("streetmanager").load_simulator(), Launch(seed=seed))


def through(tap):
    origin = tap.url.removesuffix("/v5")
    return Users(tap.values | {"url": tap.url, "control_url": f"{origin}/_sim"})


@pytest.fixture(scope="module")
def journey(tmp_path_factory):
    folder = tmp_path_factory.mktemp("journey")
    with simulator("streetmanager") as host, proxy(folder, "streetmanager", host.target) as tap:
        users = through(tap)
        work, permit = users.apply()
        users.do("PUT", f"{permit}/assessment", GRANT, "authority")
        assert (
            users.send("PUT", f"{work}/stop", {"actual_stop_date": format_time(datetime.now(UTC))}).status_code == 412
        )
        for step in ("start", "stop"):
            users.do("PUT", f"{work}/{step}", {f"actual_{step}_date": format_time(datetime.now(UTC))})
        assert users.get(permit)["permit_status"] == "closed"
        users.get(f"{work}/history")
        users.get("/reporting/permits")
        users.http.close()
    return folder / "r.har", work.rpartition("/")[2], list(users.tokens.values())


def last_permit(outcome):
    reads = (each for each in entries(outcome.report / "replayed.har") if re.search(r"-01$", each["request"]["url"]))
    return json.loads(list(reads)[-1]["response"]["content"]["text"])


def test_the_journey_is_saved_without_secrets_and_blames_nobody(tmp_path, journey):
    path, _, tokens = journey
    assert [each for each in (*tokens, "promoter-sample", "authority-sample", "eyJ") if each in path.read_text()] == []
    outcome = run(tmp_path, "validate", path)
    assert (outcome.status, blamed(outcome, "server"), blamed(outcome, "client")) == (0, set(), set())
    assert "streetmanager.client.token-header" in verdicts(outcome, "client", "pass")
    assert "streetmanager.reply.schema" in verdicts(outcome, "server", "pass")


def test_a_permit_journey_replays_on_the_bundled_simulator(tmp_path, journey):
    outcome = run(tmp_path, "replay", journey[0], "--speed", "max")
    assert (outcome.status, mattering(outcome), replayed(outcome)["skipped"]) == (0, [], {})
    assert last_permit(outcome)["permit_status"] == "closed"


@pytest.mark.parametrize("has_control", [True, False])
def test_it_replays_with_new_references_and_tokens(tmp_path, journey, has_control):
    with fresh() as host:
        target = write_target(tmp_path, host.target | ({} if has_control else {"control_url": None}))
        outcome = run(tmp_path, "replay", journey[0], "--speed", "max", "--target", target)
    assert (outcome.status, mattering(outcome), replayed(outcome)["requests"]) == (0, [], 10)
    permit = last_permit(outcome)
    assert (permit["permit_status"], permit["work_reference_number"] == journey[1]) == ("closed", False)
    assert "promoter-sample" not in outcome.everything()


def test_other_users_and_streets_become_the_targets(tmp_path, journey):
    text = journey[0].read_text().replace("promoter@", "pat@").replace("authority@", "alex@")
    text = text.replace("99000001", "12345678").replace('9001\\"', '7001\\"').replace('9002\\"', '7002\\"')
    # The promoter logged in before the recording began.
    har = json.loads(text)
    del har["log"]["entries"][0]
    (tmp_path / "r.har").write_text(json.dumps(har))
    outcome = run(tmp_path, "replay", "r.har", "--speed", "max")
    assert (outcome.status, mattering(outcome)) == (0, [])
    assert last_permit(outcome)["permit_status"] == "closed"


def test_a_party_that_the_target_lacks_is_named_before_anything_is_sent(tmp_path, journey):
    with fresh() as host:
        target = write_target(tmp_path, host.target | {"authority_email": None})
        outcome = run(tmp_path, "replay", journey[0], "--target", target)
    assert outcome.status == 2
    assert "authority_email and authority_password" in outcome.stderr


def test_a_second_login_that_is_refused_is_no_difference(tmp_path, journey):
    with fresh() as host:
        target = write_target(tmp_path, host.target | {"authority_password": "another-sample"})
        outcome = run(tmp_path, "replay", journey[0], "--speed", "max", "--target", target)
    assert (outcome.status, mattering(outcome)) == (3, [])
    assert outcome.run["cause"].startswith("The login was refused: request 3")


def test_a_deadline_of_another_year_falls_as_it_did(tmp_path):
    start = datetime(2025, 6, 16, 9, tzinfo=UTC)
    with simulator("streetmanager") as host, proxy(tmp_path, "streetmanager", host.target) as tap:
        users = through(tap)
        users.set_clock("2025-06-03T09:00:00Z")
        _, permit = users.apply(format_time(start), format_time(start + timedelta(1)))
        users.control("POST", "/clock", {"advance": "P7D"})
        users.tokens.clear()
        assert users.get(permit)["is_deemed"]
        users.http.close()
    outcome = run(tmp_path, "replay", "r.har", "--speed", "max")
    assert (outcome.status, mattering(outcome)) == (0, [])
    assert last_permit(outcome)["is_deemed"]
