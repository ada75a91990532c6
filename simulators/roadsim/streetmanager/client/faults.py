"""Believable mistakes of a client, and legal oddities."""

import asyncio
from collections.abc import Callable
from contextlib import suppress
from datetime import datetime
from typing import Any
from zoneinfo import ZoneInfo

from roadsim.runtime.deviations import Deviations, Original
from roadsim.streetmanager.client.integrator import Integrator
from roadsim.streetmanager.client.session import Sessions
from roadwire.errors import InputError
from roadwire.streetmanager.interface import load_interface

DEVIATIONS = Deviations()
variation = DEVIATIONS.variation


def fault(breaks: str, on: Any) -> Callable[[Original], Original]:
    return DEVIATIONS.fault(breaks=f"streetmanager.client.{breaks}", on=on)


@fault("token-header", Sessions.headers)
async def bearer_token(_: Sessions, headers: Original, party: str) -> Any:
    """Sends the token as most APIs want it."""
    return {"authorization": f"Bearer {(await headers(party))['token']}"}


@fault("token-bodies", Sessions.refresh_body)
def refresh_in_camel_case(_: Sessions, body: Original, party: str) -> Any:
    """Spells the refresh token as the log-in's reply does."""
    return {"refreshToken": body(party)["refresh_token"]}


@fault("token-reuse", Sessions.headers)
def logs_in_for_each_call(sessions: Sessions, headers: Original, party: str) -> Any:
    """Keeps no token."""
    sessions.tokens.clear()
    return headers(party)


@fault("refresh", Sessions.renew)
def logs_in_instead_of_refreshing(sessions: Sessions, _: Original, party: str) -> Any:
    """Never uses its refresh token."""
    return sessions.log_in(party)


@fault("no-lock-out", Sessions.log_in)
async def retries_its_password(_: Sessions, log_in: Original, party: str) -> None:
    """Takes a refused log-in for a hiccup."""
    while True:
        with suppress(InputError):
            await log_in(party)
            return
        await asyncio.sleep(0.05)


@fault("backs-off", Sessions.pause)
def retries_at_once(*_: Any) -> float:
    """Answers 429 with the same request."""
    return 0


@fault("paths", Integrator.find_streets)
def street_search_by_get(client: Integrator, _: Original, easting: float, northing: float) -> Any:
    """Searches as version 3 had it."""
    query = {"easting": easting, "northing": northing}
    return client.sessions.call("promoter", "GET", "/lookup/nsg/streets", params=query)


@fault("user-in-base64", Integrator.user_path)
def plain_address_in_path(client: Integrator, _: Original) -> str:
    """Goes by the parameter's name."""
    return f"/party/users/{client.values['promoter_email']}"


@fault("assessment-path", Integrator.grant)
def grants_through_status(client: Integrator, _: Original, permit: str) -> Any:
    """Goes by the guide's sequence."""
    return client.sessions.call("authority", "PUT", f"{permit}/status", json={"permit_status": "granted"})


@fault("rights", Integrator.grant)
def grants_with_the_promoters_token(client: Integrator, _: Original, permit: str) -> Any:
    """Has one session for both its users."""
    body = {"assessment_status": "granted", "assessment_discount": 0}
    return client.sessions.call("promoter", "PUT", f"{permit}/assessment", json=body)


@fault("valid-bodies", Integrator.application)
def signals_without_a_contact(_: Integrator, application: Original, now: datetime) -> Any:
    """Knows the required fields, and not those that are required only sometimes."""
    return application(now) | {"traffic_management_type": "two_way_signals", "collaborative_working": True}


@fault("valid-queries", Integrator.page_query)
def sorts_in_its_own_words(_: Integrator, query: Original, offset: int) -> Any:
    """Spells the direction out."""
    return query(offset) | {"sort_direction": "ascending"}


@fault("time-offsets", Integrator.stamp)
def times_have_no_offset(_: Integrator, stamp: Original, moment: datetime) -> Any:
    """Sends naive times."""
    return stamp(moment).removesuffix("Z")


@fault("transitions", Integrator.steps_on_site)
def stop_overtakes_start(_: Integrator, steps: Original) -> Any:
    """Empties its queue in the wrong order."""
    return steps()[::-1]


@fault("paging", Integrator.has_more)
def reads_one_page(*_: Any) -> bool:
    """Takes the first 25 rows for all."""
    return False


@fault("paging-past-the-cap", Integrator.has_more)
def trusts_total_rows(_: Integrator, __: Original, page: Any, count: int) -> Any:
    """Stops at total_rows."""
    return count < page["pagination"]["total_rows"]


@fault("polling", Integrator.cursor_after)
def skips_an_update(_: Integrator, cursor: Original, page: Any) -> Any:
    """Takes next_update for the last row that it has had."""
    return {"update_id": page["next_update"] + 1} if page["next_update"] else cursor(page)


@fault("new-fields", Integrator.describe)
def closed_model(_: Integrator, describe: Original, permit: Any) -> Any:
    """Refuses a member that it was not generated with."""
    if unknown := permit.keys() - load_interface().document["components"]["schemas"]["Permit"]["properties"].keys():
        raise ValueError(f"unknown field {min(unknown)}")
    return describe(permit)


@fault("upcoming-enum", Integrator.describe)
def closed_enum(_: Integrator, describe: Original, permit: Any) -> Any:
    """Has a case for each real value alone."""
    if permit["activity_type"] == "upcoming_enum":
        raise ValueError("upcoming_enum is no activity type")
    return describe(permit)


@variation(on=Integrator.stamp)
def local_times(_: Integrator, __: Original, moment: datetime) -> str:
    """Writes times with the offset of where it runs."""
    return moment.astimezone(ZoneInfo("Asia/Kolkata")).isoformat()


@variation(on=Integrator.cursor_after)
def follows_next_update(_: Integrator, cursor: Original, page: Any) -> Any:
    """Passes next_update as update_id, in pages of the largest size."""
    return ({"update_id": page["next_update"]} if page["next_update"] else cursor(page)) | {"page_size": 250}


@variation(on=Integrator.poll)
async def polls_until_a_page_is_empty(client: Integrator, _: Original) -> None:
    """Relies on getting only the ids above update_id."""
    while rows := (await client.sessions.call("promoter", "GET", "/event/works/updates", params=client.cursor))["rows"]:
        client.cursor = {"update_id": rows[-1]["update_id"]}
        if {row["update_id"] for row in rows} & client.seen_updates:
            raise ValueError("an update came twice")
        client.seen_updates |= {row["update_id"] for row in rows}


@variation(on=Integrator.application)
def nulls_for_what_it_lacks(_: Integrator, application: Original, now: datetime) -> Any:
    """Sends null for optional fields."""
    return dict.fromkeys(("collaboration_type", "permit_conditions", "proposed_end_time")) | application(now)
