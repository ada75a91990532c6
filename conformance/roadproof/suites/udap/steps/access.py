"""Steps in which a caller with some role, or none, tries its luck."""

from roadproof.engine.checks import Blocked, NotApplicable
from roadproof.engine.exchange import Exchange
from roadproof.engine.steps import Steps
from roadproof.suites.udap.rules import API
from roadproof.suites.udap.service import entries, refused, succeeded
from roadproof.suites.udap.steps.sessions import await_admission
from roadproof.suites.udap.tester import Tester, Thing
from roadproof.suites.udap.things import attempt, changed_body, gist, require_readable, shows, time_range
from roadwire.jsontext import member

STEPS = Steps()
_LOGINS = {"no token": None, "an unknown token": "roadproof-no-such-token-0000000000000000000"}
_ADMINISTRATORS = {
    "this account's": "admin_token",
    "another account's": "foreign_admin_token",
    "another domain's": "other_domain_admin_token",
}
_ROLES = ("TLC_SYSTEM", "TLC_ANALYST")
_ACTIONS = ("create", "list", "read", "update", "delete")


def _request(reply: Exchange) -> str:
    return f"{reply.method} {API.operations[reply.operation or ''].path}"


def _secret(token: Thing) -> str:
    secret = member(token.document, "token")
    if not (isinstance(secret, str) and secret.isascii() and secret.isprintable() and secret.strip() == secret != ""):
        raise Blocked("The new authorization token has no token that fits a header.")
    return secret


def _use(tester: Tester, login: str | None, role: str) -> Exchange:
    """The plainest request that only this one of the two roles may make."""
    return tester.service.call(login, "listSessions" if role == "TLC_SYSTEM" else "listTlcs")


def _expect_working(tester: Tester, login: str | None, role: str) -> None:
    reply = tester.service.eventually(lambda: _use(tester, login, role), succeeded)
    tester.scene.expect(reply.is_success, expected=f"{_request(reply)} allowed for {role}", observed=reply.summary)


@STEPS.given("the caller has {login}", login=_LOGINS)
def caller_has(tester: Tester, login: str) -> None:
    tester.caller = _LOGINS[login]


@STEPS.given("the caller is {whose} administrator", whose=_ADMINISTRATORS)
def caller_is_administrator(tester: Tester, whose: str) -> None:
    tester.caller = tester.scene.need(_ADMINISTRATORS[whose])
    tester.is_caller_foreign = _ADMINISTRATORS[whose] != "admin_token"


@STEPS.given("the caller is a {role} for {scope}", role=_ROLES, scope=("A", "B", "A and B", "every TLC"))
def caller_is(tester: Tester, role: str, scope: str) -> None:
    tester.uses_own_tlcs = True
    tester.identifier("A")
    body = {"role": role} if scope == "every TLC" else {"role": role, "tlcIdentifiers": tester.scope(scope)}
    authorization = tester.create("Authorization", body)
    token = tester.create("Token", {"authorization": authorization.name})
    tester.caller, tester.caller_things = _secret(token), {"authorization": authorization, "token": token}
    # A refusal proves nothing of a token that does not work yet.
    _expect_working(tester, tester.caller, role)


@STEPS.given("the caller's multiplex TLC is connected for A")
@STEPS.then("the caller can have a session for A")
def caller_connects(tester: Tester) -> None:
    party = tester.open_session("multiplex TLC", tester.scope("A"), tester.caller)
    party.connect()
    await_admission(party, surely=True)


@STEPS.when("the caller requests a session for A")
def caller_requests_session(tester: Tester) -> None:
    body = tester.session_request("singleplex TLC", tester.scope("A"))
    tester.replies.append(tester.request_session(tester.caller, body))


@STEPS.when("the caller asks for every list")
def caller_lists(tester: Tester) -> None:
    for operation in (name for name in API.operations if name.startswith("list")):
        query = time_range(tester) if operation == "listLogs" else None
        tester.replies.append(tester.service.call(tester.caller, operation, query=query))


@STEPS.then("every list is given")
def lists_are_given(tester: Tester) -> None:
    for reply in tester.replies:
        holds, expected = reply.is_success and isinstance(reply.json, list), f"{_request(reply)} to give an array"
        tester.scene.expect(holds, expected=expected, observed=reply.summary, evidence=reply)


@STEPS.when("the caller tries to {actions} it")
def caller_tries(tester: Tester, actions: str) -> None:
    if unknown := set(actions.split(", ")) - set(_ACTIONS):
        raise Blocked(f"There is no action {unknown.pop()}. Choose from: {', '.join(_ACTIONS)}.")
    require_readable(tester, tester.it)
    tester.replies += [attempt(tester, tester.caller, action, tester.it) for action in actions.split(", ")]


@STEPS.then("every attempt is refused")
def all_refused(tester: Tester) -> None:
    for reply in tester.replies:
        expected = f"{_request(reply)} refused with any 4xx"
        if reply.is_success and reply.json == [] and tester.caller_things:
            message = "A role with no access gets an empty list instead of a refusal."
            tester.scene.caution(message, expected=expected, observed=reply.summary, evidence=reply)
        else:
            tester.scene.expect(reply.is_refusal, expected=expected, observed=reply.summary, evidence=reply)


