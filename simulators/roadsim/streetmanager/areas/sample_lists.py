"""Sampling in the Reporting and Data Export APIs."""

from dataclasses import replace

from roadsim.streetmanager.areas.exports import Exports
from roadsim.streetmanager.areas.lists import WORK_FILTERS, Condition, Listing, Lists, between, row_with_work
from roadsim.streetmanager.areas.sample_inspections import DRAWN, JOBS, SAMPLES, TARGETS, SampleInspections
from roadsim.streetmanager.calls import Call, restricted
from roadsim.streetmanager.periods import midnight, quarter_start
from roadsim.streetmanager.service import Area, serves
from roadsim.streetmanager.store import Record
from roadsim.streetmanager.tables import ORGANISATIONS
from roadsim.streetmanager.workdays import day_of


def _own(_: Area, call: Call) -> Condition:
    return "authority = ?", [call.organisation]


def _of_quarter(_: Area, __: Call, moment: str) -> Condition:
    return "start_date = ?", [midnight(quarter_start(day_of(moment)))]


def _target_row(area: Area, target: Record) -> Record:
    return area[SampleInspections].with_progress(target) | {
        "pbi_sample_inspection_target_reference_number": target[TARGETS.key],
        "inspection_units": target["yearly_inspection_units"],
        # Only a user changes a rate here. No source says when the service does.
        "is_inspection_rate_auto_updated": False,
    }


_TARGETS = Listing(
    TARGETS,
    {"quarter_start_date": _of_quarter, **between("date_from", "date_to", "start_date")},
    {"is_inspection_rate_auto_updated": "id"},
    _target_row,
    _own,
)
_OPEN_TARGETS = replace(_TARGETS, only="status != 'closed'")
_JOBS = Listing(JOBS, {}, {"age": "id"}, scope=_own)
_SAMPLES = Listing(
    SAMPLES,
    {**WORK_FILTERS, **between("sample_expiry_date_from", "sample_expiry_date_to", "sample_expiry_date")},
    {"sample_expiry_date": "sample_expiry_date", "work_end_date": "work_end_date"},
    row_with_work,
    only="status = 'issued'",
)


def _earlier_sample_row(area: Area, sample: Record) -> Record:
    names = {"sample_inspection_reference_number": sample[SAMPLES.key], "expiry_date": sample["sample_expiry_date"]}
    return row_with_work(area, sample) | names


def _earlier_target_row(area: Area, target: Record) -> Record:
    row = area[SampleInspections].with_progress(target)
    for each in ("a", *DRAWN):
        row[f"agreed_category_{each}"] = target[f"target_{each}"]
        row[f"cap_category_{each}"] = target[f"target_{each}"] if each in DRAWN else 0
        row[f"actual_category_{each}"] = row[f"completed_{each}"]
    return row | {"promoter_name": target["organisation_name"], "promoter_org_ref": target["org_ref"]}


def _searched(area: Area, call: Call, text: str) -> Condition:
    names = ("work_reference_number", "usrn", "street_descriptor", "organisation")
    parts = [WORK_FILTERS[name](area, call, text) for name in names]
    return " OR ".join(where for where, _ in parts), [value for _, values in parts for value in values]


_EARLIER_SAMPLES = replace(_SAMPLES, filters={**WORK_FILTERS, "query": _searched}, row=_earlier_sample_row)
_EARLIER_TARGETS = replace(_OPEN_TARGETS, row=_earlier_target_row)


class SampleLists(Area):
    @serves("listEarlierSamples")
    def list_earlier_samples(self, call: Call) -> Record:
        return self[Lists].page(call, _EARLIER_SAMPLES)

    @serves("listEarlierTargets")
    def list_earlier_targets(self, call: Call) -> Record:
        return self[Lists].page(call, _EARLIER_TARGETS)

    @serves("listSampleTargets")
    def list_targets(self, call: Call) -> Record:
        return self[Lists].page(call, _TARGETS if "quarter_start_date" in call.query else _OPEN_TARGETS)

    @serves("listSamples")
    def list_samples(self, call: Call) -> Record:
        return self[Lists].page(call, _SAMPLES)

    @serves("listSamplingJobs")
    def list_jobs(self, call: Call) -> Record:
        return self[Lists].page(call, _JOBS)

    @serves("exportSamples")
    def export_samples(self, call: Call) -> Record:
        return self[Exports].of_list(call, "PBI_SAMPLE_INSPECTIONS_DUE", _SAMPLES, "SampleRow")

    @serves("exportSampleTargets")
    def export_targets(self, call: Call) -> Record:
        if self.store.existing(ORGANISATIONS, call.organisation)["organisation_type"] != "HA":
            raise restricted()
        return self[Exports].of_list(call, "NUMBER_OF_INSPECTION_UNITS", _TARGETS, "SampleTargetRow")
