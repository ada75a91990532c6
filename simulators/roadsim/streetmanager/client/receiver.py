"""Takes notifications: checks who signed each, confirms its subscription, and keeps the latest word of each thing."""

import asyncio
import traceback
from collections.abc import Callable, Mapping
from concurrent.futures import Future
from contextlib import suppress
from typing import Any
from urllib.parse import urljoin

import httpx
from starlette.responses import Response
from starlette.types import Receive, Scope, Send

from roadsim.runtime.host import QuietServer, server_config
from roadsim.runtime.http import read_body
from roadsim.runtime.sockets import listen
from roadsim.streetmanager.client.session import RefusedError, Sessions
from roadwire.errors import InputError
from roadwire.jsontext import JsonError, member, parse_json
from roadwire.streetmanager.sns import CONFIRMATION, NOTIFICATION, Envelope, is_signed_by

_UNSUBSCRIBE_SECONDS = 0.4


class Receiver:
    def __init__(self, values: Mapping[str, str], sessions: Sessions) -> None:
        self.values, self.sessions = values, sessions
        self.say: Callable[[str], None] = print
        self.certificates: dict[str, bytes] = {}
        self.latest: dict[str, tuple[str, int]] = {}
        """For each thing, the time and the reference of the last event that was applied to it."""

    async def run(self) -> None:
        """Given `receiver_port`, it waits to be subscribed. Otherwise it subscribes itself, as the promoter."""
        if not (port := self.values.get("receiver_port", "0")).isdecimal() or int(port) > 65535:
            raise InputError("receiver_port must be the number of a port.")
        with listen("127.0.0.1", int(port)) as listener:
            server = QuietServer(server_config(self._application, None), ready := Future[None]())
            serving = asyncio.create_task(server.serve([listener]))
            try:
                await asyncio.wrap_future(ready)
                self.say(f"Listening at {(endpoint := f'http://127.0.0.1:{listener.getsockname()[1]}/')}")
                await (asyncio.shield(serving) if int(port) else self._while_subscribed(endpoint, serving))
            finally:
                server.close_at_once()
                serving.cancel()

    async def _while_subscribed(self, endpoint: str, serving: asyncio.Task[None]) -> None:
        path = "/event/api-notifications/"
        try:
            await self.sessions.call("promoter", "POST", f"{path}subscribe", json={"api_endpoint": endpoint})
        except (httpx.HTTPError, RefusedError) as error:
            raise InputError(f"The receiver cannot subscribe: {error}") from None
        try:
            await asyncio.shield(serving)
        finally:
            with suppress(httpx.HTTPError, RefusedError, TimeoutError):
                leaving = self.sessions.call("promoter", "POST", f"{path}unsubscribe", json={})
                await asyncio.wait_for(leaving, _UNSUBSCRIBE_SECONDS)

    async def _application(self, scope: Scope, receive: Receive, send: Send) -> None:
        with suppress(asyncio.CancelledError):
            try:
                status = await self.take(dict(scope["headers"]), await read_body(receive) or b"")
            except Exception as error:
                # SNS sends the message again after a 5xx.
                self.say("".join(traceback.format_exception_only(error)).strip())
                status = 500
            await Response(status_code=status)(scope, receive, send)

    async def take(self, headers: Mapping[bytes, bytes], body: bytes) -> int:
        """The status to answer with. The body is JSON, whatever its Content-Type says."""
        try:
            envelope = parse_json(body)
        except JsonError:
            return 400
        if not (isinstance(envelope, dict) and await self.is_authentic(envelope)):
            self.say("Refused a message that SNS did not sign")
            return 403
        if envelope["Type"] == CONFIRMATION:
            await self.confirm(envelope["SubscribeURL"])
        elif envelope["Type"] == NOTIFICATION:
            self.apply(parse_json(envelope["Message"]))
        return 200

    async def is_authentic(self, envelope: Envelope) -> bool:
        url, topic = envelope.get("SigningCertURL"), self.values.get("topic_arn", envelope.get("TopicArn"))
        if not (isinstance(url, str) and self.is_trusted(url) and envelope.get("TopicArn") == topic):
            return False
        if url not in self.certificates:
            if not (reply := await self.sessions.http.get(url)).is_success:
                return False
            self.certificates[url] = reply.content
        return self.is_signed(envelope, self.certificates[url])

    def is_trusted(self, url: str) -> bool:
        """In live use, this is where a receiver demands https://sns.REGION.amazonaws.com/."""
        return url.startswith(self.values.get("sns_url") or urljoin(self.values["url"], "/sns/"))

    def is_signed(self, envelope: Envelope, certificate: bytes) -> bool:
        return is_signed_by(envelope, certificate)

    async def confirm(self, url: str) -> None:
        (await self.sessions.http.get(url)).raise_for_status()
        self.say("Confirmed the subscription")

    def apply(self, event: Any) -> None:
        """A repeat, or an event that a later one has overtaken, changes nothing."""
        thing, order = event["object_reference"], (event["event_time"], event["event_reference"])
        if order > self.latest.get(thing, ("", 0)):
            self.latest[thing] = order
            self.say(f"{thing}: {event['event_type']}, on {member(event, 'object_data', 'street_name')}")
