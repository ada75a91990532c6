"""Sites, and the reinstatements of each. A site shows its latest reinstatement, and goes with its last."""

from dataclasses import dataclass
from datetime import date

from roadsim.runtime.settings import BaseSettings, setting
from roadsim.streetmanager.areas.access import DEFAULT_WORKSTREAM, Access
from roadsim.streetmanager.areas.applications import Applications
from roadsim.streetmanager.areas.files import Files
from roadsim.streetmanager.areas.history import History
from roadsim.streetmanager.areas.permits import Case, Permits
from roadsim.streetmanager.areas.works import Works, require_closed_rings
from roadsim.streetmanager.calls import Call, invalid, not_found, not_now, restricted
from roadsim.streetmanager.periods import months_after
from roadsim.streetmanager.service import Area, serves
from roadsim.streetmanager.store import Record, Table
from roadsim.streetmanager.tables import LATEST, PERMITS, WORKS
from roadsim.streetmanager.workdays import DAY, day_of, moved

SITES = Table("sites", "site_reference_number", "reinstatement_type", parent=WORKS)
REINSTATEMENTS = Table(
    "reinstatements",
    "reinstatement_reference_number",
    """site_reference_number permit_reference_number reinstatement_type reinstatement_status date_created end_date
    is_active_reinstatement retired_date""",
    indexes=("site_reference_number", "end_date"),
    parent=WORKS,
)
"""`retired_date` is when a later one took its place, or its site was subsumed."""
DUG = "reinstatement_type = 'excavation'"
INTERIM_MONTHS, SHALLOW_MONTHS, DEEP_MONTHS, SHALLOW_METRES = 6, 24, 36, 1.5
LONG_METRES = 10
_SIZES = ("depth", "length", "width")
_REMEDIAL = ("response_to_remedial_works", "base_courses_affected")
_SHAPES = ("reinstatement_coordinates", "secondary_reinstatement_coordinates")
_TERMS = (
    *("reinstatement_status", "reinstatement_date", "location_description", "location_types"),
    *("reinstatement_evidence", *_SHAPES, *_REMEDIAL),
)


@dataclass(frozen=True)
class SiteSettings(BaseSettings):
    month_end_overflows: bool = setting(False, "Open: six months after 31 August is in March, and not in February.")
    subsumed_site_is_closed: bool = setting(False, "Open: a subsumed site takes no further reinstatement.")
    long_site_needs_two_places: bool = setting(False, "Open: a site over 10 m long or wide needs second coordinates.")
    most_sites: int = setting(999, "How many sites a work can have.", least=1)


