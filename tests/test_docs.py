"""The manual matches the product."""

import re
import shlex

import pytest
import typer

from roadproof.cli.main import app
from roadproof.engine.selftest import faults_by_requirement
from roadproof.standard import find_standard, standard_names
from support import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
each_page = pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)


def text_of(page):
    return page.read_text(encoding="utf-8")


@pytest.mark.parametrize("name", standard_names())
def test_the_readme_counts_each_standard(name):
    faults = faults_by_requirement(find_standard(name)).values()
    assert f"| `{name}` | {len(faults)} | {sum(map(bool, faults))} | {sum(map(len, faults))} |" in text_of(PAGES[0])


@each_page
def test_each_link_leads_somewhere(page):
    for path, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", text_of(page)):
        target = page.parent / path if path else page
        assert target.exists(), path
        if anchor:
            headings = re.findall(r"^#+ (.*)", text_of(target), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", each).lower().replace(" ", "-") for each in headings], path


@each_page
def test_each_command_has_its_options(page):
    commands = typer.main.get_command(app).commands
    for line in re.findall(r"(?:^|`)roadproof ([a-z][^`\n]*)", text_of(page), re.MULTILINE):
        name, *words = shlex.split(line.partition(" -- ")[0], comments=True)
        flags = {word.strip("[]") for word in words if re.match(r"\[?--?[a-z]", word)}
        assert flags <= {flag for each in commands[name].params for flag in each.opts}, line
