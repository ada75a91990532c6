import os
import re
import shutil
import socket
import subprocess
from urllib.parse import urlsplit

import httpx
import pytest

from roadproof.standard import find_standard, standard_names
from roadproof.testing import simulator
from roadwire.datagrams import KeepAlive, Token
from roadwire.routes.editions import waypoints
from roadwire.tcpstreaming import VERSION, encode

expect = pytest.importorskip("playwright.sync_api").expect
HOSTILE = "<img src=x onerror=\"document.title='ran'\"><script>document.title='ran'</script>"


def button(scope, name):
    return scope.get_by_role("button", name=name, exact=True)


def row(page, text):
    return page.locator("#panels tr", has_text=text)


@pytest.mark.skipif(not (shutil.which("sh") and shutil.which("curl")), reason="It needs sh and curl")
@pytest.mark.parametrize("standard", standard_names())
def test_the_first_request_is_copied_works_and_shows_in_the_traffic(page, standard):
    with simulator(standard) as sim:
        page.goto(sim.console_url)
        expect(page.locator("h1:visible")).to_contain_text(find_standard(standard).title)
        expect(page.locator("#panels .panel").first).to_be_visible()
        button(page, "Copy").click()
        expect(button(page, "Copied")).to_be_visible()
        copied = page.evaluate("navigator.clipboard.readText()")
        quiet = {"stdin": subprocess.DEVNULL, "stdout": subprocess.DEVNULL, "env": {"PATH": os.environ["PATH"]}}
        with subprocess.Popen(["sh", "-c", f"exec {copied}" if "telnet:" in copied else copied], **quiet) as client:
            try:
                expect(page.locator("#lines .tag").last).to_have_text(re.compile("20[01]|connected"))
            finally:
                client.kill()
        page.set_viewport_size({"width": 400, "height": 800})
        assert page.evaluate("document.documentElement.scrollWidth") <= 400


def test_the_clock_the_faults_the_state_and_reset(page):
    with simulator("utmc") as sim:
        page.goto(sim.target["control_url"])
        entry = page.get_by_label("A time or a duration")
        entry.fill("tomorrow")
        entry.press("Enter")
        expect(page.locator("#problem")).to_contain_text("RFC 3339")
        entry.fill("2040-02-28 12:00:00")
        entry.press("Enter")
        expect(page.locator("#now")).to_contain_text("2040-02-28")
        button(page, "+1 day").click()
        expect(page.locator("#now")).to_contain_text("2040-02-29")

        sim.faults.on("late-status")
        page.get_by_label("Search the faults").fill("retry-after 503")
        page.locator("#switches input:visible").check()
        expect(page.locator("#switched-on button")).to_have_text(["late-status ×", "http-503 ×"])  # noqa: RUF001
        assert httpx.get(sim.url, trust_env=False).status_code == 503
        page.locator("#switched-on button").first.click()
        expect(page.locator("#switched-on button")).to_have_count(1)
        assert sim.faults.active == ["http-503"]

        button(row(page, "STR001"), "Held").click()
        expect(row(page, "STR001").locator(".tag").last).to_have_text("active")
        page.get_by_label("Search the state").fill("south")
        expect(page.locator("#panels tbody tr")).to_have_count(2)
        page.get_by_label("Search the state").fill("")

        expect(page.locator("#lines .line")).to_have_count(1)
        button(page, "Reset").click()
        assert sim.faults.active
        button(page, "Really reset?").click()
        expect(row(page, "STR001").locator(".tag").last).to_have_text("inactive")
        expect(page.locator("#switched-on")).to_be_hidden()
        expect(page.locator("#lines .line")).to_have_count(0)
    expect(page.locator("#health")).to_have_text("not answering")
    with simulator("udap", port=urlsplit(sim.url).port):
        expect(page.locator("#title")).to_have_text("UDAP TLC")


def test_the_junctions_lights_change(page):
    with simulator("vlog", count=2, time_scale=0.2) as sim:
        page.goto(sim.console_url)
        row(page, sim.control("GET", "/controllers")[1]["url"]).locator("td").first.click()
        expect(page.get_by_role("img")).to_have_accessible_name("SAMPLE, controller 2")
        for ink in ("green", "red"):
            expect(page.locator(f".light.ink-{ink}").first).to_be_visible()
        button(page, "Dark").click()
        expect(page.locator(".light:not(.ink-dark)")).to_have_count(0)
        assert [each["program"] for each in sim.control("GET", "/controllers")] == ["controlling", "dark"]