class Sites(Area):
    tables = (SITES, REINSTATEMENTS)
    settings_type = SiteSettings

    @serves("createSite")
    def create(self, call: Call) -> Record:
        return self._open(call, self[Access].writable_work(call))

    @serves("createNonNotifiableSite")
    def create_non_notifiable(self, call: Call) -> Record:
        body, promoter = call.body, call.body["promoter_swa_code"]
        if not self[Access].works_for(call, promoter):
            raise restricted()
        if body["reinstatement_type"] == "excavation":
            raise invalid("reinstatement_type", "an excavation needs a permit, and so is notifiable.")
        is_default = body.get("workstream_prefix", DEFAULT_WORKSTREAM) == DEFAULT_WORKSTREAM
        details = {
            "workstream_prefix": DEFAULT_WORKSTREAM if is_default else self[Access].chosen_workstream(call, promoter),
            "work_status": "non_notifiable",
            "works_location_description": body["location_description"],
            **dict.fromkeys(("work_start_date", "work_end_date"), body["reinstatement_date"]),
        }
        work = self[Works].open(call, body | details)
        self[History].log(call, work, "non_notifiable_works_record_created", "Work", work[WORKS.key])
        return self._open(call, work)

    @serves("createReinstatement")
    def add(self, call: Call) -> Record:
        work = self[Access].writable_work(call)
        return self._reinstate(call, work, self._standing_site(call, work))

    @serves("getSite")
    def get(self, call: Call) -> Record:
        site = self._named(call, self[Access].readable_work(call))
        found = self.reinstatements_of(site, LATEST)
        with_files = [each | {"files": self[Files].of("reinstatement", each[REINSTATEMENTS.key])} for each in found]
        return self.shown(site) | {"reinstatements": with_files}

    @serves("subsumeSite")
    def subsume(self, call: Call) -> None:
        work, reason = self[Access].writable_work(call), call.body["subsume_reason"]
        site = self._standing_site(call, work) | {"subsume_reason": reason, "subsumed_date": call.stamp}
        self.store.put(SITES, site)
        self.activate_latest(call, site)
        self[History].log(call, work, "site_subsumed", "Reinstatement", site[SITES.key], reason, object_type="site")

    @serves("deleteReinstatement")
    def delete(self, call: Call) -> None:
        work = self[Access].writable_work(call)
        site = self._named(call, work)
        doomed = self.stored(REINSTATEMENTS, "reinstatement", call.path["reinstatementReferenceNumber"], work)
        reference = doomed[REINSTATEMENTS.key]
        if doomed[SITES.key] != site[SITES.key]:
            raise not_found("reinstatement at this site", reference)
        self.store.delete(REINSTATEMENTS, reference)
        self[Files].remove_all("reinstatement", reference)
        self[History].log(call, work, "reinstatement_deleted", "Reinstatement", reference)
        if self.reinstatements_of(site, 1):
            self.activate_latest(call, site)
        else:
            self.store.delete(SITES, site[SITES.key])
            self[History].log(call, work, "site_deleted", "Reinstatement", site[SITES.key], object_type="site")

    @serves("registerFinalSite")
    def register_final(self, call: Call) -> None:
        case = self[Permits].writable(call)
        self.require_started(case.work)
        self.require_excavation_site(case.work)
        case.permit["final_reinstatement"] = call.body["final_reinstatement"]
        self[Permits].save(call, case, "final_reinstatement_updated", topic="Permit")

    def require_excavation_site(self, work: Record) -> None:
        if not self.store.count(SITES, f"work_reference_number = ? AND {DUG}", [work[WORKS.key]], most=1):
            raise not_now("The final site can be registered only once the work has an excavation site.")

    def require_started(self, work: Record) -> None:
        if work["work_status"] not in ("in_progress", "completed", "non_notifiable"):
            raise not_now(f"The works are {work['work_status']}. A reinstatement needs works that have started.")

    def permit_worked_under(self, call: Call, work: Record, *, is_dug: bool) -> Case | None:
        """The active one, unless the body names another: a site may be registered after the next application."""
        if (case := self[Permits].in_body(call, work)) is None:
            self.require_started(work)
            case = self[Permits].active(work)
        elif not case.permit.get("actual_start_date"):
            raise invalid(PERMITS.key, "must be a permit whose works have started.")
        if is_dug and not (case and case.permit["excavation"]):
            raise not_now("An excavation site needs a permit that asked for an excavation.")
        return case

    def reinstatements_of(self, site: Record, limit: int) -> list[Record]:
        """The latest first."""
        return self.store.find(REINSTATEMENTS, f"{SITES.key} = ?", [site[SITES.key]], order="id DESC", limit=limit)

    def shown(self, site: Record) -> Record:
        [latest] = self.reinstatements_of(site, 1)
        return {
            **latest,
            **site,
            "site_description": latest["location_description"],
            "site_status": latest["reinstatement_status"],
            "site_coordinates": latest["reinstatement_coordinates"],
            "completed_date": latest["reinstatement_date"],
            "is_subsumed": "subsumed_date" in site,
        }

    def activate_latest(self, call: Call, site: Record) -> None:
        [latest] = self.reinstatements_of(site, 1)
        changes = {"is_active_reinstatement": True, "retired_date": site.get("subsumed_date")}
        self.store.put(REINSTATEMENTS, latest | changes | {"date_modified": call.stamp})

    def months_guaranteed(self, terms: Record) -> int:
        if terms["reinstatement_status"] == "interim":
            return INTERIM_MONTHS
        return DEEP_MONTHS if terms.get("depth", 0) > SHALLOW_METRES else SHALLOW_MONTHS

    def end_date(self, terms: Record, earlier: Record | None) -> str:
        if earlier and _REMEDIAL[0] in terms and not all(terms[name] for name in _REMEDIAL):
            return str(earlier["end_date"])
        day, months = day_of(terms["reinstatement_date"]), self.months_guaranteed(terms)
        last = months_after(day, months, overflows=self.settings.month_end_overflows) - DAY
        return moved(terms["reinstatement_date"], last)

    def check_date(self, call: Call, work: Record, day: date) -> None:
        starts = "SELECT min(actual_start_date) FROM permits WHERE work_reference_number = ?"
        [(first,)], case = self.store.rows(starts, [work[WORKS.key]]), self[Permits].active(work)
        if day > day_of(call.now):
            raise invalid("reinstatement_date", "must not be in the future.")
        if first and day < day_of(first):
            raise invalid("reinstatement_date", f"must not be before the works first started, {first}.")
        if case and (stop := case.permit.get("actual_stop_date")) and day > day_of(stop):
            raise invalid("reinstatement_date", f"must not be after the works stopped, {stop}.")

    def check_succession(self, earlier: Record | None, new: Record) -> None:
        statuses = earlier and earlier["reinstatement_status"], new["reinstatement_status"]
        if _REMEDIAL[0] in new and statuses != ("permanent", "permanent"):
            raise invalid(_REMEDIAL[0], "goes only with a permanent reinstatement that follows a permanent one.")
        if earlier and statuses == ("interim", "permanent") and earlier[PERMITS.key] == new[PERMITS.key]:
            raise not_now("An interim site is made permanent under a new permit.")

    def work_members(self, call: Call, work: Record) -> Record:
        count = self.store.count(SITES, "work_reference_number = ?", [work[WORKS.key]])
        return {"sites": [self.shown(each) for each in self.latest_of(SITES, work)], "number_of_sites": count}

    def on_event(self, call: Call, work: Record, event: Record) -> None:
        name, own = event["event"], "work_reference_number = ?"
        if name == "work_start_reverted":
            values = [work[WORKS.key], event["object_reference"]]
            if self.store.count(REINSTATEMENTS, f"{own} AND {PERMITS.key} = ?", values, most=1):
                raise not_now("The start cannot be reverted once the permit has a reinstatement.")
        is_denial = name == "excavation_carried_out_updated" and not call.body["excavation_carried_out"]
        if is_denial and self.store.count(SITES, f"{own} AND {DUG}", [work[WORKS.key]], most=1):
            raise not_now("The work has an excavation site, so an excavation was carried out.")

    def _named(self, call: Call, work: Record) -> Record:
        return self.stored(SITES, "site", call.path["siteReferenceNumber"], work)

    def _standing_site(self, call: Call, work: Record) -> Record:
        if "subsumed_date" in (site := self._named(call, work)) and self.settings.subsumed_site_is_closed:
            raise not_now("The site has been subsumed.")
        return site

    def _open(self, call: Call, work: Record) -> Record:
        if self.store.count(SITES, "work_reference_number = ?", [work[WORKS.key]]) >= self.settings.most_sites:
            raise not_now(f"A work can have {self.settings.most_sites} sites.")
        site = {
            SITES.key: self[Applications].numbered(work[WORKS.key], "-SITE-"),
            WORKS.key: work[WORKS.key],
            "reinstatement_type": call.body["reinstatement_type"],
        }
        self.store.put(SITES, site)
        return self._reinstate(call, work, site)

    def _reinstate(self, call: Call, work: Record, site: Record) -> Record:
        body, is_dug = call.body, site["reinstatement_type"] == "excavation"
        case = self.permit_worked_under(call, work, is_dug=is_dug)
        _check_measures(body, is_dug=is_dug)
        is_long = is_dug and max(body["length"], body["width"]) > LONG_METRES
        if is_long and self.settings.long_site_needs_two_places and _SHAPES[1] not in body:
            raise invalid(_SHAPES[1], f"is needed for a site over {LONG_METRES} m long or wide.")
        self.check_date(call, work, day_of(body["reinstatement_date"]))
        reference = self[Applications].numbered(site[SITES.key], "-RE-")
        new = {name: body[name] for name in (*_TERMS, *(_SIZES if is_dug else ["number_of_holes"])) if name in body}
        new |= {name: site[name] for name in (WORKS.key, SITES.key, "reinstatement_type")}
        new |= {REINSTATEMENTS.key: reference, PERMITS.key: case and case.reference}
        earlier = next(iter(self.reinstatements_of(site, 1)), None)
        self.check_succession(earlier, new)
        if earlier:
            retired = {"is_active_reinstatement": False, "retired_date": call.stamp, "date_modified": call.stamp}
            self.store.put(REINSTATEMENTS, earlier | retired)
        new |= {"end_date": self.end_date(new, earlier), "date_created": call.stamp}
        self.store.put(REINSTATEMENTS, new)
        self.activate_latest(call, site)
        self[Files].link(call, work, "reinstatement", reference)
        if case and is_dug:
            case.permit.update(excavation_carried_out=True, final_reinstatement=body["final_reinstatement"])
            self[Permits].save(call, case)
        self[History].log(call, work, "reinstatement_submitted", "Reinstatement", reference)
        return new


def _check_measures(body: Record, *, is_dug: bool) -> None:
    """A later reinstatement has its site's type, so its schema cannot say which it needs."""
    for name in (*_SIZES, "final_reinstatement") if is_dug else ("number_of_holes",):
        if name not in body:
            raise invalid(name, "is needed for a site of this type.")
    for name in _SIZES:
        if round(body.get(name, 0), 2) != body.get(name, 0):
            raise invalid(name, "must have at most two decimal places.")
    for name in _SHAPES:
        require_closed_rings(body, name)
