"""Steps that create, read and change sessions."""

import json
from collections.abc import Callable
from typing import Any

from roadproof.engine.checks import Blocked
from roadproof.engine.exchange import Exchange
from roadproof.engine.steps import Steps
from roadproof.suites.udap.parties import Party
from roadproof.suites.udap.service import entries, require_list
from roadproof.suites.udap.terms import MULTIPLEX, Terms, scope_of
from roadproof.suites.udap.tester import CLIENTS, MAX_WAIT_SECONDS, NAMES, SCOPES, Tester, invent_identifier
from roadwire.jsontext import member

STEPS = Steps()
ADMISSION_SECONDS = 0.25
Body = dict[str, Any]


def _with_details(body: Body, **changes: Any) -> Body:
    return body | {"details": {name: value for name, value in (body["details"] | changes).items() if value}}


def _as_type(session_type: str) -> Callable[[Body], Body]:
    return lambda body: (
        _with_details(body, tlcIdentifier=None, tlcIdentifiers=[body["details"]["tlcIdentifier"]])
        | {"type": session_type, "protocol": MULTIPLEX}
    )


_SPOILT: dict[str, Callable[[Body], Any]] = {
    "an unknown type": lambda body: body | {"type": "Vehicle"},
    "an unknown protocol": lambda body: body | {"protocol": "UDPStreaming"},
    "an unknown security mode": lambda body: _with_details(body, securityMode="ROT13"),
    "no identifier": lambda body: _with_details(body, tlcIdentifier=None),
    "no details": lambda body: {name: value for name, value in body.items() if name != "details"},
    "JSON that is cut off": lambda body: json.dumps(body).encode()[:30],
    "another domain": lambda body: body | {"domain": "roadproof-no-such-domain"},
    "an identifier that is not registered": lambda body: _with_details(body, tlcIdentifier=invent_identifier()),
    "the type Broker": _as_type("Broker"),
    "the type Monitor": _as_type("Monitor"),
}


def await_admission(party: Party, *, surely: bool = False) -> None:
    """Nothing acknowledges a token, so this takes the first datagram for it. Unless `surely`, a moment will do."""
    seconds = min(party.terms.seconds("keepAliveTimeout"), MAX_WAIT_SECONDS) if surely else ADMISSION_SECONDS
    party.until(lambda: party.connection.has_datagrams, seconds)
    if party.connection.is_closed:
        raise Blocked(f"The {party.name}'s connection was not taken: it was {party.connection.ending}.")


@STEPS.given("{count:d} identifiers", count=(1, 2))
def borrow(tester: Tester, count: int) -> None:
    tester.borrow(count)


@STEPS.given("a {client} has a session for {scope}", client=CLIENTS, scope=SCOPES)
@STEPS.then("a {client} can have a session for {scope}", client=CLIENTS, scope=SCOPES)
def has_session(tester: Tester, client: str, scope: str) -> None:
    tester.login_of(client)
    tester.open_session(client, tester.scope(scope))


@STEPS.given("a {client} is connected for {scope}", client=CLIENTS, scope=SCOPES)
@STEPS.when("a {client} is connected for {scope}", client=CLIENTS, scope=SCOPES)
@STEPS.then("a {client} is connected for {scope}", client=CLIENTS, scope=SCOPES)
def is_connected(tester: Tester, client: str, scope: str) -> None:
    has_session(tester, client, scope)
    tester.history[-1].connect()
    await_admission(tester.history[-1])


@STEPS.then("a {client} cannot have a session for {scope}", client=CLIENTS, scope=SCOPES)
def has_no_session(tester: Tester, client: str, scope: str) -> None:
    holder, body = tester.history[-1], tester.session_request(client, tester.scope(scope))
    reply = tester.request_session(tester.login_of(client), body, f"second {CLIENTS[client].name}")
    tester.scene.require_punctual()
    tester.scene.expect(reply.is_refusal, expected=f"a refusal, since the {holder.name} has it", observed=reply.summary)


@STEPS.when("a TLC requests a session with {mistake}", mistake=_SPOILT)
def request_spoilt(tester: Tester, mistake: str) -> None:
    body = _SPOILT[mistake](tester.session_request("singleplex TLC", tester.scope("A")))
    tester.replies.append(tester.request_session(tester.login_of("singleplex TLC"), body))


