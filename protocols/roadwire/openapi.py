"""Our OpenAPI 3.1 documents, as the simulators and the harness both need them."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any
from urllib.parse import quote

from roadwire.jsontext import member
from roadwire.yamltext import load_yaml

Schema = dict[str, Any]
_COMPONENTS = "#/components/schemas/"
JSON = "application/json"
_METHODS = ("get", "put", "post", "delete", "patch")


@dataclass(frozen=True)
class Parameter:
    name: str
    location: str
    required: bool
    schema: Schema


@dataclass(frozen=True, eq=False)
class Operation:
    id: str
    method: str
    path: str
    parameters: tuple[Parameter, ...]
    body: Schema | None
    replies: Mapping[str, Schema | None]
    """The JSON schema of each declared status, or None where it has no body."""

    def path_for(self, values: Mapping[str, str]) -> str:
        return self.path.format_map({name: _segment(value) for name, value in values.items()})

    def reply_schema(self, status: int) -> Schema | None:
        return self.replies.get(str(status))


def _segment(value: str) -> str:
    # A bare "." or ".." would be resolved away before it is sent.
    return value.replace(".", "%2E") if value in (".", "..") else quote(value, safe="")


@dataclass(frozen=True, eq=False)
class Api:
    document: dict[str, Any]
    operations: Mapping[str, Operation]

    @property
    def base_path(self) -> str:
        return str(self.document["servers"][0]["url"]).rstrip("/")

    def standalone(self, schema: Schema) -> Schema:
        """The schema with the components that it refers to, for a plain JSON Schema validator."""
        known = member(self.document, "components", "schemas") or {}
        needed: dict[str, Schema] = {}
        waiting = list(_components_named(schema))
        while waiting:
            if (name := waiting.pop()) in known and name not in needed:
                needed[name] = known[name]
                waiting += _components_named(known[name])
        return {**schema, "components": {"schemas": needed}}


def _components_named(node: Any) -> Iterator[str]:
    if isinstance(node, str) and node.startswith(_COMPONENTS):
        yield node.removeprefix(_COMPONENTS).partition("/")[0]
    elif isinstance(node, dict | list):
        for each in node.values() if isinstance(node, dict) else node:
            yield from _components_named(each)


@cache
def load_api(path: Path) -> Api:
    return api_of(load_yaml(path))


def api_of(document: dict[str, Any]) -> Api:
    def resolved(node: Any) -> Any:
        reference = member(node, "$ref")
        return member(document, *reference.split("/")[1:]) if reference else node

    def json_schema(node: Any) -> Schema | None:
        content = member(resolved(node), "content") or {}
        name = JSON if JSON in content else next((each for each in content if each.endswith("+json")), JSON)
        schema: Schema | None = member(content, name, "schema")
        return schema

    operations = {}
    for template, item in document["paths"].items():
        for method in (name for name in _METHODS if name in item):
            entry = item[method]
            parameters = map(resolved, [*item.get("parameters", ()), *entry.get("parameters", ())])
            operations[entry["operationId"]] = Operation(
                id=entry["operationId"],
                method=method.upper(),
                path=template,
                parameters=tuple(
                    Parameter(p["name"], p["in"], p.get("required", False), p["schema"]) for p in parameters
                ),
                body=json_schema(entry.get("requestBody")),
                replies={status: json_schema(reply) for status, reply in entry["responses"].items()},
            )
    return Api(document, operations)


def media_type(content_type: str | None) -> str:
    return (content_type or "").partition(";")[0].strip().lower()
