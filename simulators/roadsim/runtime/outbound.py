"""Where a simulator may dial out to, and how it posts there."""

import asyncio
import ssl
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cache

from roadsim.runtime.control import CONTROL_PATH
from roadwire.hosts import is_loopback

TIMEOUT_SECONDS = 10


@dataclass(frozen=True)
class Delivery:
    status: int | None
    """None if no answer came."""
    detail: str


def objection_to(url: str, allowed_hosts: Sequence[str]) -> str | None:
    """Why the simulator will not post there, if it will not."""
    # Imported late, for a quick start. It is what dials, so its reading of the URL is the one that counts.
    import httpx

    try:
        parts = httpx.URL(url)
        host = parts.host
    except (httpx.InvalidURL, ValueError):
        return "The subscriber is no URL."
    if parts.scheme not in ("http", "https") or not host or not 0 < (parts.port or 80) < 2**16:
        return "The subscriber must be an http or https URL."
    if not (is_loopback(host) or host in map(str.lower, allowed_hosts)):
        return f"The simulator calls back only on loopback. Serve with --allow-outbound {host}."
    # Any web page may send a simulator a request, and must not reach a control API that way.
    if CONTROL_PATH + "/" in parts.path:
        return "The subscriber cannot be a simulator's control API."
    return None


async def post(url: str, content: bytes, headers: Mapping[str, str], seconds: float = TIMEOUT_SECONDS) -> Delivery:
    """It follows no redirect, and reads no body."""
    import httpx

    try:
        async with (
            asyncio.timeout(seconds),
            httpx.AsyncClient(verify=_context(url.lower().startswith("https")), trust_env=False) as http,
            http.stream("POST", url, content=content, headers=headers, timeout=None) as reply,
        ):
            return Delivery(reply.status_code, f"answered {reply.status_code}")
    except (httpx.HTTPError, httpx.InvalidURL, OSError) as error:
        return Delivery(None, f"failed: {str(error) or type(error).__name__}")


@cache
def _context(is_secure: bool) -> ssl.SSLContext:
    # Loading the system's authorities is slow, and plain HTTP has no use for them.
    return ssl.create_default_context() if is_secure else ssl.SSLContext(ssl.PROTOCOL_TLS_CLIENT)
