"""After a challenge to a duration: the promoter's review of it, and the authority's answer to that."""

from roadsim.streetmanager.areas.alterations import CHALLENGED, Alterations
from roadsim.streetmanager.areas.permits import Case, Permits
from roadsim.streetmanager.calls import Call, invalid, not_now
from roadsim.streetmanager.service import Area, serves
from roadsim.streetmanager.store import Record
from roadsim.streetmanager.workdays import day_of

REVIEW, RESPONSE = "duration_challenge_review_status", "duration_challenge_non_acceptance_response"
_NEW_END = "new_reasonable_period_end_date"


class Challenges(Area):
    @serves("reviewPermitChallenge", "reviewAlterationChallenge")
    def review(self, call: Call) -> None:
        case, challenged = self._challenged(call)
        if REVIEW in challenged:
            raise not_now("The challenge has been reviewed already.")
        status = call.body["review_status"]
        challenged[REVIEW], challenged["duration_challenge_review_update_date"] = status, call.stamp
        challenged["duration_challenge_reason_for_non_acceptance"] = call.body.get("reason_for_non_acceptance")
        challenged["duration_challenge_follow_up_review_complete"] = status == "duration_challenge_accepted"
        self._save(call, case, challenged, status)

    @serves("answerPermitReview", "answerAlterationReview")
    def answer(self, call: Call) -> None:
        (case, challenged), body = self._challenged(call), call.body
        if challenged.get(REVIEW) != "duration_challenge_not_accepted" or f"{RESPONSE}_status" in challenged:
            raise not_now("The authority answers once, and only after the promoter has not accepted its challenge.")
        challenged[f"{RESPONSE}_status"] = body["non_acceptance_response_status"]
        challenged[f"{RESPONSE}_details"] = body["non_acceptance_response_details"]
        challenged[f"{RESPONSE}_update_date"] = call.stamp
        challenged["duration_challenge_follow_up_review_complete"] = True
        if body["non_acceptance_response_status"] == "reasonable_period_end_date_changed":
            self.change_period(call, case, challenged)
        self._save(call, case, challenged, RESPONSE)

    def change_period(self, call: Call, case: Case, challenged: Record) -> None:
        if day_of(call.body[_NEW_END]) < day_of(case.permit["proposed_start_date"]):
            raise invalid(_NEW_END, "must not be before the start.")
        terms = challenged.get("proposed", challenged)
        challenged[f"{RESPONSE}_old_reasonable_period_end_date"] = terms["reasonable_period_end_date"]
        challenged[f"{RESPONSE}_{_NEW_END}"] = call.body[_NEW_END]
        terms["reasonable_period_end_date"] = case.permit["reasonable_period_end_date"] = call.body[_NEW_END]

    def _challenged(self, call: Call) -> tuple[Case, Record]:
        """The alteration in the path, or with none there the permit."""
        case = self[Permits].writable(call)
        if "permitAlterationReferenceNumber" in call.path:
            alteration = self[Alterations].named(call, case)
            if alteration["alteration_status"] == CHALLENGED:
                return case, alteration
        elif case.permit.get("was_granted_with_challenge"):
            return case, case.permit
        raise not_now("Its duration was not challenged.")

    def _save(self, call: Call, case: Case, challenged: Record, ending: str) -> None:
        if challenged is case.permit:
            self[Permits].save(call, case, f"permit_{ending}")
        else:
            self[Permits].save(call, case)
            self[Alterations].save(call, case, challenged, f"alteration_{ending}")
