"""Reads what it can from a server's own OpenAPI document. References to other files are not followed."""

from typing import Any

from roadwire.jsontext import member
from roadwire.routes.editions import Edition

_MAX_HOPS = 6
_MAX_PARTS = 50


class Description:
    def __init__(self, document: Any) -> None:
        self.document = document

    @property
    def version(self) -> str:
        return str(member(self.document, "openapi") or "")

    def query_parameters(self, path: str) -> dict[str, Any]:
        """Of GET, each with its schema."""
        item = self._item(path)
        lists = (member(item, "parameters"), member(item, "get", "parameters"))
        found = [self._resolved(each) for entries in lists if isinstance(entries, list) for each in entries]
        return {
            str(member(p, "name")): self._resolved(member(p, "schema")) for p in found if member(p, "in") == "query"
        }

    def inputs(self, edition: Edition) -> dict[str, Any] | None:
        """The schemas of the members of a route definition, if they can be found."""
        content = member(self._resolved(member(self._item("/routes"), "post", "requestBody")), "content")
        bodies = [each for name, each in content.items() if "json" in name] if isinstance(content, dict) else []
        members = self._members(member(bodies[0], "schema")) if bodies else None
        if members and edition.is_wrapped:
            members = self._members(members.get("inputs"))
        return members if members and "waypoints" in members else None

    def _item(self, path: str) -> Any:
        paths = member(self.document, "paths")
        names = [each for each in paths if each.endswith(path)] if isinstance(paths, dict) else []
        return self._resolved(paths[min(names, key=len)]) if names else None

    def _members(self, schema: Any) -> dict[str, Any] | None:
        if (parts := self._parts(schema)) is None:
            return None
        lists = [found for part in parts if isinstance(found := part.get("properties"), dict)]
        return {name: self._resolved(value) for found in lists for name, value in found.items()}

    def _parts(self, schema: Any) -> list[dict[str, Any]] | None:
        """The schema, and all that its allOf brings in. None unless that is the whole of it."""
        parts = [self._resolved(schema)]
        for part in parts:
            if not isinstance(part, dict) or len(parts) > _MAX_PARTS:
                return None
            parts.extend(map(self._resolved, each if isinstance(each := part.get("allOf"), list) else ()))
        return parts

    def _resolved(self, node: Any) -> Any:
        """None where the reference leads out of the document. What stands beside it counts, as in OpenAPI 3.1."""
        beside: dict[str, Any] = {}
        for _ in range(_MAX_HOPS):
            if not isinstance(reference := member(node, "$ref"), str):
                return node | beside if isinstance(node, dict) else node
            beside = {key: value for key, value in node.items() if key != "$ref"} | beside
            keys = (each.replace("~1", "/").replace("~0", "~") for each in reference.split("/")[1:])
            node = member(self.document, *keys) if reference.startswith("#/") else None
        return None


def listed_values(schema: Any) -> list[str] | None:
    """A generator may write a single value as const, and add null to a member that is optional."""
    values = [schema["const"]] if member(schema, "const") else member(schema, "enum")
    return [str(each) for each in values if each is not None] if isinstance(values, list) else None
