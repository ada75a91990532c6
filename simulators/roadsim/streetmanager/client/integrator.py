"""Takes one permit through its life, and then keeps its own copy of the promoter's permits up to date."""

import asyncio
from collections.abc import Iterable, Sequence
from datetime import UTC, datetime, timedelta
from functools import cached_property
from typing import Any

import httpx

from roadsim.runtime.clients import ReferenceClient
from roadsim.streetmanager.client.session import RefusedError, Sessions
from roadwire.errors import InputError
from roadwire.jsontext import JsonError, member
from roadwire.streetmanager.samples import sample_application, site_of
from roadwire.streetmanager.values import encode_user
from roadwire.times import format_time

POLL_SECONDS = 1
_TROUBLE = (httpx.HTTPError, JsonError, RefusedError)
_SITE_KEYS = ("promoter_swa_code", "authority_swa_code", "usrn", "coordinates", "workstream_prefix")


class Integrator(ReferenceClient):
    @cached_property
    def sessions(self) -> Sessions:
        return Sessions()

    def parts(self) -> Sequence[object]:
        return (self.sessions,)

    def needed_keys(self) -> Iterable[str]:
        return "promoter_email", "promoter_password", *_SITE_KEYS

    async def run(self) -> None:
        values = self.values
        for party in ("promoter", "authority"):
            if values.get(f"{party}_email") and values.get(f"{party}_password"):
                self.sessions.logins[party] = values[f"{party}_email"], values[f"{party}_password"]
        self.cursor: dict[str, Any] = {"start_date": self.stamp(datetime.now(UTC) - timedelta(hours=1))}
        self.seen_updates: set[object] = set()
        async with self.http_client() as self.sessions.http:
            for task in (self.look_around, self.carry_out_works, self.read_permits):
                await self._trying(task)
            while True:
                await self._trying(self.poll)
                await asyncio.sleep(POLL_SECONDS)

    async def look_around(self) -> None:
        user = await self.sessions.call("promoter", "GET", self.user_path())
        streets = await self.find_streets(*self._site()["works_coordinates"]["coordinates"])
        self.say(f"Working for {member(user, 'organisation_name')}, with {len(streets or ())} streets in reach")

    def user_path(self) -> str:
        return f"/party/users/{encode_user(self.values['promoter_email'])}"

    async def find_streets(self, easting: float, northing: float) -> Any:
        body = {"coordinates": [{"easting": easting, "northing": northing}]}
        return await self.sessions.call("promoter", "POST", "/lookup/nsg/streets/search", json=body)

    async def carry_out_works(self) -> None:
        call, now = self.sessions.call, datetime.now(UTC)
        made = await call("promoter", "POST", "/work/works", json=self.application(now))
        work = f"/work/works/{member(made, 'work_reference_number')}"
        permit = f"{work}/permits/{member(made, 'permit_reference_number')}"
        if "authority" in self.sessions.logins:
            await self.grant(permit)
        for step, minutes_ago in self.steps_on_site():
            body = {f"actual_{step}_date": self.stamp(now - timedelta(minutes=minutes_ago))}
            await call("promoter", "PUT", f"{work}/{step}", json=body)
        self.say(self.describe(await call("promoter", "GET", permit)))

    def application(self, now: datetime) -> dict[str, Any]:
        return sample_application(self._site(), now - timedelta(minutes=10), now + timedelta(days=1))

    async def grant(self, permit: str) -> None:
        body = {"assessment_status": "granted", "assessment_discount": 0}
        await self.sessions.call("authority", "PUT", f"{permit}/assessment", json=body)

    def steps_on_site(self) -> list[tuple[str, int]]:
        return [("start", 10), ("stop", 5)]

    def stamp(self, moment: datetime) -> str:
        return format_time(moment)

    def describe(self, permit: Any) -> str:
        names = ("permit_reference_number", "activity_type_string", "permit_status_string")
        return "{}, for {}, is {}".format(*(member(permit, name) for name in names))

    async def read_permits(self) -> None:
        count = 0
        while True:
            page = await self.sessions.call("promoter", "GET", "/reporting/permits", params=self.page_query(count))
            count += len(rows := member(page, "rows") or ())
            if not (rows and self.has_more(page, count)):
                self.say(f"The promoter has {count} permits")
                return

    def page_query(self, offset: int) -> dict[str, Any]:
        return {"offset": offset, "sort_column": "date_created", "sort_direction": "asc"}

    def has_more(self, page: Any, count: int) -> bool:
        return bool(member(page, "pagination", "has_next_page"))

    async def poll(self) -> None:
        while True:
            page = await self.sessions.call("promoter", "GET", "/event/works/updates", params=self.cursor)
            rows = member(page, "rows") or []
            for row in (each for each in rows if member(each, "update_id") not in self.seen_updates):
                self.say(f"{member(row, 'work_reference_number')}: {member(row, 'event_type_string')}")
            if rows:
                self.seen_updates = {member(row, "update_id") for row in rows}
                self.cursor = self.cursor_after(page)
            if not rows or member(page, "next_update") is None:
                return

    def cursor_after(self, page: Any) -> dict[str, Any]:
        """From the last row, which skips nothing whether or not the service includes `update_id` itself."""
        return {"update_id": member(page["rows"][-1], "update_id")}

    async def _trying(self, task: Any) -> None:
        try:
            await task()
        except _TROUBLE as error:
            self.say(f"No answer: {error}")

    def _site(self) -> dict[str, Any]:
        try:
            easting, northing = map(float, self.values["coordinates"].split(","))
            return site_of({**self.values, "coordinates": [easting, northing]})
        except ValueError:
            raise InputError("usrn must be a number, and coordinates an easting, a comma and a northing.") from None
