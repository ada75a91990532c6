"""OGC API - Routes: the suite for servers, the judge of route documents, and in client/ the suite for clients."""

from roadproof.standard import Clients, Documents, Key, Standard
from roadwire.data import data_dir

DEFAULT_NEAR_METRES = 500
"""The standard's own example ends 305 m from where it was asked to."""
DEFAULT_ROUTE_SECONDS = 60
DEFAULT_CALLBACK_SECONDS = 15

STANDARD = Standard(
    name="routes",
    title="OGC API - Routes",
    editions=("2021", "draft.1"),
    example_url="http://127.0.0.1:8430",
    keys=(
        Key(
            "start",
            "[longitude, latitude] on a road of the server's.",
            [-77.037722, 38.851444],
            "position",
            needed=True,
        ),
        Key(
            "end",
            "Another, a few kilometres on, with several ways there.",
            [-77.009003, 38.889931],
            "position",
            needed=True,
        ),
        Key(
            "via",
            "Up to three more, off the direct way and not in their cheapest order.",
            [[-77.03, 38.88]],
            "positions",
        ),
        Key("height_start", "From here a low vehicle's way leads under a low bridge...", [-77.033, 38.857], "position"),
        Key("height_end", "...to here. A tall one has a way round.", [-77.028, 38.862], "position"),
        Key("height_limit", "That bridge's limit, in metres.", 3.5, "number"),
        Key(
            "weight_start", "From here a light vehicle's way leads over a weak bridge...", [-77.023, 38.868], "position"
        ),
        Key("weight_end", "...to here. A heavy one has a way round.", [-77.023, 38.873], "position"),
        Key("weight_limit", "That bridge's limit, in tonnes.", 7.5, "number"),
        Key("near_metres", "How near a route must come to each waypoint.", DEFAULT_NEAR_METRES, "number"),
        Key("route_seconds", "The longest that an asynchronous route takes.", DEFAULT_ROUTE_SECONDS, "number"),
        Key("callback_seconds", "The longest that a callback takes after that.", DEFAULT_CALLBACK_SECONDS, "number"),
    ),
    specs=data_dir("specs") / "routes",
    features=data_dir("features") / "routes",
    simulator="roadsim.routes.simulator:RoutesSimulator",
    suite="roadproof.suites.routes.suite:SUITES",
    traffic="roadproof.suites.routes.traffic:RoutesDialect",
    detect_edition="roadproof.suites.routes.service:detect_edition",
    clients=Clients(
        roles=("client",),
        tasks=(("fetch-route", "waits for each route that it asks for, and reads it"),),
        suite="roadproof.suites.routes.client.suite:SUITES",
        reference="roadsim.routes.client:RoutesClient",
    ),
    documents=Documents(
        kinds=(("route", "a route in the Route Exchange Model, or its overview or one segment"),),
        judge="roadproof.suites.routes.documents:RouteJudge",
        specimens="roadsim.routes.specimens:RouteSpecimens",
    ),
)
