"""Starting and stopping works, taking either back, and what changes while they are open."""

from roadsim.streetmanager.areas.permits import Permits
from roadsim.streetmanager.areas.timing import Timing
from roadsim.streetmanager.calls import Call, invalid, not_now
from roadsim.streetmanager.service import Area, serves

_SIGNALS = ("multi_way_signals", "two_way_signals")
_CONTACT = ("current_traffic_management_emergency_contact_name", "current_traffic_management_emergency_contact_number")


class OnSite(Area):
    @serves("startWorks")
    def start(self, call: Call) -> None:
        case = self[Permits].writable(call)
        self[Permits].move(call, case, "started")
        started = self.past_time(call, "actual_start_date")
        slid = self[Timing].slide(case.permit, started)
        case.permit["before_sliding"] = {name: (case.permit[name], value) for name, value in slid.items()}
        case.permit.update(slid, actual_start_date=started)
        self[Permits].save(call, case, "work_start_logged", topic="Permit")

    @serves("revertStart")
    def revert_start(self, call: Call) -> None:
        case = self[Permits].writable(call)
        self[Permits].move(call, case, "returned to planned")
        del case.permit["actual_start_date"]
        for name, (before, slid) in case.permit.pop("before_sliding", {}).items():
            # A date that was changed since then stands.
            if case.permit.get(name) == slid:
                case.permit[name] = before
        self[Permits].save(call, case, "work_start_reverted", call.body["revert_reason"], "Permit")

    @serves("stopWorks")
    def stop(self, call: Call) -> None:
        case = self[Permits].writable(call)
        permit, status = case.permit, case.permit["permit_status"]
        self[Permits].move(call, case, "stopped")
        if (stopped := self.past_time(call, "actual_stop_date")) < permit["actual_start_date"]:
            raise invalid("actual_stop_date", f"must not be before the start, {permit['actual_start_date']}.")
        if case.kind == "immediate" and status == "submitted":
            permit.update(assessment_status="granted_auto", assessment_status_changed_date=call.stamp)
        permit.update(actual_stop_date=stopped, status_before_stop=status)
        self[Permits].save(call, case, "work_stop_logged", topic="Permit")

    @serves("revertStop")
    def revert_stop(self, call: Call) -> None:
        case = self[Permits].writable(call)
        self[Permits].move(call, case, "returned to progress")
        permit, before = case.permit, case.permit.pop("status_before_stop", "granted")
        # It may have been decided while it was closed.
        status = permit["assessment_status"].removesuffix("_auto") if case.is_decided else before
        permit.update(permit_status=status, status_changed_date=call.stamp, actual_stop_date=None)
        self[Permits].save(call, case, "work_stop_reverted", call.body["revert_reason"], "Permit")

    @serves("updateTrafficManagement")
    def update_traffic_management(self, call: Call) -> None:
        case, kind = self[Permits].writable(call), call.body["current_traffic_management_type"]
        self[Permits].move(call, case, "given other traffic management")
        if kind not in _SIGNALS and (given := [name for name in _CONTACT if name in call.body]):
            raise invalid(given[0], "goes only with two-way or multi-way signals.")
        case.permit.update({name: call.body.get(name) for name in _CONTACT})
        case.permit.update(current_traffic_management_type=kind, current_traffic_management_update_date=call.stamp)
        self[Permits].save(call, case, "current_traffic_management_type_updated", topic="Permit")

    @serves("updateExcavation")
    def update_excavation(self, call: Call) -> None:
        case = self[Permits].writable(call)
        self[Permits].move(call, case, "corrected for excavation")
        if not case.permit["excavation"]:
            raise not_now("The permit asked for no excavation.")
        case.permit["excavation_carried_out"] = call.body["excavation_carried_out"]
        self[Permits].save(call, case, "excavation_carried_out_updated", topic="Permit")

    def past_time(self, call: Call, name: str) -> str:
        if call.body[name] > call.stamp:
            raise invalid(name, f"must not be in the future. It is now {call.stamp}.")
        return str(call.body[name])
