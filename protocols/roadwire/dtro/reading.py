"""Reads an order as people save it: plain or in gzip, in any encoding of Unicode."""

import gzip
import io
import re
import zlib
from pathlib import Path

from roadwire.errors import InputError
from roadwire.files import decode_text, encoding_of, read_start

MAX_ORDER_BYTES = 128 * 2**20
GZIP_MARK = b"\x1f\x8b"
_SAMPLE_BYTES = 2**18
_OWN_KEYS = re.compile(
    r'"(provision|troName|traCreator|currentTraOwner|consultationName)"\s*:'
    r'|\A\{\s*("schemaVersion"\s*:[^,]*,\s*"data"\s*:|("data"\s*:\s*\{\s*)?"(source|consultation)"\s*:\s*\{)',
    re.IGNORECASE,
)
# A schema names the same members, and so may GeoJSON that was made from orders.
_OTHER_KEYS = re.compile(r'"\$(defs|ref)"\s*:|"type"\s*:\s*"Feature')


class PackingError(ValueError):
    """The gzip is damaged."""


def unpack(raw: bytes, most: int) -> bytes:
    """At most one byte more than `most`, so that a small file cannot fill the memory."""
    if not raw.startswith(GZIP_MARK):
        return raw
    try:
        return gzip.GzipFile(fileobj=io.BytesIO(raw)).read(most + 1)
    except (OSError, EOFError, zlib.error) as error:
        raise PackingError(f"damaged gzip ({error})") from None


def read_order_text(path: Path) -> str:
    try:
        raw = unpack(read_start(path, MAX_ORDER_BYTES + 1), MAX_ORDER_BYTES)
    except PackingError as error:
        raise InputError(f"{path}: is {error}. Pack it again.") from None
    if len(raw) > MAX_ORDER_BYTES:
        raise InputError(f"{path}: is larger than the limit of {MAX_ORDER_BYTES // 2**20} MiB.")
    return decode_text(raw, path).rstrip("\x1a")


def looks_like_order(path: Path) -> bool:
    """By its start alone, so that an order whose JSON is broken is still known."""
    raw = read_start(path, _SAMPLE_BYTES)
    if raw.startswith(GZIP_MARK):
        try:
            raw = zlib.decompressobj(zlib.MAX_WBITS | 16).decompress(raw, _SAMPLE_BYTES)
        except zlib.error:
            return False
    text = raw.decode(encoding_of(raw), errors="replace").lstrip("\ufeff \t\r\n")
    # A comment or a code fence before it is a mistake in an order, and no reason to pass it over.
    return text.startswith(("{", "//", "/*", "```")) and bool(_OWN_KEYS.search(text)) and not _OTHER_KEYS.search(text)
