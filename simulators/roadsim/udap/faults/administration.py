"""Mistakes in TLC registrations, authorizations and tokens."""

from dataclasses import replace
from typing import Any

from roadsim.runtime.deviations import Deviations, Original, Replies
from roadsim.runtime.messages import Reply, Request
from roadsim.udap.access import Access
from roadsim.udap.interface import Interface
from roadsim.udap.model import Authorization, RefusedError, Tlc, Token
from roadsim.udap.registry import Registry
from roadwire.jsontext import member

FAULTS = Deviations()
fault = FAULTS.fault


@fault(breaks="udap.api.no-server-error", on=Interface.handle)
def crashes_on_odd_uuid(_: Interface, handle: Original, request: Request) -> Any:
    """Parses a uuid without catching the error."""
    return Reply(500) if len(request.parameters.get("uuid", "-" * 36)) != 36 else handle(request)


@fault(breaks="udap.api.consistent", on=Interface.handle)
def reads_come_from_a_cache(interface: Interface, handle: Original, request: Request) -> Any:
    """Serves each thing as it was created, from a cache that nothing empties."""
    cache = vars(interface).setdefault("cache", {})
    if request.method == "GET" and request.parameters.get("uuid") in cache:
        return Reply(200, cache[request.parameters["uuid"]])
    reply = handle(request)
    if request.method == "POST" and member(reply.body, "uuid"):
        cache[reply.body["uuid"]] = reply.body
    return reply


@fault(breaks="udap.tlc.shape", on=Replies("createTlc", 200))
def tlc_has_no_account(reply: Reply) -> None:
    """Leaves out the owner."""
    del reply.body["account"]


@fault(breaks="udap.tlc.create", on=Replies("createTlc", 200))
def tlc_lands_in_default_domain(reply: Reply) -> None:
    """Does not take the domain from the caller."""
    reply.body["domain"] = "default"


@fault(breaks="udap.tlc.default-type", on=Registry.describe_tlc)
def tlc_type_is_required(_: Registry, describe: Original, tlc: Tlc, body: Any) -> None:
    """Has no default for the type."""
    if "type" not in body:
        raise RefusedError(400, "type is required.")
    describe(tlc, body)


@fault(breaks="udap.tlc.invalid", on=Interface.require_valid)
def short_identifiers_pass(_: Interface, require_valid: Original, request: Request) -> None:
    """Takes 8 characters as a maximum, and pads."""
    if isinstance(name := member(request.json, "identifier"), str) and len(name) == 7 and name.isascii():
        request.json["identifier"] += "_"
    else:
        require_valid(request)


@fault(breaks="udap.tlc.unique", on=Registry.require_free)
def registration_minds_case(registry: Registry, require_free: Original, domain: str, identifier: str) -> None:
    """Has a unique index that minds case."""
    if any(each.identifier == identifier for each in registry.tlcs.values()):
        require_free(domain, identifier)


@fault(breaks="udap.tlc.vlog-details", on=Registry.describe_tlc)
def itf_is_always_required(_: Registry, describe: Original, tlc: Tlc, body: Any) -> None:
    """Wants an ITF even without autoConnect."""
    if body.get("type") == "VLOG" and not body["details"].get("itf"):
        raise RefusedError(400, "itf is required.")
    describe(tlc, body)


@fault(breaks="udap.tlc.auto-connect", on=Registry.require_connectable)
def auto_connect_is_not_checked(*_: Any) -> None:
    """Finds out only when it tries to connect."""


@fault(breaks="udap.tlc.read", on=Replies("listTlcs", 200))
def tlc_list_is_first_page(reply: Reply) -> None:
    """Gives its framework's first page as the whole list."""
    del reply.body[3:]


@fault(breaks="udap.tlc.update", on=Interface.update_tlc)
def tlc_update_is_not_saved(interface: Interface, _: Original, caller: Authorization, request: Request) -> Any:
    """Answers with the changed TLC, and never commits it."""
    interface.registry.change_tlc(copy := replace(interface.tlc(caller, request)), request.json)
    return interface.views.tlc(copy)


