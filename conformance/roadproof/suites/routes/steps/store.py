"""Steps for the routes that a server keeps: the list, the definition, result sets and deleting."""

import math

from roadproof.engine.checks import Blocked, NotApplicable
from roadproof.engine.exchange import Exchange
from roadproof.engine.steps import Steps
from roadproof.suites.routes.rem.geometry import distance, metres
from roadproof.suites.routes.rem.meaning_rules import ON_LINE_METRES
from roadproof.suites.routes.rem.reading import Feature, Reading
from roadproof.suites.routes.rem.verdicts import shown
from roadproof.suites.routes.service import below
from roadproof.suites.routes.traveller import ROUTE_HEADERS, Traveller
from roadwire.jsontext import member
from roadwire.routes.links import Link, links_of, path_of

STEPS = Steps()
MAX_SEGMENTS_WALKED = 100


def _listed(traveller: Traveller) -> Link | None:
    reply = traveller.get(traveller.routes_url, "listRoutes")
    if not (reply.is_success and isinstance(reply.json, dict)):
        raise Blocked(f"The scenario needs the list of routes, and got {reply.summary}")
    return traveller.listed(traveller.attempts[0], reply)


@STEPS.then("the list has an item for it")
def is_listed(traveller: Traveller) -> None:
    link, url = _listed(traveller), traveller.attempt.url
    expected = f"an item link to {url or 'the route'}"
    traveller.scene.expect(link, expected=expected, observed="none")
    # It was found by its title, and a route may have two URLs.
    if link and link.path != path_of(url or ""):
        reply = traveller.get(link.url, "getRoute", ROUTE_HEADERS)
        traveller.scene.expect(reply.is_success, expected=expected, observed=f"one that gets {reply.summary}")


@STEPS.then("its item has its name in the title")
def has_title(traveller: Traveller) -> None:
    if (link := _listed(traveller)) is None:
        raise (Blocked if traveller.edition.is_asynchronous else NotApplicable)("The route is not listed.")
    name = traveller.attempt.inputs["name"]
    traveller.scene.expect(name in (link.title or ""), expected=shown(name), observed=shown(link.title))


@STEPS.when("it is read")
def read(traveller: Traveller) -> None:
    attempt = traveller.attempt
    if not attempt.reply.is_success:
        traveller.route_of(attempt)
    if (reply := traveller.fetch(attempt)).status == 200:
        traveller.read(reply, attempt)
    traveller.replies.append(reply)


@STEPS.when("its definition is read")
def read_definition(traveller: Traveller) -> None:
    attempt = traveller.attempt
    last = attempt.last or attempt.reply
    linked = [each.url for each in links_of(last.json, last.url, "describedby") if each.path.endswith("/definition")]
    traveller.replies.append(
        traveller.get([*linked, below(traveller.url_of(attempt), "definition")][0], "getDefinition")
    )


@STEPS.then("it is identical to what was sent")
def is_identical(traveller: Traveller) -> None:
    reply, sent = traveller.replies[-1], traveller.attempt.reply.request_json
    if not reply.is_success:
        raise Blocked(f"The scenario needs the definition, and got {reply.summary}")
    traveller.scene.expect(reply.json == sent, expected=shown(sent), observed=reply.summary)


@STEPS.when("it is deleted")
def delete(traveller: Traveller) -> None:
    if not traveller.attempt.reply.is_success:
        traveller.route_of(traveller.attempt)
    traveller.replies.append(traveller.delete(traveller.attempt))


@STEPS.then("the reply is one of {statuses}")
def reply_is_one_of(traveller: Traveller, statuses: str) -> None:
    reply = traveller.replies[-1]
    traveller.scene.expect(str(reply.status) in statuses.split(", "), expected=statuses, observed=reply.summary)


@STEPS.then("deleting does not have to wait until it is finished")
def is_deleted_unfinished(traveller: Traveller) -> None:
    """A server that deletes no route at all is blamed elsewhere."""
    if not (early := traveller.replies[-1]).is_success:
        traveller.finish(traveller.attempt)
        if traveller.delete(traveller.attempt).is_success:
            traveller.scene.fail(expected="204, and an end to the computation", observed=early.summary, evidence=early)


def _patience(traveller: Traveller) -> float:
    """A delete that was only queued takes its time."""
    if not (reply := traveller.replies[-1]).is_success:
        raise Blocked(f"The scenario needs the route deleted, and got {reply.summary}")
    return traveller.route_seconds if reply.status == 202 else 0.0


@STEPS.then("the list has no item for it")
def is_unlisted(traveller: Traveller) -> None:
    link = traveller.scene.poll(lambda: _listed(traveller), lambda each: each is None, _patience(traveller))
    traveller.scene.expect(link is None, expected="no link to it", observed=f"a link to {link and link.url}")


