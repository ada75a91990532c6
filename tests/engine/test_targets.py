import pytest

from roadproof.engine.redaction import Redactor
from roadproof.engine.target import is_read_only, load_target
from roadproof.engine.target_template import target_template
from roadproof.standard import find_standard, standard_names
from roadwire.errors import InputError
from support import UTMC_KEYS, write_target

UTMC = find_standard("utmc")
URL = "http://127.0.0.1:9/api"


def load(folder, override=None, **values):
    return load_target(UTMC, write_target(folder, {"url": URL, **UTMC_KEYS, **values}), override)


def test_a_trailing_slash_and_the_environment(tmp_path, monkeypatch):
    monkeypatch.setenv("SECRET", "from outside")
    target = load(tmp_path, url=URL + "/", password="${SECRET} $${kept}")
    assert (target.url, target["password"]) == (URL, "from outside ${kept}")


@pytest.mark.parametrize(
    ("values", "cause"),
    [
        ({"pasword": "x"}, "no key pasword. Did you mean password"),
        ({"password": None}, "lacks password"),
        ({"password": "${NOT_SET_ANYWHERE}"}, "NOT_SET_ANYWHERE, which is not set"),
        ({"password": 1234}, "password must be text"),
        ({"url": "localhost:80"}, "url must start with http"),
        ({"url": "http://a:b@localhost"}, "holds a login"),
        ({"timeout_seconds": 0}, "above 0"),
        ({"ca_file": "missing.pem"}, "not a file"),
        ({"headers": {"X-A": "a\r\nb"}}, "printable ASCII"),
        ({"standard": "dtro"}, "not utmc"),
        ({"format": 2}, "Upgrade"),
    ],
)
def test_a_mistake_names_file_key_and_cure(tmp_path, values, cause):
    with pytest.raises(InputError, match=rf"target\.toml.*{cause}"):
        load(tmp_path, **values)


def test_another_machine_needs_a_choice(tmp_path):
    remote = load(tmp_path, url="https://utmc.invalid")
    with pytest.raises(InputError, match="--read-only or --allow-writes"):
        is_read_only(remote, read_only=False, allow_writes=False)
    assert is_read_only(remote, read_only=True, allow_writes=False)
    assert not is_read_only(remote, read_only=False, allow_writes=True)


def test_leave_to_write_does_not_follow_url_to_another_host(tmp_path):
    target = load(tmp_path, "https://utmc.invalid", allow_writes=True, control_url="http://127.0.0.1:9/_sim")
    assert (target.get("allow_writes"), target.get("control_url")) == (None, None)


@pytest.mark.parametrize("name", standard_names())
def test_the_example_target_loads(tmp_path, name):
    standard = find_standard(name)
    (tmp_path / "a.toml").write_text(target_template(standard))
    assert load_target(standard, tmp_path / "a.toml").url == standard.example_url


@pytest.mark.parametrize("echo", ['p"ss/wörd', r"p\"ss\/w\u00f6rd", "p%22ss%2Fw%C3%B6rd", "p&quot;ss/wörd"])
def test_a_secret_is_hidden_in_any_spelling(echo):
    assert Redactor(['p"ss/wörd']).text(f"<{echo}>") == "<[hidden]>"
