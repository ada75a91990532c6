"""Steps that send what schemathesis generates, with the real places pinned."""

import copy
from typing import Any

from roadproof.engine.checks import Blocked
from roadproof.engine.fuzz import generate
from roadproof.engine.scene import NO_BODY
from roadproof.engine.steps import Steps
from roadproof.suites.routes.rem.verdicts import shown
from roadproof.suites.routes.service import below
from roadproof.suites.routes.steps.common import contract_of
from roadproof.suites.routes.traveller import ROUTE_HEADERS, Traveller
from roadwire.routes.editions import CAPABILITY_OF, CHOICES

STEPS = Steps()


def _pinned(traveller: Traveller, body: Any, *, valid: bool) -> Any:
    """Only what the server declares, and never a subscriber, which would make it dial a generated address."""
    edition, body = traveller.edition, copy.deepcopy(body)
    members, real = edition.members(body), edition.members(edition.definition(traveller.plain()))
    for name, spelling in edition.inputs.items():
        if name == "subscriber" or CAPABILITY_OF[name] not in traveller.capabilities:
            members.pop(spelling, None)
        elif name in CHOICES and isinstance(members.get(spelling), str):
            members.pop(spelling)
            if values := traveller.values(name):
                members[spelling] = traveller.scene.random.choice(values)
    if valid:
        members["waypoints"] = real["waypoints"]
    # The real name stays in front, so that the route can be told from other people's.
    if valid or isinstance(members.get("name"), str):
        members["name"] = f"{real['name']} {members.get('name', '')}"
    return body


@STEPS.when("{count:d} generated definitions that {verb} the schema are sent", verb=("keep", "break"))
def fuzz_definitions(traveller: Traveller, count: int, verb: str) -> None:
    traveller.route_of(traveller.ask())
    traveller.attempts.clear()
    contract, valid = contract_of(traveller.edition), verb == "keep"
    for case in generate(
        traveller.edition.api, "computeRoute", valid=valid, count=count, seed=traveller.scene.stage.job.seed
    ):
        body = b"" if case.body is NO_BODY else _pinned(traveller, case.body, valid=valid)
        if valid or isinstance(body, bytes) or contract.request_mistakes("computeRoute", body):
            traveller.post(body)
    traveller.replies += [each.reply for each in traveller.attempts]


@STEPS.when("{count:d} generated route ids are read")
def fuzz_ids(traveller: Traveller, count: int) -> None:
    api = traveller.edition.api
    if not (reply := traveller.get(traveller.routes_url)).is_success:
        raise Blocked(f"The scenario needs the list of routes, and got {reply.summary}")
    for case in generate(api, "getRoute", valid=True, count=count, seed=traveller.scene.stage.job.seed):
        segment = api.operations["getRoute"].path_for(case.path).removeprefix("/routes/")
        traveller.replies.append(
            traveller.scene.call("GET", below(traveller.routes_url, segment), None, headers=ROUTE_HEADERS)
        )


@STEPS.then("none of them crashes the server")
def none_crashes(traveller: Traveller) -> None:
    for reply in traveller.replies:
        traveller.scene.expect(
            reply.status < 500, expected="a success, or a 4xx", observed=reply.summary, evidence=reply
        )


@STEPS.then("at least one of them is accepted")
def one_is_accepted(traveller: Traveller) -> None:
    """Fuzzing that never gets past the front door proves nothing."""
    if not any(each.is_success for each in traveller.replies):
        raise Blocked(f"No generated definition was accepted. The first got {traveller.replies[0].summary}")


@STEPS.then("each is refused as invalid")
def each_is_invalid(traveller: Traveller) -> None:
    scene, contract = traveller.scene, contract_of(traveller.edition)
    for reply in traveller.replies:
        mistakes = contract.request_mistakes("computeRoute", reply.request_json)
        expected = f"400, since the schema wants for {mistakes[0].place}: {mistakes[0].expected}"
        if reply.is_success and all(each.observed == shown(None) for each in mistakes):
            scene.caution(
                "Many servers take null as an absent member.", expected=expected, observed=reply.summary, evidence=reply
            )
        else:
            scene.expect(reply.status == 400, expected=expected, observed=reply.summary, evidence=reply)
