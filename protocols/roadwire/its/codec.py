"""Whole messages, through asn1tools.

A message is plain JSON: a choice is an object with one member, a bit string is text of 0 and 1 with bit 0 first, and
the content of a regional extension is hex.
"""

import re
import threading
from dataclasses import dataclass
from functools import cache
from typing import Any

from roadwire.data import data_dir

SPATEM, MAPEM = 4, 5
Document = dict[str, Any]
UNKNOWN = "unknown-extension"
"""Stands for a value or a choice that a later edition has added."""

_COMPILING = threading.Lock()
_TYPES = {SPATEM: "Spatem", MAPEM: "Mapem"}
_LANE_KINDS = {"vehicle", "crosswalk", "bikeLane", "sidewalk", "median", "striping", "trackedVehicle", "parking"}
_BIT_STRINGS = {"status", "directionalUse", "sharedWith", "maneuver", "maneuvers", *_LANE_KINDS}
_CHOICES = {"laneType", "nodeList", "delta", "offsetXaxis", "offsetYaxis", "data", "users"}


class ItsError(ValueError):
    """The bytes are no MAPEM or SPATEM, or the document cannot be one."""


@dataclass(frozen=True)
class Decoded:
    document: Document
    oddity: str | None
    """Why encoding it again does not give the same bytes. Damaged bytes often still decode, so this is worth a look."""


def _module(edition: int) -> Any:
    with _COMPILING:
        return _compiled(edition)


@cache
def _compiled(edition: int) -> Any:
    import asn1tools

    text = (data_dir("specs") / "vlog" / "messages.asn").read_text(encoding="utf-8")
    if edition == 2016:
        text = re.sub(r"(?m)^(AdviceConfidence ::=).*", r"\1 INTEGER (1..127)", text)
    return asn1tools.compile_string(text, "uper")


def prepare() -> None:
    """Compiles the module now, which takes a third of a second, instead of at its first use."""
    _module(2018)


def is_message(raw: bytes) -> bool:
    """By its header alone."""
    return len(raw) > 6 and raw[0] in (1, 2) and raw[1] in _TYPES


def decode(raw: bytes) -> Decoded:
    if not is_message(raw):
        raise ItsError(f"the header {raw[:2].hex(' ').upper()} is not version 1 or 2 of a SPATEM (4) or a MAPEM (5)")
    # The header cannot be trusted to name the edition: UDAP sends the 2018 structure as version 1.
    results: list[Decoded | ItsError] = []
    for edition in (2018, 2016) if raw[1] == SPATEM else (2018,):
        try:
            results.append(decoded := _decode(raw, edition))
        except ItsError as error:
            results.append(error)
            continue
        if decoded.oddity is None:
            return decoded
    for result in results:
        if isinstance(result, Decoded):
            return result
    raise ItsError(str(results[0]))


def _decode(raw: bytes, edition: int) -> Decoded:
    module, name = _module(edition), _TYPES[raw[1]]
    # asn1tools raises many kinds of error besides its own.
    try:
        value = module.decode(name, raw, check_constraints=True)
    except Exception as error:
        raise ItsError(f"the {name.upper()} cannot be read: {error}") from None
    try:
        again = module.encode(name, value)
    except Exception:
        return Decoded(_to_json(value), "it holds a value that a later edition has added")
    if len(again) < len(raw) and raw.startswith(again):
        return Decoded(_to_json(value), f"{len(raw) - len(again)} bytes follow the message")
    return Decoded(_to_json(value), None if again == raw else "it has unknown additions, or padding that is not zero")


def encode(document: Document) -> bytes:
    try:
        name = _TYPES[document["header"]["messageID"]]
        raw = bytes(_module(2018).encode(name, _from_json(document, ""), check_constraints=True))
        is_whole = _to_json(_module(2018).decode(name, raw)) == document
    except Exception as error:
        raise ItsError(f"the message cannot be encoded: {error}") from None
    if not is_whole:
        # asn1tools drops a member that it does not know without a word.
        raise ItsError("the message has a member that MAPEM and SPATEM do not")
    return raw


def _to_json(value: Any) -> Any:
    match value:
        case dict():
            return {name: _to_json(each) for name, each in value.items()}
        case list():
            return [_to_json(each) for each in value]
        case (bytes() | bytearray() as bits, int(length)):
            return "".join(f"{byte:08b}" for byte in bits)[:length]
        case ("eightBits" | "otherBits", bits):
            return _to_json(bits)
        case (name, chosen):
            return {name or UNKNOWN: None if name is None else _to_json(chosen)}
        case bytes() | bytearray():
            return value.hex()
    return UNKNOWN if value is None else value


def _from_json(value: Any, name: str) -> Any:
    if isinstance(value, list):
        return [_from_json(each, name) for each in value]
    if isinstance(value, dict):
        members = {key: _from_json(each, key) for key, each in value.items()}
        return next(iter(members.items())) if name in _CHOICES else members
    if name in _BIT_STRINGS:
        bits = (int(value or "0", 2) << -len(value) % 8).to_bytes((len(value) + 7) // 8), len(value)
        return ("eightBits" if len(value) == 8 else "otherBits", bits) if name == "vehicle" else bits
    return bytes.fromhex(value) if name == "regExtValue" else value
