"""The whole matrix of roles and operations, from the OpenAPI."""

from roadproof.engine.scene import NO_BODY
from roadproof.engine.steps import Steps
from roadproof.suites.streetmanager.office import PARTIES, Office
from roadproof.suites.streetmanager.rules import API, ONLY_V6
from roadwire.streetmanager.interface import described

STEPS = Steps()
_NOBODYS = "999999999999"
"""Stands in each path, so that even a service which checks no role changes nothing."""


@STEPS.then("the {party} is kept from every operation that is not for the role {role}", party=PARTIES)
def is_kept_out(office: Office, party: str, role: str) -> None:
    for operation in API.operations.values():
        roles = described(operation)["x-roles"]
        if not roles or role in roles or (office.scene.stage.job.read_only and operation.method != "GET"):
            continue
        path = {each.name: _NOBODYS for each in operation.parameters if each.location == "path"}
        exchange = office.send(party, operation.id, {} if operation.body else NO_BODY, None, None, **path)
        expected = f"401 for {operation.method} {operation.path}, which is for {', '.join(roles)}"
        if exchange.is_success and described(operation)["x-inferred"]:
            office.scene.caution(ONLY_V6, expected=expected, observed=exchange.summary)
        else:
            # A service may look at the path or the body first, so any refusal will do here.
            office.scene.expect(not exchange.is_success, expected=expected, observed=exchange.summary)
