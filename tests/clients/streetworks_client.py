"""Reads all events with the streetworks library, once. `python streetworks_client.py [--naive]`"""

import itertools
import os
import sys
from datetime import UTC, datetime, timedelta

from streetworks.dtro import DTROClient
from streetworks.exceptions import NotFoundError

login = os.environ["ROADPROOF_CLIENT_ID"], os.environ["ROADPROOF_CLIENT_SECRET"]
to = f"{datetime.now(UTC) - timedelta(seconds=5):%Y-%m-%dT%H:%M:%SZ}"
with DTROClient(*login, environment=os.environ["ROADPROOF_URL"]) as client:
    for page in itertools.count(1):
        try:
            reply = client.search_events(page=page, pageSize=50, since="2020-01-01T00:00:00Z", to=to)
        except NotFoundError:
            break
        print(len(reply["events"]), "events")
        if "--naive" in sys.argv and page * 50 >= reply["totalCount"]:
            break
