"""Steps about notifications. A subscription that is never confirmed can be stuck, so only a newcomer makes one."""

import json
from typing import Any

from roadproof.engine.checks import Blocked
from roadproof.engine.exchange import Exchange
from roadproof.engine.steps import Steps
from roadproof.engine.target import origin_of
from roadproof.engine.webhook import Webhook
from roadproof.suites.streetmanager.office import Office
from roadproof.suites.streetmanager.permits import KINDS, PERMIT, application, apply
from roadproof.suites.streetmanager.phrases import add_deeds, deed, expect_member
from roadwire.jsontext import JsonError, member, parse_json

STEPS = Steps()
DELIVERY_SECONDS = 3


def _subscribe(office: Office, party: str) -> Exchange:
    if "webhook" not in office.kept:
        office.kept["webhook"] = Webhook(office.scene)
    url = office.kept["webhook"].new_url()
    if (exchange := office.send(party, "subscribe", {"api_endpoint": url})).is_success:
        office.kept["inbox"] = office.kept["webhook"].calls[url]
        office.scene.defer(lambda: office.send(party, "unsubscribe", {}))
    return exchange


def _event(call: Exchange) -> Any:
    try:
        return parse_json(str(member(call.request_json, "Message")))
    except JsonError:
        return None


def _await(office: Office, kind: str, event_type: str | None = None) -> Exchange:
    """A message of that type: for a notification, one about the permit in hand."""
    office.require_done()

    def read() -> list[Exchange]:
        calls = [each for each in office.kept["inbox"] if member(each.request_json, "Type") == kind]
        wanted = {"event_type": event_type, "object_reference": office.references[PERMIT]} if event_type else {}
        return [each for each in calls if all(member(_event(each), name) == wanted[name] for name in wanted)]

    seconds = DELIVERY_SECONDS + office.scene.target.get("settle_seconds", 0)
    found = office.scene.poll(read, bool, seconds)
    office.scene.expect(found, expected=f"a {kind} {event_type or 'at the endpoint'}", observed=f"none in {seconds} s")
    office.scene.evidence = lambda: found[0]
    return found[0]


def _fetch(office: Office, call: Exchange, name: str) -> Exchange:
    url = member(call.request_json, name)
    if not (isinstance(url, str) and url.startswith(("http://", "https://"))):
        office.scene.fail(expected=f"a URL in {name}", observed=json.dumps(url))
    if origin_of(url) != origin_of(office.scene.target.url):
        raise Blocked(f"The {name} leads away from the target, and is not followed.")
    return office.scene.call("GET", url, None)


add_deeds(
    {
        "subscribe to notifications": _subscribe,
        "confirm the subscription": lambda office, _: _fetch(
            office, _await(office, "SubscriptionConfirmation"), "SubscribeURL"
        ),
        "unsubscribe": deed("unsubscribe", {}),
        "apply for a permit of their own": lambda office, party: apply(
            office,
            party,
            application(office, KINDS[0])
            | {"promoter_swa_code": office.kept["organisation"], "workstream_prefix": "001"},
        ),
    }
)


@STEPS.then("the endpoint is asked to confirm the subscription")
@STEPS.given("the endpoint is asked to confirm the subscription")
def is_asked(office: Office) -> None:
    call = _await(office, "SubscriptionConfirmation")
    expect_member(office, dict(call.request_headers), "x-amz-sns-message-type", "SubscriptionConfirmation")


@STEPS.then("the endpoint is told of {event_type} for that permit")
def is_told(office: Office, event_type: str) -> None:
    _await(office, "Notification", event_type)


@STEPS.then("the request for confirmation and the notification bear the signature of the certificate that they name")
def are_signed(office: Office) -> None:
    from roadwire.streetmanager.sns import is_signed_by

    for call in (_await(office, "SubscriptionConfirmation"), _await(office, "Notification", "PERMIT_SUBMITTED")):
        office.answer(certificate := _fetch(office, call, "SigningCertURL"))
        holds = is_signed_by(call.request_json, certificate.body)
        office.scene.expect(holds, expected="a signature that holds", observed="one that does not", evidence=call)


@STEPS.then("it has been told of no other permit")
def knows_of_no_other(office: Office) -> None:
    """The other came first, so its notification would have come by now."""
    events = [_event(each) for each in office.kept["inbox"] if member(each.request_json, "Type") == "Notification"]
    others = {str(member(each, "object_reference")) for each in events} - {office.references[PERMIT]}
    office.scene.expect(not others, expected="no notification of another permit", observed=", ".join(sorted(others)))
