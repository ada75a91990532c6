"""The schema that judges each version of the data model: DfT's file where the user has it, or else ours."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any, NoReturn

import jsonschema_rs

from roadwire.dtro.explain import Explainer
from roadwire.dtro.findings import SCHEMA, Finding, Version, cut
from roadwire.dtro.notation import own_schema, own_versions
from roadwire.errors import InputError
from roadwire.files import read_document
from roadwire.openapi import Schema

SCHEMA_FILE = "schema.json"
_VERSION = re.compile(r"\d{1,4}\.\d{1,4}\.\d{1,4}", re.ASCII)


def parse_version(text: object) -> Version | None:
    return tuple(map(int, text.split("."))) if isinstance(text, str) and _VERSION.fullmatch(text) else None


class NoSchemaError(Exception):
    """Nothing can judge this version. The text says why, and the cure."""


@dataclass(frozen=True)
class Model:
    """A schema, ready to judge."""

    origin: str
    document: Schema
    validator: jsonschema_rs.Draft202012Validator

    def findings(self, data: Any) -> list[Finding]:
        try:
            if self.validator.is_valid(data):
                return []
            return Explainer(self.document, data).findings(self.validator.iter_errors(data))
        except UnicodeError:
            return [Finding(SCHEMA, (), "text in Unicode", "an escape such as \\ud800, which is half a character")]


def _stay_offline(uri: str) -> NoReturn:
    raise LookupError(f"it refers to {uri}, which is not fetched")


def _compiled(origin: str, document: Schema) -> Model:
    # JSON Schema's formats demand an offset, which no time in an order has.
    validator = jsonschema_rs.Draft202012Validator(document, validate_formats=False, retriever=_stay_offline)
    return Model(origin, document, validator)


@cache
def _own(version: str) -> Model:
    return _compiled(own_schema(version)["description"], own_schema(version))


def load_official(path: Path) -> Model:
    if not isinstance(document := read_document(path), dict):
        raise InputError(f"{path}: is no JSON Schema, since it holds no object.")
    try:
        model = _compiled(f"the official schema {path}", document)
    except (ValueError, jsonschema_rs.ReferencingError) as error:
        raise NoSchemaError(f"{path} is not valid JSON Schema ({cut(str(error).splitlines()[0])})") from None
    if any(model.validator.is_valid({name: 42}) for name in ("source", "Source")):
        raise NoSchemaError(f"{path} checks nothing")
    return model


class Schemas:
    """`folders` hold official files, as `<version>/schema.json`."""

    def __init__(self, folders: Sequence[Path] = ()) -> None:
        self._files = {
            path.parent.name: path
            for folder in reversed(folders)
            for path in sorted(folder.glob(f"*/{SCHEMA_FILE}"))
            if parse_version(path.parent.name)
        }
        self._models: dict[str, Model] = {}

    @classmethod
    def given(cls, folder: Path) -> "Schemas":
        """From a folder that the user named."""
        if not (schemas := cls([folder]))._files:
            raise InputError(
                f"{folder}: holds no schema. Each belongs in a folder of its version: 4.0.0/{SCHEMA_FILE}."
            )
        return schemas

    def versions(self) -> list[str]:
        return sorted({*own_versions(), *self._files}, key=lambda each: parse_version(each) or ())

    def of(self, version: str) -> Model:
        if version not in self._models:
            self._models[version] = self._find(version)
        return self._models[version]

    def _find(self, version: str) -> Model:
        is_ours = version in own_versions()
        if version in self._files:
            try:
                return load_official(self._files[version])
            except NoSchemaError as error:
                if not is_ours:
                    raise NoSchemaError(f"There is no usable schema for version {version}: {error}.") from None
                return Model(f"{_own(version).origin}, as {error}", _own(version).document, _own(version).validator)
        if not is_ours:
            cure = "Run `roadproof fetch dtro`, or give --schemas DIR"
            raise NoSchemaError(
                f"There is no schema for version {version}, only for {', '.join(self.versions())}. {cure}."
            )
        return _own(version)
