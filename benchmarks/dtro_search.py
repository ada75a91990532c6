"""Times searches of the D-TRO simulator over HTTP, beside a scan of the same orders' JSON in the same SQLite file.

python benchmarks/dtro_search.py [--orders 100000]
"""

import argparse
import sqlite3
import statistics
import tempfile
import time
from contextlib import closing
from datetime import UTC, datetime
from pathlib import Path

import httpx

from roadsim.dtro.simulator import DtroSimulator
from roadsim.runtime.host import Host
from roadsim.runtime.simulator import Launch

ROUNDS = 21
AREA = "POLYGON((323000 124000, 323500 124000, 323500 124500, 323000 124500, 323000 124000))"
COUNTY = "POLYGON((300000 100000, 350000 100000, 350000 150000, 325000 160000, 300000 150000, 300000 100000))"
SEARCHES = {
    "everything": ([{}], 1),
    "everything, page 1500": ([{}], 1500),
    "an authority": ([{"traCreator": 1050}], 1),
    "a common name": ([{"troName": "parking"}], 1),
    "a name that none has": ([{"troName": "no such street"}], 1),
    "a type and a start": (
        [{"regulationType": "miscRoadClosure", "regulationStart": {"operator": ">=", "value": "2020-01-01T00:00:00"}}],
        1,
    ),
    "two queries": ([{"vehicleType": "taxi"}, {"troName": "one way", "currentTraOwner": 9001}], 1),
    "500 m square": ([{"geometry": AREA}], 1),
    "a county": ([{"geometry": COUNTY}], 1),
}
PEER = """SELECT count(*) FROM orders
    WHERE instr(lower(coalesce(data ->> '$.source.troName', data ->> '$.consultation.source[0].troName')), 'parking')"""


def timed(action, rounds):
    seconds = []
    for _ in range(rounds):
        started = time.perf_counter()
        result = action()
        seconds.append(1000 * (time.perf_counter() - started))
    return statistics.median(seconds), max(seconds), result


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--orders", type=int, default=100_000)
    count = parser.parse_args().orders
    with tempfile.TemporaryDirectory() as folder:
        state, started = Path(folder, "state.db"), time.perf_counter()
        host = Host(DtroSimulator, Launch(settings={"orders": count, "state": state}))
        with host, httpx.Client(base_url=host.target["url"], trust_env=False, timeout=60) as http:
            print(f"Seeded {count} orders in {time.perf_counter() - started:.0f} s")
            login = host.target["client_id"], host.target["client_secret"]
            token = http.post("/oauth-generator", auth=login, data={"grant_type": "client_credentials"}).json()
            http.headers["authorization"] = f"Bearer {token['access_token']}"
            with closing(sqlite3.connect(state)) as database:
                peer = timed(lambda: database.execute(PEER).fetchone(), 3)[0]
            print(f"{'Scanning the JSON for a name':32} {peer:7.1f} ms")
            requests = {name: ("/search", {"queries": q, "page": page}) for name, (q, page) in SEARCHES.items()}
            window = {"page": 1, "since": "2020-01-01T00:00:00Z", "to": datetime.now(UTC).isoformat()}
            for name, (path, body) in (requests | {"events of all time": ("/events", window)}).items():
                request = http.build_request("POST", path, json=body | {"pageSize": 50})
                median, worst, reply = timed(lambda request=request: http.send(request), ROUNDS)
                total = reply.raise_for_status().json()["totalCount"]
                print(
                    f"{name:32} {median:7.1f} ms, at worst {worst:6.1f}; {peer / median:5.1f} times; totalCount {total}"
                )


if __name__ == "__main__":
    main()
