"""The suites as users run them, and a client library that we did not write."""

import json
import re
import sys

import pytest
from streetworks.dtro import DTROClient
from streetworks.exceptions import NotFoundError

from dtro_orders import sample
from dtro_service import LONG_AGO, service
from roadsim.dtro.samples import amended
from support import ROOT, roadproof, write_target

CLIENT = sys.executable, ROOT / "tests" / "clients" / "streetworks_client.py"


@pytest.fixture(autouse=True)
def _apart(tmp_path, monkeypatch):
    monkeypatch.setenv("ROADPROOF_CACHE", str(tmp_path / "cache"))
    monkeypatch.setenv("NO_PROXY", "127.0.0.1")


def test_streetworks_publishes_searches_and_polls():
    order, other = sample("Taxi Rank"), sample("One Way", seed=2)
    name = order["data"]["source"]["troName"]
    with service(orders=20) as api:
        login = api.target["client_id"], api.target["client_secret"]
        with DTROClient(*login, app_id="3fa85f64-5717-4562-b3fc-2c963f66afa6", environment=api.target["url"]) as client:

            def poll():
                now = api.control("/clock")["now"]
                events = client.search_events(page=1, pageSize=50, since=LONG_AGO, to=now, troName=name)["events"]
                return [each["eventType"] for each in events]

            client.validate_payload(sample()["data"])
            with pytest.raises(NotFoundError):
                poll()
            order_id = client.create_dtro(order)["id"]
            packed = client.create_dtro_from_file(json.dumps(other).encode(), gzip=True)["id"]
            assert client.get_dtro(packed)["data"] == other["data"]
            results = client.search({"page": 1, "pageSize": 5, "queries": [{"troName": name}]})["results"]
            assert [each["id"] for each in results] == [order_id]
            api.control("/clock", advance="PT5S")
            client.update_dtro(order_id, order | {"data": amended(order["data"], 1)})
            client.update_dtro_from_file(order_id, json.dumps(order).encode())
            [provision] = other["data"]["source"]["provision"]
            [provision_id] = client.create_provisions([provision], dtro_id=order_id)["provisionIds"]
            client.update_provision(provision_id, provision | {"provisionDescription": "Changed"})
            assert client.get_dtro(order_id)["data"]["source"]["provision"][1]["provisionDescription"] == "Changed"
            client.delete_provision(provision_id)
            client.delete_dtro(order_id)
            assert poll() == ["delete", "update", "create"]
            assert client.get_schema("4.0.0")["isActive"] and client.get_all_dtros_url().startswith("http://127.0.0.1")


def test_a_consumer_on_streetworks_conforms_unless_it_trusts_the_total(tmp_path):
    only = "--only", "dtro.client.e*,dtro.client.no-events,dtro.client.backs-off-on-429,watch"
    outcome = roadproof(tmp_path, "check-client", "dtro", *only, "--", *CLIENT)
    assert (outcome.status, outcome.having("warn")) == (0, set()), outcome.stdout
    assert {"dtro.client.event-pages", "dtro.client.no-events", "dtro.client.backs-off-on-429"} <= outcome.having(
        "pass"
    )
    only = "--only", "dtro.client.event-pages"
    outcome = roadproof(tmp_path, "check-client", "dtro", "--does", "read-all", *only, "--", *CLIENT, "--naive")
    assert (outcome.status, "totalCount -1" in outcome.stdout) == (1, True)


KEEPS_ITS_TOKEN = """
import os, pathlib, httpx
url, kept = os.environ["ROADPROOF_URL"], pathlib.Path("token")
if not kept.exists():
    login = os.environ["ROADPROOF_CLIENT_ID"], os.environ["ROADPROOF_CLIENT_SECRET"]
    reply = httpx.post(f"{url}/oauth-generator", auth=login, data={"grant_type": "client_credentials"})
    kept.write_text(reply.json()["access_token"])
httpx.get(f"{url}/schemas/versions", headers={"authorization": f"Bearer {kept.read_text()}"}).raise_for_status()
"""


def test_a_client_may_keep_its_token_from_run_to_run(tmp_path):
    only = "dtro.client.bearer", "dtro.client.expires-in-as-text"
    for passed in (only, only[:1]):
        outcome = roadproof(
            tmp_path, "check-client", "dtro", "--only", ",".join(only), "--", sys.executable, "-c", KEEPS_ITS_TOKEN
        )
        assert (outcome.status, outcome.having("pass")) == (0, set(passed))


def test_a_publisher_may_upload_gzip(tmp_path):
    options = (
        "--role",
        "publisher",
        "--fault",
        "uploads-gzip",
        "--only",
        "dtro.client.valid-orders,dtro.client.no-order-lost",
    )
    outcome = roadproof(tmp_path, "check-client", "dtro", *options)
    assert outcome.having("pass") == {"dtro.client.valid-orders", "dtro.client.no-order-lost"}


def writes(api):
    entries = api.control("/journal")["entries"]
    return [
        e["path"]
        for e in entries
        if e["method"] != "GET" and e["path"] not in ("/v1/search", "/v1/events", "/v1/oauth-generator")
    ]


@pytest.mark.parametrize("how", ["consumer", "read-only"])
def test_a_run_that_may_only_read_does(tmp_path, how):
    with service(orders=30) as api:
        consumer = {name: api.target[f"consumer_{name}"] for name in ("client_id", "client_secret")}
        target = write_target(tmp_path, api.target | (consumer if how == "consumer" else {"read_only": True}))
        outcome = roadproof(
            tmp_path, "check", "dtro", "--target", target, "--only", "dtro.[bghps]*,dtro.refuse.*,dtro.token.*"
        )
        assert (outcome.status, writes(api)) == (0, [])
    assert ("in part" in outcome.stdout, outcome.run["notices"]) == (True, [])
    assert {"dtro.search.filters", "dtro.bulk.download"} <= outcome.having("pass")
    assert outcome.requirement("dtro.publish.create")["gap"] == "left-out"
    # A token starts with its client id and a full stop.
    assert not re.search(r"sample-\w+\.\d", outcome.everything())


def test_a_run_leaves_the_orders_as_it_found_them(tmp_path):
    with service(orders=10) as api:
        before = api.search().json()
        outcome = roadproof(
            tmp_path,
            "check",
            "dtro",
            "--target",
            write_target(tmp_path, api.target),
            "--only",
            "writes,dtro.transport.*",
        )
        assert (outcome.status, api.search().json()) == (0, before)
        assert len(writes(api)) > 50
    assert outcome.having("warn") == {"dtro.transport.https"}
    assert "sample-publisher." not in outcome.everything()


@pytest.mark.parametrize(
    ("change", "words"), [({"client_secret": "wrong"}, "login was refused"), ({"tra_code": 1000}, "Check tra_code")]
)
def test_a_wrong_target_file_blames_nobody(tmp_path, change, words):
    with service(orders=10) as api:
        target = write_target(tmp_path, api.target | change)
        outcome = roadproof(tmp_path, "check", "dtro", "--target", target, "--only", "publishing,refusals")
    assert (outcome.status, words in outcome.run["cause"], outcome.having("fail")) == (3, True, set())


def test_a_client_may_see_whether_the_service_is_up_with_no_token(tmp_path):
    client = KEEPS_ITS_TOKEN + 'httpx.get(f"{url}/schemas")'
    outcome = roadproof(
        tmp_path, "check-client", "dtro", "--only", "dtro.client.bearer", "--", sys.executable, "-c", client
    )
    assert (outcome.status, outcome.having("pass")) == (0, {"dtro.client.bearer"})
