"""What is posted to whom, and how receivers that others wrote are judged."""

import json
import sys
from contextlib import contextmanager
from datetime import UTC, datetime, timedelta
from queue import Queue

import jsonschema
import pytest

from roadproof.standard import find_standard
from roadsim.runtime.host import Host
from roadsim.runtime.simulator import Launch
from roadwire.streetmanager.samples import site_of
from roadwire.streetmanager.section_samples import sample_restriction
from streetmanager_users import Users
from support import ROOT, http_reply, raw_server, reference, roadproof, simulator, write_target

SUBSCRIBE, UNSUBSCRIBE = (f"/event/api-notifications/{each}" for each in ("subscribe", "unsubscribe"))


@contextmanager
def endpoint(*statuses):
    """Its URL, and a function that waits for its next message. It answers with those statuses, and then with 200."""
    inbox, answers = Queue(), list(statuses)

    def answer(request):
        inbox.put(json.loads(request.partition(b"\r\n\r\n")[2]))
        return [http_reply(answers.pop(0) if answers else 200)]

    with raw_server(answer) as url:
        yield url, lambda: inbox.get(timeout=30)


def subscribed(users, url, receive, party="promoter"):
    users.do("POST", SUBSCRIBE, {"api_endpoint": url}, party)
    users.http.get(receive()["SubscribeURL"]).raise_for_status()


def event_of(message):
    return json.loads(message["Message"])


def test_every_type_of_event_is_sent_and_keeps_the_schema_of_dft(users):
    schema = json.loads(reference("streetmanager/data/notifications/event-notifier-message.schema.json").read_bytes())
    with endpoint() as (url, receive):
        subscribed(users, url, receive, "authority")
        for story in ("permits", "activities"):
            users.control("POST", "/events", {"story": story}).raise_for_status()
        events = [event_of(receive())]
        while events[-1]["event_type"] != "ACTIVITY_CANCELLED":
            events.append(event_of(receive()))
    for event in events:
        jsonschema.validate(event, schema)
    assert {each["event_type"] for each in events} == set(schema["properties"]["event_type"]["enum"])
    assert [each["event_reference"] for each in events] == list(range(1, len(events) + 1))
    stop = next(each["object_data"] for each in events if each["event_type"] == "WORK_STOP")
    assert (stop["work_status"], stop["works_location_coordinates"]) == ("Works completed", "POINT(400600 300100)")


def test_a_section_58_is_told_of_with_the_fields_of_the_sample_of_dft(users):
    sample = json.loads(reference("streetmanager/data/notifications/section58_notification_message.json").read_bytes())
    with endpoint() as (url, receive):
        subscribed(users, url, receive, "authority")
        terms = sample_restriction(site_of(users.target), datetime.now(UTC) + timedelta(1))
        made = users.do("POST", "/work/section-58s", terms, "authority")["section_58_reference_number"]
        users.do("PUT", f"/work/section-58s/{made}/status", {"status": "cancelled"}, "authority")
        created, cancelled = (event_of(receive()) for _ in range(2))
    assert (created["event_type"], created["object_type"]) == (sample["event_type"], sample["object_type"])
    assert created["object_data"].keys() == sample["object_data"].keys()
    assert (cancelled["object_reference"], cancelled["object_data"]["section_58_status"]) == (made, "cancelled")


def test_a_contractor_hears_of_a_deemed_permit_and_can_leave_by_the_link(users):
    with endpoint() as (url, receive):
        subscribed(users, url, receive, "contractor")
        permit = users.apply()[1].rpartition("/")[2]
        users.control("POST", "/clock", {"advance": "P14D"})
        users.tokens.clear()
        while (event := event_of(message := receive()))["object_reference"] != permit or "GRANTED" not in str(event):
            pass
        assert event["object_data"]["is_deemed"] == "Yes"
        assert message["MessageAttributes"]["usrn"] == {"Type": "Number", "Value": "99000001"}
        assert [users.http.get(message["UnsubscribeURL"]).status_code for _ in range(2)] == [200, 400]
        assert users.send("POST", UNSUBSCRIBE, {}, "contractor").status_code == 404


def test_a_refused_request_is_told_to_nobody(users):
    with endpoint() as (url, receive):
        subscribed(users, url, receive)
        assert users.send("POST", "/work/works", users.terms(file_ids=[999])).status_code == 400
        permit = users.apply()[1].rpartition("/")[2]
        assert event_of(receive())["object_reference"] == permit


def test_a_message_is_sent_again_after_a_server_error_and_not_after_a_refusal():
    with endpoint(500, 503, 400) as (url, receive), simulator("streetmanager", redelivery_seconds=0) as host:
        users = Users(host.target)
        users.do("POST", SUBSCRIBE, {"api_endpoint": url})
        first, *repeats = (receive() for _ in range(3))
        assert repeats == [first, first]
        assert users.send("POST", UNSUBSCRIBE, {}).status_code == 412
        users.http.get(first["SubscribeURL"]).raise_for_status()
        users.apply()
        assert receive()["Type"] == "Notification"


def test_only_loopback_is_dialled_unless_more_is_allowed(users):
    with endpoint() as (own, receive):
        # The same listener, under a name that does not say so.
        url = own.replace("127.0.0.1", "127.1")
        control = users.target["control_url"] + "/reset"
        for refused, words in ((url, "--allow-outbound 127.1"), (control, "control API"), ("hook", "http or https")):
            reply = users.send("POST", SUBSCRIBE, {"api_endpoint": refused})
            assert (reply.status_code, words in reply.json()["message"]) == (400, True)
        launch = Launch(allow_outbound=("127.1",), settings={"receiver_url": url})
        with Host(find_standard("streetmanager").load_simulator(), launch) as host:
            assert receive()["SubscribeURL"].startswith(host.target["url"].removesuffix("v5"))


def test_the_reference_receiver_subscribes_confirms_and_leaves(tmp_path, users):
    target = write_target(tmp_path, users.target)
    outcome = roadproof(
        tmp_path, "client", "streetmanager", "--role", "receiver", "--target", target, "--duration", "3"
    )
    assert (outcome.status, "Confirmed the subscription" in outcome.stdout) == (0, True)
    assert users.send("POST", UNSUBSCRIBE, {}).status_code == 404


@pytest.mark.parametrize(
    ("habit", "only", "failed", "warned"),
    [
        ("careful", "receiver", "", ""),
        ("quiet", "*.forged-*", "", "forged-notification"),
        ("manual", "*.confirms,*.forged-confirmation", "", "confirms"),
        ("trusting", "*.forged-*,*.certificate-host", "forged-notification forged-confirmation", "certificate-host"),
    ],
)
def test_a_plain_webhook_is_judged(tmp_path, habit, only, failed, warned):
    options = ("--role", "receiver", "--does", "take-activities", "--only", only, "--timeout", "4")
    command = ("--", sys.executable, ROOT / "tests/clients/plain_receiver.py", habit)
    outcome = roadproof(tmp_path, "check-client", "streetmanager", *options, *command)
    found = [{each.rpartition(".")[2] for each in outcome.having(verdict)} for verdict in ("fail", "warn")]
    assert (outcome.status, found) == (int(bool(failed)), [set(failed.split()), set(warned.split())])
    assert habit != "careful" or outcome.having("not-tested") == set()


def test_a_program_that_never_listens_is_inconclusive(tmp_path):
    outcome = roadproof(tmp_path, "check-client", "streetmanager", "--role", "receiver", "--", sys.executable, "-c", "")
    assert (outcome.status, "nothing listened at http://127.0.0.1:" in outcome.run["cause"]) == (3, True)
