"""Tells a wrong address or login from a wrong implementation, before anything is blamed."""

from roadproof.engine.checks import Halt
from roadproof.engine.exchange import Exchange
from roadwire.jsontext import JsonLimitError


def require_answer(exchange: Exchange, *, login_keys: str) -> None:
    """Halts unless the suite's plainest valid request got a success that we can read."""
    request = f"{exchange.method} {exchange.url}"
    if exchange.status in (401, 403):
        raise Halt(f"The login was refused: {request} got {exchange.status}. Check {login_keys}.")
    if 300 <= exchange.status < 400:
        location = exchange.headers.get("location", "elsewhere")
        raise Halt(f"{request} is redirected to {location}, and credentials follow no redirect. Check url.")
    if exchange.is_html:
        raise Halt(f"{request} got {exchange.summary}, so this is not the interface. Check url.")
    if exchange.status >= 500:
        raise Halt(f"The server is failing: {request} got {exchange.summary}")
    if not exchange.is_success:
        raise Halt(f"Check url and its base path: {request} got {exchange.summary}")
    if isinstance(exchange.json_error, JsonLimitError):
        raise Halt(f"{request} got {exchange.json_error}.")
