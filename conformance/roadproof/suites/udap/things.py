"""What an administrator can own, and a valid request for each operation on it."""

from datetime import UTC, datetime
from typing import Any

from roadproof.engine.checks import Blocked
from roadproof.engine.exchange import Exchange
from roadproof.suites.udap.service import entries
from roadproof.suites.udap.steps.sessions import await_admission
from roadproof.suites.udap.terms import scope_of
from roadproof.suites.udap.tester import Tester, Thing, invent_identifier
from roadwire.jsontext import member
from roadwire.times import format_time

NO_HOST = "vlog.invalid"
"""Reserved never to resolve, so that no service dials anyone on our account."""
VLOG_DETAILS = {"host": NO_HOST, "port": 7070, "autoConnect": False, "itfSynchronization": False, "vlogVersion": "3.0"}
RESOURCES = {
    "session": "Session",
    "session log": "Log",
    "TLC": "Tlc",
    "VLOG TLC": "Tlc",
    "TLC without a type": "Tlc",
    "system authorization": "Authorization",
    "TLC analyst's authorization": "Authorization",
    "token": "Token",
}
_NOUNS = {"Session": "session", "Tlc": "TLC", "Authorization": "system authorization", "Token": "token"}


def new_body(tester: Tester, noun: str) -> dict[str, Any]:
    match noun:
        case "session":
            return tester.session_request("multiplex TLC", tester.scope("B"))
        case "TLC":
            return {"identifier": invent_identifier(), "type": "TCPStreaming"}
        case "VLOG TLC":
            return {"identifier": invent_identifier(), "type": "VLOG", "details": VLOG_DETAILS}
        case "TLC without a type":
            return {"identifier": invent_identifier()}
        case "system authorization":
            return {"role": "TLC_SYSTEM", "tlcIdentifiers": tester.scope("A")}
        case "TLC analyst's authorization":
            return {"role": "TLC_ANALYST"}
    return {"authorization": helper_authorization(tester, "TLC_SYSTEM")}


def changed_body(tester: Tester, thing: Thing) -> dict[str, Any]:
    match thing.resource:
        case "Session":
            return {"securityMode": thing.request["details"]["securityMode"], "tlcIdentifiers": tester.scope("B")}
        case "Tlc":
            return {"identifier": thing.request["identifier"], "type": "VLOG", "details": VLOG_DETAILS}
        case "Authorization":
            owner = {name: member(thing.document, name) for name in ("domain", "account")}
            return owner | {"role": "TLC_ANALYST", "tlcIdentifiers": tester.scope("B")}
    return {"authorization": helper_authorization(tester, "TLC_ANALYST")}


def helper_authorization(tester: Tester, role: str) -> str:
    """Limited to one of the scenario's TLCs, so that its tokens could do no harm."""
    return tester.create("Authorization", {"role": role, "tlcIdentifiers": tester.scope("A")}).name


def foreign_body(tester: Tester, login: str | None, thing: Thing) -> dict[str, Any]:
    """An update that names only the stranger's own things, so that nothing but ownership can refuse it."""
    if thing.resource == "Tlc":
        return changed_body(tester, thing)
    own = [tester.create("Tlc", {"identifier": invent_identifier()}, login).request["identifier"]]
    authorization = {"role": "TLC_ANALYST", "tlcIdentifiers": own}
    match thing.resource:
        case "Session":
            return {"securityMode": thing.request["details"]["securityMode"], "tlcIdentifiers": own}
        case "Token":
            return {"authorization": tester.create("Authorization", authorization, login).name}
    return authorization


def acquire(tester: Tester, noun: str) -> Thing:
    """Creates it, and waits until the administrator can read it."""
    tester.uses_own_tlcs, resource = True, RESOURCES[noun]
    if resource in ("Session", "Log"):
        party = tester.open_session("multiplex TLC", tester.scope("A"))
        party.connect()
        await_admission(party, surely=True)
        thing = Thing(
            resource, party.token, tester.session_request("multiplex TLC", tester.scope("A")), party.terms.session
        )
        if resource == "Log":
            # A service may write a log only when its session ends.
            party.leave()
    else:
        thing = tester.create(resource, new_body(tester, noun))
        if resource == "Tlc":
            tester.name_tlc("A", thing)
    return thing


def require_readable(tester: Tester, thing: Thing) -> Any:
    """A refusal proves nothing of something that even its owner cannot read."""
    reply = tester.service.eventually(lambda: attempt(tester, tester.admin, "read", thing), lambda r: r.is_success)
    if not reply.is_success:
        raise Blocked(f"The administrator cannot read what it created: {reply.summary}")
    return reply.json


def attempt(tester: Tester, login: str | None, action: str, thing: Thing) -> Exchange:
    call, resource = tester.service.call, thing.resource
    match action:
        case "create" if resource == "Session":
            return tester.request_session(login, new_body(tester, "session"), "second TLC")
        case "create":
            return call(login, f"create{resource}", body=new_body(tester, _NOUNS[resource]))
        case "list":
            return call(login, f"list{resource}s", query=time_range(tester) if resource == "Log" else None)
        case "update":
            body = foreign_body(tester, login, thing) if tester.is_caller_foreign else changed_body(tester, thing)
            return call(login, f"update{resource}", thing.name, body=body)
    return call(login, f"{action}{resource}", thing.name)


def time_range(tester: Tester, shift: float = 0) -> dict[str, str]:
    middle = tester.service.clock.now() + shift
    ends = {"from": middle - 300, "until": middle + 300}
    return {name: format_time(datetime.fromtimestamp(end, UTC), "seconds") for name, end in ends.items()}


def is_it(thing: Thing, document: Any) -> bool:
    return bool(member(document, "token" if thing.resource in ("Session", "Log") else "uuid") == thing.name)


def shows(thing: Thing, reply: Exchange) -> bool:
    return reply.is_success and any(is_it(thing, each) for each in (reply.json, *entries(reply)))


def gist(resource: str, document: Any) -> dict[str, Any]:
    """What a request sets, in a form that does not depend on case, order or members left out."""
    match resource:
        case "Session":
            return {"tlcIdentifiers": sorted(scope_of(member(document, "details") or document))}
        case "Tlc":
            kind = member(document, "type")
            details = {name: member(document, "details", name) for name in ("host", "port", "vlogVersion")}
            return {"identifier": str(member(document, "identifier")).upper(), "type": kind} | (
                details if kind == "VLOG" else {}
            )
        case "Authorization":
            return {"role": member(document, "role"), "tlcIdentifiers": sorted(scope_of(document))}
        case "Token":
            return {"authorization": member(document, "authorization")}
    return {}
