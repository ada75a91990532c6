"""Steps in which the administrator manages TLCs, authorizations and tokens."""

import json
from collections.abc import Callable
from typing import Any
from uuid import uuid4

from roadproof.engine.checks import NotApplicable
from roadproof.engine.exchange import Exchange
from roadproof.engine.steps import Steps
from roadproof.suites.udap.service import require_list
from roadproof.suites.udap.tester import Tester, Thing, invent_identifier
from roadproof.suites.udap.things import (
    RESOURCES,
    VLOG_DETAILS,
    acquire,
    attempt,
    changed_body,
    foreign_body,
    gist,
    new_body,
    require_readable,
    shows,
)
from roadwire.jsontext import member

STEPS = Steps()

_MISTAKES: dict[str, Callable[[dict[str, Any]], Any]] = {
    "7 characters": lambda body: body | {"identifier": invent_identifier()[:7]},
    "9 characters": lambda body: body | {"identifier": invent_identifier() + "9"},
    "no identifier": lambda _: {"type": "TCPStreaming"},
    "an unknown type": lambda _: {"identifier": invent_identifier(), "type": "Semaphore"},
    "the same identifier": lambda body: body,
    "its identifier in the other case": lambda body: body | {"identifier": body["identifier"].swapcase()},
    "the role TLC_ADMIN": lambda _: {"role": "TLC_ADMIN"},
    "the role BROKER_SYSTEM": lambda _: {"role": "BROKER_SYSTEM"},
    "no role": lambda body: {"tlcIdentifiers": body["tlcIdentifiers"]},
    "an unknown authorization": lambda _: {"authorization": str(uuid4())},
}
_FIXED: dict[str, Callable[[Tester], Any]] = {
    "identifier": lambda _: invent_identifier(),
    "domain": lambda tester: tester.scene.target.get("other_domain", "roadproof-no-such-domain"),
    "account": lambda tester: member(_strangers_tlc(tester).document, "account"),
    "role": lambda _: "TLC_ADMIN",
    "authorization": lambda tester: foreign_body(tester, _stranger(tester), tester.it)["authorization"],
}
# The role and the TLC of the authorization, and whether it has a token.
_AUTO_CONNECT = {
    "everything": ("TLC_SYSTEM", "A", True),
    "no ITF": ("TLC_SYSTEM", "A", True),
    "no authorization": None,
    "an authorization that has no token": ("TLC_SYSTEM", "A", False),
    "an authorization for another TLC": ("TLC_SYSTEM", "B", True),
    "an analyst's authorization": ("TLC_ANALYST", "A", True),
}


def _stranger(tester: Tester) -> str:
    return str(tester.scene.need("foreign_admin_token"))


def _strangers_tlc(tester: Tester) -> Thing:
    return tester.create("Tlc", {"identifier": invent_identifier()}, _stranger(tester))


def _expect_gist(tester: Tester, reply: Exchange, wanted: dict[str, Any]) -> None:
    found = gist(tester.it.resource, reply.json)
    observed = json.dumps(found) if reply.is_success else reply.summary
    tester.scene.expect(
        reply.is_success and found == wanted, expected=json.dumps(wanted), observed=observed, evidence=reply
    )


def _expect_stored(tester: Tester, wanted: dict[str, Any]) -> None:
    def is_stored(reply: Exchange) -> bool:
        return reply.is_success and gist(tester.it.resource, reply.json) == wanted

    _expect_gist(
        tester, tester.service.eventually(lambda: attempt(tester, tester.admin, "read", tester.it), is_stored), wanted
    )


@STEPS.given("the administrator has a {noun}", noun=RESOURCES)
def has_thing(tester: Tester, noun: str) -> None:
    tester.thing = acquire(tester, noun)


@STEPS.when("the administrator creates a {noun}", noun=RESOURCES)
def create_thing(tester: Tester, noun: str) -> None:
    tester.uses_own_tlcs = True
    body = new_body(tester, noun)
    tester.replies.append(tester.service.insist(tester.admin, f"create{RESOURCES[noun]}", body=body))
    tester.thing = Thing(RESOURCES[noun], "", body, tester.reply.json)


@STEPS.then("it is created as asked")
def is_created(tester: Tester) -> None:
    thing, domain = tester.it, tester.scene.target["domain"]
    _expect_gist(tester, tester.reply, gist(thing.resource, {"type": "TCPStreaming"} | thing.request))
    if isinstance(found := member(thing.document, "domain"), str):
        tester.scene.expect(found == domain, expected=f"the domain {domain}", observed=found)


