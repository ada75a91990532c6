"""Steps that send what schemathesis generates to the REST API."""

import json
from functools import partial
from typing import Any

from roadproof.engine.checks import Blocked
from roadproof.engine.exchange import Exchange
from roadproof.engine.fuzz import generate
from roadproof.engine.scene import NO_BODY
from roadproof.engine.steps import Steps
from roadproof.engine.walks import Stride, generate_walks
from roadproof.suites.udap.rules import API
from roadproof.suites.udap.terms import SINGLEPLEX
from roadproof.suites.udap.tester import Tester, Thing, invent_identifier
from roadproof.suites.udap.things import NO_HOST, attempt, gist, helper_authorization, require_readable
from roadwire.jsontext import member

STEPS = Steps()
_ODD_NAMES = ("no-such", "no such/ü", "'\"<>%", "0" * 300)


def _defused(value: Any, real: dict[str, Any]) -> Any:
    """Puts our own names where text could touch what is not ours, and lets nothing be dialled."""
    if not isinstance(value, dict):
        return value
    safe = {"host": NO_HOST, "autoConnect": False, "itfSynchronization": False}
    own = {name: each for name, each in real.items() if type(value.get(name)) is type(each)}
    return {name: (own | safe).get(name, _defused(each, real)) for name, each in value.items()}


@STEPS.when("the administrator creates and updates it with {count:d} generated invalid bodies")
def send_invalid(tester: Tester, count: int) -> None:
    thing, seed = tester.it, tester.scene.stage.job.seed
    require_readable(tester, thing)
    real = {"domain": tester.scene.target["domain"], "tlcIdentifier": tester.identifier("B")}
    real |= {"identifier": invent_identifier()} | ({"authorization": "no-such"} if thing.resource != "Token" else {})
    for operation in (API.operations[verb + thing.resource] for verb in ("create", "update")):
        pinned = tuple((parameter.name, "") for parameter in operation.parameters)
        for case in generate(API, operation.id, valid=False, count=count, seed=seed, pinned=pinned):
            body = b"" if case.body is NO_BODY else _defused(case.body, real)
            if operation.id == "createSession":
                tester.replies.append(tester.request_session(tester.admin, body))
            else:
                tester.replies.append(tester.service.call(tester.admin, operation.id, thing.name, body=body))


@STEPS.when("the administrator reads it under odd names")
def read_odd_names(tester: Tester) -> None:
    tester.replies += [tester.service.call(tester.admin, f"read{tester.it.resource}", name) for name in _ODD_NAMES]


class Walker:
    """Replays one chain, and keeps what a read must then give."""

    def __init__(self, tester: Tester) -> None:
        self.tester = tester
        self.things: dict[str, Thing] = {}
        self.expected: dict[str, dict[str, Any] | None] = {}
        """By step. None once it is deleted."""

    def take(self, stride: Stride) -> None:
        tester, verb = (
            self.tester,
            next(v for v in ("create", "list", "read", "update", "delete") if v in stride.operation),
        )
        resource, step = stride.operation.removeprefix(verb), next(iter(stride.case.path.values()), "")
        thing = self.things.get(step)
        body = self._pinned(resource, stride.case.body, thing)
        if stride.operation == "createSession":
            reply = tester.request_session(tester.admin, body)
        else:
            reply = tester.service.call(
                tester.admin, stride.operation, thing.name if thing else f"no-such{step}", body=body
            )
        tester.replies.append(reply)
        if reply.is_success and verb == "create":
            self._adopt(stride.name, resource, body, reply)
        elif reply.is_success and thing and verb in ("update", "delete") and self.expected.get(step):
            self.expected[step] = gist(resource, reply.json) if verb == "update" else None
        if reply.is_success and stride.operation == "deleteAuthorization" and thing:
            # The standard does not say whether its tokens can still be read.
            self.expected = {s: e for s, e in self.expected.items() if member(e, "authorization") != thing.name}

    def _adopt(self, step: str, resource: str, body: Any, reply: Exchange) -> None:
        if isinstance(name := member(reply.json, "token" if resource == "Session" else "uuid"), str) and name:
            self.things[step], self.expected[step] = Thing(resource, name, body, reply.json), gist(resource, reply.json)
            if resource == "Session":
                self.tester.history[-1].connect()

    def _pinned(self, resource: str, body: Any, thing: Thing | None) -> Any:
        """Keeps what was generated, but for the members that must name something real."""
        if not isinstance(body, dict):
            return body
        tester = self.tester
        if resource == "Session":
            identifier = tester.create("Tlc", {"identifier": invent_identifier()}).request["identifier"]
            kind = "singleplex TLC" if body.get("protocol") == SINGLEPLEX else "multiplex TLC"
            request = tester.session_request(kind, [identifier])
            return body | (request if "protocol" in body else request["details"])
        if resource == "Token":
            owner = self.things.get(str(body.get("authorization")))
            return body | {"authorization": owner.name if owner else helper_authorization(tester, "TLC_SYSTEM")}
        if resource == "Tlc":
            return _defused(body, {"identifier": thing.request["identifier"] if thing else invent_identifier()})
        role = "TLC_ANALYST" if "ANALYST" in str(body.get("role")) else "TLC_SYSTEM"
        real = {name: member(thing and thing.document, name) for name in ("domain", "account")}
        return _defused(body, real | {"role": role, "tlcIdentifiers": tester.scope("A")})


@STEPS.when("the administrator follows the API's links in {count:d} generated chains")
def follow_links(tester: Tester, count: int) -> None:
    tester.scene.need_writes()
    tester.uses_own_tlcs = True
    for walk in generate_walks(API, count=count, seed=tester.scene.stage.job.seed, id_members=("uuid", "token")):
        walker = Walker(tester)
        for stride in walk:
            walker.take(stride)
        tester.written += [(walker.things[step], expected) for step, expected in walker.expected.items()]


def _is_as_written(thing: Thing, expected: dict[str, Any] | None, reply: Exchange) -> bool:
    return reply.is_refusal if expected is None else reply.is_success and gist(thing.resource, reply.json) == expected


@STEPS.then("what was written is read back, and what was deleted is gone")
def reads_match(tester: Tester) -> None:
    if not tester.written:
        raise Blocked(f"No generated request created anything. The first got {tester.replies[0].summary}")
    tester.scene.allowed_lateness = tester.tolerance / 2
    for thing, expected in tester.written:
        holds = partial(_is_as_written, thing, expected)
        reply = tester.service.eventually(partial(attempt, tester, tester.admin, "read", thing), holds)
        words = "a refusal, since it was deleted" if expected is None else json.dumps(expected)
        tester.scene.expect(holds(reply), expected=words, observed=reply.summary)
