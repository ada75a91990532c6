"""Reinstatements in the Reporting and Data Export APIs: those made, those that expire and those that are due."""

from dataclasses import replace

from roadsim.streetmanager.areas.access import Access
from roadsim.streetmanager.areas.exports import Exports
from roadsim.streetmanager.areas.files import Files
from roadsim.streetmanager.areas.lists import (
    WORK_FILTERS,
    Condition,
    Listing,
    Lists,
    among,
    between,
    row_with_work,
    when_true,
)
from roadsim.streetmanager.areas.sites import REINSTATEMENTS, SITES
from roadsim.streetmanager.areas.stops import STOPS
from roadsim.streetmanager.calls import Call, invalid
from roadsim.streetmanager.periods import midnight
from roadsim.streetmanager.service import Area, serves
from roadsim.streetmanager.store import Record
from roadsim.streetmanager.workdays import day_of

_DUE_FROM, _DUE_TO = "registration_due_date_from", "registration_due_date_to"


def _row(area: Area, reinstatement: Record) -> Record:
    is_subsumed = "subsumed_date" in area.store.existing(SITES, reinstatement[SITES.key])
    more = {"registration_date": reinstatement["date_created"], "is_subsumed": is_subsumed}
    return row_with_work(area, reinstatement) | more


def _due_row(area: Area, stop: Record) -> Record:
    row = row_with_work(area, stop)
    return row | {"organisation_name": row["promoter_organisation"]}


def _standing_last_night(area: Area, call: Call) -> Condition:
    """The real list is read from the backup of the day before."""
    (where, values), backup = area[Access].scope(call), midnight(day_of(call.now))
    return f"{where} AND date_created < ? AND (retired_date IS NULL OR retired_date >= ?)", [*values, backup, backup]


REINSTATEMENT_LIST = Listing(
    REINSTATEMENTS,
    {
        **WORK_FILTERS,
        **between("registration_date_from", "registration_date_to", "date_created"),
        **between("end_date_from", "end_date_to", "end_date"),
        "status": among("reinstatement_status"),
        "latest_reinstatements_only": when_true("is_active_reinstatement"),
        "work_reference_number_exact": lambda _, __, text: ("work_reference_number = ?", [text.strip().upper()]),
    },
    {"end_date": "end_date"},
    _row,
)
_INTERIMS = replace(REINSTATEMENT_LIST, scope=_standing_last_night, only="reinstatement_status = 'interim'")
_DUE = Listing(
    STOPS,
    {
        **WORK_FILTERS,
        **between("work_end_date_from", "work_end_date_to", "work_stopped_date"),
        **between(_DUE_FROM, _DUE_TO, "registration_due_date"),
    },
    {"due": "registration_due_date"},
    _due_row,
    only="awaits_registration",
    direction="asc",
)


class SiteLists(Area):
    @serves("listReinstatements")
    def list_reinstatements(self, call: Call) -> Record:
        return self[Lists].page(call, REINSTATEMENT_LIST)

    @serves("listExpiringInterims")
    def list_interims(self, call: Call) -> Record:
        return self[Lists].page(call, _INTERIMS)

    @serves("listRegistrationsDue")
    def list_due(self, call: Call) -> Record:
        days = [day_of(call.query[name]) for name in (_DUE_FROM, _DUE_TO) if name in call.query]
        if not days:
            raise invalid(_DUE_FROM, f"is needed unless {_DUE_TO} is given.")
        if len(days) > 1 and day_of(call.now) not in days:
            raise invalid(_DUE_FROM, f"must be today, or else {_DUE_TO} must, when both are given.")
        return self[Lists].page(call, _DUE)

    @serves("listReinstatementFiles")
    def list_files(self, call: Call) -> Record:
        return self[Files].listed(call, "reinstatement", call.query[REINSTATEMENTS.key])

    @serves("exportReinstatements")
    def export_reinstatements(self, call: Call) -> Record:
        return self[Exports].of_list(call, "REINSTATEMENT", REINSTATEMENT_LIST, "ReinstatementRow")

    @serves("exportExpiringInterims")
    def export_interims(self, call: Call) -> Record:
        return self[Exports].of_list(call, "EXPIRING_INTERIM_REINSTATEMENT", _INTERIMS, "ReinstatementRow")

    @serves("exportRegistrationsDue")
    def export_due(self, call: Call) -> Record:
        return self[Exports].of_list(call, "REINSTATEMENTS_DUE", _DUE, "RegistrationDueRow")
