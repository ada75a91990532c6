"""What an authority charges for permits: its fees, a discount on one, and lane rental."""

from collections.abc import Sequence

from roadsim.runtime.simulator import ControlCall, NotFoundError
from roadsim.streetmanager.areas.enrolment import AUTHORITY, control_body
from roadsim.streetmanager.areas.hs2 import HighSpeedRail
from roadsim.streetmanager.areas.permits import Case, Permits
from roadsim.streetmanager.calls import Call, not_now
from roadsim.streetmanager.service import Area, serves
from roadsim.streetmanager.store import Record, Table
from roadsim.streetmanager.tables import ORGANISATIONS

FEE_MATRICES = Table("fee_matrices", "organisation_reference")
_SAMPLE_POUNDS = {
    "major_paa": 100,
    "major_work_permit": 200,
    "standard_works_permit": 120,
    "minor_works_permit": 60,
    "immediate_works_permit": 50,
    "permit_variation": 40,
}
_SAMPLE_FEES = {
    f"{kind}_fee_{street}": pounds * share
    for kind, pounds in _SAMPLE_POUNDS.items()
    for street, share in (("traffic_sensitive", 1), ("non_traffic_sensitive", 0.5))
}
_MATRIX = {
    **{name: {"type": "number", "minimum": 0, "maximum": 10**6} for name in _SAMPLE_FEES},
    "discount_guidance": {"type": "string", "pattern": "^[\n -\ud7ff]*$", "maxLength": 500},
}
_ONLY_IF_CHARGEABLE = ("charge_band", "chargeable_days", "charges_agreed")


class Charges(Area):
    tables = (FEE_MATRICES,)

    def seed(self, call: Call) -> None:
        guidance = "Invented sample fees. A shared trench earns 30% off."
        self.store.put(FEE_MATRICES, _SAMPLE_FEES | {FEE_MATRICES.key: AUTHORITY, "discount_guidance": guidance})

    def control_calls(self) -> Sequence[ControlCall]:
        path = "/organisations/{reference}/fee-matrix"
        return [ControlCall("PUT", path, self._set_matrix, control_body(_MATRIX, *_MATRIX))]

    @serves("getFeeMatrix")
    def get_matrix(self, call: Call) -> Record:
        return self.stored(FEE_MATRICES, "fee matrix of", call.path["organisationReference"])

    @serves("updateDiscount")
    def update_discount(self, call: Call) -> None:
        case = self[Permits].writable(call)
        self[HighSpeedRail].require_ordinary(case, "discount")
        self.require_granted(case)
        case.permit.update(
            {name: call.body.get(name) for name in ("assessment_discount", "assessment_discount_reason")}
        )
        self[Permits].save(call, case, case.event("discount_updated"), f"{call.body['assessment_discount']}% discount")

    def require_granted(self, case: Case) -> None:
        """One that was revoked had been granted, and its fee stands."""
        if case.permit.get("assessment_status") not in ("granted", "granted_auto", "revoked"):
            raise not_now("A discount can be changed only once the permit has been granted.")

    @serves("assessLaneRental")
    def assess_lane_rental(self, call: Call) -> None:
        """Each assessment replaces the one before."""
        case, outcome = self[Permits].writable(call), call.body["outcome"]
        self[HighSpeedRail].require_ordinary(case, "lane rental")
        for name in ("outcome", "additional_details", *_ONLY_IF_CHARGEABLE):
            counts = outcome == "chargeable" or name not in _ONLY_IF_CHARGEABLE
            case.permit[f"lane_rental_assessment_{name}"] = call.body.get(name) if counts else None
        self[Permits].save(call, case, "lane_rental_assessed", f"Lane rental: {outcome.replace('_', ' ')}")

    def _set_matrix(self, matrix: Record, reference: str) -> Record:
        if not self.store.count(ORGANISATIONS, "key = ? AND organisation_type = 'HA'", [reference]):
            raise NotFoundError(f"There is no authority {reference}.")
        with self.service.acting():
            self.store.put(FEE_MATRICES, matrix | {FEE_MATRICES.key: reference})
        return matrix
