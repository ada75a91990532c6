import codecs
from datetime import UTC, datetime, timedelta

import pytest

from roadwire.errors import InputError
from roadwire.files import read_toml, write_whole
from roadwire.jsontext import MAX_DEPTH, JsonError, JsonLimitError, parse_json
from roadwire.times import parse_duration, parse_time

TEXT = 'name = "Pont-y-pŵl"\nlines = """a\nb"""\n'


@pytest.mark.parametrize(
    "raw",
    [
        codecs.BOM_UTF8 + TEXT.encode(),
        TEXT.replace("\n", "\r\n").encode(),
        TEXT.replace("\n", "\r").encode(),
        TEXT.replace("\n", "\r\n").encode("utf-16"),
        codecs.BOM_UTF16_BE + TEXT.encode("utf-16-be"),
        TEXT.encode("utf-16-le"),
        TEXT.encode("utf-32"),
    ],
)
def test_a_file_reads_the_same_however_it_was_saved(tmp_path, raw):
    (tmp_path / "a.toml").write_bytes(raw)
    assert read_toml(tmp_path / "a.toml") == {"name": "Pont-y-pŵl", "lines": "a\nb"}


def test_a_code_page_is_not_guessed(tmp_path):
    (tmp_path / "a.toml").write_bytes('a = 1\nname = "Café"\n'.encode("cp1252"))
    with pytest.raises(InputError, match="line 2 is not valid UTF-8"):
        read_toml(tmp_path / "a.toml")


def test_a_failed_write_leaves_nothing_behind(tmp_path):
    (tmp_path / "taken").mkdir()
    with pytest.raises(InputError, match="cannot be written"):
        write_whole(tmp_path / "taken", "text")
    assert [path.name for path in tmp_path.iterdir()] == ["taken"]


def test_json_is_read_up_to_its_depth_limit():
    assert parse_json("[" * MAX_DEPTH + "]" * MAX_DEPTH)
    for depth in (MAX_DEPTH + 1, 200_000):
        with pytest.raises(JsonLimitError):
            parse_json("[" * depth + "]" * depth)


@pytest.mark.parametrize("text", [b"NaN", b"{'a': 1}", b"", b'"\xff"'])
def test_what_is_not_json_is_refused(text):
    with pytest.raises(JsonError, match="not JSON"):
        parse_json(text)


def test_times_follow_rfc_3339():
    # The examples of RFC 3339, section 5.8.
    assert parse_time("1996-12-19T16:39:57-08:00") == datetime(1996, 12, 20, 0, 39, 57, tzinfo=UTC)
    assert parse_time("1985-04-12T23:20:50.52Z").microsecond == 520_000
    assert parse_time("1990-12-31T23:59:60Z")
    for text in ("2020-01-01T00:00:00", "2020-02-30T00:00:00Z", "2020-01-01", 5):
        assert parse_time(text) is None


def test_a_month_is_counted_from_its_start():
    assert parse_duration("P1M", datetime(2028, 2, 1, tzinfo=UTC)) == timedelta(days=29)
    assert parse_duration("PT") is None
