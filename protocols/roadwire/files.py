"""Reads files as people save them, and writes them whole or not at all."""

import codecs
import os
import re
import tomllib
from pathlib import Path
from typing import Any

from roadwire.errors import InputError
from roadwire.jsontext import JsonError, parse_json

MAX_FILE_BYTES = 16 * 2**20

# UTF-32 comes first: its little-endian mark starts with UTF-16's.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def read_text(path: Path) -> str:
    """The file's text with plain newlines, from UTF-8, UTF-16 or UTF-32."""
    try:
        with path.open("rb") as file:
            raw = file.read(MAX_FILE_BYTES + 1)
    except OSError as error:
        raise InputError(f"{path}: cannot be read: {error.strerror}.") from None
    if len(raw) > MAX_FILE_BYTES:
        raise InputError(f"{path}: is larger than the limit of {MAX_FILE_BYTES // 2**20} MiB.")
    encoding = _encoding_of(raw)
    try:
        text = raw.decode(encoding)
    except UnicodeDecodeError as error:
        line = raw.count(b"\n", 0, error.start) + 1
        raise InputError(f"{path}: line {line} is not valid {encoding.upper()}. Save the file as UTF-8.") from None
    return re.sub(r"\r+\n?", lambda ends: "\n" if "\n" in ends[0] else "\n" * len(ends[0]), text.lstrip("\ufeff"))


def _encoding_of(raw: bytes) -> str:
    for mark, encoding in _MARKS:
        if raw.startswith(mark):
            return encoding
    if b"\0" in raw[:2]:
        return "utf-16-le" if raw[0] else "utf-16-be"
    return "utf-8"


def read_toml(path: Path) -> dict[str, Any]:
    text = read_text(path).removesuffix("\x1a")
    try:
        return tomllib.loads(text)
    except RecursionError:
        raise InputError(f"{path}: is nested too deeply to be read.") from None
    except ValueError as error:
        cure = "Put text in quotes, and a Windows path in single quotes."
        raise InputError(f"{path}: is not valid TOML: {error}. {cure}") from None


def read_document(path: Path) -> Any:
    """A JSON or TOML file, told apart by its extension."""
    match path.suffix.lower():
        case ".toml":
            return read_toml(path)
        case ".json":
            try:
                return parse_json(read_text(path))
            except JsonError as error:
                raise InputError(f"{path}: {error}.") from None
    raise InputError(f"{path}: the name must end in .toml or .json.")


def write_whole(path: Path, text: str, *, private: bool = False) -> None:
    """Replaces the file in one step, so that a reader never sees half of it."""
    partial = path.parent / f".{path.name}.{os.getpid()}.partial"
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        try:
            partial.touch(0o600 if private else 0o666)
            partial.write_text(text, encoding="utf-8", newline="\n")
            partial.replace(path)
        finally:
            partial.unlink(missing_ok=True)
    except OSError as error:
        raise InputError(f"{path}: cannot be written: {error.strerror}.") from None
