"""Posts finished routes to their subscribers."""

import asyncio
import ssl
from collections.abc import Sequence
from functools import cache, partial
from typing import Any
from urllib.parse import unquote, urlsplit

from roadsim.routes.orders import UnprocessableError
from roadsim.runtime.control import CONTROL_PATH
from roadsim.runtime.journal import Journal
from roadsim.runtime.messages import Reply
from roadwire.hosts import is_loopback
from roadwire.routes.editions import GEOJSON

TIMEOUT_SECONDS = 10


class Callbacks:
    def __init__(self, allowed_hosts: Sequence[str], journal: Journal, language: str) -> None:
        self._allowed = {host.lower() for host in allowed_hosts}
        self._journal, self._language = journal, language
        self._sending: set[asyncio.Task[None]] = set()

    def allow(self, url: str) -> None:
        parts = urlsplit(url)
        if not (is_loopback(host := parts.hostname or "") or host in self._allowed):
            raise UnprocessableError(f"The simulator calls back only on loopback. Serve with --allow-outbound {host}.")
        # Any web page may ask for a route, and must not reach a control API that way.
        if CONTROL_PATH + "/" in unquote(parts.path):
            raise UnprocessableError("The subscriber cannot be a simulator's control API.")

    def send(self, url: str, route: Any) -> None:
        task = asyncio.get_running_loop().create_task(self._post(url, Reply(200, route).content()))
        self._sending.add(task)
        task.add_done_callback(self._sending.discard)

    def cancel(self) -> None:
        for task in self._sending:
            task.cancel()

    async def _post(self, url: str, content: bytes) -> None:
        import httpx

        headers = {"content-type": GEOJSON, "content-language": self._language}
        try:
            async with (
                asyncio.timeout(TIMEOUT_SECONDS),
                httpx.AsyncClient(verify=_context(url.lower().startswith("https")), trust_env=False) as http,
                http.stream("POST", url, content=content, headers=headers, timeout=None) as reply,
            ):
                outcome = f"answered {reply.status_code}"
        except (httpx.HTTPError, httpx.InvalidURL, OSError) as error:
            outcome = f"failed: {error or type(error).__name__}"
        self._journal.add(partial(dict, kind="callback", url=url, detail=outcome))


@cache
def _context(is_secure: bool) -> ssl.SSLContext:
    # Loading the system's authorities is slow, and plain HTTP has no use for them.
    return ssl.create_default_context() if is_secure else ssl.SSLContext(ssl.PROTOCOL_TLS_CLIENT)
