"""Activities: the skips, scaffolding and events of which an authority gives word."""

from datetime import timedelta

from roadsim.streetmanager.areas.hourly_export import HourlyExport
from roadsim.streetmanager.areas.lists import (
    OVERLAPPING,
    WORK_FILTERS,
    Condition,
    Listing,
    Lists,
    among,
    everyones,
    organisation_named,
)
from roadsim.streetmanager.areas.notifications import Notifications
from roadsim.streetmanager.areas.sample_works import SampleWorks
from roadsim.streetmanager.areas.streets import Streets
from roadsim.streetmanager.areas.timing import require_order
from roadsim.streetmanager.areas.works import Works, require_closed_rings
from roadsim.streetmanager.calls import Call, invalid, not_now, restricted
from roadsim.streetmanager.event_data import activity_data
from roadsim.streetmanager.service import Area, serves
from roadsim.streetmanager.store import Record, Table
from roadsim.streetmanager.tables import BOUNDS, ORGANISATIONS, place_of
from roadsim.streetmanager.workdays import day_of
from roadwire.streetmanager.street_samples import sample_activity


def _words(activity: Record) -> str:
    return f"{activity['activity_reference_number'].casefold()}\n{activity['usrn']}\n{place_of(activity)}"


ACTIVITIES = Table(
    "activities",
    "activity_reference_number",
    "highway_authority_swa_code usrn activity_activity_type start_date end_date date_created date_modified",
    {"words": _words, **BOUNDS},
    indexes=("date_created",),
)
_TERMS = (
    *("activity_name", "activity_activity_type", "activity_type_details", "contact_name", "contact_details"),
    *("start_date", "start_time", "end_date", "end_time", "location_types", "activity_location_description"),
    *("traffic_management_type", "collaborative_working", "additional_info"),
)
_NO_MANAGEMENT = ("no_carriageway_incursion", "some_carriageway_incursion")


def _row(_: Area, activity: Record) -> Record:
    blanks = {name: activity[name] or "" for name in ("contact_name", "contact_details", "additional_info")}
    return activity | blanks | {"activity_type": activity["activity_activity_type"]}


def own_if_an_authority(_: Area, call: Call) -> Condition:
    return ("highway_authority_swa_code = ?", [call.organisation]) if call.has_role("HighwayAuthority") else ("1", [])


def of_authority(area: Area, call: Call, name: str) -> Condition:
    if call.has_role("HighwayAuthority"):
        return "1", []
    return organisation_named("highway_authority_swa_code")(area, call, name)


ACTIVITY_LIST = Listing(
    ACTIVITIES,
    {
        "ha_organisation_name": of_authority,
        "activity_activity_type": among("activity_activity_type"),
        "query": lambda _, __, text: ("instr(words, ?)", [text.strip().casefold()]),
        "geographical_area_reference_number": WORK_FILTERS["geographical_area_reference_number"],
    },
    {"date_created": "date_created"},
    _row,
    own_if_an_authority,
)
_MAP = Listing(ACTIVITIES, OVERLAPPING, {}, _row, everyones)


class Activities(Area):
    tables = (ACTIVITIES,)

    def seed(self, call: Call) -> None:
        street = self[Streets].first()
        terms = sample_activity(call.now + timedelta(7), call.now + timedelta(9))
        place = {"usrn": street["usrn"], "activity_coordinates": street["street_centre_point"]}
        self[SampleWorks].act("authority", "createActivity", call.now, terms | place)

    @serves("createActivity")
    def create(self, call: Call) -> Record:
        require_closed_rings(call.body, "activity_coordinates")
        activity = self[Works].place(call.body) | {
            "activity_reference_number": self.new_reference(call.organisation),
            "highway_authority_swa_code": call.organisation,
            "ha_organisation_name": self.store.existing(ORGANISATIONS, call.organisation)["name"],
            **dict.fromkeys(("activity_coordinates", "works_coordinates"), call.body["activity_coordinates"]),
            "cancelled": False,
            "date_created": call.stamp,
        }
        return self.save(call, self.restated(call, activity), "ACTIVITY_CREATED")

    def new_reference(self, authority: str) -> str:
        return f"ARN-{authority}-{self.store.next_number(f'{authority}/activities'):03}"

    @serves("getActivity")
    def get(self, call: Call) -> Record:
        return self.stored(ACTIVITIES, "activity", call.path["activityReferenceNumber"])

    @serves("updateActivity")
    def update(self, call: Call) -> None:
        self.save(call, self.restated(call, self._changeable(call)), "ACTIVITY_UPDATED")

    @serves("cancelActivity")
    def cancel(self, call: Call) -> None:
        ending = {"cancelled": True, "cancelled_reason": call.body.get("cancellation_reason")}
        self.save(call, self._changeable(call) | ending, "ACTIVITY_CANCELLED")

    @serves("listActivities")
    def list_activities(self, call: Call) -> Record:
        return self[Lists].page(call, ACTIVITY_LIST)

    @serves("mapActivities")
    def map_activities(self, call: Call) -> Record:
        return self[Lists].layer(call, _MAP, centre_name="activity_centre_point")

    def require_own(self, call: Call, activity: Record) -> None:
        if activity["highway_authority_swa_code"] != call.organisation:
            raise restricted()

    def require_standing(self, activity: Record) -> None:
        if activity["cancelled"]:
            raise not_now("The activity is cancelled, and cannot change.")

    def check_dates(self, call: Call, standing: Record) -> None:
        """A start that stays as it was may have passed."""
        body = call.body
        require_order(body, "start_date", "end_date", is_limited=False)
        if body["start_date"] != standing.get("start_date") and day_of(body["start_date"]) < day_of(call.now):
            raise invalid("start_date", "must be today or later.")
        if body.get("start_time", call.stamp) < call.stamp and body["start_time"] != standing.get("start_time"):
            raise invalid("start_time", f"must be in the future. It is now {call.stamp}.")
        if "end_time" in body and body["end_time"] <= body.get("start_time", body["start_date"]):
            raise invalid("end_time", "must be after the start.")

    def restated(self, call: Call, activity: Record) -> Record:
        self.check_dates(call, activity)
        is_managed = call.body["traffic_management_type"] not in _NO_MANAGEMENT
        return activity | {name: call.body.get(name) for name in _TERMS} | {"traffic_management_required": is_managed}

    def save(self, call: Call, activity: Record, event: str) -> Record:
        self.store.put(ACTIVITIES, activity := activity | {"date_modified": call.stamp})
        self[HourlyExport].note(call, activity[ACTIVITIES.key], _row(self, activity))
        self[Notifications].publish(call, event, activity, activity[ACTIVITIES.key], lambda: activity_data(activity))
        return activity

    def _changeable(self, call: Call) -> Record:
        self.require_own(call, activity := self.get(call))
        self.require_standing(activity)
        return activity
