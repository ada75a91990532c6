"""Asks for one route with the standard library alone, and ends with an error status if there is none."""

import json
import os
import sys
import time
from urllib.error import HTTPError
from urllib.parse import urljoin
from urllib.request import ProxyHandler, Request, build_opener

flaw, url, send = sys.argv[1], os.environ["ROADPROOF_URL"] + "/routes", build_opener(ProxyHandler({})).open
places = [json.loads(f"[{os.environ[name]}]") for name in ("ROADPROOF_START", "ROADPROOF_END")]
body = json.dumps({"waypoints": {"type": "MultiPoint", "coordinates": places}}).encode()
try:
    url = urljoin(url, send(Request(url, body, {"content-type": "application/json"})).headers["location"])
except HTTPError as error:
    if flaw == "raises":
        raise
    sys.exit(f"No route: {error.code}")
while (route := json.load(send(url)))["status"] in ("accepted", "running") and flaw != "reads-once":
    time.sleep(0.05)
if route["status"] != "successful":
    sys.exit("No route")
print(next(each["properties"]["length_m"] for each in route["features"] if each["properties"]["type"] == "overview"))
