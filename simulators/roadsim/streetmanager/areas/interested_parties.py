"""Permits as seen by an authority that has an interest in their street."""

from dataclasses import replace

from roadsim.streetmanager.areas.exports import Exports
from roadsim.streetmanager.areas.lists import Condition, Lists, organisation_named
from roadsim.streetmanager.areas.permit_lists import PERMIT_FILTERS, PERMIT_LIST
from roadsim.streetmanager.areas.streets import STREETS, Streets
from roadsim.streetmanager.calls import Call
from roadsim.streetmanager.service import Area, serves
from roadsim.streetmanager.store import Record
from roadsim.streetmanager.tables import WORKS


def _of_interest(_: Area, call: Call) -> Condition:
    streets = f"SELECT key FROM {STREETS.name} WHERE instr(interested, ?)"
    return f"usrn IN ({streets}) AND highway_authority_swa_code != ?", [call.organisation] * 2


INTEREST_LIST = replace(
    PERMIT_LIST,
    filters={
        **PERMIT_FILTERS,
        "promoter_organisation_name": organisation_named("promoter_swa_code"),
        "ha_organisation_name": organisation_named("highway_authority_swa_code"),
    },
    scope=_of_interest,
)


class InterestedParties(Area):
    @serves("listInterestedPermits")
    def list_permits(self, call: Call) -> Record:
        return self[Lists].page(call, INTEREST_LIST)

    @serves("exportInterestedPermits")
    def export(self, call: Call) -> Record:
        return self[Exports].of_list(call, "PERMIT", INTEREST_LIST, "PermitRow")

    def permit_members(self, call: Call, permit: Record) -> Record:
        street = self.store.get(STREETS, self.store.existing(WORKS, permit[WORKS.key])["usrn"])
        return {"interested_parties": self[Streets].interested_in(street or {})}
