"""Believable mistakes and legal oddities in notifications."""

from typing import Any

from roadsim.runtime.deviations import Deviation, Original
from roadsim.streetmanager.areas.courier import Courier
from roadsim.streetmanager.areas.notifications import SUBSCRIPTIONS, Notifications
from roadsim.streetmanager.calls import Call
from roadsim.streetmanager.faults import DEVIATIONS, fault, variation
from roadsim.streetmanager.store import Record, Table


@fault("notification.confirmed-first", Notifications.confirmed)
def unconfirmed_endpoint_is_notified(area: Notifications, _: Original) -> Any:
    """Posts to an endpoint whose owner never agreed."""
    return area.store.find(SUBSCRIPTIONS)


@fault("notification.in-48-hours", Notifications.fall_due)
def invitation_never_lapses(area: Notifications, _: Original, __: Call, table: Table, record: Record) -> None:
    """Takes a confirmation however late."""
    area.store.put(table, record | {"confirm_by": None})


@fault("notification.one-subscription", Notifications.require_none)
def second_subscription_replaces_the_first(*_: Any) -> None:
    """Silently drops an organisation's earlier endpoint."""


@fault("notification.unsubscribe", Notifications.unsubscribe)
def unsubscribing_does_nothing(*_: Any) -> None:
    """Answers with a success, and keeps the subscription."""


@fault("notification.own-works", Notifications.listeners)
def everyone_hears_of_everything(area: Notifications, _: Original, __: Record) -> Any:
    """Sends an organisation's feed the events of all."""
    return area.confirmed()


@fault("notification.event-types", Notifications.event_type)
def grant_is_called_an_update(_: Notifications, event_type: Original, event: str) -> Any:
    """Has a type of its own for a grant."""
    return "PERMIT_UPDATED" if event == "permit_granted" else event_type(event)


@fault("notification.signed", Courier.signed)
def stamped_after_signing(_: Courier, signed: Original, message: Record) -> Any:
    """Changes the Timestamp once the message is signed."""
    return signed(message) | {"Timestamp": message["Timestamp"][:19] + "Z"}


@variation(on=Courier.send)
def notifications_come_twice(_: Courier, send: Original, *arguments: Any) -> None:
    """Delivers each message twice, as SNS may."""
    send(*arguments)
    send(*arguments)


DEVIATIONS.add(Deviation("sha-256-signatures", "variation", "Signs with version 2.", settings={"signature_version": 2}))
