"""The JSON of what the broker keeps."""

from datetime import datetime
from typing import Any

from roadsim.udap.devices import LIMIT, LIMIT_SECONDS
from roadsim.udap.listeners import Listeners
from roadsim.udap.model import MULTIPLEX, Authorization, Session, Tlc, Token
from roadwire.times import format_duration, format_time

Document = dict[str, Any]


class Views:
    def __init__(self, listeners: Listeners) -> None:
        self.listeners = listeners
        self.settings = listeners.settings

    def session(self, session: Session) -> Document:
        settings, names = self.settings, session.identifiers
        if session.device:
            return _heading(session) | {"details": self._device(session)}
        details = {
            "securityMode": session.security_mode,
            **({"tlcIdentifiers": names} if session.protocol == MULTIPLEX else {"tlcIdentifier": names[0]}),
            "listener": {
                "host": self.listeners.host,
                "port": self.listeners.port(session),
                "expiration": self.time(session.expires),
            },
            "keepAliveTimeout": self.duration(settings.keep_alive_seconds),
            "clockDiffLimit": self.duration(settings.clock_limit_seconds),
            "clockDiffLimitDuration": self.duration(settings.clock_window_seconds),
            "payloadRateLimit": settings.rate_limit * len(names),
            "payloadRateLimitDuration": self.duration(settings.rate_window_seconds),
            "payloadThroughputLimit": settings.throughput_limit * len(names),
            "payloadThroughputLimitDuration": self.duration(settings.throughput_window_seconds),
        }
        return _heading(session) | {"details": details}

    def _device(self, session: Session) -> Document:
        device, limits = session.device, ("payloadRateLimit", "payloadThroughputLimit")
        return {
            "remote": {"host": device["host"], "port": device["port"], "expiration": self.time(session.expires)},
            "tlcIdentifier": session.identifiers[0],
            "itf": device["itf"],
            **dict.fromkeys(limits, LIMIT),
            **{f"{name}Duration": self.duration(LIMIT_SECONDS) for name in limits},
        }

    def log(self, session: Session) -> Document:
        life = _present(
            account=session.account,
            created=self.time(session.created),
            connected=session.connected and self.time(session.connected),
            remoteAddress=session.remote_address,
            ended=session.ended and self.time(session.ended),
            endReason=session.end_reason,
        )
        history = [
            {"timestamp": self.time(each.time), "scope": each.change, "tlcIdentifier": each.identifier}
            for each in session.history
        ]
        return _heading(session) | life | {"tlcScopeHistory": history}

    def tlc(self, tlc: Tlc) -> Document:
        owner = {"domain": tlc.domain, "account": tlc.account}
        return _present(uuid=tlc.uuid, identifier=tlc.identifier, type=tlc.type, details=tlc.details, **owner)

    def authorization(self, authorization: Authorization) -> Document:
        return _present(
            uuid=authorization.uuid,
            domain=authorization.domain,
            account=authorization.account,
            role=authorization.role_name,
            tlcIdentifiers=authorization.identifiers,
        )

    def token(self, token: Token) -> Document:
        return {"uuid": token.uuid, "token": token.secret, "authorization": token.authorization.uuid}

    def time(self, moment: datetime) -> str:
        # Whole seconds, as in the examples, unless a listener would seem to have expired at birth.
        return format_time(moment, "seconds" if self.settings.listener_seconds >= 2 else "milliseconds")

    def duration(self, seconds: float) -> str:
        return format_duration(seconds)


def _heading(session: Session) -> Document:
    return {"token": session.token, "domain": session.domain, "type": session.type, "protocol": session.protocol}


def _present(**members: Any) -> Document:
    return {name: value for name, value in members.items() if value is not None}
