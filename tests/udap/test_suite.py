import json
import re
import socket
from collections import Counter

import httpx
import pytest

from roadproof.engine.background import Background, Waiter
from roadproof.engine.jobs import Job
from roadproof.engine.play import MAX_ATTEMPTS, Play
from roadproof.engine.stage import Stage
from roadproof.engine.target import make_target
from roadproof.standard import find_standard
from roadproof.suites.udap.rules import API
from roadsim.udap.settings import SHORT_TIMERS
from support import control, http_reply, raw_server, reference, roadproof, simulator, write_target

UDAP = find_standard("udap")


def check(folder, values, *more):
    return roadproof(folder, "check", "udap", "--target", write_target(folder, values), *more)


def test_our_operations_are_the_standards_22():
    text = reference("../standards/udap-tlc.txt").read_text(encoding="utf-8")
    theirs = set(re.findall(r"^(GET|PUT|POST|DELETE) <API base URL>(/\w+)(/?)", text, re.MULTILINE))
    # The one operation that has no sample request.
    theirs.add(("PUT", "/tlcs", "/"))
    ours = {(each.method, *re.match(r"(/\w+)(/?)", each.path).groups()) for each in API.operations.values()}
    assert (ours, len(ours)) == (theirs, 22)


def test_a_run_with_three_identifiers_leaves_nothing_behind_and_shows_no_token(tmp_path):
    with simulator("udap", "creation-is-201", "keep-alive-after-bye", **SHORT_TIMERS, tlcs=3) as host:
        registry = host.simulator.registry
        before = [dict(table) for table in (registry.tlcs, registry.authorizations, registry.tokens)]
        outcome = check(tmp_path, host.target)
        assert [registry.tlcs, registry.authorizations, registry.tokens] == before
        assert host.simulator.sessions.active == {}
        secrets = [*host.simulator.sessions.logs, *(token.secret for token in registry.tokens.values())]
    assert outcome.having("fail") == {"udap.api.success-codes", "udap.stream.bye-is-last"}
    assert Counter(each.get("gap") for each in outcome.run["requirements"]).keys() == {None, "unobservable"}
    everything = outcome.everything()
    assert [secret for secret in secrets if secret in everything] == []
    names = [event["name"] for event in outcome.requirement("udap.stream.bye-is-last")["findings"][0]["stream"]]
    assert names[names.index("Bye") + 1] == "KeepAlive"
    assert '<table class="stream">' in everything


def test_the_needed_keys_alone_conform_in_part_whatever_the_services_clock(tmp_path):
    with simulator("udap", **SHORT_TIMERS) as host, control(host) as sim:
        sim.post("/clock", json={"now": "2040-06-01T12:00:00Z"})
        kept = ("url", "domain", "tlc_token", "tlc_identifiers", "timestamps_seconds", "tolerance_seconds")
        outcome = check(tmp_path, {key: host.target[key] for key in (*kept, "ca_file")})
    assert (outcome.status, outcome.having("warn")) == (0, set()), outcome.stdout
    assert "broker_token" in outcome.requirement("udap.routing.to-broker")["reason"]
    assert {"udap.listener.expires", "udap.clock.within"} <= outcome.having("pass")


def test_read_only_creates_no_session(tmp_path):
    with simulator("udap") as host:
        outcome = check(tmp_path, host.target, "--read-only")
        assert host.simulator.sessions.logs == {}
    assert (outcome.status, outcome.having("fail")) == (0, set()), outcome.stdout


@pytest.mark.parametrize(
    ("values", "cause"),
    [
        ({"tlc_token": "not-the-one"}, "login was refused"),
        ({"admin_token": "not-the-one"}, "admin_token"),
        ({"tlc_identifiers": ["SAMP0001", "NOTOURS1"]}, "NOTOURS1"),
        ({"security_mode": "TLSv1.2", "ca_file": None}, "certificate is not trusted"),
    ],
)
def test_a_wrong_target_file_blames_nobody(tmp_path, values, cause):
    with simulator("udap") as host:
        outcome = check(tmp_path, host.target | values)
    assert (outcome.status, outcome.having("fail")) == (3, set())
    assert cause in outcome.run["cause"]


