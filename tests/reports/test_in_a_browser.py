import html
import json
import os
import re
import shutil
import subprocess

import pytest

# Runs beside the report in a frame, so that the report itself is loaded as written.
DRIVER = """<iframe src="report.html" onload="
  const page = this.contentDocument, form = page.querySelector('form.filter');
  const shown = () => [...page.querySelectorAll('table.matrix tbody tr')]
    .filter((row) => row.offsetHeight).map((row) => row.querySelector('code').textContent);
  const seen = {title: page.title, first: page.body.querySelector('h1').textContent, all: shown()};
  for (const box of form.querySelectorAll('[type=checkbox]:not([value=fail])')) box.click();
  seen.failed = shown();
  form.querySelector('[type=search]').value = 'no such words';
  form.dispatchEvent(new Event('input'));
  seen.searched = shown();
  const evidence = page.querySelector('article details');
  seen.folded = !evidence.open;
  this.contentWindow.dispatchEvent(new Event('beforeprint'));
  seen.printed = evidence.innerText;
  seen.images = page.images.length;
  seen.fetched = this.contentWindow.performance.getEntriesByType('resource').length;
  document.body.textContent = JSON.stringify(seen);
"></iframe>"""


@pytest.fixture(scope="module")
def seen(hostile, tmp_path_factory):
    if not (browser := shutil.which("chromium") or shutil.which("chromium-browser")):
        pytest.skip("Chromium is not on PATH")
    folder = tmp_path_factory.mktemp("browser")
    shutil.copy(hostile.report / "report.html", folder)
    (folder / "driver.html").write_text(DRIVER)
    flags = "--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking"
    flags += " --disable-component-update --disable-sync --allow-file-access-from-files --dump-dom"
    flags += " --no-sandbox" * (hasattr(os, "geteuid") and os.geteuid() == 0)
    command = [browser, *flags.split(), f"--user-data-dir={folder / 'profile'}", (folder / "driver.html").as_uri()]
    dom = subprocess.run(command, capture_output=True, text=True, timeout=120, check=True).stdout
    return json.loads(html.unescape(re.search(r"<body>(.*)</body>", dom, re.DOTALL)[1]))


def test_the_verdict_comes_first(seen):
    assert seen["first"] == "Does not conform"


def test_the_matrix_filters(seen, hostile):
    assert len(seen["all"]) == len(hostile.run["requirements"])
    assert set(seen["failed"]) == hostile.having("fail")
    assert seen["searched"] == []


def test_evidence_unfolds_for_print_and_stays_text(seen):
    assert seen["folded"]
    assert "<script>document.title='ran'</script>" in seen["printed"]
    assert (seen["title"].startswith("Does not conform"), seen["images"]) == (True, 0)


def test_the_page_needs_no_network(seen):
    assert seen["fetched"] == 0
