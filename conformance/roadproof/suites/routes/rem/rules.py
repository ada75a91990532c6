"""Applies every rule to one route, and holds the recommendations."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta

from roadproof.suites.routes.rem import meaning_rules, shape_rules
from roadproof.suites.routes.rem.geometry import Position
from roadproof.suites.routes.rem.reading import Feature, Reading
from roadproof.suites.routes.rem.verdicts import Verdicts, shown
from roadwire.jsontext import member
from roadwire.openapi import JSON, media_type
from roadwire.routes.editions import GEOJSON
from roadwire.times import parse_time

CLOCK_SLACK = timedelta(minutes=15)
SCHEMA = "application/schema+json"
CONDITIONAL = {
    "speed-limit": "No segment has a speed limit.",
    "timestamps": "No route has a time.",
    "duration-sum": "No route has durations.",
    "limits": "No segment has a height or weight limit.",
    "bbox": "No route has a bbox.",
    "feature-ids": "No feature has an id.",
    "segment-lengths": "No route has segments that are sound in other ways.",
    "links": "No route is stored.",
    "segment-links": "No segment stands alone.",
}


@dataclass(frozen=True)
class Context:
    """What is known of a route from outside it."""

    waypoints: Sequence[Position] = ()
    is_named: bool = True
    is_stored: bool | None = None
    now: datetime | None = None


def judge_route(route: Reading, context: Context, *, is_part: bool = False) -> Verdicts:
    """A part is an overview or a segment that stands alone."""
    verdicts = Verdicts()
    if not shape_rules.judge_geojson(route, verdicts, "Feature" if is_part else "FeatureCollection"):
        return verdicts
    shape_rules.judge_roles(route, verdicts)
    if is_part:
        found = shown(route.features[0].role_word)
        verdicts.expect("features", route.overview or route.segments, (), "an overview or a segment", found)
        for segment in route.segments:
            shape_rules.judge_segment_links(segment, route.edition, verdicts)
    else:
        shape_rules.judge_members(route, verdicts)
        _judge_name(route, context, verdicts)
        _judge_links(route, context, verdicts)
    for feature in route.features:
        if not (route.has_no_route and feature.role in ("overview", "segment")):
            shape_rules.judge_feature(feature, route.edition, verdicts)
    if route.overview and not route.has_no_route:
        _judge_overview(route, route.overview, context, verdicts)
    meaning_rules.judge_ends(route, verdicts, context.waypoints)
    if route.line and route.segments and not route.has_no_route:
        meaning_rules.judge_segment_lengths(route.segments, route.line, verdicts)
    for judge in (meaning_rules.judge_times, meaning_rules.judge_elevation, meaning_rules.judge_boxes):
        judge(route, verdicts)
    return verdicts


def _judge_overview(route: Reading, overview: Feature, context: Context, verdicts: Verdicts) -> None:
    if route.segments:
        meaning_rules.judge_sums(overview, route.segments, route, verdicts)
        meaning_rules.judge_limits(overview, route.segments, route, verdicts)
    if route.line:
        meaning_rules.judge_segments(route.segments, route.line, verdicts)
        meaning_rules.judge_length(overview, route.line, verdicts)
    text, path = overview.properties.get("processingTime"), overview.at("processingTime")
    verdicts.expect("processing-time", text is not None, path, "the time at which it was computed", "none")
    if (moment := parse_time(text)) and moment > (context.now or datetime.now(UTC)) + CLOCK_SLACK:
        verdicts.fail("processing-time", path, "a time in the past", str(text))
    if not route.edition.is_asynchronous:
        holds = all("duration_s" in each.properties for each in (overview, *route.segments))
        verdicts.expect("durations", holds, overview.at("duration_s"), "duration_s here and on the segments", "none")


def _judge_name(route: Reading, context: Context, verdicts: Verdicts) -> None:
    name = route.document.get("name")
    if context.is_named or "name" in route.document:
        verdicts.expect(
            "name", isinstance(name, str), ("name",), "a name, as text", "none" if name is None else shown(name)
        )


def _judge_links(route: Reading, context: Context, verdicts: Verdicts) -> None:
    edition, links = route.edition, route.document.get("links")
    wanted = [] if edition.is_asynchronous else [(edition.definition_relation, SCHEMA)]
    # The 2021 text takes it for granted that a route has a URL, and draft.1 does not.
    if edition.is_asynchronous if context.is_stored is None else context.is_stored:
        wanted = [("self", GEOJSON), (edition.definition_relation, JSON), *wanted]
    if links is None:
        if wanted:
            verdicts.fail("links", ("links",), "the member links", "none")
        return
    for mistake in shape_rules.part_of(edition, "links").mistakes(links):
        verdicts.fail("links", ("links", *mistake.path), mistake.expected, mistake.observed)
    given = {
        (str(member(each, "rel")).lower(), media_type(str(member(each, "type"))))
        for each in (links if isinstance(links, list) else ())
    }
    if any(relation == "self" for relation, _ in given):
        wanted.append(("self", GEOJSON))
    for relation, kind in dict.fromkeys(wanted):
        others = sorted(each for name, each in given if name == relation.lower())
        observed = f"only of the type {', '.join(others)}" if others else "none"
        verdicts.expect("links", kind in others, ("links",), f"a {relation} link of the type {kind}", observed)
