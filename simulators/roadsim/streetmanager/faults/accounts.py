"""Believable mistakes in logging in, in access, and in the Party and Lookup APIs."""

from typing import Any

import jwt

from roadsim.runtime.deviations import Original, Replies
from roadsim.runtime.messages import Reply
from roadsim.streetmanager.areas.access import DEFAULT_WORKSTREAM, FULL_WRITE, Access
from roadsim.streetmanager.areas.logins import Logins
from roadsim.streetmanager.areas.party import Party
from roadsim.streetmanager.areas.streets import Streets
from roadsim.streetmanager.calls import Call, unauthenticated
from roadsim.streetmanager.faults import fault, unless_refused
from roadsim.streetmanager.store import Record
from roadsim.streetmanager.tables import USERS


@fault("login.tokens", Replies("authenticate", 200))
def login_omits_organisation(reply: Reply) -> None:
    """Gives the tokens alone."""
    del reply.body["organisationReference"]


@fault("login.wrong-credentials", Logins.authenticate)
def address_ignores_case(_: Logins, authenticate: Original, call: Call) -> Any:
    """Takes the address in any case."""
    call.body["emailAddress"] = call.body["emailAddress"].lower()
    return authenticate(call)


@fault("login.lock-out", Logins.is_locked)
def never_locks(*_: Any) -> bool:
    """Lets a password be guessed for ever."""
    return False


@fault("login.lock-out", Logins.is_locked)
def lock_lasts_a_minute(_: Logins, is_locked: Original, call: Call, user: Record) -> Any:
    """Unlocks an account four minutes early."""
    return is_locked(call, user) and call.now.timestamp() - user["locked_at"] < 60


@fault("login.suspended", Logins.is_in_business)
def suspension_is_ignored(*_: Any) -> bool:
    """Looks at the user, and not at the organisation."""
    return True


@fault("login.first", Replies("authenticate", 307))
def first_login_is_302(reply: Reply) -> None:
    """Redirects in a way that turns the POST into a GET."""
    reply.status = 302


@fault("login.reset", Logins.is_reset_code)
def any_reset_code(*_: Any) -> bool:
    """Does not look at the verification code."""
    return True


@fault("token.required", Logins.claims)
def signature_is_not_checked(*arguments: Any) -> Any:
    """Decodes a token without verifying it."""
    try:
        return jwt.decode(arguments[-1], options={"verify_signature": False})
    except jwt.InvalidTokenError:
        raise unauthenticated() from None


@fault("token.expiry", Logins.has_expired)
def tokens_never_expire(*_: Any) -> bool:
    """Ignores exp."""
    return False


@fault("token.refresh", Replies("refresh", 200))
def refresh_swaps_tokens(reply: Reply) -> None:
    """Gives the access token as the ID token."""
    reply.body["id_token"] = reply.body["access_token"]


@fault("token.logout", Logins.logout)
def logout_does_nothing(*_: Any) -> None:
    """Leaves it to the client to forget its tokens."""


@fault("token.logout", Logins.bearer)
def logout_spares_a_later_session(logins: Logins, bearer: Original, token: str, use: str) -> Any:
    """Leaves the user logged in where they last logged in."""
    claims = logins.claims(token)
    user = logins.store.existing(USERS, claims["sub"])
    is_spared = claims["generation"] < user["generation"] and claims["iat"] == int(user["last_login"])
    return user if is_spared else bearer(token, use)


@fault("token.second-login", Logins.tokens)
def one_session_only(_: Logins, tokens: Original, call: Call, user: Record) -> Any:
    """Ends the earlier session at each log-in."""
    return tokens(call, user | {"generation": user["generation"] + 1})


@fault("access.roles", Access.require_role)
def roles_are_not_checked(*_: Any) -> None:
    """Lets any member of a work do anything to it."""


@fault("access.roles", Access.require_role)
def anyone_lists_workstreams(_: Access, require: Original, call: Call, roles: list[str]) -> None:
    """Takes a planner for an administrator."""
    require(call, [*roles, "Planner"] if roles == ["Admin"] else roles)


@fault("access.membership", Access.side)
def any_authority_assesses(_: Access, side: Original, call: Call, work: Record) -> Any:
    """Takes one highway authority for another."""
    return call.organisation if call.has_role("HighwayAuthority") else side(call, work)


@fault("access.reading", Access.scope)
def lists_show_everyones_works(*_: Any) -> Any:
    """Forgets to keep a list to the caller's organisation."""
    return "1", []


@fault("access.workstream-levels", Access.level)
def read_only_can_write(_: Access, level: Original, call: Call, work: Record) -> Any:
    """Treats any access to a workstream as full."""
    return level(call, work) and FULL_WRITE


@fault("access.contractor", Access.works_for)
def contracts_are_not_checked(_: Access, works_for: Original, call: Call, promoter: str) -> Any:
    """Lets a contractor name any promoter."""
    return call.has_role("Contractor") or works_for(call, promoter)


@fault("access.default-workstream", Access.chosen_workstream)
def default_workstream_is_used(_: Access, chosen: Original, call: Call, promoter: str) -> Any:
    """Falls back on 000."""
    return unless_refused(chosen, call, promoter, instead=DEFAULT_WORKSTREAM)


@fault("party.organisations", Party.list_organisations)
def organisation_type_is_ignored(_: Party, listed: Original, call: Call) -> Any:
    """Lists every organisation."""
    call.query.pop("type", None)
    return listed(call)


@fault("party.user", Party.rename_user)
def last_name_is_not_saved(party: Party, _: Original, call: Call) -> None:
    """Saves the first name alone."""
    party.store.put(USERS, call.user | {"first_name": call.body["first_name"]})


@fault("party.workstreams", Party.update_workstream)
def workstream_is_not_saved(*_: Any) -> None:
    """Acknowledges a change, and loses it."""


@fault("lookup.usrn", Streets.get_street)
def unknown_street_is_another(streets: Streets, get: Original, call: Call) -> Any:
    """Answers with its first street when it has no such USRN."""
    if found := unless_refused(get, call):
        return found
    call.path["usrn"] = streets.first()["usrn"]
    return get(call)


@fault("lookup.nearby", Streets.near)
def axes_are_swapped(_: Streets, near: Original, easting: float, northing: float) -> Any:
    """Takes the northing first."""
    return near(northing, easting)


@fault("lookup.nearby", Streets.near)
def search_reaches_ten_metres(_: Streets, near: Original, easting: float, northing: float) -> Any:
    """Finds only a street that the point is all but on."""
    return near(easting, northing, 10)


@fault("lookup.by-name", Replies("findStreetsNamed", 200))
def best_match_is_skipped(reply: Reply) -> None:
    """Counts its results from one."""
    del reply.body[:1]
