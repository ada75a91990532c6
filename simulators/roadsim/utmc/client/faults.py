"""Believable mistakes of a requester, and legal oddities."""

import asyncio
from typing import Any

import httpx

from roadsim.runtime.deviations import Deviations, Original
from roadsim.utmc.client.requester import Requester

DEVIATIONS = Deviations()
fault, variation = DEVIATIONS.fault, DEVIATIONS.variation


@fault(breaks="utmc.client.credentials", on=Requester.send)
def no_login_for_status(_: Requester, send: Original, http: Any, method: str, path: str, **options: Any) -> Any:
    """Logs in only to change something."""
    return send(http, method, path, **options, **({"auth": None} if method == "GET" else {}))


@fault(breaks="utmc.client.credentials", on=Requester.send)
def requester_is_username(client: Requester, send: Original, *arguments: Any, **options: Any) -> Any:
    """Logs in with its requester's id."""
    return send(*arguments, auth=(client.values["requester"], client.values["password"]), **options)


@fault(breaks="utmc.client.paths", on=Requester.path)
def names_are_swapped(client: Requester, _: Original, resource: str, name: str) -> str:
    """Puts the implementer last in the URL."""
    return f"/{resource}/{name}/{client.values['implementer']}"


@fault(breaks="utmc.client.paths", on=Requester.send)
def trigger_is_posted(_: Requester, send: Original, http: Any, method: str, path: str, **options: Any) -> Any:
    """Updates with POST."""
    return send(http, method.replace("PUT", "POST"), path, **options)


@fault(breaks="utmc.client.update-body", on=Requester.update)
def state_is_bare_string(_: Requester, update: Original, state: str) -> Any:
    """Sends the trigger state without its wrapper."""
    return update(state) | {"triggerState": state}


@fault(breaks="utmc.client.media-type", on=Requester.send)
def update_is_a_form(_: Requester, send: Original, *arguments: Any, **options: Any) -> Any:
    """Leaves the media type that curl gives a body."""
    return send(*arguments, headers={"content-type": "application/x-www-form-urlencoded"}, **options)


@fault(breaks="utmc.client.status-has-no-body", on=Requester.send)
def status_request_has_body(client: Requester, send: Original, *arguments: Any, **options: Any) -> Any:
    """Names its requester in a body on every request."""
    return send(*arguments, **{"json": {"serviceRequester": client.values["requester"]}} | options)


@fault(breaks="utmc.client.status-refused", on=Requester.take_refusal)
def parses_every_refusal(_: Requester, take: Original, reply: httpx.Response) -> Any:
    """Expects feedback in every 403, though that of a status request is empty."""
    reply.json()
    return take(reply)


@fault(breaks="utmc.client.update-refused", on=Requester.take_refusal)
def needs_a_reason(_: Requester, take: Original, reply: httpx.Response) -> Any:
    """Takes the optional reason of a refusal for granted."""
    if reply.request.method == "PUT":
        reply.json()["triggerUpdateRejectionReason"]
    return take(reply)


@fault(breaks="utmc.client.empty-publication", on=Requester.state_of)
def takes_first_status(_: Requester, state_of: Original, publication: Any) -> Any:
    """Looks at the first status without asking whether there is one."""
    return publication["strategyStatuses"][0] and state_of(publication)


@fault(breaks="utmc.client.extended-values", on=Requester.state_of)
def knows_two_states(_: Requester, state_of: Original, publication: Any) -> Any:
    """Has an enumeration without _extended."""
    return {"active": "active", "inactive": "inactive", None: None}[state_of(publication)]


@fault(breaks="utmc.client.extension-members", on=Requester.state_of)
def refuses_unknown_members(_: Requester, state_of: Original, publication: Any) -> Any:
    """Binds a publication to a class that lacks the extension members."""
    if unknown := [name for name in publication if name.startswith("_")]:
        raise TypeError(f"unexpected member {unknown[0]}")
    return state_of(publication)


@fault(breaks="utmc.client.keeps-polling", on=Requester.take_refusal)
async def poller_dies_quietly(*_: Any) -> None:
    """Loses its polling thread to a refusal, while the process lives on."""
    await asyncio.Event().wait()


@variation(on=Requester.send)
async def waits_for_challenge(_: Requester, send: Original, *arguments: Any, **options: Any) -> Any:
    """Sends its login only after a 401, as many HTTP libraries do."""
    reply = await send(*arguments, auth=None, **options)
    return await send(*arguments, **options) if reply.status_code == 401 else reply


@variation(on=Requester.update)
def follows_published_schema(client: Requester, _: Original, state: str) -> Any:
    """Sends the members that the published schema requires, and an extension."""
    names = {"triggerRequester": client.values["requester"], "strategyId": client.values["strategy"]}
    return {"triggerState": {"value": state}, **names, "_strategyTriggerExtension": {"priority": 1}}


@variation(on=Requester.poll)
async def runs_once(_: Requester, poll: Original, http: httpx.AsyncClient) -> bool:
    """Makes one round and ends, as a scheduled job would."""
    await poll(http)
    return False
