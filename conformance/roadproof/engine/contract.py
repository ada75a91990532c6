"""Holds a reply to our OpenAPI: openapi-core judges its label and headers, jsonschema its body."""

import copy
import itertools
import json
import re
from dataclasses import dataclass
from functools import cache, cached_property, lru_cache
from typing import Any

from jsonschema import Draft202012Validator, FormatChecker, ValidationError
from jsonschema_path import SchemaPath
from openapi_core import V31ResponseValidator
from openapi_core.testing import MockRequest, MockResponse

from roadproof.engine.checks import Check, Outcome, check
from roadproof.engine.exchange import Exchange
from roadwire.jsontext import JsonLimitError, json_path
from roadwire.openapi import JSON, Api, media_type
from roadwire.times import parse_duration, parse_iso_time, parse_time

MAX_MISTAKES = 100
_FORMATS = FormatChecker(formats=["uuid"])
_FORMATS.checks("date-time")(lambda value: not isinstance(value, str) or parse_time(value) is not None)
_FORMATS.checks("iso-date-time")(lambda value: not isinstance(value, str) or parse_iso_time(value) is not None)
_FORMATS.checks("iso-duration")(lambda value: not isinstance(value, str) or parse_duration(value) is not None)
_FORMAT_WORDS = {
    "date-time": "an RFC 3339 date-time, with its offset",
    "iso-date-time": "an ISO 8601 date and time",
    "iso-duration": "an ISO 8601 duration",
}
_TYPES = {"object": "an object", "array": "a list", "string": "text", "integer": "a whole number"}


@dataclass(frozen=True)
class Mistake:
    path: tuple[str | int, ...]
    expected: str
    observed: str

    @property
    def place(self) -> str:
        return json_path(self.path) or "the body"

    def breaking(self, requirement: str) -> Check:
        return Check(requirement, "broken", "", f"{self.place}: {self.expected}", self.observed)


class Contract:
    def __init__(self, api: Api) -> None:
        self.api = api
        # Replies mostly repeat one envelope, and judging it takes as long as the request.
        self._is_labelled = lru_cache(maxsize=256)(self._judge_envelope)

    def is_labelled(self, exchange: Exchange) -> bool:
        """Whether the media type and the headers are those declared for the reply's status."""
        headers = tuple(pair for pair in exchange.headers.items() if pair[0] not in ("date", "content-length"))
        return self._is_labelled(exchange.operation or "", exchange.status, headers, exchange.media_type)

    def _judge_envelope(self, name: str, status: int, headers: tuple[tuple[str, str], ...], media_type: str) -> bool:
        operation = self.api.operations[name]
        path = self.api.base_path + re.sub(r"\{\w+\}", "x", operation.path)
        request = MockRequest("http://localhost", operation.method.lower(), path)
        # openapi-core would parse the body with no limit on depth, so it gets a stand-in.
        response = MockResponse(b"{}", status, dict(headers), media_type or "none/none")
        return not any(self._envelopes.iter_errors(request, response))

    def judge_json(self, requirement: str, exchange: Exchange) -> Check:
        """Whether the reply is JSON, and labelled so."""
        if isinstance(exchange.json_error, JsonLimitError):
            return Check(requirement, "blocked", f"A reply is {exchange.json_error}.")
        if exchange.json_error:
            observed = f"{exchange.summary}, which is {exchange.json_error}" if exchange.body else exchange.summary
            return Check(requirement, "broken", "", f"{exchange.status} with a JSON body", observed)
        if self.is_labelled(exchange):
            return Check(requirement, "held")
        label = f"Content-Type: {exchange.media_type}" if exchange.media_type else "no Content-Type"
        outcome: Outcome = "caution" if label.endswith("+json") else "broken"
        return Check(requirement, outcome, "", f"Content-Type: {JSON}", label)

    def mistakes(self, exchange: Exchange) -> list[Mistake]:
        """How the reply's JSON breaks the schema of its status."""
        return _mistakes(_validator(self.api, exchange.operation or "", exchange.status), exchange.json)

    def request_mistakes(self, operation: str, document: Any) -> list[Mistake]:
        """How a request's JSON breaks the schema of its operation."""
        return _mistakes(_validator(self.api, operation, None), document)

    @cached_property
    def _envelopes(self) -> V31ResponseValidator:
        document = copy.deepcopy(self.api.document)
        _drop_body_schemas(document)
        return V31ResponseValidator(SchemaPath.from_dict(document), spec_validator_cls=_Trusted)  # type: ignore[arg-type]


class Shape:
    """A JSON Schema that stands outside any OpenAPI."""

    def __init__(self, schema: dict[str, Any]) -> None:
        self._validator = Draft202012Validator(schema, format_checker=_FORMATS)

    def mistakes(self, document: Any) -> list[Mistake]:
        return _mistakes(self._validator, document)


class _Trusted:
    """Our own documents are validated by the tests, not on every run."""

    def __init__(self, *_: Any, **__: Any) -> None: ...

    def validate(self) -> None: ...


def _drop_body_schemas(node: Any) -> None:
    if isinstance(node, dict):
        if isinstance(node.get("content"), dict):
            node["content"] = {name: {} for name in node["content"]}
        for child in node.values():
            _drop_body_schemas(child)


def _mistakes(validator: Draft202012Validator, document: Any) -> list[Mistake]:
    errors = itertools.islice(validator.iter_errors(document), MAX_MISTAKES)
    return list(dict.fromkeys(Mistake(tuple(error.absolute_path), *_words(error)) for error in errors))


@cache
def _validator(api: Api, operation: str, status: int | None) -> Draft202012Validator:
    """With no status, of the request."""
    described = api.operations[operation]
    schema = (described.body if status is None else described.reply_schema(status)) or {}
    return Draft202012Validator(api.standalone(schema), format_checker=_FORMATS)


def _words(error: ValidationError) -> tuple[str, str]:
    """What was expected, and what was there."""
    rule: Any = error.validator_value
    schema: Any = error.schema
    instance: Any = error.instance
    found = json.dumps(instance, ensure_ascii=False)
    match error.validator:
        case "required":
            missing = [name for name in rule if name not in instance]
            return f"the member{'s' * (len(missing) > 1)} {', '.join(missing)}", _members(instance)
        case "additionalProperties":
            return f"only the members {', '.join(schema['properties'])}", _members(instance)
        case "type":
            names = [rule] if isinstance(rule, str) else rule
            return " or ".join("null" if name == "null" else _TYPES.get(name, f"a {name}") for name in names), found
        case "enum":
            return f"one of {', '.join(map(str, rule))}", found
        case "const":
            return json.dumps(rule), found
        case "format" if rule in _FORMAT_WORDS:
            return _FORMAT_WORDS[rule], found
        case "anyOf" | "oneOf" if error.context:
            return ", or ".join(dict.fromkeys(_words(each)[0] for each in error.context)), found
    return f"a value with {error.validator} {json.dumps(rule)}", found


def _members(instance: dict[str, Any]) -> str:
    return f"an object with {', '.join(instance)}" if instance else "an empty object"


def judge_request_label(requirement: str, exchange: Exchange) -> Check:
    """Whether a request's body is labelled as JSON."""
    label = media_type(exchange.request_headers.get("content-type"))
    observed = f"Content-Type: {label}" if label else "no Content-Type"
    return check(requirement, label == JSON, expected=f"Content-Type: {JSON}", observed=observed)
