"""The ways in which the service says no, each with its own shape of body."""

import secrets
from typing import Any

_TITLES = {400: "Bad Request", 403: "Forbidden", 404: "Not found", 405: "Method not allowed", 409: "Conflict"}


class RefusalError(Exception):
    def __init__(self, status: int, body: Any) -> None:
        self.status, self.body = status, body


def refusal(status: int, words: str) -> RefusalError:
    return RefusalError(status, {"message": _TITLES.get(status, "Refused"), "error": words})


def bad_field(field: str, words: str) -> RefusalError:
    """As the service's web framework refuses a request before the service sees it."""
    body = {
        "errors": {field: [words]},
        "type": "https://tools.ietf.org/html/rfc7231#section-6.5.1",
        "title": "One or more validation errors occurred.",
        "status": 400,
        "traceId": f"00-{secrets.token_hex(16)}-{secrets.token_hex(8)}-00",
    }
    return RefusalError(400, body)


def gateway_fault(status: int, words: str, code: str) -> RefusalError:
    return RefusalError(status, {"fault": {"faultstring": words, "detail": {"errorcode": code}}})