@STEPS.then("it is listed and read")
def is_listed_and_read(tester: Tester) -> None:
    thing = tester.it
    _expect_stored(tester, gist(thing.resource, thing.document))
    reply = tester.service.eventually(lambda: attempt(tester, tester.admin, "list", thing), lambda r: shows(thing, r))
    tester.scene.expect(shows(thing, reply), expected=f"a list with {thing.name}", observed=reply.summary)


@STEPS.when("the administrator updates it")
def update_it(tester: Tester) -> None:
    require_readable(tester, tester.it)
    body = changed_body(tester, tester.it)
    tester.replies.append(tester.service.insist(tester.admin, f"update{tester.it.resource}", tester.it.name, body=body))


@STEPS.then("it is changed as asked")
def is_changed(tester: Tester) -> None:
    wanted = gist(tester.it.resource, tester.reply.request_json)
    _expect_gist(tester, tester.reply, wanted)
    _expect_stored(tester, wanted)


@STEPS.when("the administrator deletes it")
def delete_it(tester: Tester) -> None:
    require_readable(tester, tester.it)
    tester.replies.append(attempt(tester, tester.admin, "delete", tester.it))


@STEPS.then("it is gone")
def is_gone(tester: Tester) -> None:
    thing, scene, deletion = tester.it, tester.scene, tester.reply
    scene.expect(deletion.is_success, expected="204", observed=deletion.summary, evidence=deletion)
    read = tester.service.eventually(lambda: attempt(tester, tester.admin, "read", thing), lambda r: r.is_refusal)
    scene.expect(read.is_refusal, expected="a refusal to read it: any 4xx", observed=read.summary)
    listed = tester.service.eventually(
        lambda: attempt(tester, tester.admin, "list", thing), lambda r: not shows(thing, r)
    )
    scene.expect(not shows(thing, require_list(listed)), expected="a list without it", observed="a list with it")


@STEPS.when("the administrator creates another with {mistake}", mistake=_MISTAKES)
def create_spoilt(tester: Tester, mistake: str) -> None:
    require_readable(tester, tester.it)
    body = _MISTAKES[mistake](tester.it.request)
    tester.replies.append(tester.service.call(tester.admin, f"create{tester.it.resource}", body=body))


@STEPS.when("another account's administrator sends the same request")
def create_as_stranger(tester: Tester) -> None:
    login = _stranger(tester)
    require_readable(tester, tester.it)
    tester.replies.append(tester.service.call(login, f"create{tester.it.resource}", body=tester.it.request))


@STEPS.when("the administrator switches on its autoConnect with {lack}", lack=_AUTO_CONNECT)
def switch_on_auto_connect(tester: Tester, lack: str) -> None:
    details = VLOG_DETAILS | {"autoConnect": True, "itfSynchronization": lack != "no ITF"}
    if described := _AUTO_CONNECT[lack]:
        role, letter, has_token = described
        details["authorization"] = tester.create(
            "Authorization", {"role": role, "tlcIdentifiers": tester.scope(letter)}
        ).name
        if has_token:
            tester.create("Token", {"authorization": details["authorization"]})
    body = tester.it.request | {"details": details}
    send = tester.service.insist if lack == "everything" else tester.service.call
    tester.replies.append(send(tester.admin, "updateTlc", tester.it.name, body=body))


@STEPS.given("the service accepts a complete autoConnect")
def accepts_auto_connect(tester: Tester) -> None:
    switch_on_auto_connect(tester, "everything")
    if not tester.reply.is_success:
        raise NotApplicable(f"No refusal would mean anything, as a complete request gets {tester.reply.summary}")
    tester.service.call(tester.admin, "updateTlc", tester.it.name, body=tester.it.request)


@STEPS.when("the administrator tries to change its {name}", name=_FIXED)
def try_to_change(tester: Tester, name: str) -> None:
    thing = tester.it
    require_readable(tester, thing)
    owner = {key: value for key in ("domain", "account") if (value := member(thing.document, key))}
    body = (owner if thing.resource == "Authorization" else {}) | thing.request | {name: _FIXED[name](tester)}
    tester.replies.append(tester.service.call(tester.admin, f"update{thing.resource}", thing.name, body=body))


@STEPS.then("its {name} is as before", name=_FIXED)
def is_as_before(tester: Tester, name: str) -> None:
    """A service may refuse the update, or ignore that member."""
    before, update = member(tester.it.document, name), tester.reply
    read = attempt(tester, tester.admin, "read", tester.it)
    holds = str(member(read.json, name)).upper() == str(before).upper()
    observed = f"{name} {member(read.json, name)}" if read.is_success else f"that its owner now reads {read.summary}"
    tester.scene.expect(holds, expected=f"{name} still {before}", observed=observed, evidence=update)
