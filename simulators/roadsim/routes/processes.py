"""Chapter 8 of the 2021 text: the same routes, as the jobs of a process."""

import json
from collections.abc import Callable
from typing import Any

from roadsim.routes.interface import Interface, MissingError
from roadsim.routes.orders import InvalidError
from roadsim.routes.planner import Job
from roadsim.routes.writer import Document, link
from roadsim.runtime.messages import Reply, Request
from roadsim.runtime.schemas import Checker
from roadwire.errors import suggestion
from roadwire.jsontext import member
from roadwire.routes.editions import GEOJSON

_PATH = "/processes/routing"
_INPUTS = {
    "name": ("name", "What to call the route", "string"),
    "waypoints": ("waypoints", "A MultiPoint from the start to the end", None),
    "preference": ("preference", "What to keep low", "string"),
    "maxHeight": ("height", "The vehicle's height in metres", "double"),
    "maxWeight": ("weight", "The vehicle's weight in tonnes", "double"),
    "obstacle": ("obstacles", "A MultiPolygon to keep out of", None),
    "dataset": ("dataset", "The road network", "string"),
    "engine": ("engine", "The library that searches", "string"),
    "algorithm": ("algorithm", "How it searches", "string"),
    "when": ("when", "The time of departure or arrival", "dateTime"),
    "deparr": ("when", "Whether that time is the departure or the arrival", "string"),
}
"""For each id: our name for the input, a title, and its type if it is no geometry."""
_PROGRESS = {"accepted": 0, "running": 50, "successful": 100, "failed": 100}


class Processes:
    def __init__(self, interface: Interface) -> None:
        self._interface = interface

    def handlers(self) -> dict[str, Callable[[Request], Reply]]:
        return {
            "listProcesses": lambda request: Reply(200, {"processes": [self._summary(request)]}),
            "getProcess": self._describe,
            "listJobs": lambda _: Reply(200, {"jobs": [job.id for job in self._interface.planner.jobs()]}),
            "createJob": self._create,
            "getJob": self._status,
            "getJobResult": self._result,
        }

    def _summary(self, request: Request) -> Document:
        here = self._interface.web.origin(request) + _PATH
        return {
            "id": "routing",
            "title": "Routing",
            "version": "1.0",
            "jobControlOptions": ["async-execute"],
            "outputTransmission": ["value"],
            "links": [link(here, "self"), link(f"{here}/jobs", "execute")],
        }

    def _offered(self) -> list[str]:
        return [each for each, (name, *_) in _INPUTS.items() if name in self._interface.offer.inputs]

    def _describe(self, request: Request) -> Reply:
        output = {"id": "route", "title": "The route", "formats": [{"mimeType": GEOJSON, "default": True}]}
        inputs = [self._input(each) for each in self._offered()]
        return Reply(200, self._summary(request) | {"inputs": inputs, "outputs": [output]})

    def _input(self, key: str) -> Document:
        name, title, kind = _INPUTS[key]
        described: Document = {"id": key, "title": title, "minOccurs": int(key == "waypoints"), "maxOccurs": 1}
        if kind is None:
            return described | {"formats": [{"mimeType": GEOJSON}]}
        values = ("departure", "arrival") if key == "deparr" else self._interface.offer.choices.get(name)
        domain = {"dataType": kind} | ({"defaultValue": values[0], "allowedValues": list(values)} if values else {})
        return described | {"formats": [{"mimeType": "text/plain"}], "literalDataDomain": domain}

    def _create(self, request: Request) -> Reply:
        interface, definition = self._interface, self._definition(request.json["inputs"])
        api = interface.offer.api
        if mistake := Checker(api.standalone(api.operations["computeRoute"].body or {})).mistake(definition):
            raise InvalidError(f"An input is invalid: {mistake}")
        content, origin = json.dumps(definition).encode(), interface.web.origin(request)
        interface.planner.enqueue(job := interface.planner.admit(interface.order_of(definition), content, origin))
        return Reply(201, headers={"location": _url_of(job)})

    def _definition(self, entries: list[Document]) -> Document:
        given: Document = {}
        for entry in entries:
            key, value = "obstacle" if entry["id"] == "obstacles" else entry["id"], entry["input"]["value"]
            if key not in self._offered():
                raise InvalidError(f"There is no input {key[:100]}. {suggestion(key[:100], self._offered())}")
            if key in given:
                raise InvalidError(f"The input {key} is given twice.")
            given[key] = _literal(member(value, "inlineValue") or value, _INPUTS[key][2])
        kind = {"type": given.pop("deparr")} if "deparr" in given else {}
        if "when" in given:
            given["when"] = {"timestamp": given["when"], **kind}
        return self._interface.offer.edition.definition({_INPUTS[key][0]: value for key, value in given.items()})

    def _status(self, request: Request) -> Reply:
        job = self._interface.job_of(request, "jobId")
        links = [link(_url_of(job), "self"), *[link(f"{_url_of(job)}/result", "result")] * (job.status == "successful")]
        message = {"message": job.outcome.failure} if job.status == "failed" else {}
        return Reply(
            200, {"jobID": job.id, "status": job.status, "progress": _PROGRESS[job.status], **message, "links": links}
        )

    def _result(self, request: Request) -> Reply:
        job = self._interface.job_of(request, "jobId")
        if job.status != "successful":
            raise MissingError(f"The job has no result: its status is {job.status}. {job.outcome.failure}".strip())
        return Reply(200, {"outputs": [{"id": "route", "value": {"inlineValue": self._interface.writer.full(job)}}]})


def _url_of(job: Job) -> str:
    return f"{job.origin}{_PATH}/jobs/{job.id}"


def _literal(value: Any, kind: str | None) -> Any:
    """A process gets its numbers as text."""
    try:
        return float(value) if kind == "double" and isinstance(value, str) else value
    except ValueError:
        return value
