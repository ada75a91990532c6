"""Sample inspections: drawn from reinstated works to meet a target, and completed by inspecting them."""

import math
import random
from dataclasses import dataclass
from datetime import timedelta

from roadsim.runtime.settings import BaseSettings, setting
from roadsim.streetmanager.areas.applications import Applications
from roadsim.streetmanager.areas.history import History
from roadsim.streetmanager.areas.inspections import INSPECTIONS
from roadsim.streetmanager.areas.sites import DUG, REINSTATEMENTS
from roadsim.streetmanager.calls import Call, not_now
from roadsim.streetmanager.inspection_rules import UNABLE
from roadsim.streetmanager.periods import months_after
from roadsim.streetmanager.service import Area, serves
from roadsim.streetmanager.store import Record, Table
from roadsim.streetmanager.tables import WORKS
from roadsim.streetmanager.workdays import day_of, moved
from roadwire.times import format_time

TARGETS = Table("sample_targets", "sample_inspection_target_reference_number", "authority org_ref status start_date")
SAMPLES = Table(
    "samples",
    "pbi_sample_inspection_reference_number",
    "sample_target inspection_category status sample_expiry_date work_end_date completed_by",
    {"due": lambda sample: sample["sample_expiry_date"] if sample["status"] == "issued" else None},
    ("sample_target",),
    parent=WORKS,
)
JOBS = Table(
    "sampling_jobs",
    "number",
    "authority",
    {"due": lambda job: job["ready_at"] if job["async_job_status"] != "complete" else None},
)
DRAWN, RECENT_MONTHS, LAST_MONTHS = ("b", "c"), 6, 3


@dataclass(frozen=True)
class SampleSettings(BaseSettings):
    sampling_seconds: float = setting(0.0, "How long the generation of sample inspections takes.", most=10**6)


