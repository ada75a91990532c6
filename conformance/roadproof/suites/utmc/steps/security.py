"""Steps about logins and transport."""

from collections.abc import Callable

from roadproof.engine.checks import Blocked
from roadproof.engine.steps import Steps
from roadproof.suites.utmc.messages import readings
from roadproof.suites.utmc.requester import Login, Requester
from roadproof.suites.utmc.steps.triggers import STATES

STEPS = Steps()

_LOGINS: dict[str, Callable[[Requester], Login]] = {
    "no login": lambda _: None,
    "a wrong password": lambda requester: (requester.login[0], requester.invent()),
    "an unknown username": lambda requester: (requester.invent(), requester.login[1]),
}


@STEPS.when("a caller with {login} reads the status", login=_LOGINS)
def read_with(requester: Requester, login: str) -> None:
    requester.replies.append(requester.get_status(login=_LOGINS[login](requester)))


@STEPS.when("a caller with {login} {verb:w} the trigger", login=_LOGINS, verb=STATES)
def update_with(requester: Requester, login: str, verb: str) -> None:
    requester.replies.append(requester.put(requester.update(STATES[verb]), login=_LOGINS[login](requester)))


@STEPS.when("the requester reads another requester's status")
def read_foreign(requester: Requester) -> None:
    requester.replies.append(requester.get_status(requester.scene.need("foreign_requester")))


@STEPS.then("the caller is turned away")
def turned_away(requester: Requester) -> None:
    scene, reply = requester.scene, requester.reply
    if reply.status >= 500:
        raise Blocked(f"A bad login got {reply.summary}")
    if reply.status in (401, 403) or (reply.is_success and not reply.is_html):
        scene.expect(reply.is_refusal, expected="401 or 403", observed=reply.summary)
    else:
        message = "The caller seems to be turned away, but not in a way that Basic authentication knows."
        scene.caution(message, expected="401 or 403", observed=reply.summary)


@STEPS.then("no strategy is shown")
def nothing_is_shown(requester: Requester) -> None:
    reply = requester.reply
    requester.scene.expect(not readings(reply), expected="a refusal or an empty publication", observed=reply.summary)


@STEPS.then("the connection was encrypted")
def was_encrypted(requester: Requester) -> None:
    is_encrypted = requester.reply.url.startswith("https:")
    requester.scene.expect(
        is_encrypted, expected="HTTPS", observed="plain HTTP, which shows the password to the network"
    )
