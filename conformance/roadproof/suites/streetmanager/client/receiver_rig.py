"""A service that holds back its notifications, so that a scenario can post them to a receiver as it likes."""

import asyncio
import json
import secrets
import socket
from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass
from typing import Any
from urllib.parse import urlsplit

from roadproof.engine.clients.rig import Judged, Rig, Seen
from roadproof.engine.exchange import Exchange
from roadproof.engine.stage import Stage
from roadproof.engine.target import origin_of
from roadsim.runtime.outbound import objection_to, post
from roadsim.streetmanager.areas.courier import SNS_PATH, Courier, headers_of
from roadsim.streetmanager.areas.enrolment import AUTHORITY
from roadsim.streetmanager.areas.notifications import SUBSCRIPTIONS, Notifications
from roadsim.streetmanager.areas.sample_events import SampleEvents
from roadwire.errors import InputError
from roadwire.hosts import is_loopback
from roadwire.streetmanager.sns import CONFIRMATION

Message = dict[str, Any]
_FORGER = "forger.sample.example"


@dataclass(frozen=True)
class Posted:
    exchange: Exchange
    """Its status is 0 if no answer came."""
    detail: str


class ReceiverRig(Rig):
    def __init__(self, stage: Stage) -> None:
        # Receivers demand that a certificate comes over HTTPS.
        settings = {"https": True, **stage.job.settings}
        self.endpoint = str(settings.pop("receiver_url", ""))
        if self.endpoint and (objection := objection_to(self.endpoint, ())):
            raise InputError(f"receiver_url must be on loopback, if need be through a tunnel. {objection}")
        self._outbox: list[tuple[str, Message]] = []
        self._is_listening = False
        super().__init__(stage, settings)
        self.service = self.simulator.service
        if not self.endpoint and self.subject.command:
            with socket.create_server(("127.0.0.1", 0)) as spare:
                self.endpoint = f"http://127.0.0.1:{spare.getsockname()[1]}/"

    def taps(self) -> Mapping[Callable[..., Any], Callable[..., Any]]:
        return {Courier.send: lambda _, __, endpoint, message: self._outbox.append((endpoint, message))}

    def values(self) -> dict[str, Any]:
        place = {"receiver_url": self.endpoint, "receiver_port": origin_of(self.endpoint)[2]} if self.endpoint else {}
        return super().values() | place

    @property
    def absence(self) -> str | None:
        if own := [endpoint for endpoint, message in self._outbox if message["Type"] == CONFIRMATION]:
            self.endpoint = own[-1]
        if self.endpoint and not self._is_listening:
            with suppress(OSError), socket.create_connection(origin_of(self.endpoint)[1:], 1):
                self._is_listening = True
        if self._is_listening:
            return None
        return f"nothing listened at {self.endpoint or 'any receiver_url'}, and no other endpoint was subscribed"

    def watch(self, seconds: float) -> None:
        """A receiver does nothing until it is told of something."""

    def judge(self, *, is_undisturbed: bool) -> Iterable[Judged]:
        return ()

    def invitation(self) -> Message:
        """A true request for confirmation: that of the receiver's own subscription, if it has made one."""
        if not (own := [message for _, message in self._outbox if message["Type"] == CONFIRMATION]):
            return self._subscribe()
        self._outbox.clear()
        return self.signed(own[-1])

    def false_invitation(self) -> Message:
        """Of no subscription, and not yet signed."""

        def make() -> Message:
            with self.service.acting() as call:
                return dict(self.service[Notifications].invitation(call, secrets.token_hex(32)))

        return self.on_loop(make)

    def notifications(self, story: str) -> list[Message]:
        """Not yet signed. They are of what the sample users then do."""
        self._subscribe()

        def tell() -> list[Message]:
            with self.service.acting() as call:
                store = self.service.store
                confirmed = store.existing(SUBSCRIPTIONS, AUTHORITY) | {"is_confirmed": True}
                store.empty(SUBSCRIPTIONS)
                store.put(SUBSCRIPTIONS, confirmed)
                self.service[SampleEvents].tell(call, story)
            told, self._outbox = self._outbox, []
            return [message for _, message in told]

        return self.on_loop(tell)

    def signed(self, message: Message, *, by_a_forger: bool = False) -> Message:
        return dict(self.service[Courier].signed(message, *[_FORGER] * by_a_forger))

    def elsewhere(self, url: str) -> str | None:
        """The same place under a host name that the receiver was not told to trust, if it has one."""
        parts = urlsplit(url)
        is_own = parts.hostname == "127.0.0.1" and is_loopback(origin_of(self.endpoint)[1]) and not self.subject.listen
        return parts._replace(netloc=f"localhost:{parts.port}").geturl() if is_own else None

    def post(self, envelope: Message) -> Posted:
        content, headers = json.dumps(envelope, ensure_ascii=False).encode(), headers_of(envelope)
        sending = post(self.endpoint, content, headers, self.subject.timeout)
        future = asyncio.run_coroutine_threadsafe(sending, self.host.loop)
        try:
            self.until(future.done, float("inf"))
        finally:
            future.cancel()
        delivery = future.result()
        self.stage.more_exchanges += 1
        self.trace.add("SNS", "sent", envelope["Type"], delivery.detail)
        exchange = Exchange("POST", self.endpoint, delivery.status or 0, request_headers=headers, request_body=content)
        return Posted(exchange, delivery.detail)

    def has_followed(self, invitation: Message) -> bool:
        return any(invitation["Token"] in each.exchange.url for each in self._fetched())

    def has_fetched_a_certificate(self) -> bool:
        return any(each.exchange.url.endswith(".pem") for each in self._fetched())

    def begin(self) -> None:
        """A device keeps the certificate that it has fetched, so that is remembered."""
        certificates = [each for each in self._fetched() if each.exchange.url.endswith(".pem")]
        super().begin()
        self.seen += certificates[:1]

    def _fetched(self) -> list[Seen]:
        return [each for each in self.seen[:] if each.exchange.method == "GET" and SNS_PATH in each.exchange.url]

    def _subscribe(self) -> Message:
        def subscribe() -> Message:
            with self.service.acting() as call:
                self.service[Notifications].open(call, AUTHORITY, self.endpoint)
            message, self._outbox = self._outbox[-1][1], []
            return message

        return self.signed(self.on_loop(subscribe))