def test_a_session_is_followed_from_its_creation_to_its_end(page):
    with simulator("udap", listener_seconds=600, keep_alive_seconds=600) as sim:
        page.goto(sim.console_url)
        details = {"securityMode": "NONE", "tlcIdentifier": "SAMP0003"}
        body = {"domain": "test", "type": "TLC", "protocol": "TCPStreaming_Singleplex", "details": details}
        login = {"x-authorization": sim.target["tlc_token"]}
        session = httpx.post(f"{sim.url}/sessions", json=body, headers=login, trust_env=False).json()
        mine = row(page, session["token"][:8])
        expect(mine).to_contain_text("waiting")
        with socket.create_connection(("127.0.0.1", session["details"]["listener"]["port"])) as stream:
            stream.sendall(VERSION + encode(Token(session["token"])) + 30 * encode(KeepAlive()))
            expect(row(page, "online")).to_contain_text("SAMP0003")
            expect(page.locator(".line .count", has_text="30")).to_have_count(1)
            button(mine, "Order reconnect").click()
            sim.journal.wait_for(event="sent", datagram="Reconnect")
        expect(mine).to_contain_text("The client closed the connection")


def test_a_route_is_drawn_and_a_clients_text_stays_text(page):
    with simulator("routes") as sim:
        page.goto(sim.console_url)
        body = {"name": HOSTILE + "\u202e", "waypoints": waypoints(sim.target["start"], sim.target["end"])}
        httpx.post(f"{sim.url}/routes", json=body, headers={"x-note": HOSTILE}, trust_env=False)
        expect(row(page, "successful")).to_contain_text(HOSTILE + r"\u202e")
        expect(page.locator("svg polyline.ink-main")).to_be_visible()
        expect(page.locator(".backdrop path").first).to_be_visible()
        row(page, "successful").click()
        expect(page.locator("#panels pre")).to_contain_text("Ring Road, then right")
        page.locator("#lines summary").click()
        expect(page.locator("#lines pre").first).to_contain_text(f"x-note: {HOSTILE}")
        assert (page.locator("img, body script").count(), "Routes" in page.title()) == (0, True)


def test_off_loopback_the_page_asks_for_the_token(page, monkeypatch):
    monkeypatch.setattr("roadsim.runtime.host.is_loopback", lambda _: False)
    with simulator("utmc") as sim:
        assert page.goto(sim.console_url).status == 401
        page.get_by_label("Control token").fill("wrong é")
        button(page, "Open").click()
        expect(page.get_by_text("That token was refused.")).to_be_visible()
        assert "SAMPLESHIRE" not in page.content()
        page.get_by_label("Control token").fill(sim.target["control_token"])
        button(page, "Open").click()
        button(row(page, "STR001"), "Locked").click()
        expect(button(row(page, "STR001"), "Locked")).to_have_attribute("aria-pressed", "true")
        assert sim.target["control_token"] not in page.content() + page.url


def test_a_finding_stands_beside_its_exchange(page):
    with simulator("utmc") as sim:
        page.goto(sim.console_url)
        with httpx.Client(base_url=sim.url, auth=("north", "north-sample"), trust_env=False) as client:
            client.get("/status/SAMPLESHIRE/NORTH")
            expect(page.locator("#tally")).to_have_text("The rules find nothing in 1 message.")
            for _ in range(2):
                body = {"serviceRequester": "NORTH", "triggerState": {"value": HOSTILE}}
                client.put("/trigger/SAMPLESHIRE/STR001", json=body)
        expect(page.locator(".line:has(.mark) .what")).to_contain_text(["PUT", "PUT"])
        expect(page.locator("#broken summary").first).to_contain_text(
            re.compile(r"client fail utmc\.client\..*2, last")
        )
        page.locator(".line summary").first.click()
        expect(page.locator(".line .finding").first).to_contain_text("<img src=x")
        assert page.locator("img, body script").count() == 0
        sim.reset()
        expect(page.locator(".finding")).to_have_count(0)
