"""The fee report: each chargeable transaction, noted as it happens. It has no amounts."""

import io
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import time
from zipfile import ZIP_DEFLATED, ZipFile, ZipInfo

from roadsim.runtime.settings import BaseSettings, setting
from roadsim.streetmanager.areas.alterations import ALTERATIONS
from roadsim.streetmanager.areas.exports import Exports
from roadsim.streetmanager.areas.lists import Listing, Lists, compared, when_true
from roadsim.streetmanager.areas.permit_lists import permit_row
from roadsim.streetmanager.areas.timing import require_order
from roadsim.streetmanager.calls import Call, invalid
from roadsim.streetmanager.service import Area, serves
from roadsim.streetmanager.store import Record, Table
from roadsim.streetmanager.tables import PERMITS, TRAFFIC_SENSITIVE, WORKS
from roadsim.streetmanager.workdays import DAY, at, day_of

FEES = Table("fees", "name_in_store", "transaction_date is_automatic", indexes=("transaction_date",), parent=WORKS)
GRANT, PROGRESS, CHANGE, NEW_CATEGORY = "Permit granted", "PAA progressed", "Change granted", "Work category changed"
MAX_DAYS = 31
_GRANTS = ("permit_granted", "permit_granted_with_duration_challenge", "permit_deemed", "work_stop_logged")
_CHANGES = ("alteration_granted", "alteration_granted_with_duration_challenge", "alteration_deemed")
_COLUMNS = """transaction_date transaction permit_reference_number permit_alteration_reference_number
    promoter_swa_code promoter_organisation highway_authority_swa_code highway_authority workstream_prefix
    usrn street town area road_category is_street_traffic_sensitive is_traffic_sensitive work_category activity_type
    is_ttro_required traffic_management_type proposed_start_date proposed_end_date actual_start_date actual_end_date
    assessment_discount assessment_discount_reason"""


@dataclass(frozen=True)
class FeeSettings(BaseSettings):
    automatic_grants_are_charged: bool = setting(
        False, "Open: the fee report has what deemed or was granted automatically."
    )
    fees_await_the_end: bool = setting(False, "Open: the fee report has only works that are completed or cancelled.")


def _row(area: Area, fee: Record) -> Record:
    """Of the permit as it is now, whatever its category was then."""
    row = permit_row(area, area.store.existing(PERMITS, fee[PERMITS.key]))
    codes = [each["street_special_desig_code"] for each in row["designations"]]
    return row | fee | {"is_street_traffic_sensitive": TRAFFIC_SENSITIVE in codes}


_REPORT = Listing(
    FEES,
    {
        "from": compared("transaction_date", ">="),
        "before": compared("transaction_date", "<"),
        "assessed_only": when_true("NOT is_automatic"),
        "ended_only": when_true("work_status IN ('completed', 'cancelled')"),
        **{name: compared(name) for name in ("promoter_swa_code", "highway_authority_swa_code")},
    },
    {"transaction_date": "transaction_date"},
    _row,
    direction="asc",
)


class FeeReport(Area):
    tables = (FEES,)
    settings_type = FeeSettings

    def on_event(self, call: Call, work: Record, event: Record) -> None:
        for fee in self.chargeable(event["event"], event["object_reference"]):
            name = f"{event['object_reference']}/{fee['transaction']}"
            # A stop tells of a grant again, and may be reverted and logged once more.
            if self.store.get(FEES, name) is None:
                self.store.put(FEES, fee | {FEES.key: name, WORKS.key: work[WORKS.key], "transaction_date": call.stamp})

    def chargeable(self, event: str, reference: str) -> Iterator[Record]:
        if event in _GRANTS:
            permit = self.store.existing(PERMITS, reference)
            is_automatic = permit["is_deemed"] or permit.get("assessment_status") == "granted_auto"
            if is_automatic or event != "work_stop_logged":
                yield {PERMITS.key: reference, "transaction": GRANT, "is_automatic": is_automatic}
        elif event == "permit_submitted":
            if paa := self.store.existing(PERMITS, reference).get("paa_reference"):
                yield {PERMITS.key: paa, "transaction": PROGRESS, "is_automatic": False}
        elif event in _CHANGES:
            change = self.store.existing(ALTERATIONS, reference)
            names = {name: change[name] for name in (PERMITS.key, ALTERATIONS.key)}
            discount = {name: change.get(name) for name in ("assessment_discount", "assessment_discount_reason")}
            yield names | discount | {"transaction": CHANGE, "is_automatic": event == "alteration_deemed"}
            if change["original"]["work_category"] != change["proposed"]["work_category"]:
                yield names | {"transaction": NEW_CATEGORY, "is_automatic": False}

    @serves("exportFees")
    def export(self, call: Call) -> Record:
        body = call.body
        other_party = "promoter_swa_code" if call.has_role("HighwayAuthority") else "highway_authority_swa_code"
        query = self.period(body) | {name: body[name] for name in ("swa_code",) if name in body}
        query["assessed_only"] = not self.settings.automatic_grants_are_charged
        query["ended_only"] = self.settings.fees_await_the_end
        if body["fee_report_format"] == "single_org_one_csv":
            query[other_party] = body["swa_code_filter"].zfill(4)
        rows = self[Lists].rows(replace(call, query=query), _REPORT)
        if body["fee_report_format"] == "all_orgs_multiple_csvs":
            return self[Exports].keep(call, "FEE", self.archive(rows, other_party), "zip")
        return self[Exports].keep(call, "FEE", self[Exports].table(_COLUMNS.split(), rows))

    def period(self, body: Record) -> Record:
        """Whole days in London, the last included."""
        require_order(body, "start_date", "end_date", is_limited=False)
        first, last = day_of(body["start_date"]), day_of(body["end_date"])
        self.require_short((last - first).days + 1)
        return {"from": at(first, time()), "before": at(last + DAY, time())}

    def require_short(self, days: int) -> None:
        if days > MAX_DAYS:
            raise invalid("end_date", f"a report can cover at most {MAX_DAYS} days.")

    def archive(self, rows: list[Record], party: str) -> bytes:
        """A CSV for each organisation in that column."""
        shares = defaultdict(list)
        for row in rows:
            shares[row[party]].append(row)
        with ZipFile(content := io.BytesIO(), "w") as archive:
            for code, own in sorted(shares.items()):
                archive.writestr(ZipInfo(f"FEE_{code}.csv"), self[Exports].table(_COLUMNS.split(), own), ZIP_DEFLATED)
        return content.getvalue()
