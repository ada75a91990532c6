import os
import shutil
import signal
import socket
import subprocess
import sys
import tomllib

import psutil
import pytest

from support import COMMAND, ROOT, Outcome, control, roadproof, simulator, write_target

TLC = [sys.executable, ROOT / "tests/clients/plain_tlc.py"]
POLL = ["sh", ROOT / "tests/clients/poll.sh"]
QUICK = ["--set", "keep_alive_seconds=2"]
needs_curl = pytest.mark.skipif(not (shutil.which("curl") and shutil.which("sh")), reason="curl or sh is not on PATH")


def python(source):
    return ["--", sys.executable, "-c", source]


def test_a_client_that_shares_no_code_with_us_conforms(tmp_path):
    outcome = roadproof(tmp_path, "check-client", "udap", *QUICK, "--does", "stay-connected", "--", *TLC)
    assert (outcome.status, outcome.having("warn")) == (0, set()), outcome.stdout
    assert outcome.having("not-tested") == {"udap.client.bye-is-last", "udap.client.timestamps-exact"}
    assert (outcome.run["side"], outcome.run["role"]) == ("client", "tlc")


def test_a_header_in_one_read_is_named_and_nothing_else_is_blamed(tmp_path):
    outcome = roadproof(tmp_path, "check-client", "udap", *QUICK, "--only", "reading", "--", *TLC, "header-in-one-read")
    assert (outcome.status, outcome.having("fail")) == (1, {"udap.client.split-header"})
    [finding] = outcome.requirement("udap.client.split-header")["findings"]
    assert finding["message"] == "The client assumes that a frame header arrives in one read."
    assert "struct.error" in finding["output"]
    assert "--only udap.client.split-header -- " in finding["repeat"]


def test_an_http_request_at_the_stream_port_is_not_blamed_on_a_client_that_streams(tmp_path):
    outcome = roadproof(
        tmp_path, "check-client", "udap", *QUICK, "--does", "stay-connected", "--", *TLC, "health-check"
    )
    assert (outcome.status, outcome.having("warn")) == (0, set()), outcome.stdout


def test_a_client_that_speaks_only_http_to_the_stream_port_fails(tmp_path):
    only = ["--only", "udap.client.version"]
    outcome = roadproof(tmp_path, "check-client", "udap", *QUICK, *only, "--", *TLC, "only-http")
    assert (outcome.status, outcome.having("fail")) == (1, {"udap.client.version"}), outcome.stdout


def test_sessions_of_another_type_are_served_but_not_judged(tmp_path):
    outcome = roadproof(tmp_path, "check-client", "udap", "--role", "broker", "--timeout", "2", "--", *TLC)
    assert outcome.status == 3
    assert "no request for a Broker session" in outcome.run["cause"]
    assert "Lost" not in outcome.run["cause"]


@needs_curl
def test_a_shell_loop_around_curl(tmp_path):
    outcome = roadproof(tmp_path, "check-client", "utmc", "--", *POLL, "text/plain")
    assert (outcome.status, outcome.having("fail")) == (1, {"utmc.client.media-type"})
    assert "--does keep-polling" in outcome.requirement("utmc.client.keeps-polling")["reason"]
    assert "utmc.client.extended-values" in outcome.having("pass")


@needs_curl
def test_placeholders_and_a_client_that_ends_by_itself(tmp_path):
    command = [
        "curl",
        "-fsS",
        "-H",
        "X-A: {nothing}",
        "-u",
        "{username}:{password}",
        "{url}/status/{implementer}/{requester}",
    ]
    outcome = roadproof(tmp_path, "check-client", "utmc", "--", *command)
    assert (outcome.status, outcome.having("warn")) == (0, {"utmc.client.status-refused"})
    assert "Conforms in part" in outcome.stdout
    assert outcome.requirement("utmc.client.update-body")["reason"].startswith("The client sent no update.")


def test_a_client_that_never_connects_is_inconclusive(tmp_path):
    outcome = roadproof(tmp_path, "check-client", "udap", *python("raise SystemExit('no such \\x1b[2J config')"))
    assert (outcome.status, outcome.having("pass")) == (3, set())
    assert "exited with status 1" in outcome.run["cause"]
    assert r"no such \x1b[2J config" in outcome.run["cause"]


READ_STATUS = """
import os, time, httpx
login = os.environ["ROADPROOF_USERNAME"], os.environ["ROADPROOF_PASSWORD"]
reply = httpx.get(os.environ["ROADPROOF_URL"] + "/status/SAMPLESHIRE/NORTH", auth=login, trust_env=False)
"""


def test_a_client_that_always_crashes_never_carries_on(tmp_path):
    outcome = roadproof(tmp_path, "check-client", "utmc", *python(READ_STATUS + "reply.json()['no such member']"))
    assert (outcome.status, "a crash would not show" in outcome.run["cause"]) == (3, True)
    assert "utmc.client.empty-publication" in outcome.having("not-tested")


def test_a_crash_some_time_after_the_reply_is_seen(tmp_path):
    source = READ_STATUS + "time.sleep(1.5); reply.json()['strategyStatuses'][0]; time.sleep(600)"
    outcome = roadproof(tmp_path, "check-client", "utmc", "--only", "utmc.client.empty-*", *python(source))
    assert outcome.having("fail") == {"utmc.client.empty-publication"}


@pytest.mark.parametrize(("trust", "status"), [("system-trust", 0), ("no-trust", 3)])
def test_a_client_with_its_own_trust_store_is_not_blamed(tmp_path, trust, status):
    outcome = roadproof(tmp_path, "check-client", "udap", *QUICK, "--only", "tls", "--", *TLC, trust)
    assert (outcome.status, outcome.having("fail")) == (status, set()), outcome.stdout


