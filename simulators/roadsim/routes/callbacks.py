"""Posts finished routes to their subscribers."""

import asyncio
from collections.abc import Sequence
from functools import partial
from typing import Any

from roadsim.routes.orders import UnprocessableError
from roadsim.runtime.journal import Journal
from roadsim.runtime.messages import Reply
from roadsim.runtime.outbound import objection_to, post
from roadwire.routes.editions import GEOJSON


class Callbacks:
    def __init__(self, allowed_hosts: Sequence[str], journal: Journal, language: str) -> None:
        self._allowed = allowed_hosts
        self._journal, self._language = journal, language
        self._sending: set[asyncio.Task[None]] = set()

    def allow(self, url: str) -> None:
        if objection := objection_to(url, self._allowed):
            raise UnprocessableError(objection)

    def send(self, url: str, route: Any) -> None:
        task = asyncio.get_running_loop().create_task(self._post(url, Reply(200, route).content()))
        self._sending.add(task)
        task.add_done_callback(self._sending.discard)

    def cancel(self) -> None:
        for task in self._sending:
            task.cancel()

    async def _post(self, url: str, content: bytes) -> None:
        delivery = await post(url, content, {"content-type": GEOJSON, "content-language": self._language})
        self._journal.add(partial(dict, kind="callback", url=url, detail=delivery.detail))
