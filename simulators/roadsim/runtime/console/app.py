"""Serves the page and its data, behind the control API's guards."""

from collections.abc import Callable
from importlib.resources import files
from inspect import isawaitable
from typing import Any

from starlette.applications import Starlette
from starlette.datastructures import QueryParams
from starlette.requests import Request
from starlette.responses import RedirectResponse, Response
from starlette.routing import Route

from roadsim.runtime.console.feed import Feed
from roadsim.runtime.console.panels import Look
from roadsim.runtime.control import CONSOLE_PATH, CONTROL_PATH, error_response, json_response, refusal_of
from roadsim.runtime.simulator import NotFoundError
from roadwire.errors import InputError

_MEDIA_TYPES = {"html": "text/html", "css": "text/css", "js": "text/javascript", "svg": "image/svg+xml"}
_HEADERS = {
    "content-security-policy": (
        "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; "
        "base-uri 'none'; form-action 'none'; frame-ancestors 'none'; require-trusted-types-for 'script'"
    ),
    "x-content-type-options": "nosniff",
    "referrer-policy": "same-origin",
    "cache-control": "no-store",
}


def console_app(feed: Feed, token: str | None) -> Starlette:
    page_files = {each.name: each.read_bytes() for each in files(__package__).joinpath("page").iterdir()}

    def file(name: str, status: int = 200) -> Response:
        if name not in page_files:
            return error_response(404, "The console has no such file.")
        return Response(page_files[name], status, _HEADERS, _MEDIA_TYPES.get(name.rpartition(".")[2]))

    async def page(request: Request) -> Response:
        refusal = refusal_of(request, token)
        if refusal is None or refusal.status_code != 401:
            return refusal or file("index.html")
        # A browser cannot send a header when it opens a page. The page holds no data, and asks for the token.
        asking = file("index.html", 401)
        asking.headers["www-authenticate"] = "Bearer"
        return asking

    async def part(request: Request) -> Response:
        refusal = refusal_of(request, token)
        return refusal if refusal and refusal.status_code != 401 else file(request.path_params["name"])

    def data(name: str, answer: Callable[[QueryParams], Any]) -> Route:
        async def endpoint(request: Request) -> Response:
            try:
                if (response := refusal_of(request, token)) is None:
                    body = answer(request.query_params)
                    response = json_response(200, await body if isawaitable(body) else body)
            except InputError as error:
                response = error_response(400, str(error))
            except NotFoundError as error:
                response = error_response(404, str(error))
            response.headers.update(_HEADERS)
            return response

        return Route(f"{CONSOLE_PATH}/{name}", endpoint)

    return Starlette(
        routes=[
            Route(CONTROL_PATH, RedirectResponse(f"{CONTROL_PATH}/")),
            Route(f"{CONTROL_PATH}/", page),
            Route(f"{CONSOLE_PATH}/page/{{name}}", part),
            data("about", lambda _: feed.about()),
            data("state", lambda query: feed.state(Look(query.get("chosen") or None, query.get("search", "")))),
            data("backdrop", lambda query: feed.backdrop(query.get("name", ""))),
            data("traffic", lambda query: feed.traffic(*(_number(query, each) for each in ("era", "after", "seen")))),
            data("findings", lambda query: feed.findings(_number(query, "era"), _number(query, "after"))),
        ]
    )


def _number(query: QueryParams, name: str) -> int:
    text = query.get(name, "0")
    if not (text.isascii() and text.isdecimal() and len(text) < 19):
        raise InputError(f"{name} must be a whole number.")
    return int(text)
