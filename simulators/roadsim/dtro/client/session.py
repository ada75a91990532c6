"""Calls the service as any client should: with a fresh token, a correlation id, and patience."""

import asyncio
import itertools
import time
import uuid
from collections.abc import Mapping
from typing import Any

import httpx

from roadwire.dtro.api import CORRELATION, ICD
from roadwire.jsontext import parse_json

FIRST_PAUSE_SECONDS = 0.25
MAX_PAUSE_SECONDS = 60
_RENEWAL_MARGIN_SECONDS = 60


class ServiceError(Exception):
    """The service refused, or its reply cannot be used."""


class Session:
    http: httpx.AsyncClient

    def __init__(self, values: Mapping[str, str]) -> None:
        self.values = values
        self.token, self.renew_at = "", 0.0

    async def call(self, method: str, path: str, **options: Any) -> httpx.Response:
        """Tries again after 429 and 5xx for as long as it takes, and once after 401."""
        was_refused = False
        for attempt in itertools.count():
            if self.is_stale():
                await self._renew()
            reply = await self.http.request(method, path, headers=self.headers(self.token), **options)
            if reply.status_code == 401 and not was_refused:
                was_refused = True
                self.forget_token()
            elif self.is_passing(reply.status_code):
                await asyncio.sleep(self.pause(attempt, reply))
            else:
                break
        return reply

    def is_stale(self) -> bool:
        return time.monotonic() >= self.renew_at

    def forget_token(self) -> None:
        self.renew_at = 0.0

    async def ask_token(self) -> httpx.Response:
        login = self.values["client_id"], self.values["client_secret"]
        return await self.http.post("/oauth-generator", auth=login, data={"grant_type": "client_credentials"})

    def lifetime(self, expires_in: Any) -> float:
        return float(expires_in)

    def headers(self, token: str) -> dict[str, str]:
        correlation = {CORRELATION: self.correlation_id()} if self.values.get("edition") == ICD else {}
        return {"authorization": f"Bearer {token}"} | correlation

    def correlation_id(self) -> str:
        return str(uuid.uuid4())

    def is_passing(self, status: int) -> bool:
        return status == 429 or status >= 500

    def pause(self, attempt: int, reply: httpx.Response) -> float:
        asked = reply.headers.get("retry-after", "")
        doubled = FIRST_PAUSE_SECONDS * 2.0 ** min(attempt, 10)
        return min(max(doubled, float(asked) if asked.isdecimal() else 0), MAX_PAUSE_SECONDS)

    async def _renew(self) -> None:
        body = content_of(await self.ask_token(), "access_token", "expires_in")
        lifetime = self.lifetime(body["expires_in"])
        self.token = body["access_token"]
        self.renew_at = time.monotonic() + lifetime - min(_RENEWAL_MARGIN_SECONDS, lifetime / 2)


def content_of(reply: httpx.Response, *members: str) -> Any:
    body = parse_json(reply.content) if reply.is_success else None
    if not isinstance(body, dict) or not all(name in body for name in members):
        words = reply.text[:300] if not reply.is_success else f"no {' and '.join(members)}"
        raise ServiceError(f"{reply.request.method} {reply.request.url.path} got {reply.status_code}: {words!r}")
    return body
