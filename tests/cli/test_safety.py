"""The safety rules, on every standard that they concern."""

import contextlib
import json
import os
import signal
import socket
import ssl
import subprocess
import sys
import threading
import time

import psutil
import pytest
import trustme

from roadproof.engine.background import Background, Waiter
from roadproof.engine.http import HttpClient
from roadproof.engine.jobs import Job
from roadproof.engine.target import Target
from roadproof.standard import find_standard, standard_names
from roadsim.runtime.messages import Reply
from support import COMMAND, Outcome, control, http_reply, raw_server, roadproof, simulator, write_target

WRITING = [name for name in standard_names() if find_standard(name).writes]


def quick(name):
    """Its simulator with short timers, and a spread of its requirements that take no time."""
    standard = find_standard(name)
    cases = [each for each in Job(standard, standard.editions[0]).cases() if not {"overlaps", "fuzz"} & set(each.tags)]
    only = ",".join(each.requirements[0] for each in cases[:: len(cases) // 8 + 1])
    return simulator(name, **{**standard.load_simulator().check_settings, "https": False}), only


@contextlib.contextmanager
def client(url, rate=None, **values):
    http = HttpClient(Target({"url": url, **values}), Waiter(Background()), rate=rate)
    with contextlib.closing(http):
        yield http


def test_simulators_listen_on_loopback_alone():
    with contextlib.ExitStack() as running:
        for name in standard_names():
            running.enter_context(simulator(name))
        listening = [each.laddr.ip for each in psutil.Process().net_connections() if each.status == "LISTEN"]
    assert len(listening) >= len(standard_names())
    assert set(listening) == {"127.0.0.1"}


@pytest.mark.parametrize("name", WRITING)
def test_another_machine_needs_a_choice_and_read_only_changes_nothing(tmp_path, name):
    server, only = quick(name)
    with server as host, control(host) as sim:
        target = write_target(tmp_path, host.target)
        refused = roadproof(tmp_path, "check", name, "--target", target, "--url", "http://service.invalid")
        assert (refused.status, "--read-only or --allow-writes" in refused.stderr) == (2, True)
        assert (
            roadproof(tmp_path, "check", name, "--target", target, "--read-only", "--only", only).having("fail")
            == set()
        )
        entries = [each for each in sim.get("/journal").json()["entries"] if each["kind"] == "http"]
    writes = {each["path"].rpartition("/")[2] for each in entries if each["method"] not in ("GET", "HEAD")}
    assert entries
    # Some interfaces log in and search by POST.
    assert writes <= {"oauth-generator", "search", "events", "authenticate"}


@pytest.mark.parametrize("name", WRITING)
def test_no_secret_reaches_any_output_although_the_server_echoes_it(tmp_path, name):
    server, only = quick(name)
    with server as host:
        secrets = [host.target[key.name] for key in find_standard(name).keys if key.secret and key.name in host.target]
        http, respond = host.simulator.http, host.simulator.http.respond

        def echo(request):
            text = json.dumps([request.headers, request.body.decode(errors="replace"), secrets])
            is_spared = http.requests_seen < (2 if name == "utmc" else 13) or http.requests_seen % 2
            return respond(request) if is_spared else Reply(500, text.encode())

        http.respond = echo
        target = write_target(tmp_path, host.target | {"headers": {"X-Key": "key-of-the-gate"}})
        outcome = roadproof(tmp_path, "check", name, "--target", target, "--only", only, "--shard", "1/1")
    everything = outcome.everything()
    assert "[hidden]" in everything
    assert [each for each in (*secrets, "key-of-the-gate") if each in everything] == []


def test_retry_after_and_the_rate_are_kept():
    times = []

    def answer(_):
        times.append(time.monotonic())
        return [http_reply(429, retry_after=1) if len(times) == 1 else http_reply(200)]

    with raw_server(answer) as url, client(url, rate=5) as http:
        assert [http.send("GET", url, {}).status for _ in range(4)] == [200] * 4
    assert times[1] - times[0] >= 1
    assert times[-1] - times[0] >= 1.6


def test_the_client_certificate_goes_to_no_other_origin(tmp_path):
    authority, context, shown = trustme.CA(), ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER), []
    authority.issue_cert("127.0.0.1").configure_cert(context)
    authority.configure_trust(context)
    context.verify_mode = ssl.CERT_OPTIONAL
    authority.cert_pem.write_to_path(tmp_path / "ca.pem")
    authority.issue_cert("tester.invalid").private_key_and_cert_chain_pem.write_to_path(tmp_path / "me.pem")
    with context.wrap_socket(socket.create_server(("127.0.0.1", 0)), server_side=True) as listener:

        def serve():
            for _ in range(2):
                with listener.accept()[0] as connection:
                    connection.recv(9999)
                    shown.append(bool(connection.getpeercert()))
                    connection.sendall(http_reply(200))

        threading.Thread(target=serve, daemon=True).start()
        url = f"https://127.0.0.1:{listener.getsockname()[1]}"
        for home in (url, "https://127.0.0.1:1"):
            with client(home, ca_file=str(tmp_path / "ca.pem"), client_cert=str(tmp_path / "me.pem")) as http:
                http.send("GET", url, {})
    assert shown == [True, False]


@pytest.mark.parametrize(
    "command", [("demo",), ("check", "udap", "--jobs", "2"), ("check-client", "utmc", "--", *COMMAND, "client", "utmc")]
)
def test_ctrl_c_leaves_an_inconclusive_report_and_no_process(tmp_path, command):
    with subprocess.Popen(
        [*COMMAND, *command], cwd=tmp_path, stderr=subprocess.PIPE, start_new_session=True
    ) as process:
        assert any(line.startswith(b"[") for line in process.stderr)
        children = psutil.Process(process.pid).children(recursive=True)
        os.killpg(process.pid, signal.SIGINT)
        assert b"Traceback" not in process.stderr.read()
    result = Outcome(3, "", "", tmp_path).result
    assert (process.returncode, result["verdict"]) == (3, "inconclusive")
    assert {run["cause"] for run in result["runs"]} == {"The run was interrupted."}
    assert any(run["scenarios"] for run in result["runs"])
    assert children
    assert [each for each in psutil.wait_procs(children, 30)[1] if each.status() != psutil.STATUS_ZOMBIE] == []


def limited(folder, limit, size, *arguments):
    script = f"import resource; resource.setrlimit(resource.{limit}, ({size}, {size})); "
    script += "from roadproof.cli.main import main; main()"
    done = subprocess.run(
        [sys.executable, "-P", "-c", script, *map(str, arguments)], cwd=folder, capture_output=True, text=True
    )
    assert "Traceback" not in done.stderr, done.stderr
    return done


def test_a_disk_that_takes_no_more_is_named_and_leaves_no_half_report(tmp_path):
    done = limited(tmp_path, "RLIMIT_FSIZE", 8000, "check", "utmc", "--only", "utmc.auth.status")
    assert done.returncode == 2
    assert "cannot be written" in done.stderr
    assert not list(tmp_path.glob("reports/latest/*.partial")) + list(tmp_path.glob("reports/latest/re[ps]*.html"))


def test_a_report_folder_that_cannot_be_written_is_named_before_the_run(tmp_path):
    (tmp_path / "taken").touch()
    outcome = roadproof(tmp_path, "check", "utmc", "--report-dir", "taken/reports")
    assert (outcome.status, "Set --report-dir" in outcome.stderr, "Running" in outcome.stderr) == (2, True, False)


@pytest.mark.parametrize(
    "arguments",
    [
        ("check", "utmc", "--target", "huge"),
        ("check", "utmc", "--baseline", "huge"),
        ("check", "utmc", "--features", "huge"),
        ("diff", "huge", "huge"),
        *(("validate", "--kind", kind, "huge") for kind in ("itf", "route", "dtro")),
    ],
)
def test_a_file_past_its_limit_is_refused_under_a_memory_cap(tmp_path, arguments):
    with (tmp_path / "huge").open("wb") as file:
        file.write(b'{"a')
        file.truncate(2**32)
    done = limited(tmp_path, "RLIMIT_DATA", 2**30, *arguments)
    assert done.returncode == 2
    assert "limit of" in done.stderr
