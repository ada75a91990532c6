"""What the suite must not hold against a service, and what it must be able to send."""

import pytest
from jsonschema import Draft202012Validator

from roadproof.suites.streetmanager.rules import API
from roadproof.suites.streetmanager.steps.fuzzing import generated_cases
from support import roadproof, write_target


def judged(folder, requirement, *options):
    outcome = roadproof(folder, "check", "streetmanager", "--only", requirement, *options)
    return next(each for each in outcome.run["requirements"] if each["id"] == requirement)


def test_money_may_be_shown_to_an_authority_user_who_is_a_street_works_admin(users, tmp_path):
    admin = {f"authority_{key}": users.target[f"authority_finance_{key}"] for key in ("email", "password")}
    target = write_target(tmp_path, {**users.target, **admin})
    assert judged(tmp_path, "streetmanager.section-74.money", "--target", str(target))["verdict"] == "not-tested"


def test_a_csv_filter_that_only_v6_names_only_warns_on_v5(tmp_path):
    found = judged(tmp_path, "streetmanager.section-58.lists", "--fault", "export-ignores-choices")
    assert found["verdict"] == "warn"


@pytest.mark.parametrize("name", ["createInspection", "createWork"])
def test_a_body_with_many_conditions_can_be_generated(name):
    validator = Draft202012Validator(API.standalone(API.operations[name].body))
    cases = generated_cases(name, valid=True, count=2, seed=1)
    assert cases
    for case in cases:
        validator.validate(case.body)