@STEPS.then("the request is refused")
def request_is_refused(tester: Tester) -> None:
    reply = tester.reply
    tester.scene.expect(reply.is_refusal, expected="a refusal: any 4xx", observed=reply.summary, evidence=reply)


@STEPS.when("the {name} says Bye and closes", name=NAMES)
def says_bye(tester: Tester, name: str) -> None:
    tester.party(name).leave()


@STEPS.when("the {name} drops its connection", name=NAMES)
def drops(tester: Tester, name: str) -> None:
    await_admission(tester.party(name), surely=True)
    tester.party(name).leave(with_bye=False)


@STEPS.then("the sessions' tokens differ, also from the authorization token")
def tokens_differ(tester: Tester) -> None:
    tokens = [tester.history[0].login, *(party.token for party in tester.history)]
    tester.scene.expect(len(set(tokens)) == len(tokens), expected="a new token", observed="one that was seen before")


def _is_listed(party: Party, reply: Exchange) -> bool:
    return any(member(each, "token") == party.token for each in entries(reply))


@STEPS.then("the TLC's session is listed")
def is_listed(tester: Tester) -> None:
    party, service = tester.party("TLC"), tester.service
    reply = service.eventually(lambda: service.call(party.login, "listSessions"), lambda r: _is_listed(party, r))
    tester.scene.expect(_is_listed(party, reply), expected="a list with the session", observed=reply.summary)


@STEPS.then("the TLC's session is read with {scope}", scope=SCOPES)
def is_read(tester: Tester, scope: str) -> None:
    party, service, wanted = tester.party("TLC"), tester.service, {name.upper() for name in tester.scope(scope)}

    def shows(reply: Exchange) -> bool:
        return member(reply.json, "token") == party.token and scope_of(member(reply.json, "details")) == wanted

    reply = service.eventually(lambda: service.call(party.login, "readSession", party.token), shows)
    tester.scene.expect(shows(reply), expected=f"the session, with {_joined(wanted)}", observed=reply.summary)


@STEPS.then("the TLC's session is no longer active")
def is_not_active(tester: Tester) -> None:
    party, service = tester.party("TLC"), tester.service
    read = service.eventually(lambda: service.call(party.login, "readSession", party.token), lambda r: r.is_refusal)
    tester.scene.expect(read.is_refusal, expected="a refusal: any 4xx", observed=read.summary)
    listed = service.eventually(lambda: service.call(party.login, "listSessions"), lambda r: not _is_listed(party, r))
    tester.scene.expect(
        not _is_listed(party, require_list(listed)), expected="a list without it", observed=listed.summary
    )


@STEPS.when("the TLC asks for the scope {scope}", scope=SCOPES)
def ask_for_scope(tester: Tester, scope: str) -> None:
    party = tester.party("TLC")
    await_admission(party, surely=True)
    body = {"securityMode": party.security_mode, "tlcIdentifiers": tester.scope(scope)}
    tester.replies.append(reply := tester.service.call(party.login, "updateSession", party.token, body=body))
    if reply.is_success and isinstance(details := _details(reply), dict):
        # The limits may have changed with the scope.
        party.terms = Terms(party.terms.session | {"details": party.terms.session["details"] | details})


@STEPS.when("the TLC changes its scope to {scope}", scope=SCOPES)
def change_scope(tester: Tester, scope: str) -> None:
    ask_for_scope(tester, scope)
    tester.scene.expect(tester.reply.is_success, expected="its new scope", observed=tester.reply.summary)


@STEPS.then("the reply has the scope {scope}", scope=SCOPES)
def reply_has_scope(tester: Tester, scope: str) -> None:
    wanted, reply = {name.upper() for name in tester.scope(scope)}, tester.reply
    holds = reply.is_success and scope_of(_details(reply)) == wanted
    tester.scene.expect(holds, expected=f"200 with {_joined(wanted)}", observed=reply.summary)


def _details(reply: Exchange) -> Any:
    return member(reply.json, "details") or reply.json


def _joined(identifiers: set[str]) -> str:
    return " and ".join(sorted(identifiers))
