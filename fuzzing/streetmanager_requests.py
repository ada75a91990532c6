"""Spoils every operation of the Street Manager simulator at a moment when it would succeed.

Generated requests seldom get past the state that an operation needs. So the suite is run, and the first successful
requests of each operation are first tried with one value changed at a time, in a transaction that is then undone.
"""

import json
import subprocess
import sys
import tempfile
import traceback
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from typing import Any
from urllib.parse import parse_qsl, urlencode

import tomli_w

from roadsim.runtime.host import Host
from roadsim.runtime.messages import Reply, Request
from roadsim.runtime.simulator import Launch
from roadsim.streetmanager.calls import Call
from roadsim.streetmanager.gateway import Gateway
from roadsim.streetmanager.simulator import StreetManagerSimulator
from roadwire.jsontext import member
from roadwire.openapi import Operation, Schema
from roadwire.streetmanager.interface import load_interface

API = load_interface()
SAMPLES_AN_OPERATION = 2
TIMES = ("0001-01-01T00:00:00+14:00", "1970-01-01T00:00:00Z", "2150-02-28T23:59:60Z", "9999-12-31T23:59:59-14:00")
TEXTS = ("", " ", "x", "0", "%_'\"\\", "\0", "\ud800", "İß🙂", "9" * 30, *TIMES)
NUMBERS = (0, 1, -1, 0.5, 2**31, 2**63, 10**30, 1e308)
ODD = (None, True, False, *NUMBERS, *TEXTS, [], {}, [[]], [None], [0], ["x"], [1e308, 1e308], [[0, 0]], [[[0, 0]]])


class UndoneError(Exception):
    """Leaves the transaction, with the reply."""


def resolved(schema: Schema) -> Schema:
    return resolved(member(API.document, *schema["$ref"].split("/")[1:])) if "$ref" in schema else schema


def choices(schema: Schema) -> list[Any]:
    """The values that it lists, wherever it lists them."""
    schema = resolved(schema)
    listed = [value for key in ("anyOf", "oneOf", "allOf") for each in schema.get(key, ()) for value in choices(each)]
    items = choices(schema["items"]) if "items" in schema else []
    return [*schema.get("enum", ())[:12], *listed, *([each] for each in items)]


def spoilt(value: Any, schema: Schema) -> Iterator[Any]:
    """Each copy of the value that differs in one place."""
    yield from (*ODD, *choices(schema))
    if isinstance(value, dict):
        members = resolved(schema).get("properties", {})
        for name in members | value:
            yield {key: each for key, each in value.items() if key != name}
            yield from (value | {name: each} for each in spoilt(value.get(name), members.get(name, {})))
    elif isinstance(value, list) and value:
        yield value * 2
        yield from ([each, *value[1:]] for each in spoilt(value[0], resolved(schema).get("items", {})))


def variants(request: Request, operation: Operation) -> Iterator[Request]:
    query = dict(parse_qsl(request.query_string))
    for parameter in operation.parameters:
        for value in (*NUMBERS, *TEXTS, "true", "false", *choices(parameter.schema)):
            text = str(value[0] if isinstance(value, list) else value).encode(errors="replace").decode()
            if parameter.location == "path":
                yield replace(request, parameters=request.parameters | {parameter.name: text})
            else:
                yield replace(request, query_string=urlencode(query | {parameter.name: text}))
    if operation.body and request.body:
        for body in spoilt(json.loads(request.body), operation.body):
            yield replace(request, body=json.dumps(body).encode())


class Spoiler:
    def __init__(self, gateway: Gateway) -> None:
        self._handle, self._answer = gateway.handle, gateway.answer
        gateway.handle, gateway.answer = self.handle, self.answer
        self._is_trying = False
        self.sampled: Counter[str] = Counter()
        self.statuses: Counter[int] = Counter()
        self.crashes: dict[str, str] = {}

    def handle(self, request: Request) -> Reply:
        operation = API.operations[request.operation or ""]
        if self.sampled[operation.id] < SAMPLES_AN_OPERATION and self._try(request) < 300:
            self.sampled[operation.id] += 1
            # Wrong passwords would lock the suite out.
            if operation.id != "authenticate":
                self.statuses.update(map(self._try, variants(request, operation)))
        return self._handle(request)

    def answer(self, operation: Operation, call: Call) -> Reply:
        reply = self._answer(operation, call)
        if self._is_trying:
            raise UndoneError(reply)
        return reply

    def _try(self, request: Request) -> int:
        self._is_trying = True
        try:
            try:
                reply = self._handle(request)
            except UndoneError as undone:
                [reply] = undone.args
            reply.content()
        except Exception as error:
            frame = [each for each in traceback.extract_tb(error.__traceback__) if "road" in each.filename][-1]
            sent = f"{request.operation} {request.parameters} {request.query_string} {request.body[:2000]!r}"
            self.crashes.setdefault(f"{Path(frame.filename).name}:{frame.lineno} {type(error).__name__}", sent)
            return 500
        finally:
            self._is_trying = False
        return reply.status


def main() -> int:
    with Host(StreetManagerSimulator, Launch()) as host, tempfile.TemporaryDirectory() as folder:
        spoiler = Spoiler(host.simulator.gateway)
        Path(folder, "target.toml").write_text(tomli_w.dumps(host.target | {"timeout_seconds": 600}), encoding="utf-8")
        command = [sys.executable, "-P", "-m", "roadproof", "check", "streetmanager", "--target", "target.toml"]
        subprocess.run(command, cwd=folder, stderr=subprocess.DEVNULL, check=False)
    print(f"{spoiler.statuses.total():,} requests to {len(spoiler.sampled)} operations: {dict(spoiler.statuses)}")
    for place, sent in spoiler.crashes.items():
        print(f"CRASH {place}\n  {sent}")
    if missed := API.operations.keys() - spoiler.sampled.keys():
        print(f"Never reached: {', '.join(sorted(missed))}")
    return int(bool(spoiler.crashes or missed))


if __name__ == "__main__":
    sys.exit(main())
