"""Translates between HTTP and the planner."""

from collections.abc import Callable
from functools import partial
from typing import Any

from roadsim.routes.callbacks import Callbacks
from roadsim.routes.offer import OPENAPI, Offer
from roadsim.routes.orders import InvalidError, Order, OrderReader, UnprocessableError
from roadsim.routes.planner import Job, Planner
from roadsim.routes.web import Web, refusal
from roadsim.routes.writer import Writer, link, url_of
from roadsim.runtime.http import PendingError
from roadsim.runtime.messages import Reply, Request
from roadwire.routes.editions import GEOJSON


class MissingError(Exception):
    """The path names nothing."""


class Interface:
    def __init__(self, offer: Offer, planner: Planner, callbacks: Callbacks, language: str, scheme: str) -> None:
        self.offer, self.planner, self.callbacks = offer, planner, callbacks
        self.reader, self.writer = OrderReader(), Writer(offer.edition)
        self.web = Web(lambda: self.offer.api, lambda request: self.answer(request), language, scheme)
        self.others: dict[str, Callable[[Request], Reply]] = {}
        """The handlers of further operations."""
        planner.on_finish = lambda job: self.call_back(job)

    def answer(self, request: Request) -> Reply:
        origin = self.web.origin(request)
        handlers: dict[str, Callable[[Request], Reply]] = {
            "getLanding": lambda _: Reply(200, self.offer.landing(origin)),
            "getApi": lambda _: Reply(200, self.offer.definition(origin), media_type=OPENAPI),
            "getSchema": lambda _: Reply(200, self.offer.edition.rem_schema, media_type="application/schema+json"),
            "getConformance": lambda _: Reply(200, self.offer.conformance()),
            "listRoutes": self.list_routes,
            "computeRoute": self.compute_route,
            "getRoute": self.get_route,
            "deleteRoute": self.delete_route,
            "getDefinition": lambda _: Reply(200, self.job_of(request).definition),
        }
        try:
            return (handlers | self.others)[request.operation or ""](request)
        except InvalidError as error:
            return refusal(400, str(error))
        except MissingError as error:
            return refusal(404, str(error))
        except UnprocessableError as error:
            return refusal(422, str(error))

    def list_routes(self, request: Request) -> Reply:
        here = f"{self.web.origin(request)}/routes"
        items = [link(f"{here}/{job.id}", "item", GEOJSON, job.order.name) for job in self.planner.jobs()]
        return Reply(200, {"links": [link(here, "self"), *items]})

    def order_of(self, definition: Any) -> Order:
        inputs = self.offer.edition.inputs_of(definition)
        return self.reader.read(
            {name: inputs[name] for name in self.offer.inputs if name in inputs}, self.offer.choices
        )

    def is_synchronous(self, request: Request) -> bool:
        return not self.offer.edition.is_asynchronous or request.parameters.get("mode") == "sync"

    def compute_route(self, request: Request) -> Reply:
        job = self.planner.admit(self.order_of(request.json), request.body, self.web.origin(request))
        if not self.is_synchronous(request):
            return self.compute_later(job)
        if request.awaited is None:
            raise PendingError(partial(self.planner.compute_now, job.order))
        self.planner.settle(job, request.awaited)
        return self.deliver(job)

    def compute_later(self, job: Job) -> Reply:
        if job.order.subscriber:
            self.callbacks.allow(job.order.subscriber)
        self.planner.enqueue(job)
        return Reply(201, headers={"location": url_of(job)})

    def deliver(self, job: Job) -> Reply:
        """Answers a synchronous request."""
        if job.status == "failed":
            raise UnprocessableError(job.outcome.failure)
        if not self.offer.edition.is_asynchronous and "store" in self.offer.capabilities:
            self.planner.store(job)
        return Reply(200, self.writer.full(job), {"location": url_of(job)} if job.id else {}, GEOJSON)

    def call_back(self, job: Job) -> None:
        if job.order.subscriber:
            self.callbacks.send(job.order.subscriber, self.writer.full(job))

    def job_of(self, request: Request, parameter: str = "routeId") -> Job:
        self.planner.clock.run_due()
        if (job := self.planner.find(request.parameters[parameter])) is None:
            raise MissingError("There is no such route. It may have been deleted or purged.")
        job.origin = self.web.origin(request)
        return job

    def get_route(self, request: Request) -> Reply:
        return Reply(200, self.result(self.job_of(request), request.parameters), media_type=GEOJSON)

    def result(self, job: Job, parameters: dict[str, str]) -> Any:
        """Until there is a route, every result set is the full one, which alone has a status."""
        result_set, route = parameters.get("resultSet", "full"), job.outcome.route
        if result_set == "full" or route is None or job.status != "successful":
            return self.writer.full(job)
        if result_set == "overview":
            return self.writer.overview(job, route)
        if (number := int(parameters.get("segment", 1))) > len(route.segments):
            raise MissingError(f"The route has {len(route.segments)} segments.")
        return self.writer.linked_segment(job, route, number)

    def delete_route(self, request: Request) -> Reply:
        self.planner.delete(self.job_of(request))
        return Reply(204)
