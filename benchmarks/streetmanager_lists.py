"""Times filtered pages of Street Manager's list of permits, against SQLite searching the same documents itself.

Usage: python benchmarks/streetmanager_lists.py [PERMITS]
"""

import sqlite3
import sys
import tempfile
import time
from contextlib import closing
from functools import partial
from pathlib import Path
from statistics import median

import httpx

from roadsim.runtime.host import Host
from roadsim.runtime.simulator import Launch
from roadsim.streetmanager.simulator import StreetManagerSimulator

BATCH = 5000
QUERIES = {
    "most rows match": ({"status": "submitted"}, "permit_status", "submitted"),
    "deep in the list": ({"status": "submitted", "offset": 5000}, "permit_status", "submitted"),
    "one row matches": ({"status": "revoked"}, "permit_status", "revoked"),
    "sorted by deadline": ({"work_category": "minor", "sort_column": "deadline_date"}, "work_category", "minor"),
    "no index helps": ({"is_deemed": "true"}, "is_deemed", 1),
}
PEER = "SELECT body FROM permits_documents WHERE body ->> ? = ? ORDER BY body ->> ? DESC LIMIT 25 OFFSET ?"


def milliseconds(action, rounds):
    times = []
    for _ in range(rounds):
        started = time.perf_counter()
        action()
        times.append(1000 * (time.perf_counter() - started))
    return median(times)


def main(count):
    with tempfile.TemporaryDirectory() as folder:
        state = Path(folder, "state.db")
        with (
            Host(StreetManagerSimulator, Launch(settings={"state": state})) as host,
            httpx.Client(base_url=host.target["url"], trust_env=False, timeout=600) as http,
            closing(sqlite3.connect(state)) as peer,
        ):
            for done in range(0, count, BATCH):
                order = {"count": min(BATCH, count - done)}
                http.post(host.target["control_url"] + "/works", json=order).raise_for_status()
            login = {"emailAddress": host.target["promoter_email"], "password": host.target["promoter_password"]}
            http.headers["token"] = http.post("/work/authenticate", json=login).json()["idToken"]

            def page(query):
                return http.get("/reporting/permits", params=query).raise_for_status().json()["rows"]

            def search(query, *wanted):
                values = [*wanted, query.get("sort_column", "date_created"), query.get("offset", 0)]
                return peer.execute(PEER, values).fetchall()

            print(f"{count} permits")
            for name, (query, *wanted) in QUERIES.items():
                if len(page(query)) != len(search(query, *wanted)):
                    sys.exit(f"The two disagree on: {name}")
                ours, theirs = milliseconds(partial(page, query), 15), milliseconds(partial(search, query, *wanted), 3)
                print(f"{name:20} {ours:6.1f} ms over HTTP, {theirs / ours:5.0f} times as fast as the plain search")


if __name__ == "__main__":
    main(int(sys.argv[1]) if len(sys.argv) > 1 else 100_000)
