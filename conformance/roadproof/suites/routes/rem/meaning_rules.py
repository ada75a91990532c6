"""How the parts of a route must agree with each other."""

import math
from collections.abc import Sequence
from decimal import Decimal

from roadproof.suites.routes.rem.geometry import Line, Position, distance, metres
from roadproof.suites.routes.rem.reading import Feature, Path, Reading, number
from roadproof.suites.routes.rem.verdicts import Verdicts, shown
from roadwire.times import parse_time

SAME_METRES = 0.001
"""Room for binary fractions, and none for another rounding."""
ON_LINE_METRES = 1.0
LENGTH_WARNS, LENGTH_FAILS = (0.03, 10), (0.10, 50)
"""A share of the line, and metres on top. A line may be drawn more simply than the road runs."""
_MAX_STRAYS = 20
"""Each costs a search of the whole line."""
_ROUNDED = "The text wants them identical, and gives no tolerance. Rounding could explain this."


def judge_ends(route: Reading, verdicts: Verdicts, asked: Sequence[Position]) -> None:
    """`asked` has the waypoints of the definition, if that is known."""
    for role, feature, index in (("start", route.start, 0), ("end", route.end, -1)):
        if feature is None:
            continue
        if route.has_no_route and asked:
            _expect_at(role, feature, asked[index], f"the {role} of the definition", verdicts)
        elif route.line and not route.has_no_route:
            which = "last" if index else "first"
            _expect_at(role, feature, route.line.positions[index], f"the overview's {which} position", verdicts)
            _expect_level(role, feature, route.line.positions[index], verdicts)
    last = route.segments[-1] if route.segments and route.line and not route.has_no_route else None
    if last and last.point and route.line and not verdicts.has_faulted("segment-order"):
        gap, expected = (
            distance(last.point, route.line.positions[-1]),
            "the last segment at the overview's last position",
        )
        if route.edition.is_asynchronous or gap <= SAME_METRES or gap > ON_LINE_METRES:
            rule = "end" if route.edition.is_asynchronous else "segments"
            verdicts.expect(rule, gap <= SAME_METRES, _place(last), expected, _away(last.point, gap))
        else:
            verdicts.warn("segments", _place(last), expected, _away(last.point, gap), "It is rounded otherwise.")


def _expect_at(rule: str, feature: Feature, place: Position, name: str, verdicts: Verdicts) -> None:
    if feature.point:
        gap = distance(feature.point, place)
        verdicts.expect(
            rule, gap <= SAME_METRES, _place(feature), f"{name}, {shown(place[:2])}", _away(feature.point, gap)
        )


def _expect_level(rule: str, feature: Feature, place: Position, verdicts: Verdicts) -> None:
    if feature.point and len(feature.point) > 2 and len(place) > 2 and not verdicts.has_faulted(rule):
        holds, expected = abs(feature.point[2] - place[2]) <= SAME_METRES, f"the line's height there, {place[2]:.12g}"
        verdicts.expect(rule, holds, _place(feature), expected, f"{feature.point[2]:.12g}")


def _place(feature: Feature) -> Path:
    return *feature.path, "geometry", "coordinates"


def _away(point: Position, gap: float) -> str:
    return f"{shown(point[:2])}, which is {metres(gap)} away"


def judge_segments(segments: Sequence[Feature], line: Line, verdicts: Verdicts) -> None:
    reached, strays = 0.0, 0
    for segment in segments:
        if segment.point is None or strays >= _MAX_STRAYS:
            continue
        if (along := line.first_pass(segment.point, ON_LINE_METRES, reached)) is not None:
            verdicts.hold("segments")
            verdicts.hold("segment-order")
            reached = along
            continue
        strays += 1
        if (along := line.first_pass(segment.point, ON_LINE_METRES)) is None:
            observed = _away(segment.point, line.distance_to(segment.point))
            verdicts.fail("segments", _place(segment), "a point on the overview's line", observed)
        else:
            observed = f"one that ends {metres(reached - along)} before an earlier one"
            verdicts.fail("segment-order", _place(segment), "segments in the order of travel", observed)


def judge_sums(overview: Feature, segments: Sequence[Feature], route: Reading, verdicts: Verdicts) -> None:
    if not route.edition.is_asynchronous:
        timed = [each for each in segments if "duration_s" in each.properties]
        if timed and len(timed) < len(segments):
            lacking = next(each for each in segments if "duration_s" not in each.properties)
            observed = f"on {len(timed)} of {len(segments)}"
            verdicts.fail("duration-sum", lacking.at("duration_s"), "duration_s on every segment or on none", observed)
        elif timed and "duration_s" not in overview.properties:
            verdicts.fail("duration-sum", overview.at("duration_s"), "duration_s, since the segments have it", "none")
    for rule, name in (("length-sum", "length_m"), ("duration-sum", "duration_s")):
        parts = [amount for each in segments if (amount := each.amount(name)) is not None]
        if (whole := overview.amount(name)) is None or len(parts) < len(segments):
            continue
        total = sum(parts)
        expected, observed = f"{round(total, 6):.12g}, the sum of the segments' {name}", f"{whole:.12g}"
        if math.isclose(total, whole, rel_tol=1e-9, abs_tol=1e-6):
            verdicts.hold(rule)
        elif abs(total - whole) <= _rounding(parts) * len(parts) + _rounding([whole]) + 1e-6 * whole:
            verdicts.warn(rule, overview.at(name), expected, observed, _ROUNDED)
        else:
            verdicts.fail(rule, overview.at(name), expected, observed)


