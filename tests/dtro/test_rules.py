"""The edges of each rule, by the numbers in DfT's lists."""

from datetime import UTC, datetime

import jsonlogic_rs
import pytest

from dtro_orders import NOW, holder, sample
from roadsim.dtro.logic import logic_rules
from roadwire.dtro.order import judge_order
from roadwire.dtro.schemas import Schemas

OURS = Schemas()
LINE, AREA = "SRID=27700;LINESTRING({})", "SRID=27700;POLYGON(({}))"


def found(version, name, value, now=NOW, beside=None):
    order = sample(version=version)
    holder(order, beside or name)[name] = value
    return [each.rule + "?" * each.is_doubtful for each in judge_order(order, OURS, now).findings]


@pytest.mark.parametrize(
    ("name", "value", "rules"),
    [
        *(("vehicleHeight", each, []) for each in (0.5, 2.3, 4.1, 6)),
        *(("vehicleHeight", each, ["dimensions"]) for each in (0, -1, 6.01)),
        ("grossVehicleWeight", 50, []),
        ("grossVehicleWeight", 50.1, ["dimensions"]),
        *(("yearOfFirstRegistration", each, []) for each in (1901, 2026)),
        *(("yearOfFirstRegistration", each, ["registration-year"]) for each in (1900, 2027)),
        ("usrn", 99999999, []),
        ("usrn", 100000000, ["usrn"]),
        ("usrn", 0, ["usrn?"]),
        ("mphValue", 25, ["speed"]),
        ("version", -1, ["schema"]),
        ("version", "1", ["geometry-version"]),
        *(("linestring", LINE.format(each), []) for each in ("0 0, 700000 1300000", "500 500, 500 500")),
        ("linestring", LINE.format("500 500 3, 600 600 4"), []),
        *(("linestring", LINE.format(each), ["grid"]) for each in ("0 0, 700001 5", "-1 0, 500 500", "0 0, 5 1e999")),
        ("linestring", LINE.format("0.12 51.5, 0.13 51.6"), ["grid?"]),
        *(("linestring", LINE.format(each), ["geometry"]) for each in ("banana", "1 1", "500 500, nan nan", "1,1 2,2")),
        ("linestring", LINE.format("500 500, 600 600") + " and more", ["geometry"]),
        ("linestring", LINE.format("500 500, 600 600") + "\0", ["geometry"]),
        ("linestring", "SRID=27700;LINESTRING EMPTY", ["geometry"]),
        ("linestring", "SRID=4326;LINESTRING(500 500, 600 600)", ["geometry"]),
        ("linestring", "SRID=27700;CIRCULARSTRING(0 0, 1 1, 2 0)", ["geometry"]),
        ("linestring", "SRID=27700;POINT(500 500)", ["geometry"]),
        ("point", "SRID=27700;POINT(500 500, 600 600)", ["geometry"]),
        ("point", "SRID=27700;MULTIPOINT((500 500), (600 600))", []),
        ("point", "SRID=27700;MULTIPOINT(500 500, 600 600)", ["schema"]),
        ("madeDate", "2026-03-02", []),
        ("madeDate", "2026-03-03", ["made-before-force"]),
        ("madeDate", "2026-02-30", ["dates"]),
        ("start", "2026-03-29T01:30:00", ["local-time?"]),
        ("start", "2026-10-25T01:30:00", []),
        ("start", "0001-01-01T00:00:00+14:00", ["dates"]),
        ("endTimeOfPeriod", "00:00:00", ["hours-order"]),
        ("endTimeOfPeriod", "24:00:00", ["schema"]),
        ("maxValue", 0.01, ["rate-range"]),
        ("regulationType", "\ud800", ["schema"]),
        ("traCreator", 10**30, ["one-authority?"]),
        ("traCreator", 0, ["schema"]),
    ],
)
def test_a_value_gets_one_verdict(name, value, rules):
    assert found("3.5.1", name, value) == rules


@pytest.mark.parametrize(
    ("pairs", "rules"),
    [
        ("500 500, 900 900, 900 500, 500 900, 500 500", []),
        ("500 500, 900 900, 500 500", ["geometry"]),
        ("500 500, 900 900, 900 500, 500 900", ["geometry"]),
    ],
)
def test_an_area_may_cross_itself_but_must_close(pairs, rules):
    order = sample("Clean Air Zone")
    holder(order, "polygon")["polygon"]["polygon"] = AREA.format(pairs)
    assert [each.rule for each in judge_order(order, OURS, NOW).findings] == rules


@pytest.mark.parametrize("name", ["startTimeOfPeriod", "endTimeOfPeriod", "durationEnd"])
def test_a_time_of_day_is_read_where_no_schema_checks_it(name):
    assert found("3.2.4", name, "16:30:00:00") == ["dates?"]


def test_a_fees_link_is_checked_once_a_fee_may_have_one():
    fee = {"paymentInformation": "at the town hall"}
    assert found("5.0.0", "permitCondition", {"type": "business", "permitSubjectToFee": fee}) == ["links?"]


def test_the_future_starts_by_the_clock_in_london():
    # At noon UTC it is 13:00 there in summer, and noon in winter.
    assert found("4.0.0", "eventAt", "2026-07-01T12:59:00") == []
    assert found("4.0.0", "eventAt", "2026-07-01T13:01:00") == ["not-future"]
    assert found("4.0.0", "eventAt", "2026-07-01T12:30:00Z") == ["local-time?", "not-future"]
    assert found("4.0.0", "eventAt", "2026-12-01T12:01:00", datetime(2026, 12, 1, 12, tzinfo=UTC)) == ["not-future"]


def test_a_rule_that_hides_the_schemas_finding_leaves_the_schema_unjudged():
    order = sample()
    holder(order, "vehicleHeight")["vehicleHeight"] = 7
    judgement = judge_order(order, OURS, NOW)
    assert ([each.rule for each in judgement.findings], list(judgement.unjudged)) == (["dimensions"], ["schema"])


@pytest.mark.parametrize(
    ("name", "value", "broken"),
    [
        ("vehicleHeight", 6, []),
        ("end", "2020-01-01T00:00:00", ["ValidityEndsAfterStart"]),
        ("endTimeOfPeriod", "06:00:00", ["ValidPeriodHoursEndAfterStart"]),
        ("grossVehicleWeight", 51, ["GrossVehicleWeightInRange"]),
        ("grossVehicleWeight", 0, ["GrossVehicleWeightInRange"]),
        ("vehicleHeight", 7, ["VehicleHeightInRange"]),
        ("yearOfFirstRegistration", 2027, ["RegistrationYearInRange"]),
    ],
)
def test_another_jsonlogic_engine_agrees_with_our_rules(name, value, broken):
    order = sample(version="3.2.4")
    holder(order, name)[name] = value
    assert [
        e["name"] for e in logic_rules(NOW.year) if jsonlogic_rs.apply(e["rule"], order["data"]) is not True
    ] == broken
    assert len(judge_order(order, OURS, NOW).findings) == len(broken)
