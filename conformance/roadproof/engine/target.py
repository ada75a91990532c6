"""Reads a target file."""

import os
import re
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Literal
from urllib.parse import urlsplit

import tomli_w

from roadproof.engine.target_values import convert
from roadproof.standard import Key, Standard
from roadwire.errors import InputError, suggestion
from roadwire.files import read_toml, write_whole
from roadwire.hosts import is_loopback

FORMAT = 1
DEFAULT_TIMEOUT_SECONDS = 10

_COMMON_KEYS = (
    Key("read_only", "Change nothing on the target. Scenarios that write are not tested.", True, "flag"),
    Key("allow_writes", "Allow writes to a host that is not loopback. They can move real traffic.", True, "flag"),
    Key("timeout_seconds", "The longest wait for one whole reply.", DEFAULT_TIMEOUT_SECONDS, "number"),
    Key("ca_file", "The authority that signed the target's certificate, as PEM.", "ca.pem", "path"),
    Key("client_cert", "A client certificate as PEM, with its key unless client_key is set.", "client.pem", "path"),
    Key("client_key", "The unencrypted key of the client certificate.", "client.key", "path"),
    Key("headers", "Sent with every request.", {"X-Api-Key": "${API_KEY}"}, "table", secret=True),
    Key("control_url", "A control API like our simulators', for @control scenarios.", "http://localhost/_sim", "url"),
    Key("control_token", "The control API's bearer token.", "${CONTROL_TOKEN}", secret=True),
    Key("harness_host", "The name by which the target can reach this machine.", "tester.example"),
)


def keys_of(standard: Standard) -> dict[str, Key]:
    url_kind: Literal["url", "socket"] = "socket" if standard.example_url.startswith("tcp:") else "url"
    keys = (
        Key("standard", "The standard that the target speaks.", standard.name),
        Key("format", "The version of this file's format.", FORMAT, "number"),
        Key("url", "Where the interface is served.", standard.example_url, url_kind, needed=True),
        *standard.keys,
        Key("edition", f"One of: {', '.join(standard.editions)}.", standard.editions[0]),
        *_COMMON_KEYS,
    )
    return {key.name: key for key in keys}


@dataclass(frozen=True, repr=False)
class Target:
    values: Mapping[str, Any]
    secrets: tuple[str, ...] = ()

    def __getitem__(self, key: str) -> Any:
        return self.values[key]

    def get(self, key: str, default: Any = None) -> Any:
        return self.values.get(key, default)

    @property
    def url(self) -> str:
        return str(self["url"])

    @property
    def timeout_seconds(self) -> float:
        return float(self.get("timeout_seconds", DEFAULT_TIMEOUT_SECONDS))


def origin_of(url: str) -> tuple[str, str, int | None]:
    parts = urlsplit(url)
    return parts.scheme, parts.hostname or "", parts.port or {"http": 80, "https": 443}.get(parts.scheme)


def load_target(standard: Standard, path: Path | None, url: str | None = None) -> Target:
    keys = keys_of(standard)
    written = read_toml(path) if path else {}
    _check_kind(standard, written, path)
    values = {}
    for name, value in written.items():
        if name not in keys:
            raise InputError(f"{path}: there is no key {name}. {suggestion(name, keys)}")
        try:
            values[name] = convert(keys[name], _expand(value), path.parent if path else Path())
        except ValueError as error:
            # The file's own URL may be a placeholder when --url replaces it.
            if not (name == "url" and url):
                raise InputError(f"{path}: {name} {error}") from None
    if url is not None:
        _override_url(values, keys["url"], url)
    if missing := [name for name, key in keys.items() if key.needed and name not in values]:
        where = f"{path}: lacks" if path else "--url alone lacks"
        cure = "Add what is missing" if path else "Give a target file with --target"
        raise InputError(f"{where} {', '.join(missing)}. {cure}; `roadproof init {standard.name}` writes an example.")
    return make_target(standard, values)


def write_target(path: Path, standard: Standard, values: Mapping[str, Any]) -> None:
    # A literal "${" in a user's own data must not read the environment.
    escaped = {key: value.replace("${", "$${") if isinstance(value, str) else value for key, value in values.items()}
    write_whole(path, tomli_w.dumps({"standard": standard.name, "format": FORMAT, **escaped}), private=True)


def make_target(standard: Standard, values: Mapping[str, Any]) -> Target:
    keys = keys_of(standard)
    secret = [value for name, value in values.items() if keys[name].secret]
    flat = [text for value in secret for text in (value.values() if isinstance(value, dict) else [value])]
    return Target(values, tuple(flat))


def is_read_only(target: Target, *, read_only: bool, allow_writes: bool) -> bool:
    """Settles whether the run may write. A flag outranks the file."""
    if read_only and allow_writes:
        raise InputError("Give --read-only or --allow-writes, not both.")
    if read_only or allow_writes:
        return read_only
    if target.get("read_only") and target.get("allow_writes"):
        raise InputError("The target file sets both read_only and allow_writes. Remove one.")
    if target.get("read_only") or target.get("allow_writes") is not None:
        return not target.get("allow_writes")
    for url in filter(None, (target.url, target.get("control_url"))):
        if not is_loopback(host := origin_of(url)[1]):
            raise InputError(
                f"{host} is not this machine, and a write to it can move real traffic. Choose --read-only or "
                "--allow-writes, or set read_only or allow_writes in the target file."
            )
    return False


def _check_kind(standard: Standard, written: Mapping[str, Any], path: Path | None) -> None:
    if str(written.get("standard", standard.name)).lower() != standard.name:
        raise InputError(f"{path}: standard is {written['standard']}, not {standard.name}. Give another target file.")
    if str(written.get("format", FORMAT)) != str(FORMAT):
        raise InputError(f"{path}: format is {written['format']!r}, and this Roadproof reads {FORMAT}. Upgrade it.")


def _override_url(values: dict[str, Any], key: Key, url: str) -> None:
    try:
        values["url"], before = convert(key, url, Path()), values.get("url")
    except ValueError as error:
        raise InputError(f"--url {error}") from None
    # The file's control API steers the file's server, which is no longer the one under test.
    if before and origin_of(before) != origin_of(values["url"]):
        values.pop("control_url", None)
        # Nor does leave to write to one host cover another.
        if origin_of(before)[1] != origin_of(values["url"])[1] and values.get("allow_writes"):
            del values["allow_writes"]


def _expand(value: Any) -> Any:
    if isinstance(value, dict):
        return {name: _expand(each) for name, each in value.items()}
    if isinstance(value, list):
        return [_expand(each) for each in value]
    return re.sub(r"\$\$\{|\$\{(\w+)\}", _variable, value) if isinstance(value, str) else value


def _variable(match: re.Match[str]) -> str:
    if match[1] is None:
        return "${"
    if match[1] not in os.environ:
        raise ValueError(f"reads the environment variable {match[1]}, which is not set. Set it, or write the value.")
    return os.environ[match[1]]
