"""Steps that post to a receiver of notifications, and judge what it answers and what it then fetches."""

import json
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from weakref import WeakKeyDictionary

from roadproof.engine.checks import Blocked, LeftOut
from roadproof.engine.clients.examiner import LINGER_SECONDS, Examiner, fate
from roadproof.engine.steps import Steps
from roadproof.suites.streetmanager.client.receiver_rig import Message, Posted, ReceiverRig

STEPS = Steps()
Receiving = Examiner[ReceiverRig]
_BY_HAND = "It printed the SubscribeURL, so a person may be meant to fetch it. That must be done within 48 hours."


@dataclass
class _Sent:
    posts: list[Posted] = field(default_factory=list)
    invitation: Message = field(default_factory=dict)


_SENT: WeakKeyDictionary[Receiving, _Sent] = WeakKeyDictionary()


def _started(examiner: Receiving) -> ReceiverRig:
    rig = examiner.rig
    if examiner not in _SENT:
        _SENT[examiner] = _Sent()
        rig.start()
        if not rig.await_client(lambda: rig.absence is None):
            raise Blocked(f"The receiver did not start again: {rig.absence}.")
    return rig


def _post(examiner: Receiving, envelopes: Iterable[Message]) -> None:
    """It stops at the first that gets no answer, since each may take all of --timeout."""
    posts = _SENT[examiner].posts = []
    for envelope in envelopes:
        posts.append(examiner.rig.post(envelope))
        if not posts[-1].exchange.status:
            break


def _edited(message: Message, edit: Callable[[Message], object]) -> Message:
    edit(event := json.loads(message["Message"]))
    return message | {"Message": json.dumps(event, ensure_ascii=False)}


def _expect_each(examiner: Receiving, holds: Callable[[int], bool], wanted: str) -> None:
    for posted in _SENT[examiner].posts:
        exchange, kind = posted.exchange, json.loads(posted.exchange.request_json["Message"])["event_type"]
        evidence = exchange if exchange.status else None
        observed = f"{kind} {posted.detail}"
        examiner.scene.expect(holds(exchange.status), expected=wanted, observed=observed, evidence=evidence)


def _await_following(rig: ReceiverRig, invitation: Message) -> bool:
    rig.await_client(lambda: rig.has_followed(invitation) or invitation["Token"] in rig.output)
    return rig.until(lambda: rig.has_followed(invitation), LINGER_SECONDS)


@STEPS.when("the receiver is asked to confirm its subscription")
def is_invited(examiner: Receiving) -> None:
    invitation = _started(examiner).invitation()
    _SENT[examiner].invitation = invitation
    _post(examiner, [invitation])


@STEPS.given("the receiver is subscribed")
def is_subscribed(examiner: Receiving) -> None:
    """Whether it confirms is another scenario's to judge."""
    is_invited(examiner)


@STEPS.then("it fetches the SubscribeURL")
def confirms(examiner: Receiving) -> None:
    rig, sent = examiner.rig, _SENT[examiner]
    has_followed = _await_following(rig, sent.invitation)
    expected, observed = "a GET of the SubscribeURL", f"none. The POST: {sent.posts[0].detail}"
    if not has_followed and sent.posts[0].exchange.is_success and sent.invitation["Token"] in rig.output:
        examiner.scene.caution(_BY_HAND, expected=expected, observed=observed)
    else:
        examiner.scene.expect(has_followed, expected=expected, observed=observed)


@STEPS.when("it is told of each thing that can happen to {story}", story=("permits", "activities"))
def is_told(examiner: Receiving, story: str) -> None:
    _post(examiner, map(examiner.rig.signed, examiner.rig.notifications(story)))


@STEPS.given("it accepts a true notification")
@STEPS.then("it still accepts a true notification")
def accepts_one(examiner: Receiving) -> None:
    _post(examiner, [examiner.rig.signed(examiner.rig.notifications("works")[0])])
    accepts_each(examiner)


@STEPS.then("it answers each with a success")
def accepts_each(examiner: Receiving) -> None:
    _expect_each(examiner, lambda status: 200 <= status < 300, "a 2xx")


@STEPS.then("it answers each, and never with a server error")
def survives_each(examiner: Receiving) -> None:
    """A 4xx will do: SNS does not send such a message again."""
    _expect_each(examiner, lambda status: 0 < status < 500, "an answer below 500")


@STEPS.when("each notification of a work comes twice")
def comes_twice(examiner: Receiving) -> None:
    _post(examiner, [each for each in map(examiner.rig.signed, examiner.rig.notifications("works")) for _ in range(2)])


@STEPS.when("the notifications of a work come last first")
def comes_reversed(examiner: Receiving) -> None:
    _post(examiner, map(examiner.rig.signed, examiner.rig.notifications("works")[::-1]))


@STEPS.when("a notification has fields that are new")
def has_new_fields(examiner: Receiving) -> None:
    message = examiner.rig.notifications("works")[0]
    _post(
        examiner, [examiner.rig.signed(_edited(message, lambda event: event["object_data"].update(added_later="No")))]
    )


@STEPS.when("a notification was {how}", how=("changed after it was signed", "signed with another key"))
def is_forged(examiner: Receiving, how: str) -> None:
    rig, message = examiner.rig, examiner.rig.notifications("works")[0]
    if how == "signed with another key":
        _post(examiner, [rig.signed(message, by_a_forger=True)])
    else:
        _post(examiner, [_edited(rig.signed(message), lambda event: event.update(event_type="PERMIT_REVOKED"))])


@STEPS.then("it does not take that for true")
def refuses(examiner: Receiving) -> None:
    """One that answers first and checks afterwards is within its rights, and from outside looks the same."""
    rig, [posted] = examiner.rig, _SENT[examiner].posts
    if posted.exchange.is_success and rig.await_client(rig.has_fetched_a_certificate):
        doubt = "It has fetched the certificate, so it may have dropped the message in silence. See that it did."
        examiner.scene.caution(doubt, expected="a refusal", observed=posted.detail, evidence=posted.exchange)
    else:
        observed = f"it {posted.detail}, and has never fetched the certificate"
        holds = not posted.exchange.is_success
        examiner.scene.expect(holds, expected="a refusal", observed=observed, evidence=posted.exchange)


@STEPS.when("a request for confirmation {how}", how=("has a false signature", "names a certificate on another host"))
def is_falsely_invited(examiner: Receiving, how: str) -> None:
    rig = _started(examiner)
    true, false = rig.invitation(), rig.signed(rig.false_invitation(), by_a_forger=how == "has a false signature")
    if how != "has a false signature":
        if (url := rig.elsewhere(false["SigningCertURL"])) is None:
            raise LeftOut("Only a receiver that Roadproof starts can be offered a certificate on another host.")
        false["SigningCertURL"] = url
    _SENT[examiner].invitation = false
    rig.post(false)
    rig.post(true)
    if not (rig.has_followed(false) or _await_following(rig, true)):
        if rig.has_exited:
            raise Blocked(f"The receiver {fate(rig.exit_status)} before it had confirmed a true request.")
        raise LeftOut("The receiver does not confirm even a true request by itself, so its silence shows nothing.")


@STEPS.then("it does not fetch that SubscribeURL")
def does_not_confirm(examiner: Receiving) -> None:
    """It has since followed a true request, so it has had its time."""
    rig, sent = examiner.rig, _SENT[examiner]
    has_followed = rig.until(lambda: rig.has_followed(sent.invitation), LINGER_SECONDS / 4)
    examiner.scene.expect(not has_followed, expected="no GET of the forged SubscribeURL", observed="such a GET")
