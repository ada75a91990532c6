"""Our OpenAPI of the eight APIs, put together from every part in specs/streetmanager/api."""

import re
from functools import cache
from typing import Any

from roadwire.data import data_dir
from roadwire.openapi import JSON, Api, Operation, api_of
from roadwire.streetmanager.notation import Entry, Notation
from roadwire.yamltext import load_yaml

SPECS = data_dir("specs") / "streetmanager"
VERSIONS = ("v5", "v6", "latest")
FORM = "multipart/form-data"
_WORK = "/work/works/{workReferenceNumber}"
_PERMIT = _WORK + "/permits/{permitReferenceNumber}"
_STEMS = {"$work": _WORK, "$permit": _PERMIT, "$alteration": _PERMIT + "/alterations/{permitAlterationReferenceNumber}"}


@cache
def _notation() -> Notation:
    return Notation(load_yaml(path) for path in sorted((SPECS / "api").glob("*.yaml")))


@cache
def load_interface(*, settled: bool = False) -> Api:
    """`settled` keeps to what the official files of V3.6 share with V6.0, and so holds of version 5 too."""
    notation = _notation()
    paths: dict[str, dict[str, Any]] = {}
    for name, entry in notation.named["operations"].items():
        method, route = entry["route"].split()
        path = re.sub(r"^\$\w+", lambda stem: _STEMS[stem[0]], route)
        paths.setdefault(path, {})[method.lower()] = _operation(notation, name, entry, path)
    return api_of(
        {
            "openapi": "3.1.0",
            "info": {"title": "Street Manager, as Roadproof describes it", "version": "6.0"},
            "servers": [{"url": f"/{version}"} for version in VERSIONS],
            "paths": paths,
            "components": {
                "schemas": notation.components(settled=settled),
                "securitySchemes": {"token": {"type": "apiKey", "in": "header", "name": "token"}},
            },
        }
    )


def described(operation: Operation) -> dict[str, Any]:
    """Its entry in the OpenAPI, with our `x-` members. `x-roles` is empty if it needs no token."""
    entry: dict[str, Any] = load_interface().document["paths"][operation.path][operation.method.lower()]
    return entry


def success_of(operation: Operation) -> int:
    return int(min(operation.replies))


def _operation(notation: Notation, name: str, entry: Entry, path: str) -> dict[str, Any]:
    role_sets = notation.named["role_sets"]
    roles = [role for word in entry.get("roles", "").split() for role in role_sets.get(word, word).split()]
    status, _, kind = str(entry["reply"]).partition(" ")
    content = {"content": {"*/*" if kind == "binary" else JSON: {"schema": notation.type_of(kind)}}} if kind else {}
    query = notation.object_of(entry.get("query", {}), nullable=False)
    in_path = {each: notation.type_of(entry.get("path", {}).get(each, "text")) for each in re.findall(r"{(\w+)}", path)}
    operation: dict[str, Any] = {
        "operationId": name,
        "tags": [path.split("/")[1]],
        "security": [{"token": []}] if roles else [],
        "x-roles": roles,
        "x-inferred": status.endswith("?"),
        "x-guide-only": entry.get("guide_only", False),
        "x-v5-defaults": entry.get("v5_defaults", {}),
        "parameters": [
            *({"name": each, "in": "path", "required": True, "schema": schema} for each, schema in in_path.items()),
            *(
                {"name": each, "in": "query", "required": each in query.get("required", ()), "schema": schema}
                for each, schema in query["properties"].items()
            ),
        ],
        "responses": {
            status.removesuffix("?"): {"description": "Done.", **content},
            "4XX": {"description": "Refused.", "content": {JSON: {"schema": notation.type_of("Error")}}},
        },
    }
    if "body" in entry:
        operation["requestBody"] = {"required": True, "content": {JSON: {"schema": notation.type_of(entry["body"])}}}
    elif "form" in entry:
        form = notation.object_of(entry["form"], nullable=False)
        operation["requestBody"] = {"required": True, "content": {FORM: {"schema": form}}}
    return operation
