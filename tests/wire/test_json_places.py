"""Where in a JSON text a path leads, and where the text breaks."""

import pytest

from roadwire.jsonplaces import locate
from roadwire.jsontext import JsonError, parse_json

TEXT = """ {
  "a": [1, {"b": "x]}\\\\"},
     []],
  "7": {"c": null}, "a\\u0062": 2
}"""


def test_a_path_leads_to_its_line_and_column():
    paths = [(), ("a",), ("a", 1, "b"), ("a", 2), ("7", "c"), ("ab",)]
    assert locate(TEXT, paths) == [(1, 2), (2, 3), (2, 13), (3, 6), (4, 9), (4, 21)]


def test_a_path_that_leaves_the_document_gives_its_last_place():
    assert locate(TEXT, [("a", 2, 0), ("a", 0, "b"), ("z",)]) == [(3, 6), (2, 9), (1, 2)]


def test_of_two_members_with_one_name_the_last_counts():
    assert locate('{"a": {"b": 1},\n "a": {"c": 2}}', [("a", "c"), ("a", "b")]) == [(2, 8), (2, 2)]


@pytest.mark.parametrize(("text", "place"), [('{"a":\n}', (2, 1)), ('{"NaN\\"": 1,\n "b": NaN}', (2, 7))])
def test_broken_json_has_a_place(text, place):
    with pytest.raises(JsonError) as caught:
        parse_json(text)
    assert (caught.value.line, caught.value.column) == place