STUBBORN = """
import os, signal, socket, sys, time
signal.signal(signal.SIGTERM, signal.SIG_IGN)
if os.fork() == 0:
    os.setsid()
    if os.fork():
        os._exit(0)
with socket.create_connection(("127.0.0.1", int(sys.argv[1]))) as told:
    told.sendall(b"%d" % os.getpid())
while True:
    print("x" * 1000)
"""


@pytest.mark.skipif(not hasattr(os, "fork"), reason="needs fork")
@pytest.mark.parametrize("number", [None, signal.SIGINT])
def test_the_whole_process_tree_is_stopped(tmp_path, number):
    with socket.create_server(("127.0.0.1", 0)) as listener:
        listener.settimeout(120)
        options = ["--timeout", "600" if number else "2", *python(STUBBORN), str(listener.getsockname()[1])]
        with subprocess.Popen([*COMMAND, "check-client", "utmc", *options], cwd=tmp_path) as process:
            family = []
            for _ in range(2):
                with listener.accept()[0] as told:
                    family.append(psutil.Process(int(told.recv(20))))
            if number:
                process.send_signal(number)
    assert process.returncode == 3
    assert [each for each in family if each.is_running() and each.status() != psutil.STATUS_ZOMBIE] == []


@pytest.mark.parametrize(
    ("standard", "options", "device", "failed"),
    [
        ("udap", [*QUICK, "--only", "reading,udap.client.ba*,udap.client.hangs-up,udap.client.rate"], [], set()),
        ("utmc", [], ["--fault", "state-is-bare-string"], {"utmc.client.update-body"}),
    ],
)
def test_a_device_that_we_cannot_start(tmp_path, standard, options, device, failed):
    listen = ["--listen", "127.0.0.1:0", "--duration", "PT30S", "--write-target", "device.toml"]
    command = [*COMMAND, "check-client", standard, *listen, *options]
    with subprocess.Popen(command, cwd=tmp_path, stdout=subprocess.PIPE, text=True) as judge:
        assert any(line.startswith("Waiting") for line in judge.stdout)
        assert tomllib.loads((tmp_path / "device.toml").read_text())["standard"] == standard
        run = [*COMMAND, "client", standard, "--target", "device.toml", *device]
        with subprocess.Popen(run, cwd=tmp_path, stdout=subprocess.DEVNULL) as client:
            printed = judge.stdout.read()
            client.terminate()
    outcome = Outcome(judge.returncode, printed, "", tmp_path)
    assert (outcome.status, outcome.having("fail"), client.returncode) == (int(bool(failed)), failed, 0), printed
    assert "--duration" not in str([each.get("reason") for each in outcome.run["requirements"]])


def test_a_device_that_never_comes_is_inconclusive(tmp_path):
    outcome = roadproof(tmp_path, "check-client", "utmc", "--listen", "127.0.0.1:0", "--duration", "0.2")
    assert (outcome.status, "never connected" in outcome.run["cause"]) == (3, True)
    assert 'username = "north"' in outcome.stdout


def test_the_reference_clients_are_sources_of_traffic(tmp_path):
    with simulator("udap") as host, control(host) as sim:
        base = [*COMMAND, "client", "udap", "--target", write_target(tmp_path, host.target)]
        with (
            subprocess.Popen(base, stdout=subprocess.DEVNULL) as tlc,
            subprocess.Popen(
                [*base, "--role", "broker", "--duration", "2m"], stdout=subprocess.PIPE, text=True
            ) as broker,
        ):
            heard = any(line.startswith("Payload 0x05: SAMP0001, type 0x01") for line in broker.stdout)
            types = {each["type"] for each in sim.get("/sessions").json()}
            tlc.terminate()
            broker.terminate()
    assert (heard, types) == (True, {"TLC", "Broker"})


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["check-client", "udap", "--role", "tram"], "Choose from: tlc, broker, monitor"),
        (["check-client", "utmc", "--does", "dance"], "keep-polling (reads the status"),
        (["check-client", "utmc", "--", "no-such-program"], "no-such-program is no program"),
        (["check-client", "utmc", "--listen", "127.0.0.1:0"], "needs --duration"),
        (["check-client", "utmc", "--listen", "8410", "--duration", "5"], "a host and a port"),
        (["check-client", "utmc", "--listen", "127.0.0.1:0", "--duration", "soon"], "such as 90"),
        (["client", "udap"], "lacks url"),
    ],
)
def test_wrong_usage(tmp_path, arguments, cause):
    outcome = roadproof(tmp_path, *arguments)
    assert (outcome.status, cause in outcome.stderr) == (2, True), outcome.stderr


def test_a_port_in_use_is_wrong_usage(tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        address = f"127.0.0.1:{taken.getsockname()[1]}"
        outcome = roadproof(tmp_path, "check-client", "utmc", "--listen", address, "--duration", "5")
    assert (outcome.status, "is in use" in outcome.stderr) == (2, True)


def test_a_reference_client_needs_leave_to_write_to_another_machine(tmp_path):
    keys = dict.fromkeys(("USERNAME", "PASSWORD", "IMPLEMENTER", "REQUESTER", "STRATEGY"), "x")
    variables = {f"ROADPROOF_{name}": value for name, value in (keys | {"URL": "https://utmc.invalid"}).items()}
    outcome = roadproof(tmp_path, "client", "utmc", **variables)
    assert (outcome.status, "--allow-writes" in outcome.stderr) == (2, True)
