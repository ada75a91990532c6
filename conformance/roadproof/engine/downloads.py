"""Downloads public files, within limits, and says where they are kept."""

import os
import time
from pathlib import Path
from typing import Self

import httpx
from platformdirs import user_cache_path

from roadproof.engine.http import connect_cause
from roadwire.errors import InputError
from roadwire.files import MAX_FILE_BYTES
from roadwire.hosts import is_loopback

TIMEOUT_SECONDS = 60


def cache_dir(standard: str) -> Path:
    return Path(os.environ.get("ROADPROOF_CACHE") or user_cache_path("roadproof", appauthor=False), standard)


class UnreachableError(Exception):
    """No later download would fare better."""


class Downloader:
    def __init__(self) -> None:
        self._clients: dict[bool, httpx.Client] = {}

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        for client in self._clients.values():
            client.close()

    def get(self, url: str) -> bytes | None:
        """None if there is no such file."""
        try:
            return self._get(httpx.URL(url))
        except (httpx.InvalidURL, httpx.UnsupportedProtocol):
            raise InputError("--url must be an http or https URL.") from None
        except httpx.HTTPError as error:
            raise UnreachableError(f"Cannot read from {httpx.URL(url).host}: {connect_cause(error)}") from None

    def _get(self, url: httpx.URL) -> bytes | None:
        is_local, deadline = is_loopback(url.host), time.monotonic() + TIMEOUT_SECONDS
        if is_local not in self._clients:
            self._clients[is_local] = httpx.Client(timeout=TIMEOUT_SECONDS, trust_env=not is_local)
        with self._clients[is_local].stream("GET", url) as reply:
            if reply.status_code == 404:
                return None
            if reply.status_code != 200:
                raise UnreachableError(f"{url.host} answered {reply.status_code} for {url.path}.")
            body = bytearray()
            for chunk in reply.iter_bytes():
                body += chunk
                if len(body) > MAX_FILE_BYTES or time.monotonic() > deadline:
                    limits = f"{MAX_FILE_BYTES // 2**20} MiB or {TIMEOUT_SECONDS} s"
                    raise UnreachableError(f"{url.path} at {url.host} is beyond the limit of {limits}.")
            return bytes(body)
