"""Holds our schemas and rules to DfT's schemas and examples."""

import copy
import csv
import random

import jsonschema_rs
import pytest

from dtro_orders import NOW, Mutator, at, examples, nodes, official, sample
from roadwire.dtro.notation import own_schema, own_versions
from roadwire.dtro.order import guess_version, judge_order
from roadwire.dtro.schemas import Schemas
from support import reference

ENFORCED = ("3.5.1", "4.0.0", "5.0.0")
MUTATIONS = 3000
OURS = Schemas()


def either(whose):
    return OURS if whose == "ours" else Schemas.given(reference("dtro/data"))


def failures(document, schemas=OURS):
    return [each for each in judge_order(document, schemas, NOW).findings if not each.is_doubtful]


@pytest.mark.parametrize("version", own_versions())
def test_ours_is_json_schema_and_takes_our_samples(version):
    jsonschema_rs.meta.validate(own_schema(version))
    order = sample(version=version)
    assert judge_order(order, OURS, NOW).findings == []
    assert guess_version(order["data"]) == version


@pytest.mark.parametrize("version", ENFORCED)
def test_the_official_schema_takes_our_samples(version):
    assert list(jsonschema_rs.iter_errors(official(f"{version}/schema.json"), sample(version=version)["data"])) == []


@pytest.mark.parametrize("version", ENFORCED)
def test_ours_has_the_official_lists_and_names(version):
    def lists(schema):
        return {frozenset(node["enum"]) for _, node in nodes(schema) if isinstance(node, dict) and "enum" in node}

    def names(schema):
        return {path[-1] for path, _ in nodes(schema) if path[-2:-1] == ("properties",)}

    theirs, ours = official(f"{version}/schema.json"), own_schema(version)
    # The list of made orders belongs to the official rule against mixing, which has no effect.
    assert [each for each in lists(theirs) - lists(ours) if "permanentNoticeOfMaking" not in each] == []
    assert set().union(*lists(ours)) - set().union(*lists(theirs)) <= {"Europe/London"}
    # The two members of a fee are in a definition that nothing refers to.
    assert names(theirs) ^ names(ours) <= {"amountDue", "paymentInformation"}


@pytest.mark.parametrize("version", ENFORCED)
def test_ours_agrees_with_the_official_schema_on_mutations(version):
    schema, draw = official(f"{version}/schema.json"), random.Random(version)
    theirs, ours = jsonschema_rs.Draft202012Validator(schema, validate_formats=False), OURS.of(version)
    sound = [each["data"] for each in examples(version).values() if len(str(each)) < 9000]
    sound += [
        sample(subject, version=version)["data"] for subject in ("On-Street Parking Places", "Residents' Parking")
    ]
    assert all(theirs.is_valid(each) and not ours.findings(each) for each in sound)
    mutator, valid = Mutator(schema, draw), 0
    for _ in range(MUTATIONS):
        data = mutator.mutate(draw.choice(sound))
        verdict = theirs.is_valid(data)
        assert verdict == (not ours.findings(data)), (list(theirs.iter_errors(data))[:1], ours.findings(data))
        if verdict and len(str(data)) < 9000:
            # A valid mutant is mutated further, which leads deep into the model.
            sound.append(data)
        valid += verdict
    assert MUTATIONS / 10 < valid < MUTATIONS / 2


@pytest.mark.parametrize("whose", ["ours", "official"])
@pytest.mark.parametrize("version", ENFORCED)
def test_each_example_gets_its_verdict(version, whose):
    with reference("dtro/data/expected.tsv").open(encoding="utf-8") as file:
        expected = {row["file"]: row for row in csv.DictReader(file, delimiter="\t")}
    schemas = either(whose)
    for name, document in examples(version).items():
        row, judgement = expected[f"{version}/examples/{name}"], judge_order(document, schemas, NOW)
        assert (row["verdict"], judgement.unjudged) == ("valid", {})
        assert [each.rule for each in judgement.findings] == ["hours-order"] * ("time-of-day" in row["reason"]), name
        assert guess_version(document["data"]) == version


@pytest.mark.parametrize("whose", ["ours", "official"])
def test_version_3_2_4_is_really_checked(whose):
    schemas = either(whose)
    found = {name: [each.rule for each in failures(order, schemas)] for name, order in examples("3.2.4").items()}
    assert {name: rules for name, rules in found.items() if rules} == {
        "Test_Geometry_Fail_GB_Bounding_Box.json": ["grid"],
        "Test_Geometry_Fail_version.json": ["geometry-version"],
        # Its orderReportingPoint is in no version's list.
        "TTRO-SuspensionOneWay.json": ["schema"],
    }
    assert failures({"schemaVersion": "3.2.4", "data": {"Source": 42}}, schemas)


def test_version_3_2_4_refuses_what_the_official_definition_of_a_source_does():
    schema, draw = official("3.2.4/schema.json"), random.Random(1)
    theirs = jsonschema_rs.Draft202012Validator({"$ref": "#/$defs/Source", "$defs": schema["$defs"]})
    sound, refused = examples("3.2.4")["TTRO-RoadClosure.json"]["data"], 0
    for name in sound["Source"]:
        for value in (..., None, 7, 2.5, "text", [], {}, draw.choice(("new", "fullAmend"))):
            source = {key: each for key, each in (sound["Source"] | {name: value}).items() if each is not ...}
            # One code may stand for a list of them.
            if not theirs.is_valid(source) and (name, value) != ("traAffected", 7):
                refused += 1
                assert OURS.of("3.2.4").findings({"Source": source}), (name, value)
    assert refused > 30


@pytest.mark.parametrize("whose", ["ours", "official"])
@pytest.mark.parametrize("version", ENFORCED)
def test_one_mistake_gives_one_finding(version, whose):
    schemas, tried = either(whose), 0
    for subject in ("On-Street Parking Places", "Temporary Road Closure", "Weight Restriction", "Speed Limit"):
        sound = sample(subject, version=version)
        for path, value in list(nodes(sound))[3:]:
            for change in ("misspell", "remove", "mistype", "misspell the value"):
                order = copy.deepcopy(sound)
                parent, key = at(order, path[:-1]), path[-1]
                if change == "misspell" and isinstance(key, str):
                    parent[key[:-1] + key[-1] * 2] = parent.pop(key)
                elif change == "remove":
                    del parent[key]
                elif change == "mistype":
                    parent[key] = "text" if isinstance(value, int | float | list) else 7
                elif isinstance(value, str):
                    parent[key] = value + value[-1]
                findings = judge_order(order, schemas, NOW).findings
                assert len(findings) <= 1, (change, path, findings)
                if change == "misspell" and isinstance(key, str):
                    assert findings[0].expected == f"the member {key}"
                tried += len(findings)
    assert tried > 500


def test_the_rules_take_any_json():
    schema, draw = own_schema("4.0.0"), random.Random(2)
    mutator, sound = Mutator(schema, draw), sample()["data"]
    verdicts = {bool(judge_order(mutator.mutate(mutator.mutate(sound)), OURS, NOW).findings) for _ in range(300)}
    assert verdicts == {True, False}
