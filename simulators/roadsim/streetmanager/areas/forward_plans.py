"""Forward plans: advance word of works, which a first permit progresses."""

from roadsim.streetmanager.areas.access import Access
from roadsim.streetmanager.areas.history import History
from roadsim.streetmanager.areas.lists import (
    OVERLAPPING,
    WORK_DATES,
    WORK_FILTERS,
    Listing,
    Lists,
    among,
    everyones,
    reference_has,
    row_place,
)
from roadsim.streetmanager.areas.timing import require_order
from roadsim.streetmanager.areas.works import Works, require_closed_rings
from roadsim.streetmanager.calls import Call, invalid, not_now
from roadsim.streetmanager.service import Area, serves
from roadsim.streetmanager.store import Record, Table
from roadsim.streetmanager.tables import BOUNDS, WORKS
from roadsim.streetmanager.workdays import day_of

PLANS = Table("plans", "forward_plan_reference_number", "forward_plan_status start_date end_date", BOUNDS, parent=WORKS)
_TERMS = (
    *("start_date", "end_date", "works_coordinates", "works_location_description", "description_of_work"),
    *("additional_info", "project_reference_number", "traffic_management_type", "forward_plan_asds"),
)
_FIXED = ("hs2_in_act_limits", "hs2_highway_exemption", "hs2_consultation_requested_response_date")


def _row(area: Area, plan: Record) -> Record:
    row = area.store.existing(WORKS, plan["work_reference_number"]) | plan
    return row | row_place(row) | {"proposed_start_date": plan["start_date"], "proposed_end_date": plan["end_date"]}


_FILTERS = {
    **WORK_FILTERS,
    **WORK_DATES,
    **OVERLAPPING,
    **{f"proposed_{name}": each for name, each in OVERLAPPING.items()},
    "forward_plan_status": among("forward_plan_status"),
    "forward_plan_reference_number": reference_has(),
}
PLAN_LIST = Listing(PLANS, _FILTERS, {"start_date": "start_date", "end_date": "end_date"}, _row)
_MAP = Listing(PLANS, _FILTERS, {}, _row, everyones, only="forward_plan_status = 'raised'")


class ForwardPlans(Area):
    tables = (PLANS,)

    @serves("createPlan")
    def create(self, call: Call) -> Record:
        body = call.body
        work = self[Works].open_for_promoter(call, "planned", body["start_date"], body["end_date"])
        plan = {
            "forward_plan_reference_number": f"{work['work_reference_number']}-FP",
            "work_reference_number": work["work_reference_number"],
            "forward_plan_status": "raised",
            "date_created": call.stamp,
            "hs2_works_type": body.get("hs2_work_type"),
            **{name: body.get(name) for name in _FIXED},
        }
        return self._restate(call, work, plan, "forward_plan_submitted")

    @serves("getPlan")
    def get(self, call: Call) -> Record:
        work = self[Access].named_work(call)
        return work | self.stored(PLANS, "forward plan", call.path["forwardPlanReferenceNumber"], work)

    @serves("updatePlan")
    def update(self, call: Call) -> None:
        work = self[Access].writable_work(call)
        self._restate(call, work, self.raised(call, work), "forward_plan_edited")

    @serves("cancelPlan")
    def cancel(self, call: Call) -> None:
        work = self[Access].writable_work(call)
        plan, reason = self.raised(call, work), call.body["cancelled_reason"]
        self.store.put(WORKS, work := work | {"work_status": "cancelled"})
        self.store.put(PLANS, plan | {"forward_plan_status": "cancelled", "cancelled_reason": reason})
        self[History].log(call, work, "forward_plan_cancelled", "ForwardPlan", plan[PLANS.key], reason)

    @serves("listPlans")
    def list_plans(self, call: Call) -> Record:
        return self[Lists].page(call, PLAN_LIST)

    @serves("mapPlans")
    def map_plans(self, call: Call) -> Record:
        return self[Lists].layer(call, _MAP)

    def raised(self, call: Call, work: Record) -> Record:
        plan = self.stored(PLANS, "forward plan", call.path["forwardPlanReferenceNumber"], work)
        if plan["forward_plan_status"] != "raised":
            raise not_now(f"The forward plan is {plan['forward_plan_status']}, and only a raised one can change.")
        return plan

    def work_members(self, call: Call, work: Record) -> Record:
        return {"forward_plan": self.store.get(PLANS, f"{work[WORKS.key]}-FP")}

    def on_event(self, call: Call, work: Record, event: Record) -> None:
        if event["event"] in ("permit_submitted", "paa_submitted"):
            plan = self.store.get(PLANS, f"{work[WORKS.key]}-FP")
            if plan and plan["forward_plan_status"] == "raised":
                self.store.put(PLANS, plan | {"forward_plan_status": "progressed"})

    def _restate(self, call: Call, work: Record, plan: Record, event: str) -> Record:
        body = call.body
        require_order(body, "start_date", "end_date")
        require_closed_rings(body)
        if body["start_date"] != plan.get("start_date") and day_of(body["start_date"]) < day_of(call.now):
            raise invalid("start_date", "must be today or later.")
        plan = plan | {name: body.get(name) for name in _TERMS}
        shown = {
            name: plan[name] for name in ("works_coordinates", "works_location_description", "description_of_work")
        }
        work = work | shown | {"work_start_date": plan["start_date"], "work_end_date": plan["end_date"]}
        self.store.put(WORKS, work)
        self.store.put(PLANS, plan)
        self[History].log(call, work, event, "ForwardPlan", plan[PLANS.key])
        return plan
