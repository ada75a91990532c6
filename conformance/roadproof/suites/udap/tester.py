"""What the steps of one scenario share: its identifiers, its clients and what the administrator owns."""

import os
import re
from dataclasses import dataclass
from typing import Any

from roadproof.engine.checks import Blocked, LeftOut
from roadproof.engine.exchange import Exchange
from roadproof.engine.scene import Scene
from roadproof.engine.trace import Trace
from roadproof.suites.udap import DEFAULT_TOLERANCE_SECONDS
from roadproof.suites.udap.connection import Connection
from roadproof.suites.udap.identifiers import IdentifierPool
from roadproof.suites.udap.parties import Party, Sent
from roadproof.suites.udap.service import Service, refused, succeeded
from roadproof.suites.udap.terms import MULTIPLEX, SINGLEPLEX, TLS
from roadwire.jsontext import member

MAX_WAIT_SECONDS = 900
OWN_LOGIN: Any = object()


@dataclass(frozen=True)
class Client:
    name: str
    key: str
    type: str
    protocol: str = MULTIPLEX
    security_mode: str | None = None


CLIENTS = {
    "singleplex TLC": Client("TLC", "tlc_token", "TLC", SINGLEPLEX),
    "multiplex TLC": Client("TLC", "tlc_token", "TLC"),
    "secure TLC": Client("TLC", "tlc_token", "TLC", SINGLEPLEX, TLS),
    "Broker": Client("Broker", "broker_token", "Broker"),
    "Monitor": Client("Monitor", "monitor_token", "Monitor"),
    "foreign Broker": Client("foreign Broker", "foreign_broker_token", "Broker"),
    "foreign Monitor": Client("foreign Monitor", "foreign_monitor_token", "Monitor"),
}
NAMES = tuple(dict.fromkeys(client.name for client in CLIENTS.values()))
SCOPES = ("A", "B", "A and B", "A in the other case")


@dataclass
class Habits:
    """What the run has learnt of the service."""

    shows_ended_sessions: bool = False


@dataclass(frozen=True)
class Thing:
    """Something that the administrator has created."""

    resource: str
    """As the operations name it: Session, Log, Tlc, Authorization or Token."""
    name: str
    request: Any
    document: Any


