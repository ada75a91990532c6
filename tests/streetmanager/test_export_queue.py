"""A user may have one export in the queue."""

from streetmanager_users import Users
from support import roadproof, simulator, write_target


def test_a_second_export_is_refused_until_the_first_leaves_the_queue():
    with simulator("streetmanager", export_queue_seconds=600, export_seconds=600) as host:
        users = Users(host.target)
        with users.http:

            def after(duration):
                users.control("POST", "/clock", {"advance": duration}).raise_for_status()
                status = users.get("/reporting/csv-exports")["rows"][-1]["csv_export_status"]
                fetched, ordered = users.send("GET", file), users.send("POST", "/export/comments/csv", {})
                return status, fetched.status_code, ordered.status_code < 300

            file = f"/export/csv/{users.do('POST', '/export/permits/csv', {})['csv_id']}"
            users.do("POST", "/export/permits/csv", {}, "authority")
            assert after("PT1M") == ("queued", 404, False)
            assert after("PT10M") == ("in_progress", 404, True)
            assert after("PT11M") == ("ready", 200, True)


def test_the_suite_waits_for_an_export_that_it_left_in_the_queue(tmp_path):
    with simulator("streetmanager", export_queue_seconds=0.2) as host:
        target = write_target(tmp_path, {**host.target, "settle_seconds": 1})
        outcome = roadproof(
            tmp_path, "check", "streetmanager", "--target", str(target), "--only", "*.fees.period,*.fees.formats"
        )
    assert outcome.run["verdict"] == "conforms"
