"""The sample users of a Street Manager simulator, as plain HTTP clients."""

import ssl
from datetime import UTC, datetime, timedelta

import httpx

from roadwire.streetmanager.samples import sample_application, site_of

GRANT = {"assessment_status": "granted", "assessment_discount": 0}


class Users:
    def __init__(self, target):
        self.target, self.tokens = target, {}
        self.http = httpx.Client(
            base_url=target["url"], trust_env=False, verify=ssl.SSLContext(ssl.PROTOCOL_TLS_CLIENT)
        )

    def log_in(self, party):
        login = {"emailAddress": self.target[f"{party}_email"], "password": self.target[f"{party}_password"]}
        return self.http.post("/work/authenticate", json=login)

    def send(self, method, path, body=None, party="promoter", **options):
        if party not in self.tokens:
            self.tokens[party] = self.log_in(party).json()["idToken"]
        return self.http.request(method, path, json=body, headers={"token": self.tokens[party]}, **options)

    def get(self, path, party="promoter", **query):
        return self.send("GET", path, party=party, params=query or None).raise_for_status().json()

    def do(self, method, path, body, party="promoter"):
        reply = self.send(method, path, body, party)
        assert reply.is_success, reply.text
        return reply.json() if reply.content else None

    def control(self, method, path, body=None):
        return self.http.request(method, self.target["control_url"] + path, json=body)

    def set_clock(self, moment):
        self.control("POST", "/clock", {"now": moment}).raise_for_status()
        self.tokens.clear()

    def terms(self, start=None, end=None, **changes):
        start = datetime.fromisoformat(start) if start else datetime.now(UTC) - timedelta(hours=1)
        end = datetime.fromisoformat(end) if end else start + timedelta(1)
        return sample_application(site_of(self.target), start, end) | changes

    def apply(self, *dates, **changes):
        """The paths of the work and of the permit."""
        made = self.do("POST", "/work/works", self.terms(*dates, **changes))
        work = f"/work/works/{made['work_reference_number']}"
        return work, f"{work}/permits/{made['permit_reference_number']}"

    def restated(self, *dates, **changes):
        """Terms for a work that exists."""
        return {
            name: value for name, value in self.terms(*dates, **changes).items() if name not in site_of(self.target)
        }
