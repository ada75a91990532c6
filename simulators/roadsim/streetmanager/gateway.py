"""From HTTP to the areas and back: versions, tokens, roles, validation and the envelope of a refusal."""

from collections import defaultdict, deque
from functools import cache
from typing import Any
from urllib.parse import unquote

from python_multipart import FormParser
from python_multipart.exceptions import FormParserError
from python_multipart.multipart import parse_options_header
from starlette.routing import compile_path

from roadsim.runtime.http import HttpService
from roadsim.runtime.messages import Reply, Request
from roadsim.runtime.schemas import Checker
from roadsim.streetmanager.areas.access import Access
from roadsim.streetmanager.areas.courier import SNS_PATH
from roadsim.streetmanager.areas.logins import Logins
from roadsim.streetmanager.areas.notifications import Notifications
from roadsim.streetmanager.calls import SYSTEM, Call, Refusal, Upload, invalid
from roadsim.streetmanager.service import Service
from roadsim.streetmanager.shapes import shaped, tidied
from roadsim.streetmanager.store import Record
from roadwire.jsontext import JsonError, member, parse_json
from roadwire.openapi import JSON, Api, Operation, Schema, media_type
from roadwire.streetmanager.interface import FORM, VERSIONS, described, load_interface, success_of
from roadwire.streetmanager.values import read_query, typed


class VersionedService(HttpService):
    """Serves each operation under every version, and leaves the checking to the gateway."""

    # Room to see that a file is over its own limit, and to say so.
    max_request_bytes = 12 * 2**20

    def offer(self, api: Api) -> None:
        self.api = api
        self._by_depth = defaultdict(list)
        # A fixed segment wins over a parameter.
        for operation in sorted(api.operations.values(), key=lambda each: each.path.count("{")):
            self._by_depth[operation.path.count("/")].append((compile_path(operation.path)[0], operation))

    def identify(self, request: Request) -> list[str]:
        version, _, rest = request.path.removeprefix("/").partition("/")
        path, allowed = "/" + rest.removesuffix("/"), []
        for pattern, operation in self._by_depth.get(path.count("/"), ()) if version in VERSIONS else ():
            if match := pattern.match(path):
                allowed.append(operation.method)
                if operation.method == request.method:
                    request.operation = operation.id
                    request.parameters = {name: unquote(value) for name, value in match.groupdict().items()}
                    break
        return allowed

    def check(self, request: Request, operation: Operation) -> str | None:
        return None


