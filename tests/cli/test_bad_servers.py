"""A target that cannot be judged gets exit 3 and one cause."""

import gzip
import itertools
import socket

import pytest

from support import UTMC_KEYS, http_reply, raw_server, roadproof, simulator, write_target

ENDLESS_HEAD = http_reply(200, content_length=None)


def check(folder, **values):
    return roadproof(folder, "check", "utmc", "--target", write_target(folder, UTMC_KEYS | values))


def assert_one_cause(outcome, cause):
    assert (outcome.status, outcome.result["verdict"]) == (3, "inconclusive")
    assert cause in outcome.run["cause"]
    assert not outcome.having("fail") | outcome.having("pass")
    assert 'errors="1"' in (outcome.report / "junit.xml").read_text()


def test_a_closed_port(tmp_path):
    with socket.socket() as unlistened:
        unlistened.bind(("127.0.0.1", 0))
        assert_one_cause(check(tmp_path, url=f"http://127.0.0.1:{unlistened.getsockname()[1]}"), "refused")


@pytest.mark.parametrize(
    ("answer", "cause"),
    [
        (lambda _: [http_reply(200, b"<html>Welcome</html>", content_type="text/html")], "HTML page"),
        (lambda _: itertools.chain([ENDLESS_HEAD], itertools.repeat(b"[1," * 10_000)), "limit of 16 MiB"),
        (lambda _: [http_reply(200, b"[" * 100_000 + b"]" * 100_000)], "nested deeper"),
        (lambda _: [http_reply(200, gzip.compress(b" " * 2**26), content_encoding="gzip")], "limit of 16 MiB"),
        (lambda _: [b"220 mail ready\r\n"], "no whole HTTP reply"),
        (lambda _: [http_reply(503, retry_after=0)], "503 4 times"),
        (lambda _: [http_reply(429, retry_after=3600)], "wait of 3600 s"),
    ],
    ids=["html", "endless", "deep", "bomb", "not-http", "unavailable", "rate-limit"],
)
def test_a_server_that_is_not_the_interface(tmp_path, answer, cause):
    with raw_server(answer) as url:
        assert_one_cause(check(tmp_path, url=url), cause)


def test_a_server_that_hangs(tmp_path):
    with raw_server(lambda _: None) as url:
        assert_one_cause(check(tmp_path, url=url, timeout_seconds=0.2), "within 0.2 s")


def test_a_refused_login(tmp_path):
    with simulator("utmc") as host:
        assert_one_cause(check(tmp_path, url=host.target["url"], password="not-the-one"), "login was refused")


def test_a_bad_certificate(tmp_path):
    with simulator("utmc", https=True) as host:
        assert_one_cause(check(tmp_path, url=host.target["url"]), "certificate is not trusted")


def test_credentials_follow_no_redirect(tmp_path):
    seen = []
    with (
        raw_server(lambda request: seen.append(request) or []) as elsewhere,
        raw_server(lambda _: [http_reply(307, location=elsewhere)]) as url,
    ):
        assert_one_cause(check(tmp_path, url=url), "redirected")
    assert seen == []
