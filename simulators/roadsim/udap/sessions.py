"""The life of a session: created, connected, given another scope, ended and kept as a log."""

from collections import deque
from collections.abc import Callable, Sequence
from datetime import datetime, timedelta
from functools import partial
from itertools import islice
from typing import Any

from roadsim.runtime.clock import Clock
from roadsim.udap.links import Link
from roadsim.udap.model import MULTIPLEX, TLS, VLOG, Authorization, RefusedError, ScopeChange, Session, key_of
from roadsim.udap.settings import UdapSettings

_UNREACHED = "The device could not be reached in time"


class Sessions:
    def __init__(self, clock: Clock, settings: UdapSettings, new_token: Callable[[], str]) -> None:
        self.clock = clock
        self.settings = settings
        self.new_token = new_token
        self.active: dict[str, Session] = {}
        self.logs: dict[str, Session] = {}
        self.holders: dict[tuple[str, bytes], list[Session]] = {}
        """The active sessions of each domain and identifier."""
        self.on_end: Callable[[Link, str], None] = lambda *_: None
        self._ended: deque[str] = deque()

    def clear(self) -> None:
        for session in list(self.active.values()):
            self.end(session, "The service was reset")
        self.logs.clear()
        self._ended.clear()

    def create(self, caller: Authorization, body: dict[str, Any], identifiers: Sequence[str]) -> Session:
        now, is_vlog = self.clock.now(), body["protocol"] == VLOG
        wait = self.settings.connect_seconds if is_vlog else self.settings.listener_seconds
        session = Session(
            token=self.new_token(),
            domain=body["domain"],
            account=caller.account,
            type=body["type"],
            protocol=body["protocol"],
            security_mode="" if is_vlog else body["details"]["securityMode"],
            device={name: body["details"][name] for name in ("host", "port", "itf") if is_vlog},
            created=now,
            expires=now + timedelta(seconds=wait),
        )
        self.set_scope(session, identifiers)
        self.active[session.token] = self.logs[session.token] = session
        self.await_connection(session, wait)
        return session

    def await_connection(self, session: Session, seconds: float) -> None:
        self.clock.call_later(seconds, partial(self.expire, session))

    def expire(self, session: Session) -> None:
        if session.connected is None:
            self.end(session, _UNREACHED if session.device else "The listener expired before the client connected")

    def update(self, session: Session, details: dict[str, Any]) -> None:
        if session.protocol != MULTIPLEX:
            raise RefusedError(400, "Only a multiplex session can be updated.")
        if details["securityMode"] != session.security_mode:
            raise RefusedError(400, f"The securityMode of this session stays {session.security_mode}.")
        self.set_scope(session, details["tlcIdentifiers"])

    def set_scope(self, session: Session, identifiers: Sequence[str]) -> None:
        scope = {key_of(identifier): identifier.encode() for identifier in identifiers}
        if len(scope) > self.settings.max_identifiers:
            raise RefusedError(400, f"A session has at most {self.settings.max_identifiers} identifiers.")
        added = [key for key in scope if key not in session.scope]
        for key in added:
            self.require_free(session, scope[key])
        for key in [key for key in session.scope if key not in scope]:
            self.note(session, "REMOVED", session.scope[key])
            self.release(session, key)
        for key in added:
            self.note(session, "ADDED", scope[key])
            self.hold(session, key)
        session.scope, session.share = scope, max(session.share, len(scope))
        if session.share > len(scope):
            # What was sent under the wider limits is still in the windows.
            window = max(self.settings.rate_window_seconds, self.settings.throughput_window_seconds)
            self.clock.call_later(window, partial(self._narrow, session, scope))

    def _narrow(self, session: Session, scope: dict[bytes, bytes]) -> None:
        if session.scope is scope:
            session.share = len(scope)

    def require_free(self, session: Session, identifier: bytes) -> None:
        if any(self.excludes(each, session) for each in self.holders.get((session.domain, identifier.upper()), ())):
            message = f"{identifier.decode()} is in use by another {session.type} session."
            raise RefusedError(self.settings.in_use_status, message)

    def excludes(self, holder: Session, session: Session) -> bool:
        return holder.type == session.type and (session.type == "TLC" or holder.account == session.account)

    def note(self, session: Session, change: str, identifier: bytes) -> None:
        session.history.append(ScopeChange(self.clock.now(), change, identifier.decode()))

    def hold(self, session: Session, key: bytes) -> None:
        self.holders.setdefault((session.domain, key), []).append(session)

    def release(self, session: Session, key: bytes) -> None:
        # A new list, so that a payload on its way round the old one is not disturbed.
        if others := [each for each in self.holders.pop((session.domain, key), ()) if each is not session]:
            self.holders[session.domain, key] = others

    def withdraw(self, domain: str, identifier: str) -> None:
        """Takes a TLC that is no longer registered out of its own session."""
        for session in self.holders.get((domain, key_of(identifier)), ()):
            rest = [each for each in session.identifiers if key_of(each) != key_of(identifier)]
            if session.type == "TLC" and rest:
                self.set_scope(session, rest)
            elif session.type == "TLC":
                self.end(session, "The TLC's registration was deleted")

    def claim(self, token: str, link: Link) -> Session | None:
        """The session that waits for this token on this listener."""
        session = self.active.get(token)
        if session is None or session.connected or session.device or link.is_tls != self.needs_tls(session):
            return None
        return session

    def needs_tls(self, session: Session) -> bool:
        return session.security_mode == TLS

    def connect(self, session: Session, link: Link) -> None:
        link.session, session.link = session, link
        session.connected, session.remote_address = self.clock.now(), f"/{link.peer}"

    def delete(self, session: Session) -> None:
        self.end(session, "The session was deleted through the API")

    def end(self, session: Session, reason: str) -> None:
        if session.ended:
            return
        session.ended, session.end_reason = self.clock.now(), reason
        self.retire(session)
        self._ended.append(session.token)
        if len(self._ended) > self.settings.max_logs:
            self.logs.pop(self._ended.popleft(), None)
        link, session.link = session.link, None
        if session.on_end:
            session.on_end()
        # A log must not keep a whole ITF alive.
        session.on_end, session.device = None, session.device and session.device | {"itf": ""}
        if link:
            self.on_end(link, reason)

    def retire(self, session: Session) -> None:
        self.active.pop(session.token, None)
        for key in session.scope:
            self.release(session, key)

    def last_ended(self, count: int) -> list[Session]:
        """The newest first."""
        return [self.logs[token] for token in islice(reversed(self._ended), count) if token in self.logs]

    def logs_between(self, start: datetime, end: datetime) -> list[Session]:
        """Those that were active at any time in the range. Times count as shown: in whole seconds."""
        return [
            session
            for session in self.logs.values()
            if session.created.replace(microsecond=0) <= end and (session.ended is None or start <= session.ended)
        ]