class Tester:
    def __init__(self, scene: Scene) -> None:
        self.scene = scene
        self.trace = Trace()
        self.service = Service(scene, self.trace)
        self.settle_seconds = self.service.settle_seconds
        self.tolerance: float = max(0.05, scene.target.get("tolerance_seconds", DEFAULT_TOLERANCE_SECONDS))
        self.parties: dict[str, Party] = {}
        self.history: list[Party] = []
        self.replies: list[Exchange] = []
        self.sent: list[Sent] = []
        """The payloads of the When steps."""
        self.visitor: Connection | None = None
        """The connection that the last When step tried. None if it did not come about."""
        self.failure = ""
        """Words that a When step leaves for the finding of its Then step."""
        self.device: object = None
        self.thing: Thing | None = None
        self.written: list[tuple[Thing, dict[str, Any] | None]] = []
        """What a read must give for each, or None if it was deleted."""
        self.caller: str | None = None
        self.is_caller_foreign = False
        self.caller_things: dict[str, Thing] = {}
        self.uses_own_tlcs = False
        """Whether A and B are TLCs that the administrator registers for this scenario."""
        self._identifiers: dict[str, str] = {}

    @property
    def reply(self) -> Exchange:
        return self.replies[-1]

    @property
    def admin(self) -> str:
        return str(self.scene.need("admin_token"))

    @property
    def it(self) -> Thing:
        if self.thing is None:
            raise Blocked("The scenario has created nothing.")
        return self.thing

    def party(self, name: str) -> Party:
        if name not in self.parties:
            raise Blocked(f"The scenario has no {name}.")
        return self.parties[name]

    def borrow(self, count: int) -> None:
        self.scene.need_writes()
        lent = self.scene.stage.memory(IdentifierPool).borrow(self.scene, count)
        self._identifiers = dict(zip("ABC", lent, strict=False))

    def identifier(self, letter: str) -> str:
        if letter not in self._identifiers:
            if self.uses_own_tlcs:
                self.name_tlc(letter, self.create("Tlc", {"identifier": invent_identifier()}))
            elif letter == "A":
                self.borrow(1)
            else:
                raise Blocked("The scenario must start with: Given 2 identifiers.")
        return self._identifiers[letter]

    def name_tlc(self, letter: str, tlc: Thing) -> None:
        self._identifiers[letter] = tlc.request["identifier"]

    def scope(self, words: str) -> list[str]:
        names = [self.identifier(letter) for letter in re.findall(r"\b[A-C]\b", words)]
        return [name.swapcase() for name in names] if "other case" in words else names

    def create(self, resource: str, body: Any, login: str | None = None) -> Thing:
        reply = self.service.insist(login or self.admin, f"create{resource}", body=body)
        if not reply.is_success or not isinstance(uuid := member(reply.json, "uuid"), str) or not uuid:
            raise Blocked(f"The scenario needs POST {reply.url} to give a uuid, and got {reply.summary}")
        return Thing(resource, uuid, body, reply.json)

    def session_request(self, kind: str, identifiers: list[str]) -> dict[str, Any]:
        client, target = CLIENTS[kind], self.scene.target
        scope = {"tlcIdentifiers": identifiers} if client.protocol == MULTIPLEX else {"tlcIdentifier": identifiers[0]}
        details = {"securityMode": client.security_mode or target.get("security_mode", "NONE"), **scope}
        return {"domain": target["domain"], "type": client.type, "protocol": client.protocol, "details": details}

    def login_of(self, kind: str) -> str:
        is_admin = self.uses_own_tlcs and CLIENTS[kind].type == "TLC"
        return self.admin if is_admin else str(self.scene.need(CLIENTS[kind].key))

    def request_session(self, login: str | None, body: Any, name: str = "TLC") -> Exchange:
        """If it is granted, its client is the last in `history`, and the session is ended with the scenario."""
        reply = self.service.call(login, "createSession", body=body)
        if reply.is_success:
            self.history.append(party := Party(name, self.service, self.trace, login, body, reply.json))
            self.scene.defer(lambda: self._finish(party))
        return reply

    def open_session(self, kind: str, identifiers: list[str], login: str | None = OWN_LOGIN) -> Party:
        """Tries for a while, since a service may take its time to let go of an identifier."""
        name, body = CLIENTS[kind].name, self.session_request(kind, identifiers)
        login = self.login_of(kind) if login is OWN_LOGIN else login
        reply = self.service.eventually(lambda: self.request_session(login, body, name), lambda r: not r.is_refusal)
        if reply.status in (401, 403) and CLIENTS[kind].type != "TLC":
            raise Blocked(f"The {name} is not let in: {reply.summary}. Check {CLIENTS[kind].key}.")
        self.scene.expect(succeeded(reply), expected=f"a {kind} session", observed=reply.summary)
        self.scene.allowed_lateness = self.tolerance / 2
        self.parties[name] = self.history[-1]
        return self.history[-1]

    def expect(self, holds: object, *, expected: str, observed: str) -> None:
        """As `Scene.expect`, with the streams as evidence."""
        self.scene.expect(holds, expected=expected, observed=observed, evidence=() if holds else self.trace.events())

    def affordable(self, seconds: float) -> float:
        if seconds > MAX_WAIT_SECONDS:
            raise LeftOut(f"The session's timers need a wait of {seconds:.0f} s, beyond our {MAX_WAIT_SECONDS} s.")
        return seconds

    def _finish(self, party: Party) -> None:
        party.finish()
        habits, token = self.scene.stage.memory(Habits), member(party.terms.session, "token")
        if self.uses_own_tlcs or habits.shows_ended_sessions or not (token and isinstance(token, str)):
            return
        # A session that lingers would make the next scenario's refusals mean nothing.
        reply = self.service.eventually(
            lambda: self.service.call(party.login, "readSession", token), lambda each: not each.is_success
        )
        habits.shows_ended_sessions |= not refused(reply)


def invent_identifier() -> str:
    """Not from the seed, so that it meets nothing which another run has left behind."""
    return f"RP{os.urandom(3).hex().upper()}"
