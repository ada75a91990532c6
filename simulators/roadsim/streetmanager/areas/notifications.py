"""Subscriptions, and which events go to whom."""

import json
import secrets
import uuid
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from datetime import timedelta
from functools import partial
from html import escape
from urllib.parse import parse_qsl, urlencode

from roadsim.runtime.messages import Reply, Request
from roadsim.runtime.outbound import objection_to
from roadsim.runtime.settings import BaseSettings, setting
from roadsim.streetmanager.areas.courier import SNS_PATH, Courier
from roadsim.streetmanager.areas.enrolment import PROMOTER
from roadsim.streetmanager.calls import Call, Refusal, conflict, invalid, not_now
from roadsim.streetmanager.event_data import permit_data
from roadsim.streetmanager.service import Area, Service, serves
from roadsim.streetmanager.store import Record, Table
from roadsim.streetmanager.tables import ORGANISATIONS, PERMITS
from roadwire.errors import InputError
from roadwire.times import format_time

TIME_TO_CONFIRM = timedelta(hours=48)
SUBSCRIPTIONS = Table(
    "subscriptions",
    "organisation_reference",
    "token subscription_arn is_confirmed",
    {"due": lambda subscription: None if subscription["is_confirmed"] else subscription["confirm_by"]},
)
_DECISIONS = {"deemed": "granted", "granted_with_duration_challenge": "granted", "granted": "granted"}
_FATES = _DECISIONS | {fate: fate for fate in ("submitted", "refused", "revoked", "cancelled")}
PERMIT_EVENTS = {
    **{f"{kind}_{what}": f"PERMIT_{fate.upper()}" for kind in ("permit", "paa") for what, fate in _FATES.items()},
    **{f"alteration_{what}": "PERMIT_ALTERATION_GRANTED" for what in _DECISIONS},
    **{f"work_{step}_logged": f"WORK_{step.upper()}" for step in ("start", "stop")},
    **{f"work_{step}_reverted": f"WORK_{step.upper()}_REVERTED" for step in ("start", "stop")},
    "current_traffic_management_type_updated": "CURRENT_TRAFFIC_MANAGEMENT_UPDATED",
}
"""From an event of the history to its type in a notification."""
_ATTRIBUTES = {
    "usrn": "usrn",
    "ha_org": "highway_authority_swa_code",
    "promoter_org": "promoter_swa_code",
    "activity_type": "activity_type",
    "area": "area_name",
}


@dataclass(frozen=True)
class NotificationSettings(BaseSettings):
    receiver_url: str = setting("", "An endpoint that is subscribed for the sample promoter from the start.")
    topic_arn: str = setting("arn:aws:sns:eu-west-2:000000000000:sample-topic", "The TopicArn of every notification.")