class Gateway:
    def __init__(self, service: Service) -> None:
        self.service, self.settings = service, service.settings
        self._arrivals: deque[float] = deque(maxlen=self.settings.requests_per_minute)

    def handle(self, request: Request) -> Reply:
        operation = load_interface().operations[request.operation or ""]
        self.service.catch_up()
        try:
            self._limit_rate()
            call = Call(SYSTEM, self.service.clock.now(), version=request.path.split("/")[1])
            if roles := described(operation)["x-roles"]:
                call.user = self.service[Logins].bearer(request.headers.get("token", ""), "id")
                self.service[Access].require_role(call, roles)
            self.read(request, operation, call)
            with self.service.acting(call):
                return self.answer(operation, call)
        except Refusal as refusal:
            return self.refuse(refusal)

    def answer(self, operation: Operation, call: Call) -> Reply:
        if isinstance(result := self.service.perform(operation.id, call), Reply):
            return result
        status = success_of(operation)
        schema = operation.reply_schema(status)
        return Reply(status, schema and shaped(schema, result))

    def refuse(self, refusal: Refusal) -> Reply:
        return Reply(refusal.status, refusal.envelope())

    def unrouted(self, request: Request, allowed: list[str]) -> Reply:
        if request.method == "GET" and request.path.startswith(SNS_PATH):
            return self.service[Notifications].follow_link(request)
        if allowed:
            reply = self.refuse(Refusal(405, f"This path takes {', '.join(allowed)}."))
            reply.headers["allow"] = ", ".join(allowed)
            return reply
        return self.refuse(Refusal(404, "There is no such path. Each starts with a version and an API: /v5/work."))

    def read(self, request: Request, operation: Operation, call: Call) -> None:
        schemas = {each.name: each.schema for each in operation.parameters}
        in_path = {name: typed(schemas[name], text) for name, text in request.parameters.items()}
        call.path = self._checked(in_path, *_parameters(operation, "path"))
        query = _defaults(operation, call.version) | read_query(operation, request.query_string)
        call.query = self._checked(query, *_parameters(operation, "query"))
        if operation.body:
            if media_type(request.headers.get("content-type")) != JSON and request.body:
                raise invalid("Content-Type", f"must be {JSON}.")
            try:
                body = parse_json(request.body or b"{}")
            except JsonError as error:
                raise Refusal(400, f"The body is {error}.") from None
            call.body = self.checked_body(operation, body, call.version)
        elif form := member(described(operation), "requestBody", "content", FORM, "schema"):
            call.body = _form(request, form)

    def checked_body(self, operation: Operation, body: Any, version: str) -> Record:
        schema = operation.body or {}
        is_open = version == "v5" and not self.settings.v5_needs_close_footpath and isinstance(body, dict)
        if is_open and "close_footpath" in _members(operation) and body.get("close_footpath") is None:
            body = body | {"close_footpath": "no"}
        if isinstance(body, dict):
            body = body | {name: each for name, each in _defaults(operation, version).items() if body.get(name) is None}
        return self._checked(body, schema, _checker(operation))

    def _checked(self, value: Any, schema: Schema, checker: Checker) -> Record:
        tidy: Record = tidied(schema, value, strict=self.settings.refuse_unknown_fields)
        if mistake := checker.mistake(tidy):
            raise Refusal(400, mistake)
        return tidy

    def _limit_rate(self) -> None:
        now, arrivals = self.service.clock.ticks(), self._arrivals
        if arrivals and len(arrivals) == arrivals.maxlen and now - arrivals[0] < 60:
            raise Refusal(429, f"There may be {arrivals.maxlen} requests in a minute.")
        arrivals.append(now)


def _defaults(operation: Operation, version: str) -> Record:
    """For what V6.0 demands, and the guide to version 5 does without."""
    return dict(described(operation)["x-v5-defaults"]) if version == "v5" else {}


@cache
def _checker(operation: Operation) -> Checker:
    return Checker(load_interface().standalone(operation.body or {}))


@cache
def _members(operation: Operation) -> Schema:
    name = (operation.body or {})["$ref"].rpartition("/")[2]
    members: Schema = load_interface().document["components"]["schemas"][name]["properties"]
    return members


@cache
def _parameters(operation: Operation, location: str) -> tuple[Schema, Checker]:
    own = [each for each in operation.parameters if each.location == location]
    required = [each.name for each in own if each.required]
    schema = {"properties": {each.name: each.schema for each in own}, "required": required}
    return schema, Checker(schema)


def _form(request: Request, schema: Schema) -> Record:
    kind, options = parse_options_header(request.headers.get("content-type"))
    if kind.decode("latin-1").lower() != FORM or not options.get(b"boundary"):
        raise invalid("Content-Type", f"must be {FORM}, with a boundary.")
    parts: list[tuple[str, str | Upload]] = []

    def text(raw: bytes | None) -> str:
        return (raw or b"").decode(errors="replace")

    def take_field(field: Any) -> None:
        parts.append((text(field.field_name), text(field.value)))

    def take_file(file: Any) -> None:
        parts.append((text(file.field_name), Upload(text(file.file_name), file.file_object.getvalue())))

    try:
        config: Any = {"MAX_MEMORY_FILE_SIZE": VersionedService.max_request_bytes}
        parser = FormParser(FORM, take_field, take_file, boundary=options[b"boundary"], config=config)
        parser.write(request.body)
        parser.finalize()
    except (FormParserError, ValueError):
        raise Refusal(400, f"The body is not {FORM}.") from None
    for name, kind_of in schema["properties"].items():
        given = [value for each, value in parts if each == name]
        is_file = kind_of.get("format") == "binary"
        is_missing = not given and name in schema.get("required", ())
        if is_missing or len(given) > 1 or any(isinstance(each, Upload) != is_file for each in given):
            raise invalid(name, f"must be in the form once, as {'a file with a name' if is_file else 'text'}.")
    return {name: value for name, value in parts if name in schema["properties"]}