@fault(breaks="udap.tlc.identifier-stays", on=Registry.change_tlc)
def tlc_can_be_renamed(_: Registry, change: Original, tlc: Tlc, body: Any) -> None:
    """Copies the whole body over the TLC."""
    tlc.identifier = body["identifier"]
    change(tlc, body)


@fault(breaks="udap.tlc.delete", on=Registry.remove_tlc)
def deleted_tlc_stays(*_: Any) -> None:
    """Sets a flag that no query looks at."""


@fault(breaks="udap.authorization.shape", on=Replies("createAuthorization", 200))
def account_is_an_object(reply: Reply) -> None:
    """Serialises the whole account instead of its uuid."""
    reply.body["account"] = {"uuid": reply.body["account"]}


@fault(breaks="udap.authorization.create", on=Registry.add_authorization)
def authorization_scope_is_lost(_: Registry, add: Original, domain: str, account: str, role: str, __: Any) -> Any:
    """Does not store the list of TLCs."""
    return add(domain, account, role, None)


@fault(breaks="udap.authorization.roles", on=Access.require_grant)
def any_role_is_granted(*_: Any) -> None:
    """Checks that a role exists, not who may grant it."""


@fault(breaks="udap.authorization.read", on=Replies("listAuthorizations", 200))
def scoped_authorizations_are_not_listed(reply: Reply) -> None:
    """Loses those that have TLCs in a join."""
    reply.body = [each for each in reply.body if "tlcIdentifiers" not in each]


@fault(breaks="udap.authorization.update", on=Registry.change_authorization)
def tokens_keep_their_old_role(registry: Registry, change: Original, authorization: Authorization, body: Any) -> None:
    """Bakes the role into each token."""
    for token in registry.tokens_of(authorization):
        token.authorization = replace(authorization)
    change(authorization, body)


@fault(breaks="udap.authorization.stays-own", on=Registry.change_authorization)
def authorization_can_move(_: Registry, change: Original, authorization: Authorization, body: Any) -> None:
    """Copies the domain from the body."""
    authorization.domain = body.get("domain", authorization.domain)
    change(authorization, body)


@fault(breaks="udap.authorization.delete", on=Registry.remove_authorization)
def deleted_authorization_stays(registry: Registry, remove: Original, authorization: Authorization) -> None:
    """Only revokes its tokens."""
    remove(authorization)
    registry.authorizations[authorization.uuid] = authorization


@fault(breaks="udap.token.shape", on=Replies("createToken", 200))
def token_is_called_key(reply: Reply) -> None:
    """Gives the secret under another name."""
    reply.body["key"] = reply.body.pop("token")


@fault(breaks="udap.token.create", on=Replies("createToken", 200))
def token_names_itself(reply: Reply) -> None:
    """Gives its own uuid as its authorization."""
    reply.body["authorization"] = reply.body["uuid"]


@fault(breaks="udap.token.several", on=Registry.add_token)
def new_token_replaces_old(registry: Registry, add: Original, authorization: Authorization, *secret: str) -> Any:
    """Keeps one token for an authorization."""
    for token in registry.tokens_of(authorization):
        registry.remove_token(token)
    return add(authorization, *secret)


@fault(breaks="udap.token.own-authorization", on=Interface.create_token)
def token_for_any_authorization(interface: Interface, create: Original, caller: Authorization, request: Request) -> Any:
    """Looks the authorization up without asking whose it is."""
    found = interface.registry.authorizations.get(request.json["authorization"])
    return interface.views.token(interface.registry.add_token(found)) if found else create(caller, request)


@fault(breaks="udap.token.read", on=Interface.read_token)
def token_cannot_be_read(*_: Any) -> None:
    """Shows a token only once, as many services do."""
    raise RefusedError(403, "A token is shown only when it is created.")


@fault(breaks="udap.token.update", on=Registry.move_token)
def token_does_not_move(_: Registry, __: Original, ___: Token, ____: Authorization) -> None:
    """Ignores the authorization in a PUT."""


@fault(breaks="udap.token.delete", on=Registry.remove_token)
def revoked_token_stays_listed(registry: Registry, remove: Original, token: Token) -> None:
    """Revokes a token, and keeps showing it."""
    remove(token)
    registry.tokens[token.uuid] = token