class Notifications(Area):
    tables = (SUBSCRIPTIONS,)
    settings_type = NotificationSettings

    def __init__(self, service: Service) -> None:
        super().__init__(service)
        allowed = service.surroundings.launch.allow_outbound
        if (url := self.settings.receiver_url) and (objection := objection_to(url, allowed)):
            raise InputError(f"receiver_url: {objection}")
        if not (self.settings.topic_arn.isascii() and self.settings.topic_arn.isprintable()):
            raise InputError("The setting topic_arn must be plain ASCII.")

    def target_keys(self) -> Mapping[str, str]:
        return {"sns_url": self[Courier].origin + SNS_PATH, "topic_arn": self.settings.topic_arn}

    def subscribe_receiver(self) -> None:
        """Once the simulator listens, and after each reset."""
        known = self.store.get(SUBSCRIPTIONS, PROMOTER) or {}
        if (url := self.settings.receiver_url) and not (known.get("api_endpoint") == url and known["is_confirmed"]):
            with self.service.acting() as call:
                self.open(call, PROMOTER, url)

    @serves("subscribe")
    def subscribe(self, call: Call) -> Record:
        if objection := self[Courier].objection(endpoint := call.body["api_endpoint"]):
            raise invalid("api_endpoint", objection)
        self.require_none(call.organisation)
        return self.open(call, call.organisation, endpoint)

    def require_none(self, organisation: str) -> None:
        if self.store.get(SUBSCRIPTIONS, organisation):
            raise conflict("The organisation has a subscription already, and can have only one.")

    def open(self, call: Call, organisation: str, endpoint: str) -> Record:
        topic, token = self.settings.topic_arn, secrets.token_hex(32)
        subscription = {
            "organisation_reference": organisation,
            "subscription_reference_number": f"SUB-{organisation}-{self.service.digits(8)}",
            "subscription_arn": f"{topic}:{uuid.uuid4()}",
            "api_endpoint": endpoint,
            "token": token,
            "is_confirmed": False,
            "confirm_by": format_time(call.now + TIME_TO_CONFIRM),
        }
        self.store.put(SUBSCRIPTIONS, subscription)
        call.afterwards.append(partial(self[Courier].send, endpoint, self.invitation(call, token)))
        return subscription

    def invitation(self, call: Call, token: str) -> Record:
        link = self._link(Action="ConfirmSubscription", TopicArn=self.settings.topic_arn, Token=token)
        words = "An endpoint was subscribed to Street Manager's events.\nTo confirm that, fetch the SubscribeURL."
        return self._message(call, "SubscriptionConfirmation", words) | {"Token": token, "SubscribeURL": link}

    @serves("unsubscribe")
    def unsubscribe(self, call: Call) -> None:
        if (subscription := self.store.get(SUBSCRIPTIONS, call.organisation)) is None:
            raise Refusal(404, "The organisation has no subscription.")
        if not subscription["is_confirmed"]:
            raise not_now(f"The subscription is not confirmed. Confirm it, or wait until {subscription['confirm_by']}.")
        self.store.delete(SUBSCRIPTIONS, call.organisation)

    def fall_due(self, call: Call, table: Table, record: Record) -> None:
        self.store.delete(SUBSCRIPTIONS, record[SUBSCRIPTIONS.key])

    def follow_link(self, request: Request) -> Reply:
        """Answers a GET of a URL that a message gave. Knowing the URL is all the right that it needs."""
        if request.path != SNS_PATH:
            path, pem = self[Courier].certificate()
            return Reply(200, pem, media_type="text/plain") if request.path == path else _xml(404, "Error", "NotFound")
        self.service.catch_up()
        query = dict(parse_qsl(request.query_string))
        links = {"ConfirmSubscription": ("token", "Token"), "Unsubscribe": ("subscription_arn", "SubscriptionArn")}
        column, parameter = links.get(action := query.get("Action", ""), ("token", ""))
        if not (action in links and (found := self.store.find(SUBSCRIPTIONS, f"{column} = ?", [query.get(parameter)]))):
            return _xml(400, "Error", "InvalidParameter")
        with self.service.acting():
            if action == "Unsubscribe":
                self.store.delete(SUBSCRIPTIONS, found[0][SUBSCRIPTIONS.key])
            else:
                self.store.put(SUBSCRIPTIONS, found[0] | {"is_confirmed": True})
        return _xml(200, action, found[0]["subscription_arn"])

    def on_event(self, call: Call, work: Record, event: Record) -> None:
        if kind := self.event_type(event["event"]):
            reference = work["active_permit_reference"]
            self.publish(
                call, kind, work, reference, lambda: permit_data(work | self.store.existing(PERMITS, reference))
            )

    def event_type(self, event: str) -> str | None:
        return PERMIT_EVENTS.get(event)

    def publish(self, call: Call, kind: str, record: Record, reference: str, describe: Callable[[], Record]) -> None:
        """To the parties that the record names. It is described only if any of them listens."""
        if not (listeners := self.listeners(record)):
            return
        data = describe()
        event = {
            "event_reference": self.store.next_number("notifications"),
            "event_type": kind,
            "object_data": data,
            "event_time": call.stamp,
            "object_type": next((each for each in ("ACTIVITY", "SECTION_58") if kind.startswith(each)), "PERMIT"),
            "object_reference": reference,
            "version": 1,
        }
        message = self._message(call, "Notification", json.dumps(event, ensure_ascii=False, separators=(",", ":")))
        message["MessageAttributes"] = {
            name: {"Type": "Number" if name == "usrn" else "String", "Value": data[own]}
            for name, own in _ATTRIBUTES.items()
            if data.get(own)
        }
        for each in listeners:
            link = self._link(Action="Unsubscribe", SubscriptionArn=each["subscription_arn"])
            call.afterwards.append(
                partial(self[Courier].send, each["api_endpoint"], message | {"UnsubscribeURL": link})
            )

    def listeners(self, record: Record) -> list[Record]:
        if not (confirmed := self.confirmed()):
            return []
        promoter = self.store.get(ORGANISATIONS, record.get("promoter_swa_code")) or {}
        parties = {
            record["highway_authority_swa_code"],
            promoter.get(ORGANISATIONS.key),
            *promoter.get("contracts", ()),
        }
        return [each for each in confirmed if each[SUBSCRIPTIONS.key] in parties]

    def confirmed(self) -> list[Record]:
        return self.store.find(SUBSCRIPTIONS, "is_confirmed")

    def _message(self, call: Call, kind: str, text: str) -> Record:
        names = {"Type": kind, "MessageId": str(uuid.uuid4()), "TopicArn": self.settings.topic_arn}
        return names | {"Message": text, "Timestamp": call.stamp}

    def _link(self, **query: str) -> str:
        return f"{self[Courier].origin}{SNS_PATH}?{urlencode(query, safe=':')}"


def _xml(status: int, action: str, text: str) -> Reply:
    name = "SubscriptionArn" if status == 200 else "Code"
    body = f"<{action}Response><{name}>{escape(text)}</{name}></{action}Response>"
    return Reply(status, body.encode(), media_type="text/xml")
