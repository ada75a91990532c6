"""Checks a document against a JSON Schema, and words the first mistake."""

from typing import Any

import jsonschema_rs

from roadwire.errors import suggestion
from roadwire.jsontext import json_path
from roadwire.openapi import Schema

_MAX_MESSAGE = 300


class Checker:
    def __init__(self, schema: Schema) -> None:
        self._schema = schema
        # Values stay out of the messages, because one may be a password.
        self._validator = jsonschema_rs.Draft202012Validator(schema, validate_formats=True, mask="the value")

    def mistake(self, document: Any) -> str | None:
        try:
            if self._validator.is_valid(document):
                return None
            errors = list(self._validator.iter_errors(document))
        except ValueError as unusable:
            return f"a value is not plain JSON ({unusable})"
        # A misspelt key also causes a missing one, and the misspelling is the better clue.
        error = min(errors, key=lambda each: not isinstance(each.kind, _Kind.AdditionalProperties))
        place = json_path(error.instance_path)
        return (f"{place}: " if place else "") + self._words(error)[:_MAX_MESSAGE]

    def _words(self, error: jsonschema_rs.ValidationError) -> str:
        if isinstance(error.kind, _Kind.AdditionalProperties):
            owner: Any = self._schema
            for part in error.schema_path[:-1]:
                owner = owner[part]
            name = error.kind.unexpected[0]
            return f"there is no key {name}. {suggestion(name, owner.get('properties', ()))}"
        if isinstance(error.kind, _Kind.AnyOf):
            return ", or else ".join(" and ".join(each.message for each in branch) for branch in error.kind.context)
        return error.message


_Kind = jsonschema_rs.ValidationErrorKind
