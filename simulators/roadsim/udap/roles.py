"""The role and scope table."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Role:
    session_type: str
    """The one type of session that it may create or see."""
    operations: frozenset[str]
    grants: tuple[str, ...] = ()
    """The roles of the authorizations that it manages."""


def _all(resource: str) -> set[str]:
    return {f"{verb}{resource}" for verb in ("create", "read", "update", "delete")} | {f"list{resource}s"}


_STREAM = frozenset(_all("Session") - {"deleteSession"})
_LOGS = frozenset({"listLogs", "readLog"})
_READ_TLCS = frozenset({"listTlcs", "readTlc"})
_ADMINISTER = _LOGS | _READ_TLCS | _all("Session") | _all("Authorization") | _all("Token")

ROLES = {
    "TLC_ADMIN": Role("TLC", _ADMINISTER | _all("Tlc"), ("TLC_SYSTEM", "TLC_ANALYST")),
    "TLC_SYSTEM": Role("TLC", _STREAM),
    "TLC_ANALYST": Role("TLC", _LOGS | _READ_TLCS),
    "BROKER_ADMIN": Role("Broker", _ADMINISTER, ("BROKER_SYSTEM", "BROKER_ANALYST")),
    "BROKER_SYSTEM": Role("Broker", _STREAM | _READ_TLCS),
    "BROKER_ANALYST": Role("Broker", _LOGS | _READ_TLCS),
    "MONITOR_ADMIN": Role("Monitor", _ADMINISTER, ("MONITOR_SYSTEM",)),
    "MONITOR_SYSTEM": Role("Monitor", _STREAM | _LOGS | _READ_TLCS),
}
