"""An authority's targets for sample inspections, and the quarters through which they run."""

from datetime import date
from statistics import fmean

from roadsim.streetmanager.areas.applications import Applications
from roadsim.streetmanager.areas.quotas import Quotas
from roadsim.streetmanager.areas.sample_inspections import TARGETS, SampleInspections
from roadsim.streetmanager.calls import Call, conflict, invalid, not_now, restricted
from roadsim.streetmanager.periods import financial_year, midnight, months_after, quarter_start
from roadsim.streetmanager.service import Area, serves
from roadsim.streetmanager.store import Record, Table
from roadsim.streetmanager.tables import ORGANISATIONS
from roadsim.streetmanager.workdays import DAY, day_of

QUARTERS = Table("quarters", "authority")
"""The last that each authority started."""
CATEGORIES = ("a", "b", "c")
FIRST_RATES, RATE_AFTER_A_GAP, GAP_MONTHS, RATE_STEP, LEAST_RATE = (30, 50), 30, 36, 5, 20
LEAST_PERCENT, SMALL_QUOTA = 5, 20


class SampleTargets(Area):
    """A target is waiting, active or closed."""

    tables = (QUARTERS,)

    @serves("createSampleTarget")
    def create(self, call: Call) -> Record:
        promoter = self.store.get(ORGANISATIONS, code := call.body["promoter_org_ref"])
        if promoter is None or promoter["organisation_type"] == "CONTRACTOR":
            raise invalid("promoter_org_ref", f"there is no promoter {code}.")
        if self.store.count(TARGETS, "authority = ? AND org_ref = ? AND status != 'closed'", [call.organisation, code]):
            raise conflict(f"promoter_org_ref: {code} has a target already.")
        quarter = self._running(call)
        target = self._waiting(call, {"org_ref": code, "organisation_name": promoter["name"]})
        target |= self.terms(call, code, steps_down=1) | (_active_in(quarter) if quarter else {})
        self.store.put(TARGETS, target)
        return target

    @serves("getSampleTarget")
    def get(self, call: Call) -> Record:
        return self[SampleInspections].with_progress(self._named(call))

    @serves("updateSampleTarget")
    def update(self, call: Call) -> None:
        target = self._changeable(call)
        self.store.put(TARGETS, target | self.terms(call, target["org_ref"], steps_down=100 // RATE_STEP))

    @serves("deleteSampleTarget")
    def delete(self, call: Call) -> None:
        target = self._changeable(call)
        self[SampleInspections].end_all(call, target, "removed")
        self.store.delete(TARGETS, target[TARGETS.key])

    def terms(self, call: Call, promoter: str, steps_down: int) -> Record:
        units, rate = self[Quotas].units_for_target(call, promoter), call.body["inspection_rate"]
        if rate not in (rates := self.rates(call, promoter, steps_down)):
            raise invalid("inspection_rate", f"must be one of {', '.join(map(str, rates))} for this promoter now.")
        counts = {f"target_{each}": call.body[f"target_{each}"] for each in CATEGORIES}
        self.check_counts(counts, self[Quotas].quota(units, rate))
        return counts | {"inspection_rate": rate, "yearly_inspection_units": round(fmean(units))}

    def rates(self, call: Call, promoter: str, steps_down: int) -> list[int]:
        closed = "authority = ? AND org_ref = ? AND status = 'closed'"
        last = self.store.find(TARGETS, closed, [call.organisation, promoter], order="start_date DESC", limit=1)
        if not last:
            return list(FIRST_RATES)
        if months_after(day_of(last[0]["end_date"]), GAP_MONTHS) < day_of(call.now):
            return [RATE_AFTER_A_GAP]
        near = (last[0]["inspection_rate"] + RATE_STEP * steps for steps in range(-steps_down, 2))
        return [each for each in near if LEAST_RATE <= each <= 100]

    def check_counts(self, counts: dict[str, int], quota: int) -> None:
        if sum(counts.values()) > quota:
            raise invalid("target_a", f"with target_b and target_c must not exceed the quota, {quota}.")
        for name, count in counts.items():
            if quota >= SMALL_QUOTA and 100 * count < LEAST_PERCENT * quota:
                raise invalid(name, f"must be at least {LEAST_PERCENT}% of the quota, {quota}.")

    @serves("startQuarter")
    def start_quarter(self, call: Call) -> None:
        if self._running(call):
            raise not_now("A quarter is in progress.")
        self.check_start(call, day := day_of(call.body["start_date"]))
        if not (targets := self._having(call, "waiting")):
            raise not_now("No promoter has a target for the quarter.")
        dates = {"start_date": midnight(day), "end_date": midnight(months_after(day, 3) - DAY)}
        self.store.put(QUARTERS, quarter := dates | {"authority": call.organisation, "is_running": True})
        for target in targets:
            self.store.put(TARGETS, target | _active_in(quarter))

    def check_start(self, call: Call, day: date) -> None:
        today, last = day_of(call.now), self.store.get(QUARTERS, call.organisation)
        if day != quarter_start(day) or day > today:
            raise invalid("start_date", "must be the first day of a financial quarter, and not in the future.")
        if financial_year(day) != financial_year(today):
            raise invalid("start_date", "must be in this financial year.")
        if last and day <= day_of(last["start_date"]):
            raise invalid("start_date", f"must be after the last quarter, which began at {last['start_date']}.")

    @serves("endQuarter")
    def end_quarter(self, call: Call) -> None:
        if not (quarter := self._running(call)):
            raise not_now("No quarter is in progress.")
        self.store.put(QUARTERS, quarter | {"is_running": False})
        for target in self._having(call, "active"):
            self.store.put(TARGETS, target | {"status": "closed"})
            self[SampleInspections].end_all(call, target, "expired")
            self.carry_over(call, target)

    def carry_over(self, call: Call, target: Record) -> None:
        start = day_of(target["start_date"])
        if financial_year(months_after(start, 3)) == financial_year(start):
            self.store.put(TARGETS, self._waiting(call, target))

    @serves("revertEndQuarter")
    def revert_end_quarter(self, call: Call) -> None:
        quarter = self.store.get(QUARTERS, call.organisation)
        if not quarter or quarter["is_running"] or day_of(quarter["start_date"]) != quarter_start(day_of(call.now)):
            raise not_now("Only the current quarter can be resumed, once it has been ended.")
        self.store.put(QUARTERS, quarter | {"is_running": True})
        for target in self._having(call, "waiting"):
            self.store.delete(TARGETS, target[TARGETS.key])
        ended = [call.organisation, quarter["start_date"]]
        for target in self.store.find(TARGETS, "authority = ? AND start_date = ?", ended):
            self.store.put(TARGETS, target | {"status": "active"})

    def _waiting(self, call: Call, terms: Record) -> Record:
        reference = self[Applications].numbered(f"SIT-{call.organisation}", "-")
        undated = {"status": "waiting", "start_date": None, "end_date": None}
        return terms | undated | {TARGETS.key: reference, "authority": call.organisation}

    def _having(self, call: Call, status: str) -> list[Record]:
        return self.store.find(TARGETS, "authority = ? AND status = ?", [call.organisation, status])

    def _running(self, call: Call) -> Record | None:
        quarter = self.store.get(QUARTERS, call.organisation)
        return quarter if quarter and quarter["is_running"] else None

    def _named(self, call: Call) -> Record:
        target = self.stored(TARGETS, "sample inspection target", call.path["sampleInspectionTargetReferenceNumber"])
        if target["authority"] != call.organisation:
            raise restricted()
        return target

    def _changeable(self, call: Call) -> Record:
        if (target := self._named(call))["status"] == "closed":
            raise not_now("The target's quarter has ended.")
        progress = self[SampleInspections].with_progress(target)
        if any(progress[f"completed_{each}"] for each in CATEGORIES):
            raise not_now("An inspection has been completed against the target.")
        return target


def _active_in(quarter: Record) -> Record:
    return {"status": "active", "start_date": quarter["start_date"], "end_date": quarter["end_date"]}