@STEPS.then("the caller has neither seen nor changed it")
def neither_seen_nor_changed(tester: Tester) -> None:
    """Judged by the effect: a service may say 204 to the deletion of what it does not show."""
    thing, scene = tester.it, tester.scene
    for reply in tester.replies:
        expected = f"{_request(reply)} to refuse, or to show nothing of it"
        scene.expect(not shows(thing, reply), expected=expected, observed=reply.summary, evidence=reply)
    read = attempt(tester, tester.admin, "read", thing)
    is_same = read.is_success and gist(thing.resource, read.json) == gist(thing.resource, thing.document)
    if writes := [reply for reply in tester.replies if reply.method != "GET" and reply.is_success]:
        observed = f"{_request(writes[-1])} got {writes[-1].status}, and its owner now reads {read.summary}"
        scene.expect(is_same, expected="no change", observed=observed, evidence=writes[-1])


@STEPS.then("the caller can list and read it")
def caller_sees(tester: Tester) -> None:
    require_readable(tester, tester.it)
    _expect_shown(tester, tester.it)


def _expect_shown(tester: Tester, thing: Thing) -> None:
    for action in ("list", "read"):

        def ask(action: str = action) -> Exchange:
            return attempt(tester, tester.caller, action, thing)

        reply = tester.service.eventually(ask, lambda each: shows(thing, each))
        observed = f"a list of {len(entries(reply))} without it" if entries(reply) else reply.summary
        tester.scene.expect(shows(thing, reply), expected=f"{_request(reply)} to show it", observed=observed)


@STEPS.then("the caller can create, list, read and update a session for A")
def caller_runs_session(tester: Tester) -> None:
    caller_connects(tester)
    party = tester.party("TLC")
    _expect_shown(tester, Thing("Session", party.token, None, None))
    body = {"securityMode": party.security_mode, "tlcIdentifiers": tester.scope("A and B")}
    reply = tester.service.call(tester.caller, "updateSession", party.token, body=body)
    tester.scene.expect(reply.is_success, expected=f"{_request(reply)} allowed", observed=reply.summary)


@STEPS.then("a second token for its authorization differs, and both work")
def second_token(tester: Tester) -> None:
    reply = tester.service.insist(tester.admin, "createToken", body=tester.it.request)
    tester.scene.expect(reply.is_success, expected="a second token", observed=reply.summary)
    secrets = {_secret(tester.it), _secret(Thing("Token", "", None, reply.json))}
    tester.scene.expect(len(secrets) == 2, expected="a new token", observed="the first one again")
    for secret in secrets:
        _expect_working(tester, secret, "TLC_SYSTEM")


@STEPS.when("the administrator deletes the caller's {noun}", noun=("token", "authorization"))
def delete_callers(tester: Tester, noun: str) -> None:
    reply = attempt(tester, tester.admin, "delete", tester.caller_things[noun])
    if noun == "authorization" and reply.is_refusal:
        raise NotApplicable("The service refuses to delete an authorization that has tokens.")
    tester.scene.expect(reply.is_success, expected=f"the {noun} deleted", observed=reply.summary)


@STEPS.then("the caller's token stops working")
def token_stops(tester: Tester) -> None:
    reply = tester.service.eventually(lambda: _use(tester, tester.caller, "TLC_SYSTEM"), refused)
    expected = f"a refusal within {tester.settle_seconds:g} s (settle_seconds)"
    tester.scene.expect(reply.is_refusal, expected=expected, observed=reply.summary)


@STEPS.when("the administrator makes the caller an analyst by updating its {noun}", noun=("token", "authorization"))
def make_analyst(tester: Tester, noun: str) -> None:
    thing = tester.caller_things[noun]
    reply = tester.service.insist(tester.admin, f"update{thing.resource}", thing.name, body=changed_body(tester, thing))
    tester.scene.expect(reply.is_success, expected=f"the {noun} updated", observed=reply.summary)


@STEPS.then("the caller's token has an analyst's rights")
def has_analysts_rights(tester: Tester) -> None:
    _expect_working(tester, tester.caller, "TLC_ANALYST")


@STEPS.when("the administrator narrows the caller's authorization to B")
def narrow_caller(tester: Tester) -> None:
    thing = tester.caller_things["authorization"]
    body = changed_body(tester, thing) | {"role": "TLC_SYSTEM"}
    reply = tester.service.insist(tester.admin, "updateAuthorization", thing.name, body=body)
    tester.scene.expect(reply.is_success, expected="the authorization updated", observed=reply.summary)


@STEPS.then("the caller no longer gets a session for A")
def gets_no_more_sessions(tester: Tester) -> None:
    def request() -> Exchange:
        reply = tester.request_session(tester.caller, tester.session_request("singleplex TLC", tester.scope("A")))
        if reply.is_success:
            # Or the next try would be refused because of this one.
            tester.service.call(tester.admin, "deleteSession", tester.history[-1].token)
        return reply

    reply = tester.service.eventually(request, refused)
    tester.scene.expect(reply.is_refusal, expected="a refusal: any 4xx", observed=reply.summary, evidence=reply)


@STEPS.given("a TLC called A is registered in this domain and in another")
def register_twice(tester: Tester) -> None:
    login, tester.uses_own_tlcs = tester.scene.need("other_domain_admin_token"), True
    tester.create("Tlc", {"identifier": tester.identifier("A")}, login)


@STEPS.when("the administrator requests a session for A in the other domain")
def request_elsewhere(tester: Tester) -> None:
    body = tester.session_request("singleplex TLC", tester.scope("A")) | {"domain": tester.scene.need("other_domain")}
    tester.replies.append(tester.request_session(tester.admin, body))
