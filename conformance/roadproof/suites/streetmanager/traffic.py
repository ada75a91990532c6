"""Street Manager traffic, as it is recorded and replayed."""

import json
import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

import jwt

from roadproof.engine.checks import Check
from roadproof.engine.exchange import Exchange
from roadproof.engine.target import Target
from roadproof.recording.dialect import Dialect, StandIns
from roadproof.recording.masking import PLACEHOLDER
from roadproof.recording.model import Call, Recording
from roadproof.recording.testimony import HttpWitness, Testimony, Witness
from roadproof.suites.streetmanager import OTHER_PARTIES
from roadproof.suites.streetmanager.client import rules
from roadproof.suites.streetmanager.rules import API, READING_POSTS, RULES
from roadwire.errors import InputError
from roadwire.jsontext import member
from roadwire.openapi import JSON, Api
from roadwire.streetmanager.interface import described
from roadwire.streetmanager.values import encode_user

LOGIN = "authenticate"
_USES = {
    "idToken": "id",
    "id_token": "id",
    "accessToken": "access",
    "access_token": "access",
    "refreshToken": "refresh",
}
_VERSIONED = re.compile(r"/(v\d+|latest)/")
_ORGANISATION_NAMES = ("swa_code", "organisation_reference")
_SITE = {
    "promoter_swa_code": ("promoter_swa_code", *_ORGANISATION_NAMES),
    "authority_swa_code": ("highway_authority_swa_code", *_ORGANISATION_NAMES),
    "workstream_prefix": ("workstream_prefix",),
    "usrn": ("usrn",),
}
"""For each key of a target file, the members that have its value. An application has the first."""


def _issued(exchange: Exchange) -> dict[str, str]:
    """The tokens in a reply, each with its use."""
    return {token: use for name, use in _USES.items() if isinstance(token := member(exchange.json, name), str)}


def _address(exchange: Exchange) -> str | None:
    address = member(exchange.request_json, "emailAddress") if exchange.operation == LOGIN else None
    return address if isinstance(address, str) else None


class StreetManagerWitness(HttpWitness):
    def __init__(self, testimony: Testimony) -> None:
        super().__init__(testimony, API)
        self._uses: dict[str, str] = {}
        self._exchanges: list[Exchange] = []

    def judge_request(self, call: Call) -> Iterator[Check]:
        exchange = call.exchange
        if not rules.is_meant_for_us(exchange):
            return
        self._uses |= _issued(exchange)
        self._exchanges.append(replace(exchange, body=b""))
        token = exchange.request_headers.get("token", "")
        # A placeholder is no JWT, so the rule gets one of the same use.
        use = self._uses.get(token) or ("id" if exchange.is_success and PLACEHOLDER.fullmatch(token) else None)
        stand_in = {"token": jwt.encode({"token_use": use}, "", "none")} if use else {}
        is_token_shown = use or (" " in token if token else self.testimony.is_own and exchange.status == 401)
        # Without the status, a refusal is not taken as proof of a mistake. That holds only of our simulator.
        status = 0 if exchange.operation else exchange.status
        seen = replace(exchange, status=status, request_headers={**exchange.request_headers, **stand_in})
        for check in rules.judge_request(seen):
            # The service has operations that we lack, and a gateway may put a prefix before the version.
            is_path_shown = check.outcome != "caution" and not (
                "starts with" in check.expected and _VERSIONED.search(exchange.url)
            )
            if {rules.TOKEN: is_token_shown, rules.PATHS: is_path_shown}.get(check.requirement, True):
                yield check

    def is_valid(self, exchange: Exchange) -> bool:
        """Our OpenAPI is of V6.0, and may demand more than the version in use."""
        return exchange.is_success or super().is_valid(exchange)

    def judge_reply(self, call: Call) -> Iterator[Check]:
        for rule in RULES:
            yield from rule(call.exchange)

    def finish(self, at: float) -> None:
        super().finish(at)
        # Each run of a short program rightly logs in, and a recording cannot tell runs apart.
        self.testimony.add(each for each in rules.judge_reuse(self._exchanges) if each.outcome == "held")


