"""Stands in for Amazon SNS: signs each message, and posts it to its endpoint."""

import asyncio
import hashlib
import json
from collections import deque
from dataclasses import dataclass
from functools import partial

from roadsim.runtime.certificates import signing_pair
from roadsim.runtime.outbound import Delivery, objection_to, post
from roadsim.runtime.settings import BaseSettings, setting
from roadsim.streetmanager.service import Area, Service
from roadsim.streetmanager.store import Record

SNS_PATH = "/sns/"
MAX_WAITING, RETRIES = 10_000, 3
_SIGNER = "sns.sample.example"


@dataclass(frozen=True)
class CourierSettings(BaseSettings):
    signature_version: int = setting(1, "Of notifications: 1 signs with SHA-1, and 2 with SHA-256.", least=1, most=2)
    redelivery_seconds: float = setting(20.0, "How long until a message that got no answer or a 5xx is sent again.")


def headers_of(envelope: Record) -> dict[str, str]:
    return {
        # As SNS labels its JSON, to the surprise of many a web framework.
        "content-type": "text/plain; charset=UTF-8",
        "user-agent": "Amazon Simple Notification Service Agent",
        "x-amz-sns-message-type": envelope["Type"],
        "x-amz-sns-message-id": envelope["MessageId"],
        "x-amz-sns-topic-arn": envelope["TopicArn"],
    }


class Courier(Area):
    settings_type = CourierSettings

    def __init__(self, service: Service) -> None:
        super().__init__(service)
        self.origin = ""
        """Where the simulator is reached, once it listens."""
        self._waiting: dict[str, deque[tuple[Record, int]]] = {}
        self._rounds: set[asyncio.Task[None]] = set()

    def objection(self, endpoint: str) -> str | None:
        return objection_to(endpoint, self.service.surroundings.launch.allow_outbound)

    def certificate(self) -> tuple[str, bytes]:
        """Its path, which is new with each key so that receivers can cache it, and its PEM."""
        pem = signing_pair(_SIGNER)[1]
        return f"{SNS_PATH}SimpleNotificationService-{hashlib.sha256(pem).hexdigest()[:32]}.pem", pem

    def signed(self, message: Record, signer: str = _SIGNER) -> Record:
        # Imported late: most runs notify nobody, and start sooner for it.
        from roadwire.streetmanager.sns import signature

        envelope = message | {"SignatureVersion": str(self.settings.signature_version)}
        envelope["Signature"] = signature(envelope, signing_pair(signer)[0])
        return envelope | {"SigningCertURL": self.origin + self.certificate()[0]}

    def send(self, endpoint: str, message: Record, retries: int = RETRIES) -> None:
        """An endpoint gets its messages one at a time. If it falls far behind, the oldest are lost."""
        if endpoint not in self._waiting:
            self._waiting[endpoint] = deque(maxlen=MAX_WAITING)
            task = asyncio.get_running_loop().create_task(self._do_round(endpoint))
            self._rounds.add(task)
            task.add_done_callback(self._rounds.discard)
        self._waiting[endpoint].append((message, retries))

    def cancel(self) -> None:
        self._waiting.clear()
        for task in self._rounds:
            task.cancel()

    async def _do_round(self, endpoint: str) -> None:
        while waiting := self._waiting[endpoint]:
            message, retries = waiting.popleft()
            # A subscription in a state file may be from a run that allowed more.
            if objection := self.objection(endpoint):
                delivery, retries = Delivery(None, f"not sent: {objection}"), 0
            else:
                delivery = await post(endpoint, json.dumps(self.signed(message)).encode(), headers_of(message))
            detail = f"{message['Type']} {delivery.detail}"
            self.service.surroundings.journal.add(partial(dict, kind="callback", url=endpoint, detail=detail))
            if retries and (delivery.status in (None, 429) or (delivery.status or 0) >= 500):
                again = partial(self.send, endpoint, message, retries - 1)
                self.service.clock.call_later(self.settings.redelivery_seconds, again)
        del self._waiting[endpoint]
