"""Steps about passwords and tokens. What could spoil an account is done to a newcomer, made for the purpose."""

import secrets
from base64 import urlsafe_b64encode
from dataclasses import replace
from typing import Any

import jwt

from roadproof.engine.exchange import Exchange
from roadproof.engine.steps import Steps
from roadproof.suites.streetmanager.office import Office, Session, rows_of
from roadproof.suites.streetmanager.phrases import add_deeds, expect_member
from roadwire.jsontext import member

STEPS = Steps()


def new_password(office: Office) -> str:
    office.scene.stage.redactor.hide(password := f"Rp-{secrets.token_urlsafe(12)}-7a")
    return password


def _enrol(office: Office, password: str | None, kind: str = "PROMOTER", roles: str = "Planner API") -> str:
    made = office.scene.control("POST", "/organisations", {"organisation_type": kind})
    return enrol_user(office, member(made, "organisation_reference"), password, roles)


def enrol_user(office: Office, organisation: str, password: str | None, roles: str = "Planner API") -> str:
    address = f"{office.unique().lower()}@sample.example"
    user = {"email": address, "organisation_reference": organisation, "roles": roles.split()}
    office.scene.control("POST", "/users", user | ({"password": password} if password else {}))
    office.kept["organisation"] = organisation
    return address


def _mailed_code(office: Office, address: str) -> str:
    letters = [each for each in rows_of(office.scene.control("GET", "/mail"), "") if each.get("to") == address]
    if not letters:
        office.scene.fail(expected="a mail to the user", observed="none")
    return str(letters[0].get("code"))


@STEPS.given("a newcomer, who is a planner of a new promoter")
def a_newcomer(office: Office) -> None:
    password = new_password(office)
    office.logins["newcomer"] = _enrol(office, password), password


@STEPS.given("a newcomer, who is the administrator of a new authority")
def a_new_authority(office: Office) -> None:
    password = new_password(office)
    office.logins["newcomer"] = _enrol(office, password, "HA", "HighwayAuthority Admin UI"), password


@STEPS.given("a newcomer, who has only been invited")
def an_invited_newcomer(office: Office) -> None:
    address = _enrol(office, None)
    office.logins["newcomer"] = address, _mailed_code(office, address)


@STEPS.when("the newcomer's organisation is suspended")
def is_suspended(office: Office) -> None:
    office.scene.control("PATCH", f"/organisations/{office.kept['organisation']}", {"organisation_status": "suspended"})


@STEPS.when("the newcomer gives a wrong password {count:d} times")
def fails_often(office: Office, count: int) -> None:
    for _ in range(count):
        if not (exchange := office.log_in("newcomer", "Not-the-password-1")).is_refusal:
            office.scene.fail(expected="a refusal of the wrong password", observed=exchange.summary)


def _log_in(office: Office, party: str) -> Exchange:
    if (exchange := office.log_in(party)).is_success:
        office.kept.setdefault("first session", office.session(party))
    return exchange


def _first(office: Office) -> Session:
    session: Session = office.kept["first session"]
    return session


def _ask_with(office: Office, token: Any) -> Exchange:
    return office.send(None, "getStreet", headers={"token": str(token)} if token else {}, usrn=office.site["usrn"])


def _forged(office: Office, party: str) -> Exchange:
    signed = office.session(party).id_token.rpartition(".")[0]
    return _ask_with(office, f"{signed}.{urlsafe_b64encode(bytes(32)).decode().rstrip('=')}")


def _refresh(office: Office, _: str) -> Exchange:
    exchange = office.send(None, "refresh", {"refresh_token": _first(office).refresh_token})
    if isinstance(token := member(exchange.json, "id_token"), str):
        office.kept["first session"] = replace(_first(office), id_token=token)
    return exchange


def _as(office: Office, address: str, password: str) -> Exchange:
    return office.send(None, "authenticate", {"emailAddress": address, "password": password})


def _choose_first_password(office: Office, party: str) -> Exchange:
    address, temporary = office.login_of(party)
    initial = office.send(None, "authenticateInitial", {"emailAddress": address, "password": temporary})
    if not initial.is_success:
        return initial
    office.logins[party] = address, new_password(office)
    body = {"email": address, "password": office.logins[party][1], "token": member(initial.json, "sessionToken")}
    return office.send(None, "setPassword", body)


def _reset(office: Office, party: str, code: str | None = None) -> Exchange:
    (address, old), new = office.login_of(party), new_password(office)
    body = {"email": address, "password": new, "verification_code": code or _mailed_code(office, address)}
    if (exchange := office.send(None, "resetPassword", body)).is_success:
        office.logins[party], office.kept["old password"] = (address, new), old
    return exchange


add_deeds(
    {
        "log in": _log_in,
        "log in with a wrong password": lambda office, party: office.log_in(party, "Not-the-password-1"),
        "log in with the old password": lambda office, party: office.log_in(party, office.kept["old password"]),
        "log in with the address in capitals": lambda office, party: _as(
            office, office.login_of(party)[0].upper(), office.login_of(party)[1]
        ),
        "log in under an unknown address": lambda office, _: _as(office, f"{office.unique()}@sample.example", "None-1"),
        "log out": lambda office, _: office.send(None, "logout", {"access_token": _first(office).access_token}),
        "ask with no token": lambda office, _: _ask_with(office, None),
        "ask with a forged token": _forged,
        "ask with that token": lambda office, _: _ask_with(office, _first(office).id_token),
        "ask with the token of the later log-in": lambda office, party: _ask_with(
            office, office.session(party).id_token
        ),
        "refresh that token": _refresh,
        "choose a first password": _choose_first_password,
        "report a forgotten password": lambda office, party: office.send(
            None, "forgotPassword", {"email": office.login_of(party)[0]}
        ),
        "reset the password with the mailed code": _reset,
        "reset the password with a guessed code": lambda office, party: _reset(office, party, "0000000"),
    },
)


@STEPS.then("the reply has three tokens and the promoter's SWA code")
def has_tokens(office: Office) -> None:
    reply = office.answer(office.outcome())
    for name in ("idToken", "accessToken", "refreshToken"):
        office.scene.expect(isinstance(member(reply, name), str), expected=f"text in {name}", observed="none")
    expect_member(office, reply, "organisationReference", office.site["promoter_swa_code"])
    try:
        jwt.decode(reply["idToken"], options={"verify_signature": False})
    except jwt.InvalidTokenError as error:
        office.scene.fail(expected="a JWT in idToken", observed=str(error))


@STEPS.then("it is sent on to the first log-in")
def is_redirected(office: Office) -> None:
    exchange = office.outcome()
    place = exchange.headers.get("location", "")
    holds = exchange.status == 307 and place.endswith("authenticate/initial")
    office.scene.expect(holds, expected="307 to authenticate/initial", observed=f"{exchange.status} {place}")
