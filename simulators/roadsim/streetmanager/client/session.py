"""One user's calls: logs in once, refreshes when its token runs out, and waits when it is told to."""

import asyncio
import itertools
from typing import Any

import httpx

from roadwire.errors import InputError
from roadwire.jsontext import member, parse_json

FIRST_PAUSE_SECONDS, LONGEST_PAUSE_SECONDS = 0.5, 60


class RefusedError(Exception):
    """The service said no."""


class Sessions:
    def __init__(self) -> None:
        self.http: httpx.AsyncClient
        self.logins: dict[str, tuple[str, str]] = {}
        self.tokens: dict[str, dict[str, Any]] = {}

    async def call(self, party: str, method: str, path: str, **options: Any) -> Any:
        for is_last in (False, True):
            reply = await self.send(method, path, headers=await self.headers(party), **options)
            if reply.status_code != 401 or is_last or member(_json(reply), "message") != "Authentication failed":
                break
            await self.renew(party)
        if not reply.is_success:
            raise RefusedError(f"{method} {path} was answered with {reply.status_code} {reply.text[:200]!r}")
        return self.read(reply)

    def read(self, reply: httpx.Response) -> Any:
        return _json(reply)

    async def headers(self, party: str) -> dict[str, str]:
        if party not in self.tokens:
            await self.log_in(party)
        return {"token": self.tokens[party]["idToken"]}

    async def log_in(self, party: str) -> None:
        address, password = self.logins[party]
        reply = await self.send("POST", "/work/authenticate", json={"emailAddress": address, "password": password})
        if 300 <= reply.status_code < 500:
            # Trying again would only lock the account.
            raise InputError(f"The log-in was answered with {reply.status_code}. Check {party}_email and its password.")
        if not isinstance(member(_json(reply), "idToken"), str):
            raise RefusedError(f"The log-in was answered with {reply.status_code}, and no token.")
        self.tokens[party] = _json(reply)

    async def renew(self, party: str) -> None:
        reply = await self.send("POST", "/party/refresh", json=self.refresh_body(party))
        if isinstance(token := member(_json(reply), "id_token"), str):
            self.tokens[party]["idToken"] = token
        else:
            await self.log_in(party)

    def refresh_body(self, party: str) -> dict[str, Any]:
        return {"refresh_token": self.tokens[party].get("refreshToken")}

    async def send(self, method: str, path: str, **options: Any) -> httpx.Response:
        for attempt in itertools.count():
            if (reply := await self.http.request(method, path, **options)).status_code != 429:
                break
            await asyncio.sleep(self.pause(attempt))
        return reply

    def pause(self, attempt: int) -> float:
        return float(min(FIRST_PAUSE_SECONDS * 2 ** min(attempt, 10), LONGEST_PAUSE_SECONDS))


def _json(reply: httpx.Response) -> Any:
    return parse_json(reply.content) if "json" in reply.headers.get("content-type", "") and reply.content else None