def test_a_short_identifier_is_wrong_usage(tmp_path):
    outcome = check(tmp_path, {"url": "http://127.0.0.1:9", "domain": "d", "tlc_token": "t", "tlc_identifiers": ["A"]})
    assert (outcome.status, "exactly 8" in outcome.stderr) == (2, True)


def test_a_listener_that_is_closed_is_one_cause(tmp_path):
    with socket.socket() as unlistened:
        unlistened.bind(("127.0.0.1", 0))
        listener = {"host": "127.0.0.1", "port": unlistened.getsockname()[1]}
        body = json.dumps({"token": "sample-session", "details": {"listener": listener}}).encode()
        with raw_server(lambda request: [http_reply(200, body) if b"POST" in request else http_reply(404)]) as url:
            outcome = check(
                tmp_path, {"url": url, "domain": "d", "tlc_token": "sample", "tlc_identifiers": ["SAMP0001"]}
            )
    assert (outcome.status, "Cannot connect to the listener" in outcome.run["cause"]) == (3, True)


@pytest.mark.parametrize(("late_attempts", "outcome"), [(1, "broken"), (MAX_ATTEMPTS, "blocked")])
def test_a_harness_that_was_late_tries_again_and_then_blames_nobody(late_attempts, outcome):
    job = Job(UDAP, "1.0", only=frozenset(["udap.keep-alive.holds"]))
    waiter, starts = Waiter(Background()), {}
    waiter.lateness = lambda since: 9.0 if starts.setdefault(since, len(starts)) < late_attempts else 0.0
    with simulator("udap", "timeout-is-too-short", **SHORT_TIMERS) as host:
        stage = Stage(job, make_target(UDAP, host.target), waiter)
        played = Play(stage, job.cases()[0]).perform_all()
        stage.close()
    assert [note.check.outcome for note in played.notes] == [outcome]
    assert len(starts) == min(late_attempts + 1, MAX_ATTEMPTS)


def test_what_was_there_before_is_never_deleted(tmp_path):
    with simulator("udap") as host:
        registry = host.simulator.registry
        existing = registry.authenticate(host.target["tlc_token"])
        registry.add_authorization = lambda *_: existing
        outcome = check(tmp_path, host.target, "--only", "udap.authorization.delete")
        assert existing.uuid in registry.authorizations
    assert (outcome.status, "is not ours" in outcome.run["cause"]) == (3, True)


def test_a_token_with_json_escapes_stays_hidden(tmp_path):
    def escape(reply):
        reply.status, reply.body = 201, reply.content().replace(b'"token":"', rb'"token":"never-shown\u003d')
        return reply

    with simulator("udap") as host:
        respond = host.simulator.http.respond
        host.simulator.http.respond = lambda r: escape(respond(r)) if "tokens" in r.path else respond(r)
        outcome = check(tmp_path, host.target, "--only", "udap.token.create,udap.api.success-codes")
    assert "[hidden]" in outcome.everything()
    assert "never-shown" not in outcome.everything()


def test_the_users_own_live_broker_blames_nobody(tmp_path):
    with simulator("udap", listener_seconds=600) as host:
        details = {"securityMode": "NONE", "tlcIdentifiers": ["samp0002"]}
        body = {"domain": "test", "type": "Broker", "protocol": "TCPStreaming_Multiplex", "details": details}
        headers = {"x-authorization": host.target["broker_token"]}
        httpx.post(f"{host.target['url']}/sessions", json=body, headers=headers, trust_env=False)
        outcome = check(tmp_path, host.target)
    assert (outcome.status, "broker_token has a session for SAMP0002" in outcome.run["cause"]) == (3, True)
