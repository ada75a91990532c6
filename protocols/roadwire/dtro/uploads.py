"""An order as a file in a multipart form."""

from typing import Any

from python_multipart import MultipartParser
from python_multipart.exceptions import FormParserError
from python_multipart.multipart import parse_options_header

from roadwire.dtro.order import MAX_UNPACKED_BYTES
from roadwire.dtro.reading import PackingError, unpack
from roadwire.files import encoding_of
from roadwire.jsontext import JsonError, parse_json

_BOUNDARY = "roadproof-5f0c1b7e9a3d4e62"


class UploadError(ValueError):
    """The text says what is wrong, as a sentence."""


class OversizedError(UploadError):
    pass


def as_form(content: bytes, filename: str) -> tuple[bytes, str]:
    """A body and its Content-Type."""
    head = f'--{_BOUNDARY}\r\nContent-Disposition: form-data; name="file"; filename="{filename}"\r\n'
    head += f"Content-Type: application/{'gzip' if filename.endswith('.gz') else 'json'}\r\n\r\n"
    return head.encode() + content + f"\r\n--{_BOUNDARY}--\r\n".encode(), f"multipart/form-data; boundary={_BOUNDARY}"


def read_upload(body: bytes, content_type: str) -> Any:
    """The JSON in the form's field `file`."""
    if not (packed := _field(body, content_type, b"file")):
        raise UploadError("The form's field file is missing or empty.")
    try:
        if len(raw := unpack(packed, MAX_UNPACKED_BYTES)) > MAX_UNPACKED_BYTES:
            raise OversizedError(f"The file unpacks to more than {MAX_UNPACKED_BYTES // 2**20} MB.")
        return parse_json(raw.decode(encoding_of(raw)).lstrip("\ufeff"))
    except UnicodeDecodeError:
        raise UploadError("The file is not UTF-8.") from None
    except (PackingError, JsonError) as error:
        raise UploadError(f"The file is {error}.") from None


def _field(body: bytes, content_type: str, name: bytes) -> bytes | None:
    kind, options = parse_options_header(content_type)
    if kind.lower() != b"multipart/form-data" or not options.get(b"boundary"):
        raise UploadError("The Content-Type must be multipart/form-data, with a boundary.")
    parts: list[tuple[list[bytearray], bytearray]] = []
    callbacks: Any = {
        "on_part_begin": lambda: parts.append(([bytearray()], bytearray())),
        "on_header_value": lambda data, start, end: parts[-1][0][-1].extend(data[start:end]),
        "on_header_end": lambda: parts[-1][0].append(bytearray()),
        "on_part_data": lambda data, start, end: parts[-1][1].extend(data[start:end]),
    }
    try:
        MultipartParser(options[b"boundary"], callbacks).write(body)
    except FormParserError:
        raise UploadError("The body is no multipart form.") from None
    for values, content in parts:
        if any(parse_options_header(bytes(value))[1].get(b"name") == name for value in values):
            return bytes(content)
    return None
