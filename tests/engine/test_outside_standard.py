"""A package that Roadproof does not know adds a standard."""

from functools import partial

from support import ROOT, roadproof


def test_every_command_finds_it(tmp_path):
    run = partial(roadproof, tmp_path, PYTHONPATH=str(ROOT / "tests" / "outside"))
    assert "Sample Signs" in run("requirements").stdout
    assert 'sign = "A1"' in run("init", "signs", "-o", "-").stdout
    assert "text is in capitals" in run("steps", "signs").stdout
    assert "text-is-lower-case" in run("serve", "signs", "--list").stdout
    assert run("check", "signs").having("pass") == {"signs.text.capitals"}
    assert run("check", "signs", "--fault", "text-is-lower-case").status == 1
    assert run("selftest", "signs").status == 0
