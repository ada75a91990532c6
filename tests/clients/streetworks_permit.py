"""Uses the `streetworks` package as its own methods have it, at the simulator that ROADPROOF_URL names."""

import os
from contextlib import suppress
from datetime import UTC, datetime, timedelta

from streetworks.exceptions import APIError
from streetworks.streetmanager import StreetManagerClient

from roadwire.streetmanager.samples import sample_application, site_of

keys = {name[10:].lower(): value for name, value in os.environ.items() if name.startswith("ROADPROOF_")}
origin, now = keys["url"].removesuffix("/v5"), datetime.now(UTC)
easting, northing = map(float, keys["coordinates"].split(","))
promoter, authority = (
    StreetManagerClient(keys[f"{party}_email"], keys[f"{party}_password"], environment=origin)
    for party in ("promoter", "authority")
)
made = promoter.work.create_work(sample_application(site_of(keys | {"coordinates": [easting, northing]}), now, now))
grant = {"assessment_status": "granted", "assessment_discount": 0}
for call in (
    lambda: authority.work.assess_permit(made["work_reference_number"], made["permit_reference_number"], grant),
    lambda: promoter.lookup.streets(easting=easting, northing=northing),
    lambda: promoter.party.user(keys["promoter_email"]),
    lambda: list(promoter.reporting.iter_permits()),
    # As it would after an hour.
    lambda: setattr(promoter._auth.tokens, "expires_at", (now - timedelta(hours=1)).timestamp()),
    lambda: promoter.work.get_work(made["work_reference_number"]),
    promoter.logout,
):
    with suppress(APIError):
        call()
