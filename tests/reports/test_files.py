import json
from base64 import b64encode
from xml.etree import ElementTree

from jsonschema import Draft202012Validator

from roadproof.engine.results import result_schema
from roadwire.data import data_dir

SCHEMA = json.loads((data_dir("reports") / "result.schema.json").read_text())


def test_the_result_keeps_its_published_schema(hostile):
    assert result_schema() == SCHEMA, "run `make schema`"
    assert list(Draft202012Validator(SCHEMA).iter_errors(hostile.result)) == []
    assert not Draft202012Validator(SCHEMA).is_valid(hostile.result | {"verdict": "green"})


def test_no_output_holds_a_secret_or_a_terminal_code(hostile):
    everything = hostile.everything()
    assert "[hidden]" in everything
    for text in ("tide-pool-77", "key-of-the-gate", b64encode(b"north:tide-pool-77").decode(), "\x1b"):
        assert text not in everything


def test_junit_agrees_with_the_result(hostile):
    root = ElementTree.parse(hostile.report / "junit.xml").getroot()
    assert {case.get("name") for case in root.findall(".//testcase[failure]")} == hostile.having("fail") != set()
    assert int(root.get("tests")) == len(hostile.run["requirements"])


def test_markdown_keeps_the_targets_text_in_code_spans(hostile):
    lines = [line for line in (hostile.report / "summary.md").read_text().splitlines() if "<script>" in line]
    assert lines
    assert all(line.startswith("- Observed: `` ") and line.endswith(" ``") for line in lines)


def test_allure_has_the_gherkin_steps(hostile):
    results = [json.loads(path.read_text()) for path in hostile.report.glob("allure-results/*-result.json")]
    [read] = (each for each in results if each["name"] == "A requester reads its strategies")
    assert (read["status"], read["steps"][0]["name"]) == ("failed", "When the requester reads the status")
