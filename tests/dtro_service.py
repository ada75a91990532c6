"""A D-TRO simulator with an HTTP client at it."""

from contextlib import closing, contextmanager

import httpx

from roadsim.dtro.simulator import DtroSimulator
from roadsim.runtime.host import Host
from roadsim.runtime.simulator import Launch

LONG_AGO = "2000-01-01T00:00:00Z"


class Api(httpx.Client):
    def __init__(self, target):
        super().__init__(base_url=target["url"], trust_env=False, timeout=30)
        self.target = target
        self.log_in()

    def log_in(self, client_id="sample-publisher"):
        login = client_id, f"{client_id}-secret"
        reply = self.post("/oauth-generator", auth=login, data={"grant_type": "client_credentials"})
        self.headers["authorization"] = f"Bearer {reply.json()['access_token']}"
        return reply.json()

    def control(self, path, **body):
        return self.request("POST" if body else "GET", self.target["control_url"] + path, json=body or None).json()

    def at(self, moment):
        self.control("/clock", now=moment)
        self.log_in()

    def create(self, order):
        reply = self.post("/dtros/createFromBody", json=order)
        assert reply.status_code == 201, reply.text
        return reply.json()["id"]

    def search(self, *queries, page=1, size=50, **params):
        return self.post("/search", json={"page": page, "pageSize": size, "queries": queries or [{}]}, params=params)

    def ids(self, *queries, **options):
        return [row["id"] for row in self.search(*queries, **options).json()["results"]]

    def events(self, **filters):
        now = self.control("/clock")["now"]
        return self.post("/events", json={"page": 1, "pageSize": 50, "since": LONG_AGO, "to": now} | filters)


@contextmanager
def service(edition=None, data=None, **settings):
    launch = Launch(settings={"orders": 0} | settings, edition=edition, data=data)
    with Host(DtroSimulator, launch) as host, closing(Api(host.target)) as api:
        yield api