@STEPS.then("the first is not found")
@STEPS.then("it is not found")
def is_gone(traveller: Traveller) -> None:
    deleted = traveller.attempts[0]
    reply = traveller.scene.poll(
        lambda: traveller.fetch(deleted), lambda each: each.status == 404, _patience(traveller)
    )
    deleted.is_deleted = not reply.is_success
    traveller.scene.expect(reply.status == 404, expected="404", observed=reply.summary)


@STEPS.when("it is read as the result set {name}")
def read_result_set(traveller: Traveller, name: str) -> None:
    traveller.replies.append(traveller.fetch(traveller.attempt, resultSet=name))


def _part(traveller: Traveller, reply: Exchange, role: str) -> Reading:
    expected = f"200 with one Feature, the {role}"
    holds = reply.status == 200 and member(reply.json, "type") == "Feature"
    traveller.scene.expect(holds, expected=expected, observed=reply.summary)
    part = traveller.read(reply, traveller.attempt, is_part=True)
    traveller.scene.expect(part.all(role), expected=expected, observed=f"the role {shown(part.features[0].role_word)}")
    return part


def _expect_same_line(traveller: Traveller, other: Reading) -> None:
    whole = traveller.route_of(traveller.attempt).line
    holds = whole and other.line and whole.follows(other.line, 25)
    traveller.scene.expect(holds, expected="the line of the route", observed=f"one of {metres(other.length)}")


@STEPS.then("it is the whole route")
def is_whole(traveller: Traveller) -> None:
    reply = traveller.replies[-1]
    holds = reply.status == 200 and member(reply.json, "type") == "FeatureCollection"
    traveller.scene.expect(holds, expected="200 with a FeatureCollection", observed=reply.summary)
    _expect_same_line(traveller, traveller.read(reply, traveller.attempt))


@STEPS.then("it is the route's overview alone")
def is_overview(traveller: Traveller) -> None:
    part = _part(traveller, reply := traveller.replies[-1], "overview")
    _expect_same_line(traveller, part)
    _expect_same_amounts(traveller, traveller.route_of(traveller.attempt).all("overview")[0], part, reply)


def _expect_same_amounts(traveller: Traveller, due: Feature, part: Reading, reply: Exchange) -> None:
    for name in ("length_m", "duration_s"):
        if (whole := due.amount(name)) is not None and (alone := part.features[0].amount(name)) is not None:
            holds, expected = math.isclose(whole, alone, rel_tol=0.01, abs_tol=1), f"{name} as in the route, {whole:g}"
            traveller.scene.expect(holds, expected=expected, observed=f"{alone:g}", evidence=reply)


def _expect_segment(traveller: Traveller, reply: Exchange, index: int) -> None:
    segment, part = traveller.route_of(traveller.attempt).segments[index], _part(traveller, reply, "segment")
    due, found = segment.point, part.segments[0].point
    if due is None:
        raise Blocked("The scenario needs a route whose segments have points.")
    holds = found and distance(due, found) <= ON_LINE_METRES
    traveller.scene.expect(
        holds, expected=f"segment {index + 1}, which ends at {shown(due)}", observed=shown(found), evidence=reply
    )
    _expect_same_amounts(traveller, segment, part, reply)


def _count_segments(traveller: Traveller) -> int:
    if not (count := len(traveller.route_of(traveller.attempt).segments)):
        raise Blocked("The scenario needs a route with segments.")
    return count


@STEPS.then("it is the route's first segment")
def is_first_segment(traveller: Traveller) -> None:
    _count_segments(traveller)
    _expect_segment(traveller, traveller.replies[-1], 0)


@STEPS.then("next and prev lead through the route's segments")
def chain_is_whole(traveller: Traveller) -> None:
    reply, scene, count = traveller.replies[-1], traveller.scene, _count_segments(traveller)
    if member(reply.json, "type") != "Feature":
        raise Blocked(f"The scenario needs the first segment, and got {reply.summary}")
    before = ""
    for index in range(min(count, MAX_SEGMENTS_WALKED)):
        _expect_segment(traveller, reply, index)
        links = {relation: links_of(reply.json, reply.url, relation) for relation in ("prev", "next")}
        for relation, is_due in (("prev", index > 0), ("next", index < count - 1)):
            expected = f"{'a' if is_due else 'no'} {relation} link on segment {index + 1} of {count}"
            scene.expect(
                bool(links[relation]) == is_due, expected=expected, observed="none" if is_due else "one", evidence=reply
            )
        if index and links["prev"][0].url != before:
            _expect_segment(traveller, traveller.get(links["prev"][0].url, "getRoute", ROUTE_HEADERS), index - 1)
        before = reply.url
        if links["next"]:
            reply = traveller.get(links["next"][0].url, "getRoute", ROUTE_HEADERS)
