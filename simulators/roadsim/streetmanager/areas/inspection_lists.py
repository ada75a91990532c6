"""Inspections, reinspections and non-compliances in the Reporting and Data Export APIs."""

from roadsim.streetmanager.areas.exports import Exports
from roadsim.streetmanager.areas.files import Files
from roadsim.streetmanager.areas.inspections import INSPECTIONS
from roadsim.streetmanager.areas.lists import (
    WORK_FILTERS,
    Filter,
    Listing,
    Lists,
    among,
    between,
    reference_has,
    row_with_work,
    when_true,
)
from roadsim.streetmanager.areas.non_compliances import NON_COMPLIANCES, RECENT
from roadsim.streetmanager.areas.schedules import SCHEDULES
from roadsim.streetmanager.calls import Call
from roadsim.streetmanager.service import Area, serves
from roadsim.streetmanager.store import Record

_ANSWERS = ("ha_response_status", "promoter_response_status")


def _answer_among(column: str) -> Filter:
    return among(f"coalesce({column}, 'no_response')")


def _non_compliance_row(area: Area, case: Record) -> Record:
    row = row_with_work(area, case)
    for party in ("ha", "promoter"):
        row[f"latest_{party}_response_status"] = case.get(f"{party}_response_status")
        row[f"latest_{party}_response_date"] = case.get(f"{party}_response_update_date")
    return row | {"ha_organisation": row["highway_authority"]}


_SHARED = {
    **WORK_FILTERS,
    **between("start_date", "end_date", "inspection_date"),
    **between("start_date_created", "end_date_created", "date_created"),
    **{name: among(name) for name in ("inspection_type", "inspection_category")},
}
_REINSPECTIONS = Listing(SCHEDULES, _SHARED, {"reinspection_date": "inspection_date"}, row_with_work)
_INSPECTIONS = Listing(
    INSPECTIONS,
    {
        **_SHARED,
        **{name.replace("response", "outcome"): _answer_among(name) for name in _ANSWERS},
        "inspection_outcome": among("inspection_outcome"),
        "is_auto_accepted": when_true("is_auto_accepted"),
    },
    {"inspection_date": "inspection_date"},
    row_with_work,
)
_NON_COMPLIANCES = Listing(
    NON_COMPLIANCES,
    {
        **WORK_FILTERS,
        **between("non_compliance_date_created_from", "non_compliance_date_created_to", "date_created"),
        **{name: _answer_among(name) for name in (*_ANSWERS, *RECENT)},
        "non_compliance_status": among("non_compliance_status"),
        "non_compliance_reference_number": reference_has(),
    },
    {"date_created": "date_created"},
    _non_compliance_row,
)


class InspectionLists(Area):
    @serves("listInspections")
    def list_inspections(self, call: Call) -> Record:
        return self[Lists].page(call, _INSPECTIONS)

    @serves("listReinspections")
    def list_reinspections(self, call: Call) -> Record:
        return self[Lists].page(call, _REINSPECTIONS)

    @serves("listNonCompliances")
    def list_non_compliances(self, call: Call) -> Record:
        return self[Lists].page(call, _NON_COMPLIANCES)

    @serves("listInspectionFiles")
    def list_files(self, call: Call) -> Record:
        return self[Files].listed(call, "inspection", call.query[INSPECTIONS.key])

    @serves("exportInspections")
    def export_inspections(self, call: Call) -> Record:
        return self[Exports].of_list(call, "INSPECTION", _INSPECTIONS, "InspectionRow")

    @serves("exportReinspections")
    def export_reinspections(self, call: Call) -> Record:
        return self[Exports].of_list(call, "REINSPECTION", _REINSPECTIONS, "ReinspectionRow")

    @serves("exportNonCompliances")
    def export_non_compliances(self, call: Call) -> Record:
        return self[Exports].of_list(call, "NON_COMPLIANCE", _NON_COMPLIANCES, "NonComplianceRow")
