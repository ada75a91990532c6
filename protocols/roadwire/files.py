"""Reads files as people save them, and writes them whole or not at all."""

import codecs
import os
import re
import tomllib
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

from roadwire.errors import InputError
from roadwire.jsontext import JsonError, parse_json

MAX_FILE_BYTES = 16 * 2**20
MAX_LINE_CHARACTERS = 2**18

# UTF-32 comes first: its little-endian mark starts with UTF-16's.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def read_start(path: Path, size: int = 16) -> bytes:
    try:
        with path.open("rb") as file:
            return file.read(size)
    except OSError as error:
        raise InputError(f"{path}: cannot be read: {error.strerror}.") from None


def read_bytes(path: Path) -> bytes:
    if len(raw := read_start(path, MAX_FILE_BYTES + 1)) > MAX_FILE_BYTES:
        raise InputError(f"{path}: is larger than the limit of {MAX_FILE_BYTES // 2**20} MiB.")
    return raw


def read_lines(path: Path) -> Iterator[str]:
    """Streams a file of any size. Bytes that are no text, and the cut in an overlong line, show as U+FFFD."""
    encoding = encoding_of(read_start(path))
    if not path.is_file():
        raise InputError(f"{path}: is no regular file. Save it as one first.")
    with path.open(encoding=encoding, errors="replace") as file:
        while line := file.readline(MAX_LINE_CHARACTERS):
            if len(line) == MAX_LINE_CHARACTERS and not line.endswith("\n"):
                line = line[:100] + "\ufffd"
                while (rest := file.readline(MAX_LINE_CHARACTERS)) and not rest.endswith("\n"):
                    pass
            # Files that were joined have a byte order mark at each seam.
            yield line.lstrip("\ufeff")


def read_text(path: Path) -> str:
    """The file's text with plain newlines, from UTF-8, UTF-16 or UTF-32."""
    return decode_text(read_bytes(path), path)


def decode_text(raw: bytes, path: Path) -> str:
    encoding = encoding_of(raw)
    try:
        text = raw.decode(encoding)
    except UnicodeDecodeError as error:
        line = raw.count(b"\n", 0, error.start) + 1
        raise InputError(f"{path}: line {line} is not valid {encoding.upper()}. Save the file as UTF-8.") from None
    text = text.lstrip("\ufeff")
    if "\r\r" not in text:
        # The usual case, which in a large file is too slow for the pattern.
        text = text.replace("\r\n", "\n")
    return re.sub(r"\r+\n?", lambda ends: "\n" if "\n" in ends[0] else "\n" * len(ends[0]), text)


def encoding_of(raw: bytes) -> str:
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
    write_lines(path, [text], private=private)


def write_lines(path: Path, lines: Iterable[str], *, private: bool = False) -> None:
    """Replaces the file in one step, so that a reader never sees half of it."""
    partial = path.parent / f".{path.name}.{os.getpid()}.partial"
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        try:
            partial.touch(0o600 if private else 0o666)
            with partial.open("w", encoding="utf-8", newline="\n") as file:
                file.writelines(lines)
            partial.replace(path)
        finally:
            partial.unlink(missing_ok=True)
    except OSError as error:
        raise InputError(f"{path}: cannot be written: {error.strerror}.") from None