class SampleInspections(Area):
    tables = (TARGETS, SAMPLES, JOBS)
    settings_type = SampleSettings

    @serves("generateSamples")
    def order(self, call: Call) -> None:
        if not self._active(call.organisation):
            raise not_now("No target is active. Start a quarter first.")
        job = {
            "number": self.store.next_number("sampling jobs"),
            "authority": call.organisation,
            "username": call.user["email"],
            "percent": call.body["sample_inspection_rate"],
            "async_job_status": "in_progress",
            "date_created": call.stamp,
            "ready_at": format_time(call.now + timedelta(seconds=self.settings.sampling_seconds)),
        }
        self.store.put(JOBS, job)
        if not self.settings.sampling_seconds:
            self.generate(call, job)

    def generate(self, call: Call, job: Record) -> None:
        for target in map(self.with_progress, self._active(job["authority"])):
            for category in DRAWN:
                left = target[f"target_{category}"] - target[f"completed_{category}"]
                wanted = math.ceil(left * job["percent"] / 100) - target[f"generated_{category}"]
                self._draw(call, target, category, wanted)
        self.store.put(JOBS, job | {"async_job_status": "complete"})

    def expiry(self, call: Call, category: str, reinstatement: Record) -> str | None:
        """When it ceases to be eligible, if it is now."""
        made, end = reinstatement["reinstatement_date"], reinstatement["end_date"]
        horizon = months_after(day_of(call.now), LAST_MONTHS)
        if category == "b":
            end = moved(made, months_after(day_of(made), RECENT_MONTHS))
        elif reinstatement["reinstatement_status"] != "permanent" or day_of(end) > horizon:
            return None
        return str(end) if end > call.stamp else None

    def with_progress(self, target: Record) -> Record:
        own, progress = "sample_target = ? AND inspection_category = ?", {}
        for category in ("a", *DRAWN):
            values = [target[TARGETS.key], category]
            done = self.store.count(INSPECTIONS, f"{own} AND inspection_status = 'recorded'", values)
            progress[f"completed_{category}"] = done
            progress[f"generated_{category}"] = self.store.count(SAMPLES, f"{own} AND status = 'issued'", values)
        return target | progress

    def end_all(self, call: Call, target: Record, status: str) -> None:
        for sample in self.store.find(SAMPLES, "sample_target = ? AND status = 'issued'", [target[TARGETS.key]]):
            self._save(call, sample, status)

    def fall_due(self, call: Call, table: Table, record: Record) -> None:
        if table is JOBS:
            self.generate(call, record)
        else:
            self._save(call, record, "expired")

    def on_event(self, call: Call, work: Record, event: Record) -> None:
        if event["topic"] == "Inspection" and event.get("is_new"):
            self.count_in(call, work, self.store.existing(INSPECTIONS, event["object_reference"]))
        elif event["event"] in ("inspection_withdrawn", "inspection_deleted"):
            values = [work[WORKS.key], event["object_reference"]]
            for sample in self.store.find(SAMPLES, "work_reference_number = ? AND completed_by = ?", values):
                is_active = self.store.existing(TARGETS, sample["sample_target"])["status"] == "active"
                is_live = is_active and sample["sample_expiry_date"] > call.stamp
                self._save(call, sample | {"completed_by": None}, "issued" if is_live else "expired")

    def count_in(self, call: Call, work: Record, inspection: Record) -> None:
        """Towards the promoter's active target, whether or not the work was drawn."""
        category, active = inspection["inspection_category"], self._active(work["highway_authority_swa_code"])
        target = next((each for each in active if each["org_ref"] == work["promoter_swa_code"]), None)
        if target and category in ("a", *DRAWN) and inspection["inspection_outcome"] != UNABLE:
            self.store.put(INSPECTIONS, inspection | {"sample_target": target[TARGETS.key]})
            where = "work_reference_number = ? AND inspection_category = ? AND status = 'issued'"
            for sample in self.store.find(SAMPLES, where, [work[WORKS.key], category]):
                self._save(call, sample | {"completed_by": inspection[INSPECTIONS.key]}, "completed")

    def work_members(self, call: Call, work: Record) -> Record:
        issued = self.store.find(SAMPLES, "work_reference_number = ? AND status = 'issued'", [work[WORKS.key]])
        return {"pbi_sample_inspections": issued}

    def _active(self, authority: str) -> list[Record]:
        return self.store.find(TARGETS, "authority = ? AND status = 'active'", [authority])

    def _draw(self, call: Call, target: Record, category: str, wanted: int) -> None:
        where = f"""highway_authority_swa_code = ? AND promoter_swa_code = ? AND {DUG} AND retired_date IS NULL
            AND work_reference_number NOT IN (SELECT work_reference_number FROM samples
                WHERE sample_target = ? AND inspection_category = ? AND status IN ('issued', 'completed'))"""
        values = [target["authority"], target["org_ref"], target[TARGETS.key], category]
        expiries: dict[str, str] = {}
        for reinstatement in self.store.find(REINSTATEMENTS, where, values) if wanted > 0 else ():
            if expiry := self.expiry(call, category, reinstatement):
                expiries[reinstatement[WORKS.key]] = max(expiry, expiries.get(reinstatement[WORKS.key], ""))
        for work in random.Random(self.service.digits(8)).sample(list(expiries), max(0, min(wanted, len(expiries)))):
            sample = {
                SAMPLES.key: self[Applications].numbered(work, "-SI-"),
                WORKS.key: work,
                "sample_target": target[TARGETS.key],
                "inspection_category": category,
                "sample_expiry_date": expiries[work],
                "work_end_date": self.store.existing(WORKS, work)["work_end_date"],
            }
            self._save(call, sample, "issued", "created")

    def _save(self, call: Call, sample: Record, status: str, event: str = "") -> None:
        self.store.put(SAMPLES, sample | {"status": status})
        work = self.store.existing(WORKS, sample[WORKS.key])
        self[History].log(call, work, f"sample_inspection_{event or status}", "SampleInspection", sample[SAMPLES.key])
