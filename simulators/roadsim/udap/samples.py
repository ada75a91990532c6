"""Invented accounts, TLCs and tokens. They are the same for every seed, so that examples keep working."""

from typing import Any

from roadsim.udap.registry import Registry

DOMAIN, OTHER_DOMAIN = "test", "elsewhere"

# A token's name, then its domain, account and role.
_TOKENS = {
    "tlc": (DOMAIN, "roads", "TLC_SYSTEM"),
    "admin": (DOMAIN, "roads", "TLC_ADMIN"),
    "analyst": (DOMAIN, "roads", "TLC_ANALYST"),
    "broker": (DOMAIN, "navigation", "BROKER_SYSTEM"),
    "broker-admin": (DOMAIN, "navigation", "BROKER_ADMIN"),
    "monitor": (DOMAIN, "oversight", "MONITOR_SYSTEM"),
    "monitor-admin": (DOMAIN, "oversight", "MONITOR_ADMIN"),
    "foreign-admin": (DOMAIN, "neighbour", "TLC_ADMIN"),
    "foreign-broker": (DOMAIN, "fleet", "BROKER_SYSTEM"),
    "foreign-monitor": (DOMAIN, "research", "MONITOR_SYSTEM"),
    "other-domain-admin": (OTHER_DOMAIN, "roads", "TLC_ADMIN"),
}
_NOT_IN_TARGETS = ("analyst", "broker-admin", "monitor-admin")


def _secret(name: str) -> str:
    return f"sample-{name}-token"


def _identifiers(count: int) -> list[str]:
    return [f"SAMP{number:04}" for number in range(1, count + 1)]


def add_samples(registry: Registry, tlcs: int) -> None:
    accounts = {account: registry.new_uuid() for _, account, _ in _TOKENS.values()}
    for name, (domain, account, role) in _TOKENS.items():
        registry.add_token(registry.add_authorization(domain, accounts[account], role, None), _secret(name))
    owner = registry.authenticate(_secret("admin"))
    for identifier in _identifiers(tlcs):
        registry.add_tlc(owner, {"identifier": identifier})


def sample_tokens() -> list[tuple[str, str, str, str]]:
    """Each with its domain, account and role."""
    return [(_secret(name), *owner) for name, owner in _TOKENS.items()]


def sample_keys(tlcs: int) -> dict[str, Any]:
    tokens = {f"{name.replace('-', '_')}_token": _secret(name) for name in _TOKENS if name not in _NOT_IN_TARGETS}
    return {"domain": DOMAIN, **tokens, "other_domain": OTHER_DOMAIN, "tlc_identifiers": _identifiers(tlcs)}
