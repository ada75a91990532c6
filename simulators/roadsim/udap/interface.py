"""Translates between HTTP and the broker. Each operation of the OpenAPI is the method of its name."""

import re
from collections.abc import Callable, Mapping
from datetime import datetime
from typing import TypeVar

from roadsim.runtime.messages import Reply, Request
from roadsim.udap.access import Access
from roadsim.udap.devices import Devices
from roadsim.udap.model import MULTIPLEX, VLOG, Authorization, RefusedError, Session, Tlc, Token
from roadsim.udap.views import Document, Views
from roadwire.times import parse_iso_time

Thing = TypeVar("Thing")
Caller = Authorization


class Interface:
    def __init__(self, access: Access, devices: Devices, views: Views) -> None:
        self.access = access
        self.registry = access.registry
        self.devices = devices
        self.sessions = devices.sessions
        self.views = views

    def handle(self, request: Request) -> Reply:
        operation = request.operation or ""
        self.sessions.clock.run_due()
        try:
            caller = self.caller(request)
            self.access.require_operation(caller, operation)
            self.require_valid(request)
            body = getattr(self, re.sub("[A-Z]", r"_\g<0>", operation).lower())(caller, request)
        except RefusedError as refusal:
            return Reply(refusal.status, {"status": refusal.status, "message": str(refusal)})
        return Reply(204) if body is None else Reply(200, body)

    def caller(self, request: Request) -> Caller:
        return self.registry.authenticate(request.headers.get("x-authorization"))

    def require_valid(self, request: Request) -> None:
        if request.mistake:
            raise RefusedError(400, request.mistake)

    def create_session(self, caller: Caller, request: Request) -> Document:
        return self.views.session(self.open_session(caller, request.json))

    def open_session(self, caller: Caller, body: Document) -> Session:
        details = body["details"]
        identifiers = details["tlcIdentifiers"] if body["protocol"] == MULTIPLEX else [details["tlcIdentifier"]]
        self.access.require_domain(caller, body["domain"])
        self.access.require_type(caller, body["type"])
        self.access.require_identifiers(caller, identifiers)
        if body["protocol"] != VLOG:
            return self.sessions.create(caller, body, identifiers)
        if not self.devices.may_dial(details["host"]):
            raise RefusedError(
                400, f"This simulator dials only loopback. Start it with --allow-outbound {details['host']}."
            )
        topology = self.devices.topology(details["itf"])
        self.devices.start(session := self.sessions.create(caller, body, identifiers), topology)
        return session

    def list_sessions(self, caller: Caller, request: Request) -> list[Document]:
        wanted = {name: request.parameters[name] for name in ("type", "protocol") if name in request.parameters}
        seen = (each for each in self.sessions.active.values() if self.access.sees_session(caller, each))
        return [view for view in map(self.views.session, seen) if wanted.items() <= view.items()]

    def read_session(self, caller: Caller, request: Request) -> Document:
        return self.views.session(self.session(caller, request))

    def update_session(self, caller: Caller, request: Request) -> Document:
        session = self.session(caller, request)
        self.access.require_identifiers(caller, request.json["tlcIdentifiers"])
        self.sessions.update(session, request.json)
        return self.views.session(session)

    def delete_session(self, caller: Caller, request: Request) -> None:
        self.sessions.delete(self.session(caller, request))

    def list_logs(self, caller: Caller, request: Request) -> list[Document]:
        start, end = _time(request, "from"), _time(request, "until")
        if end < start:
            raise RefusedError(400, "until is before from.")
        logs = self.sessions.logs_between(start, end)
        return [self.views.log(each) for each in logs if self.access.sees_log(caller, each)]

    def read_log(self, caller: Caller, request: Request) -> Document:
        log = _find(self.sessions.logs, request.parameters["token"], self.access.sees_log, caller, "session log")
        return self.views.log(log)

    def create_tlc(self, caller: Caller, request: Request) -> Document:
        return self.views.tlc(self.registry.add_tlc(caller, request.json))

    def list_tlcs(self, caller: Caller, _: Request) -> list[Document]:
        return [self.views.tlc(each) for each in self.registry.tlcs.values() if self.access.sees_tlc(caller, each)]

    def read_tlc(self, caller: Caller, request: Request) -> Document:
        return self.views.tlc(self.tlc(caller, request))

    def update_tlc(self, caller: Caller, request: Request) -> Document:
        self.registry.change_tlc(tlc := self.tlc(caller, request), request.json)
        return self.views.tlc(tlc)

    def delete_tlc(self, caller: Caller, request: Request) -> None:
        self.registry.remove_tlc(tlc := self.tlc(caller, request))
        self.sessions.withdraw(tlc.domain, tlc.identifier)

    def create_authorization(self, caller: Caller, request: Request) -> Document:
        role, identifiers = request.json["role"], request.json.get("tlcIdentifiers")
        self.access.require_grant(caller, role)
        created = self.registry.add_authorization(caller.domain, caller.account, role, identifiers)
        return self.views.authorization(created)

    def list_authorizations(self, caller: Caller, _: Request) -> list[Document]:
        every = self.registry.authorizations.values()
        return [self.views.authorization(each) for each in every if self.access.sees_authorization(caller, each)]

    def read_authorization(self, caller: Caller, request: Request) -> Document:
        return self.views.authorization(self.authorization(caller, request.parameters["uuid"]))

    def update_authorization(self, caller: Caller, request: Request) -> Document:
        authorization = self.authorization(caller, request.parameters["uuid"])
        self.access.require_grant(caller, request.json["role"])
        self.registry.change_authorization(authorization, request.json)
        return self.views.authorization(authorization)

    def delete_authorization(self, caller: Caller, request: Request) -> None:
        self.registry.remove_authorization(self.authorization(caller, request.parameters["uuid"]))

    def create_token(self, caller: Caller, request: Request) -> Document:
        return self.views.token(self.registry.add_token(self.authorization(caller, request.json["authorization"])))

    def list_tokens(self, caller: Caller, _: Request) -> list[Document]:
        every = self.registry.tokens.values()
        return [self.views.token(each) for each in every if self.access.sees_token(caller, each)]

    def read_token(self, caller: Caller, request: Request) -> Document:
        return self.views.token(self.token(caller, request))

    def update_token(self, caller: Caller, request: Request) -> Document:
        token = self.token(caller, request)
        self.registry.move_token(token, self.authorization(caller, request.json["authorization"]))
        return self.views.token(token)

    def delete_token(self, caller: Caller, request: Request) -> None:
        self.registry.remove_token(self.token(caller, request))

    def session(self, caller: Caller, request: Request) -> Session:
        token = request.parameters["token"]
        return _find(self.sessions.active, token, self.access.sees_session, caller, "active session")

    def tlc(self, caller: Caller, request: Request) -> Tlc:
        return _find(self.registry.tlcs, request.parameters["uuid"], self.access.sees_tlc, caller, "TLC")

    def authorization(self, caller: Caller, uuid: str) -> Authorization:
        return _find(self.registry.authorizations, uuid, self.access.sees_authorization, caller, "authorization")

    def token(self, caller: Caller, request: Request) -> Token:
        return _find(self.registry.tokens, request.parameters["uuid"], self.access.sees_token, caller, "token")


def _find(
    table: Mapping[str, Thing], name: str, sees: Callable[[Caller, Thing], bool], caller: Caller, what: str
) -> Thing:
    """What the caller may not see is not found, so that its existence stays private too."""
    if name not in table or not sees(caller, table[name]):
        raise RefusedError(404, f"There is no such {what} within this token's scope.")
    return table[name]


def _time(request: Request, name: str) -> datetime:
    # An unescaped + in a query arrives as a space.
    if (moment := parse_iso_time(request.parameters[name].replace(" ", "+"))) is None:
        raise RefusedError(400, f"{name} must be an ISO 8601 time, such as 2030-01-31T08:00:00Z.")
    return moment
