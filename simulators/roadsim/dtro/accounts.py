"""The invented applications, and their tokens."""

import hmac
import secrets
import uuid
from dataclasses import dataclass
from typing import Literal

from roadsim.dtro.samples import AUTHORITIES
from roadsim.runtime.clock import Clock

Scope = Literal["dc", "dsp", "cso"]
_SPACE = uuid.UUID("7d0f6c52-3b1e-4a57-9d43-5a8e2c1f0b64")


def stable_id(*names: object) -> str:
    return str(uuid.uuid5(_SPACE, "/".join(map(str, names))))


@dataclass(frozen=True)
class Application:
    client_id: str
    scope: Scope
    tra_code: int | None = None

    @property
    def secret(self) -> str:
        return f"{self.client_id}-secret"

    @property
    def user_id(self) -> str:
        return stable_id("user", self.client_id)


class Accounts:
    """A token is signed and not stored, so one that a client has kept outlasts a restart, as a gateway's would."""

    def __init__(self, clock: Clock, tra_code: int, lifetime: int) -> None:
        self.clock, self.lifetime = clock, lifetime
        self.publisher = Application("sample-publisher", "dsp", tra_code)
        self.consumer = Application("sample-consumer", "dc")
        others = [Application(f"sample-publisher-{e.code}", "dsp", e.code) for e in AUTHORITIES if e.code != tra_code]
        self.applications = [self.publisher, self.consumer, Application("sample-operator", "cso"), *others]

    def log_in(self, client_id: str, secret: str) -> Application | None:
        found = next((each for each in self.applications if each.client_id == client_id), None)
        return found if found and hmac.compare_digest(found.secret.encode(), secret.encode()) else None

    def issue(self, application: Application) -> str:
        claim = f"{application.client_id}.{int(1000 * self.clock.seconds())}.{secrets.token_hex(4)}"
        return f"{claim}.{self.sign(claim)}"

    def holder(self, token: str) -> Application | None:
        """Of a token that we issued, expired or not."""
        claim, _, signature = token.rpartition(".")
        if not self.has_signed(claim, signature):
            return None
        return next((each for each in self.applications if each.client_id == claim.partition(".")[0]), None)

    def has_expired(self, token: str) -> bool:
        return self.clock.seconds() >= int(token.split(".")[1]) / 1000 + self.lifetime

    def may(self, application: Application, needed: Scope) -> bool:
        return needed in ("dc", application.scope)

    def sign(self, text: str) -> str:
        """The key is no secret, and neither are the sample logins."""
        return hmac.new(_SPACE.bytes, text.encode(), "sha256").hexdigest()[:32]

    def has_signed(self, text: str, signature: str) -> bool:
        return hmac.compare_digest(self.sign(text).encode(), signature.encode())