def _rounding(amounts: Sequence[float]) -> float:
    """The most that cutting to their number of decimals takes from one of them."""
    return 10.0 ** min(0, *(int(Decimal(repr(each)).normalize().as_tuple().exponent) for each in amounts))


def judge_length(overview: Feature, line: Line, verdicts: Verdicts) -> None:
    if (stated := overview.amount("length_m")) is None:
        return
    expected, observed = f"about {metres(line.length)}, the length of the line", f"{stated:.12g}"
    is_odd, is_wrong = (abs(stated - line.length) > s * line.length + m for s, m in (LENGTH_WARNS, LENGTH_FAILS))
    if is_odd and not is_wrong:
        verdicts.warn(
            "length", overview.at("length_m"), expected, observed, "A much simplified line could explain this."
        )
    else:
        verdicts.expect("length", not is_wrong, overview.at("length_m"), expected, observed)


def judge_segment_lengths(segments: Sequence[Feature], line: Line, verdicts: Verdicts) -> None:
    """Walks the line by the stated lengths, which must lead to each segment's point."""
    lengths = [each.amount("length_m") or 0.0 for each in segments]
    if (
        verdicts.has_faulted("segments", "segment-order", "segment-properties", "length-sum", "end")
        or not sum(lengths) > 0
    ):
        return
    walked, scale = 0.0, line.length / sum(lengths)
    for segment, length in zip(segments, lengths, strict=True):
        walked += length * scale
        if segment.point:
            gap, path = distance(segment.point, line.at(walked)), segment.at("length_m")
            holds, expected = gap <= 25 + LENGTH_WARNS[0] * line.length, "lengths that lead to the segment's point"
            if not verdicts.expect("segment-lengths", holds, path, expected, f"a place {metres(gap)} from it"):
                return


def judge_limits(overview: Feature, segments: Sequence[Feature], route: Reading, verdicts: Verdicts) -> None:
    for name in ("maxHeight_m", route.edition.weight_key):
        if not (limited := [each for each in segments if name in each.properties]):
            continue
        amounts = [amount for each in limited if (amount := each.amount(name)) is not None]
        if name not in overview.properties:
            verdicts.fail("limits", overview.at(name), f"{name}, since a segment has it", "none")
        elif len(amounts) == len(limited) and (stated := overview.amount(name)) is not None:
            # In 2021 it is any known limit, which may be one that no segment shows.
            holds = stated == min(amounts) or (route.edition.is_asynchronous and stated < min(amounts))
            verdicts.expect(
                "limits", holds, overview.at(name), f"{min(amounts):g}, the segments' lowest", f"{stated:g}"
            )


def judge_times(route: Reading, verdicts: Verdicts) -> None:
    if route.start and route.end:
        texts = [each.properties.get("timestamp") for each in (route.start, route.end)]
        if (departure := parse_time(texts[0])) and (arrival := parse_time(texts[1])):
            expected = f"an arrival no earlier than the departure, {texts[0]}"
            verdicts.expect("timestamps", departure <= arrival, route.end.at("timestamp"), expected, str(texts[1]))


def judge_elevation(route: Reading, verdicts: Verdicts) -> None:
    with_height = [len(each) > 2 for feature in route.features for each in feature.positions]
    if with_height:
        odd = next((f for f in route.features if any((len(p) > 2) != with_height[0] for p in f.positions)), None)
        observed = f"on {sum(with_height)} of {len(with_height)}"
        verdicts.expect(
            "elevation", odd is None, _place(odd) if odd else (), "a height on every position or on none", observed
        )


def judge_boxes(route: Reading, verdicts: Verdicts) -> None:
    everything = [each for feature in route.features for each in feature.positions]
    owners = [((), route.document, everything)] * (not route.is_single)
    for path, source, positions in (*owners, *((each.path, each.source, each.positions) for each in route.features)):
        if (given := source.get("bbox")) is None:
            continue
        box = [amount for each in (given if isinstance(given, list) else ()) if (amount := number(each)) is not None]
        here: Path = (*path, "bbox")
        if verdicts.expect(
            "bbox", len(box) in (4, 6) and len(box) == len(given), here, "4 or 6 numbers", shown(given)[:100]
        ):
            stray = next((each for each in positions if not _is_in(each, box)), None)
            verdicts.expect("bbox", stray is None, here, "a box around every position", f"one without {shown(stray)}")


def _is_in(place: Position, box: Sequence[float]) -> bool:
    """A box may be rounded, and may cross the antimeridian."""
    slack, (west, south), (east, north) = 1e-5, box[:2], box[len(box) // 2 :][:2]
    sides = west - slack <= place[0], place[0] <= east + slack
    return (all(sides) if west <= east else any(sides)) and south - slack <= place[1] <= north + slack
