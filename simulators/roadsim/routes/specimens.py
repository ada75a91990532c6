"""A sample route, sound or with a fault."""

import json

from roadsim.routes.faults.model import spoiling
from roadsim.routes.orders import Order
from roadsim.routes.planner import Job, Outcome
from roadsim.routes.roads.model import Query
from roadsim.routes.roads.town import END, START, town
from roadsim.routes.writer import Writer
from roadsim.runtime.clock import Clock
from roadsim.runtime.deviations import Deviations
from roadsim.runtime.specimens import Specimens
from roadwire.routes.editions import EDITIONS


class RouteSpecimens(Specimens):
    deviations = Deviations(spoiling("routes.document."))

    def parts(self) -> tuple[Writer]:
        self._writer = Writer(EDITIONS[self.edition])
        return (self._writer,)

    def content(self, kind: str) -> bytes:
        """The shortest way passes the low arch and the weak bridge."""
        order = Order(Query((START, END), "shortest"), "town", "An invented route")
        route = town().route(order.query)
        job = Job(order, b"", "http://localhost", 0, "sample", "successful", Outcome(route), Clock().now())
        is_part = "linked_segment" in vars(self._writer)
        return json.dumps(
            self._writer.linked_segment(job, route, 2) if is_part else self._writer.full(job), indent=1
        ).encode()
