import shutil

import pytest

FLAGS = "--disable-gpu --disable-quic --disable-background-networking --disable-component-update --disable-sync"
PATIENCE_MS = 30_000


@pytest.fixture(scope="module")
def browser():
    """Not for the whole session: while Playwright runs, this thread can start no other event loop."""
    if not (path := shutil.which("chromium") or shutil.which("chromium-browser")):
        pytest.skip("Chromium is not on PATH")
    api = pytest.importorskip("playwright.sync_api")
    api.expect.set_options(timeout=PATIENCE_MS)
    with (
        api.sync_playwright() as playwright,
        playwright.chromium.launch(executable_path=path, args=FLAGS.split()) as it,
    ):
        yield it


@pytest.fixture
def page(browser):
    """Fails its test if a script throws, the page's policy is broken, or anything is asked of another host."""
    troubles = []
    with browser.new_context(permissions=["clipboard-read", "clipboard-write"]) as context:
        page = context.new_page()
        page.on("pageerror", lambda error: troubles.append(str(error)))
        page.on("console", lambda message: "Content Security" in message.text and troubles.append(message.text))
        page.on("request", lambda request: "://127.0.0.1:" in request.url or troubles.append(request.url))
        yield page
    assert troubles == []
