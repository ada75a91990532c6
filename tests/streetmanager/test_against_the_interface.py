"""Holds our OpenAPI to the reference files: the reconstruction of V6.0, and the official files of V3.6."""

import csv
import json
from functools import cache

import pytest

from roadwire.streetmanager.interface import described, load_interface, success_of
from support import reference

API, SETTLED = load_interface(), load_interface(settled=True)
OPERATIONS = [each for each in API.operations.values() if not described(each)["x-guide-only"]]
# One enum of ours stands for several of theirs, which lag behind each other.
SHARED = {
    *("upcoming_enum", "user_roles_updated", "under_assessment", "temp_obstruction_15_minute_delay", "NCT03", "NCT09d"),
    "MultiLineString",
}
# Each has an erratum.
ADDED = {"listRegistrationsDue": ("offset",)}


@cache
def document(name):
    path = reference(f"streetmanager/data/{name}.json")
    return json.loads(path.read_text(encoding="utf-8")) if path.exists() else {"paths": {}}


def counterpart(operation, edition):
    _, api, path = operation.path.split("/", 2)
    whole = document(f"v6.0-reconstructed/{api}" if edition == "v6" else f"v3.6/{api}-swagger")
    if edition == "v3":
        path = path.replace("{siteReferenceNumber}", "{siteNumber}")
    return whole, whole["paths"].get(f"/{path}", {}).get(operation.method.lower())


def resolved(whole, schema):
    if len(schema.get("allOf", ())) == 1 and "properties" not in schema:
        schema = schema["allOf"][0]
    if "$ref" not in schema:
        return schema
    return resolved(whole, whole["components"]["schemas"].get(schema["$ref"].rpartition("/")[2], {}))


def schemas_of(entry):
    """Of the request, the reply and the query."""
    reply = next(each for status, each in entry["responses"].items() if status.startswith("2"))
    bodies = [each.get("content", {}).get("application/json", {}) for each in (entry.get("requestBody", {}), reply)]
    query = [each for each in entry.get("parameters", ()) if each["in"] == "query"]
    properties = {each["name"]: each["schema"] for each in query}
    required = [each["name"] for each in query if each.get("required")]
    return *(each.get("schema", {}) for each in bodies), {"properties": properties, "required": required}


def pairs(api, ours, whole, theirs, place):
    """Each schema of ours, with its name and with theirs for the same place."""
    name = ours.get("$ref", "").rpartition("/")[2] or place
    ours, theirs = resolved(api.document, ours), resolved(whole, theirs)
    yield name, ours, theirs
    if "items" in ours:
        yield from pairs(api, ours["items"], whole, theirs.get("items", {}), name)
    for member, schema in ours.get("properties", {}).items():
        if member in theirs.get("properties", {}):
            yield from pairs(api, schema, whole, theirs["properties"][member], f"{name}.{member}")


def kind(schema):
    written = schema.get("type", [])
    return {"number" if each == "integer" else each for each in ([written] if isinstance(written, str) else written)}


@pytest.mark.parametrize("operation", OPERATIONS, ids=lambda each: each.id)
def test_fields_required_lists_and_enums_are_those_of_v6(operation):
    whole, entry = counterpart(operation, "v6")
    assert entry, "no such path and method"
    for our_schema, their_schema in zip(schemas_of(described(operation)), schemas_of(entry), strict=True):
        for name, ours, theirs in pairs(API, our_schema, whole, their_schema, operation.id):
            if "properties" in theirs and "asd_coordinate_geometry" not in name:
                assert set(ours["properties"]) == {*theirs["properties"], *ADDED.get(name, ())}, name
                assert set(ours.get("required", ())) == set(theirs.get("required", ())), name
            if "enum" in theirs:
                assert set(theirs["enum"]) <= set(ours["enum"]) <= {*theirs["enum"], *SHARED, None}, name
            if kind(ours) and kind(theirs):
                assert (kind(ours) - {"null"}, ours.get("format")) == (kind(theirs), time_format(theirs)), name


def time_format(schema):
    return "date-time" if schema.get("format") == "date-time" else None


def test_success_codes_and_roles_are_those_of_v6():
    with reference("streetmanager/data/operations.tsv").open(encoding="utf-8") as file:
        rows = [row for row in csv.DictReader(file, delimiter="\t") if row["version"] == "v6.0"]
    listed = {(row["method"], f"/{row['api']}{row['path']}"): row for row in rows}
    for operation in OPERATIONS:
        row, entry = listed[operation.method, operation.path], described(operation)
        assert success_of(operation) == int(row["success_status"]), operation.id
        assert entry["x-inferred"] == (row["status_basis"] == "inferred"), operation.id
        assert bool(entry["x-roles"]) == (row["auth"] == "token"), operation.id
        assert all(role in row["roles"] for role in entry["x-roles"]) or not row["roles"], operation.id
        assert all(role in entry["x-roles"] for role in ("Planner", "HighwayAuthority") if role in row["roles"])
    assert {(each.method, each.path) for each in OPERATIONS} == listed.keys()
    assert len(listed) == 183


def unsettled():
    """The members that the settled interface demands or types, and V3.6 does not."""
    found = {}
    for operation in OPERATIONS:
        whole, entry = counterpart(operation, "v3")
        theirs = schemas_of(entry)[:2] if entry else ()
        ours = schemas_of(SETTLED.document["paths"][operation.path][operation.method.lower()])
        for our_schema, their_schema in zip(ours, theirs, strict=False):
            for name, mine, old in pairs(SETTLED, our_schema, whole, their_schema, operation.id):
                if "properties" in mine and "properties" in old:
                    new = {each for each, schema in mine["properties"].items() if schema} - set(old["properties"])
                    new |= set(mine.get("required", ())) - set(old.get("required", ()))
                    for each, schema in mine["properties"].items():
                        earlier = kind(resolved(whole, old["properties"].get(each, {})))
                        new |= {each} if earlier and kind(schema) and not earlier <= kind(schema) else set()
                    found |= {name: found.get(name, set()) | new} if new else {}
    return found


def test_what_can_fail_a_v5_target_is_in_the_official_v3_files_too():
    assert unsettled() == {}


def test_operations_that_v3_lacks_are_marked_as_inferred():
    assert [each.id for each in OPERATIONS if not (counterpart(each, "v3")[1] or described(each)["x-inferred"])] == []
