"""The open data of each hour, by the guide's own examples."""

import csv
from datetime import datetime, timedelta

import pytest

from roadwire.streetmanager.samples import site_of
from roadwire.streetmanager.street_samples import sample_activity


def fetch(users, moment):
    return users.send("GET", "/export/activity-data", party="exporter", params={"csvExportDate": moment})


@pytest.mark.parametrize(
    ("hour", "name"), [("2020-01-01T12:00:00Z", "2020-01-01_13-00"), ("2020-04-15T11:00:00Z", "2020-04-15_13-00")]
)
def test_a_file_is_named_in_london_time_and_never_changes(users, hour, name):
    start, site = datetime.fromisoformat(hour), site_of(users.target)
    users.set_clock(hour)
    place = {"usrn": site["usrn"], "activity_coordinates": site["works_coordinates"], "activity_name": "=1+1"}
    made = users.do(
        "POST", "/work/activity", sample_activity(start + timedelta(5), start + timedelta(6)) | place, "authority"
    )
    users.set_clock((start + timedelta(hours=1)).isoformat())
    users.do("PUT", f"/work/activity/{made['activity_reference_number']}/cancel", {}, "authority")
    users.set_clock((start + timedelta(13)).isoformat())
    replies = [fetch(users, (start + timedelta(hours=each, minutes=45)).isoformat()) for each in range(4)]
    files = [
        [(row["activity_name"], row["cancelled"]) for row in csv.DictReader(each.iter_lines())] for each in replies
    ]
    assert files == [[], [("'=1+1", "No")], [("'=1+1", "Yes")], []]
    assert f"Activity_data_export_{name}.csv" in replies[1].headers["content-disposition"]


@pytest.mark.parametrize(("day", "status"), [("05", 400), ("07", 200), ("21", 400)])
def test_only_the_last_two_weeks_can_be_had(users, day, status):
    users.set_clock("2030-01-20T12:00:00Z")
    assert fetch(users, f"2030-01-{day}T12:00:00Z").status_code == status
