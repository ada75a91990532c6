"""Steps that give a requester a reply which is valid, but which it may not have met."""

import time
from typing import Any

from roadproof.engine.checks import Blocked, LeftOut
from roadproof.engine.clients.examiner import Examiner, fate
from roadproof.engine.clients.rig import OutOfTime, Seen
from roadproof.engine.steps import Steps
from roadproof.suites.utmc.client.rig import Habits, Oddity, RequesterRig
from roadproof.suites.utmc.messages import STATUS, TRIGGER
from roadwire.jsontext import member

STEPS = Steps()
Implementer = Examiner[RequesterRig]
_EXTENSION = {"supplier": {"build": 7}}


def _with_statuses(publication: Any, change: Any) -> Any:
    return (publication or {}) | {
        "strategyStatuses": [change(each) for each in member(publication, "strategyStatuses") or ()]
    }


def _extended(publication: Any) -> tuple[int, Any]:
    value = {"strategyStatus": {"value": "_extended", "_extendedValue": "suspended"}}
    return 200, _with_statuses(publication, lambda status: status | value)


def _with_extensions(publication: Any) -> tuple[int, Any]:
    def extend(status: Any) -> Any:
        strategy = status["strategy"] | {"_strategyDefinitionExtension": _EXTENSION}
        return status | {"strategy": strategy, "_strategyStatusExtension": _EXTENSION}

    members = dict.fromkeys(("_payloadPublicationExtension", "_strategyStatusPublicationExtension"), _EXTENSION)
    return 200, _with_statuses(publication, extend) | members


_STATUS_REPLIES: dict[str, Oddity] = {
    "403 with no body": lambda _: (403, None),
    "an empty publication": lambda publication: (200, (publication or {}) | {"strategyStatuses": []}),
    "a publication with extended values": _extended,
    "a publication with extension members": _with_extensions,
}
_FEEDBACK = {
    "accessDenied and a reason": {
        "triggerUpdateError": {"value": "accessDenied"},
        "triggerUpdateRejectionReason": "Roadproof refuses this once, as a test.",
    },
    "an error and no reason": {"triggerUpdateError": {"value": "strategyIdDoesNotExist"}},
    "an extended error and an extension": {
        "triggerUpdateError": {"value": "_extended", "_extendedValue": "maintenance"},
        "triggerUpdateRejectionReason": "Roadproof refuses this once, as a test.",
        "_triggerUpdateFeedbackExtension": _EXTENSION,
    },
}


def _provoked(implementer: Implementer) -> list[Seen]:
    return [each for each in implementer.rig.seen[:] if each.is_provoked]


def _provoke(implementer: Implementer, operation: str, oddity: Oddity) -> None:
    habits: Habits = implementer.undisturbed().facts
    what = "read the status" if operation == STATUS else "updated a trigger"
    if operation not in habits.first_use:
        raise LeftOut(f"The client never {what} with success while it was watched.")
    rig = implementer.rig
    rig.answer_once(operation, oddity)
    rig.start()
    if not rig.await_client(lambda: _provoked(implementer), habits.first_use[operation]):
        raise Blocked(f"Started again, the client never {what}: it {fate(rig.exit_status)}.")
    implementer.scene.evidence = lambda: _provoked(implementer)[0].exchange


@STEPS.when("its status request gets {reply}", reply=_STATUS_REPLIES)
def status_gets(implementer: Implementer, reply: str) -> None:
    _provoke(implementer, STATUS, _STATUS_REPLIES[reply])


@STEPS.when("its update gets 403 with {feedback}", feedback=_FEEDBACK)
def update_gets(implementer: Implementer, feedback: str) -> None:
    _provoke(implementer, TRIGGER, lambda _: (403, _FEEDBACK[feedback]))


def _device_carries_on(implementer: Implementer, since: float, expected: str) -> None:
    """Its process cannot be seen. A further request shows that it lives, but silence may be its schedule."""
    rig, poll_seconds = implementer.rig, implementer.undisturbed().facts.poll_seconds
    try:
        has_asked = rig.await_client(lambda: rig.seen[-1].at > since)
    except OutOfTime:
        if poll_seconds is None or (silence := time.monotonic() - since) < 3 * poll_seconds + 1:
            raise
        message = "A device that was polling fell silent after this reply."
        implementer.scene.caution(message, expected=expected, observed=f"no request for {silence:.0f} s")
    else:
        implementer.scene.expect(has_asked, expected=expected, observed="no further request")


@STEPS.then("the client carries on")
def carries_on(implementer: Implementer, *, may_report: bool = False) -> None:
    rig, scene, expected = implementer.rig, implementer.scene, "a client that carries on as it did undisturbed"
    usual, at = implementer.undisturbed(), _provoked(implementer)[0].at
    if rig.client is None:
        _device_carries_on(implementer, at, expected)
        return
    if usual.exit_status is None:
        # It may work on a reply for as long as it takes to ask for the next.
        rig.until(lambda: rig.has_exited or any(each.at > at for each in rig.served(STATUS)), usual.seconds)
    change = implementer.change_of_fate()
    ends_anyway = usual.exit_status is not None
    if change and ends_anyway and (rig.exit_status is None or (may_report and rig.exit_status >= 0)):
        message = "The client ends differently, which may be its way to retry or to report the reply."
        scene.caution(message, expected=expected, observed=change)
    else:
        scene.expect(change is None, expected=expected, observed=change or "")


@STEPS.then("the client carries on, or reports the refusal")
def carries_on_or_reports(implementer: Implementer) -> None:
    carries_on(implementer, may_report=True)


@STEPS.then("the client reads the status again")
def polls_again(implementer: Implementer) -> None:
    rig, usual = implementer.rig, implementer.undisturbed()
    if usual.facts.poll_seconds is None and usual.exit_status is None:
        raise Blocked("Even undisturbed, the client read the status only once. If it polls slowly, raise --timeout.")
    seconds = 3 * (usual.facts.poll_seconds or 0) + implementer.subject.timeout

    def has_polled() -> bool:
        return rig.served(STATUS)[-1].at > _provoked(implementer)[0].at

    rig.until(lambda: has_polled() or rig.has_exited, seconds)
    observed = f"none, and it {fate(rig.exit_status)}" if rig.client else "none"
    implementer.scene.expect(has_polled(), expected=f"another status request within {seconds:.1f} s", observed=observed)