class _Cast:
    """Who in a recording is which party of the target file."""

    def __init__(self, exchanges: Sequence[Exchange], target: Target) -> None:
        served = [each for each in exchanges if each.is_success]
        self._target = target
        self.applications = [e.request_json for e in served if member(e.request_json, "highway_authority_swa_code")]
        owners = {token: _address(each) for each in served for token in _issued(each)}
        self._operations: dict[str, set[str]] = defaultdict(set)
        """Those that each address was allowed, or each token that no log-in gave."""
        for exchange in (each for each in served if each.operation):
            if token := exchange.request_headers.get("token"):
                self._operations[owners.get(token) or token].add(exchange.operation or "")
        self.earlier_tokens = {
            each: self._party(each) for each in self._operations if each not in owners and "@" not in each
        }
        # One who was enrolled on the way is enrolled again.
        enrolled = {str(member(each.json, "email")) for each in served if each.operation is None}
        logins = ((address, each) for each in served if (address := _address(each)) and address not in enrolled)
        self.users = {address: self._party(address, member(e.json, "organisationReference")) for address, e in logins}

    def _party(self, user: str, organisation: Any = None) -> str:
        for party in ("promoter", *OTHER_PARTIES):
            if self._target.get(f"{party}_email") == user:
                return party
        roles = [described(API.operations[each])["x-roles"] for each in self._operations.get(user, ())]
        is_authority = any("HighwayAuthority" in each and "Planner" not in each for each in roles)
        is_of_authority = any(each["highway_authority_swa_code"] == organisation for each in self.applications)
        return "authority" if is_authority or is_of_authority else "promoter"

    def login(self, party: str) -> dict[str, str]:
        address, password = (self._target.get(f"{party}_{key}") for key in ("email", "password"))
        if not (address and password):
            raise InputError(
                f"The recording has a user of the {party}. Give the target {party}_email and {party}_password."
            )
        return {"emailAddress": address, "password": password}

    @property
    def is_elsewhere(self) -> bool:
        """Whether the recording is of another authority's streets."""
        codes = [each["highway_authority_swa_code"] for each in self.applications]
        return bool(codes) and self._target["authority_swa_code"] not in codes


class StreetManagerDialect(Dialect):
    signs = re.compile(r"/work/(authenticate|works)\b|work_reference_number|_swa_code")
    reading_posts = READING_POSTS
    volatile = re.compile(
        "pagination|nextupdate|.*organisation(name)?|highwayauthority|.*user(name|email)|street(name)?|town|area(name)?"
        "|.*coordinates|workstream(id|name)"
    )
    moving_times = re.compile(".*(date|time)(from|to)?|date.*")
    sets_clock = True
    _cast: _Cast

    @property
    def api(self) -> Api:
        return API

    def witness(self, testimony: Testimony) -> Witness:
        return StreetManagerWitness(testimony)

    def stand_ins(self, recording: Recording, target: Target) -> StandIns:
        self._cast = cast = _Cast([each.exchange for each in recording.calls], target)
        found: dict[Any, Any] = {}
        for address, party in cast.users.items():
            new = cast.login(party)["emailAddress"]
            found |= {address: new, encode_user(address): encode_user(new)}
        for application in cast.applications if cast.is_elsewhere else ():
            for key, names in _SITE.items():
                if type(old := application.get(names[0])) in (str, int):
                    found |= {(name, old): target[key] for name in names}
        return found

    def prelude(self, recording: Recording, target: Target) -> list[Exchange]:
        return [
            Exchange(
                "POST",
                recording.url + API.operations[LOGIN].path,
                200,
                body=json.dumps({"idToken": token}).encode(),
                request_headers={"content-type": JSON},
                request_body=json.dumps(self._cast.login(party)).encode(),
                operation=LOGIN,
            )
            for token, party in self._cast.earlier_tokens.items()
        ]

    def adapted(self, recorded: Exchange, target: Target) -> Exchange:
        """Two users may have had one password, and so one placeholder. And another street needs a point on it."""
        changes: dict[str, Any] = {}
        if recorded.is_success and (party := self._cast.users.get(_address(recorded) or "")):
            changes = {"password": self._cast.login(party)["password"]}
        elif self._cast.is_elsewhere and member(recorded.request_json, "works_coordinates"):
            changes = {"works_coordinates": {"type": "Point", "coordinates": list(target["coordinates"])}}
        return (
            replace(recorded, request_body=json.dumps(recorded.request_json | changes).encode())
            if changes
            else recorded
        )
