"""Believable mistakes of a receiver of notifications."""

from collections.abc import Callable
from typing import Any

from roadsim.runtime.deviations import Deviations, Original
from roadsim.streetmanager.client.receiver import Receiver
from roadwire.streetmanager.sns import CONFIRMATION, Envelope

RECEIVER_FAULTS = Deviations()


def fault(breaks: str, on: Any) -> Callable[[Original], Original]:
    return RECEIVER_FAULTS.fault(breaks=f"streetmanager.receiver.{breaks}", on=on)


@fault("confirms", Receiver.take)
async def wants_json_content_type(_: Receiver, take: Original, headers: Any, body: bytes) -> Any:
    """Answers 415 to text/plain, as a web framework does by default."""
    return await take(headers, body) if b"json" in headers.get(b"content-type", b"") else 415


@fault("accepts", Receiver.apply)
def knows_no_reverts(_: Receiver, apply: Original, event: Any) -> None:
    """Fails on the event types that its author never saw."""
    if event["event_type"].endswith("_REVERTED"):
        raise KeyError(event["event_type"])
    apply(event)


@fault("accepts-activities", Receiver.apply)
def takes_everything_for_a_permit(_: Receiver, apply: Original, event: Any) -> None:
    """Looks for a permit's reference in every message."""
    apply(event | {"object_reference": event["object_data"]["permit_reference_number"]})


@fault("forged-notification", Receiver.is_authentic)
async def checks_no_signature(*_: Any) -> bool:
    """Believes whoever knows its URL."""
    return True


@fault("forged-confirmation", Receiver.is_signed)
def confirms_unchecked(_: Receiver, is_signed: Original, envelope: Envelope, certificate: bytes) -> Any:
    """Checks the signatures of notifications alone."""
    return envelope["Type"] == CONFIRMATION or is_signed(envelope, certificate)


@fault("certificate-host", Receiver.is_trusted)
def trusts_any_certificate_host(_: Receiver, __: Original, url: str) -> bool:
    """Looks at the path of a certificate's URL, and not at its host."""
    return "/SimpleNotificationService-" in url


@fault("duplicates", Receiver.apply)
def event_reference_is_a_unique_key(receiver: Receiver, apply: Original, event: Any) -> None:
    """Fails when it has to store an event again."""
    if (event["event_time"], event["event_reference"]) in receiver.latest.values():
        raise ValueError("duplicate key")
    apply(event)


@fault("disorder", Receiver.apply)
def needs_the_application_first(receiver: Receiver, apply: Original, event: Any) -> None:
    """Fails on any later event of a permit whose application it has not seen."""
    if event["object_type"] == "PERMIT" and event["event_type"] != "PERMIT_SUBMITTED":
        receiver.latest[event["object_reference"]]
    apply(event)


@fault("new-fields", Receiver.apply)
def closed_object_data(receiver: Receiver, apply: Original, event: Any) -> None:
    """Fails on a field that the first message of its kind did not have."""
    known = vars(receiver).setdefault(event["object_type"], event["object_data"].keys())
    if unknown := event["object_data"].keys() - known:
        raise TypeError(f"unexpected field {min(unknown)}")
    apply(event)
