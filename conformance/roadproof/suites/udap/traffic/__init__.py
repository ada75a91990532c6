"""UDAP traffic, as it is recorded and replayed."""

import copy
import json
import re
from collections.abc import Callable, Iterator
from typing import Any

from roadproof.engine.exchange import Exchange
from roadproof.engine.target import Target
from roadproof.recording.dialect import Cutter, Dialect
from roadproof.recording.masking import Masker
from roadproof.recording.model import Endpoint, Recording
from roadproof.recording.players import Player, Rehearsal
from roadproof.recording.testimony import Testimony, Witness
from roadproof.suites.udap.rules import API
from roadproof.suites.udap.terms import TLS, scope_of
from roadproof.suites.udap.traffic.frames import FrameCutter
from roadproof.suites.udap.traffic.player import StreamPlayer
from roadproof.suites.udap.traffic.witness import UdapWitness
from roadwire.jsontext import member
from roadwire.openapi import Api

_SESSION_OPERATIONS = ("createSession", "readSession", "updateSession", "listSessions")
_LOGIN_KEYS = {"TLC": "tlc_token", "Broker": "broker_token", "Monitor": "monitor_token"}


class UdapDialect(Dialect):
    signs = re.compile(r"TCPStreaming_|\"tlcIdentifiers?\"|\"TLC_(ADMIN|SYSTEM)\"|\"type\"\s*:\s*\"TCPStreaming\"")
    diverts = True
    volatile = re.compile("listener|remote|remoteaddress|account|endreason|connected|ended|.*(limit|duration|timeout)")
    moving_times = re.compile("from|until")

    @property
    def api(self) -> Api:
        return API

    def witness(self, testimony: Testimony) -> Witness:
        return UdapWitness(testimony)

    def cutter(self, masker: Masker) -> Cutter:
        return FrameCutter(masker)

    def player(self, rehearsal: Rehearsal) -> Player:
        return StreamPlayer(rehearsal)

    def diverted(self, exchange: Exchange, relay: Callable[[Endpoint], Endpoint]) -> bytes:
        if exchange.operation not in _SESSION_OPERATIONS or not exchange.is_success:
            return exchange.body
        document = copy.deepcopy(exchange.json)
        for session in document if isinstance(document, list) else [document]:
            # The reply to an update may be the details alone.
            details = member(session, "details") or session
            host, port = (member(details, "listener", name) for name in ("host", "port"))
            if host and isinstance(host, str) and type(port) is int and 0 < port < 65536:
                ours = relay(Endpoint(host, port, details.get("securityMode") == TLS))
                details["listener"] |= {"host": ours.host, "port": ours.port}
        return exchange.body if document == exchange.json else json.dumps(document).encode()

    def stand_ins(self, recording: Recording, target: Target) -> dict[str, Any]:
        exchanges = [each.exchange for each in recording.calls if each.exchange.operation]
        return dict(_logins(exchanges, target)) | dict(_names([each for each in exchanges if each.is_success], target))


def _logins(exchanges: list[Exchange], target: Target) -> Iterator[tuple[str, str]]:
    """A token's role shows in what it was allowed to do. Further accounts of a role get the foreign tokens."""
    keys: dict[str, str] = {}
    for exchange in (each for each in exchanges if each.status != 401):
        if login := exchange.request_headers.get("x-authorization"):
            keys.setdefault(login, "")
            if exchange.is_success and "Session" not in (exchange.operation or ""):
                keys[login] = keys[login] if keys[login] in ("broker_token", "monitor_token") else "admin_token"
            elif exchange.is_success and exchange.operation == "createSession" and keys[login] != "admin_token":
                keys[login] = _LOGIN_KEYS.get(str(member(exchange.request_json, "type")), "")
    issued = {str(member(each.json, "token")) for each in exchanges if each.operation == "createToken"}
    taken: set[str] = set()
    for login, key in ((login, key or "tlc_token") for login, key in keys.items() if login not in issued):
        if token := target.get(f"foreign_{key}" if key in taken else key) or target.get(key):
            yield login, token
        taken.add(key)


def _names(served: list[Exchange], target: Target) -> Iterator[tuple[str, str]]:
    """The domain, and the TLCs that the recording did not register itself."""
    domains = [domain for each in served if isinstance(domain := member(each.request_json, "domain"), str)]
    if domains and target["domain"] not in domains:
        yield domains[0], target["domain"]
    own = {str(member(each.request_json, "identifier")).upper() for each in served if each.operation == "createTlc"}
    asked = (each.request_json for each in served if each.operation in ("createSession", "updateSession"))
    used = dict.fromkeys(name for body in asked for name in sorted(scope_of(member(body, "details") or body)))
    known = [each.upper() for each in target["tlc_identifiers"]]
    strange, spare = (each for each in used if each not in {*known, *own}), (each for each in known if each not in used)
    for old, new in zip(strange, spare, strict=False):
        yield from ((old, new), (old.lower(), new.lower()))
