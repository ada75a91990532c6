"""Steps that read the status."""

import json

from roadproof.engine.checks import Blocked
from roadproof.engine.steps import Steps
from roadproof.suites.utmc.messages import Reading, readings
from roadproof.suites.utmc.requester import Requester

STEPS = Steps()
POLL_PAUSE_SECONDS = 0.05

_ODD_IDS = {
    "a space": "no such",
    "letters beyond ASCII": "Ynys-M\u00f4n-\u0174",
    "quotes": "o'no\"such",
    "a percent sign": "no%such",
    "300 characters": "n" * 300,
}


def _listed(requester: Requester) -> list[Reading]:
    listed = readings(requester.reply)
    if listed is None:
        raise Blocked(f"The reply holds no list of strategies: {requester.reply.summary}")
    return listed


def _ids(listed: list[Reading]) -> str:
    return f"a list of {', '.join(json.dumps(each.id) for each in listed)}" if listed else "an empty list"


@STEPS.when("the requester reads the status")
def read_status(requester: Requester) -> None:
    requester.replies.append(requester.get_status())


@STEPS.when("the requester polls the status {count:d} times")
def poll_status(requester: Requester, count: int) -> None:
    for _ in range(count):
        read_status(requester)
        requester.scene.wait(POLL_PAUSE_SECONDS)


@STEPS.when("a requester with no strategies reads the status")
def read_as_idle(requester: Requester) -> None:
    scene = requester.scene
    login = (scene.need("idle_username"), scene.need("idle_password")) if scene.target.get("idle_username") else None
    requester.replies.append(requester.get_status(scene.need("idle_requester"), login or requester.login))


@STEPS.when("the status of a requester that does not exist is read")
def read_unknown(requester: Requester) -> None:
    requester.replies.append(requester.get_status(requester.invent()))


@STEPS.when("the status is read for an id with {oddity}", oddity=_ODD_IDS)
def read_odd(requester: Requester, oddity: str) -> None:
    requester.replies.append(requester.get_status(_ODD_IDS[oddity]))


@STEPS.then("the status is given")
def status_is_given(requester: Requester) -> None:
    reply = requester.reply
    if reply.is_refusal:
        # The same request was answered before the run began, so this is a limit on polling or a locked login.
        raise Blocked(f"The status was given once and then refused: {reply.summary}")
    requester.scene.expect(reply.status == 200, expected="200", observed=reply.summary)


@STEPS.then("every poll is answered")
def every_poll_is_answered(requester: Requester) -> None:
    for number, reply in enumerate(requester.replies, start=1):
        observed = f"poll {number} got {reply.summary}"
        requester.scene.expect(reply.is_success, expected="200 each time", observed=observed, evidence=reply)


@STEPS.then("the agreed strategy is listed")
def agreed_is_listed(requester: Requester) -> None:
    listed = _listed(requester)
    is_listed = any(str(each.id) == requester.strategy for each in listed)
    if not is_listed:
        # Only an accepted trigger tells a missing strategy from a slip in the target file.
        doubt = f"{requester.strategy} is not in {_ids(listed)}"
        if requester.scene.stage.job.read_only:
            raise Blocked(f"{doubt}. Check strategy in the target file.")
        if not (probe := requester.set_trigger(requester.resting_trigger)).is_success:
            raise Blocked(f"{doubt}, and its trigger got {probe.status}. Check strategy in the target file.")
    expected = f"a list with {requester.strategy}, whose trigger the target accepts"
    requester.scene.expect(is_listed, expected=expected, observed=_ids(listed), evidence=requester.reply)


@STEPS.then("another requester's strategy is not listed")
def foreign_is_not_listed(requester: Requester) -> None:
    listed, foreign = _listed(requester), requester.scene.need("foreign_strategy")
    is_hidden = all(each.id != foreign for each in listed)
    requester.scene.expect(is_hidden, expected=f"a list without {foreign}", observed=_ids(listed))


@STEPS.then("the publication is empty")
def publication_is_empty(requester: Requester) -> None:
    reply, listed = requester.reply, readings(requester.reply)
    if reply.status in (401, 403):
        raise Blocked(f"idle_requester was refused with {reply.status}. Check it, idle_username and idle_password.")
    if listed:
        raise Blocked(f"idle_requester has {_ids(listed)}. Name a requester who has no strategies.")
    is_empty = reply.status == 200 and listed is not None
    requester.scene.expect(is_empty, expected="200 with strategyStatuses: []", observed=reply.summary)


@STEPS.then("the request is refused, or the publication is empty")
def refused_or_empty(requester: Requester) -> None:
    reply = requester.reply
    listed = readings(reply)
    if reply.is_success and reply.json is not None and listed is None:
        raise Blocked(f"The reply holds no list of strategies: {reply.summary}")
    observed = f"{reply.status} with {_ids(listed)}" if listed else reply.summary
    holds = reply.status in (401, 403) or listed == []
    requester.scene.expect(holds, expected="403, or 200 with an empty publication", observed=observed)


@STEPS.then("the reply keeps the rules")
@STEPS.then("every reply keeps the rules")
def replies_keep_the_rules(requester: Requester) -> None:
    """The rules have judged each reply as it came. This only makes sure that there was one."""
    if not requester.replies:
        raise Blocked("No request was sent.")
