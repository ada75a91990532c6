"""Holds our spec, rules and simulator to the standard's own examples and schemas."""

import json
from types import SimpleNamespace

import httpx
import pytest
from jsonschema import Draft4Validator, Draft202012Validator

from roadproof.engine.exchange import Exchange
from roadproof.suites.utmc.requester import Requester
from roadproof.suites.utmc.rules import API, RULES
from support import reference, simulator


def published(name):
    return json.loads(reference(f"utmc/data/{name}.json").read_text(encoding="utf-8"))


def validator(document, schema):
    return Draft4Validator({"$ref": f"#/components/schemas/{schema}", "components": published(document)["components"]})


@pytest.mark.parametrize(
    ("example", "operation", "status", "requirement"),
    [
        ("StrategyStatusPublication", "getStatus", 200, "utmc.status.definition"),
        ("TriggerUpdateFeedback", "updateTrigger", 403, "utmc.trigger.feedback"),
    ],
)
def test_the_example_replies_pass_our_rules(example, operation, status, requirement):
    body = json.dumps(published("examples-1.1")[example]).encode()
    exchange = Exchange(
        "GET", "http://localhost", status, {"content-type": "application/json"}, body, operation=operation
    )
    checks = [check for rule in RULES for check in rule(exchange)]
    assert {check.outcome for check in checks} == {"held"}
    assert requirement in {check.requirement for check in checks}


def test_the_example_update_passes_our_schema_and_simulator():
    example = published("examples-1.1")["StrategyTrigger"]
    assert Draft202012Validator(API.standalone(API.operations["updateTrigger"].body)).is_valid(example)
    with simulator("utmc") as host:
        url, body = f"{host.target['url']}/trigger/SAMPLESHIRE/STR001", example | {"serviceRequester": "NORTH"}
        assert httpx.put(url, json=body, auth=("north", "north-sample"), trust_env=False).status_code == 200


@pytest.mark.parametrize("document", ["openapi-1.1-as-published", "openapi-1.1-corrected"])
def test_our_update_satisfies_both_readings(document):
    update = Requester.update(SimpleNamespace(id="NORTH", strategy="STR001"), "enabled")
    assert list(validator(document, "StrategyTrigger").iter_errors(update)) == []


def test_the_simulator_keeps_the_corrected_schema():
    with simulator("utmc") as host, httpx.Client(base_url=host.target["url"], trust_env=False) as http:
        publication = http.get("/status/SAMPLESHIRE/NORTH", auth=("north", "north-sample")).json()
        feedback = http.put("/trigger/SAMPLESHIRE/STR001").json()
    assert validator("openapi-1.1-corrected", "StrategyStatusPublication").is_valid(publication)
    assert validator("openapi-1.1-corrected", "TriggerUpdateFeedback").is_valid(feedback)


def test_our_operations_and_statuses_are_the_standards():
    paths = published("openapi-1.1-as-published")["paths"]
    theirs = {(m.upper(), path, *sorted(paths[path][m]["responses"])) for path in paths for m in paths[path]}
    assert {(each.method, each.path, *sorted(each.replies)) for each in API.operations.values()} == theirs
