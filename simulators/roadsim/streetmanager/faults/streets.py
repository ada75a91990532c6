"""Believable mistakes and legal oddities in activities, private streets, materials and ancillary information."""

from dataclasses import replace
from typing import Any

from roadsim.runtime.deviations import Original, Replies
from roadsim.runtime.messages import Reply
from roadsim.streetmanager.areas.activities import ACTIVITIES, Activities
from roadsim.streetmanager.areas.ancillaries import ANCILLARIES, Ancillaries
from roadsim.streetmanager.areas.interested_parties import InterestedParties
from roadsim.streetmanager.areas.lists import Listing, Lists, everyones
from roadsim.streetmanager.areas.materials import Materials
from roadsim.streetmanager.areas.permit_lists import PERMIT_LIST
from roadsim.streetmanager.areas.private_streets import NOTICES, PrivateStreets
from roadsim.streetmanager.calls import Call
from roadsim.streetmanager.faults import fault, variation
from roadsim.streetmanager.gateway import Gateway
from roadsim.streetmanager.store import Record
from roadwire.jsontext import member


@fault("activity.life", Activities.restated)
def activity_keeps_its_type(_: Activities, restated: Original, call: Call, activity: Record) -> Any:
    """Changes everything about an activity but its type."""
    return restated(call, activity) | {name: activity[name] for name in ["activity_activity_type"] if name in activity}


@fault("activity.reference", Activities.new_reference)
def activity_number_is_unpadded(_: Activities, new: Original, authority: str) -> Any:
    """Leaves out the zeros before an activity's number."""
    stem, __, number = new(authority).rpartition("-")
    return f"{stem}-{int(number)}"


@fault("activity.valid", Activities.check_dates)
def activity_has_any_dates(*_: Any) -> None:
    """Takes an activity in the past, or one that ends before it starts."""


@fault("activity.own", Activities.require_own)
def any_authority_cancels_an_activity(*_: Any) -> None:
    """Checks the role, and not the organisation."""


@fault("activity.cancelled-stays", Activities.require_standing)
def cancelled_activity_changes(*_: Any) -> None:
    """Lets a cancelled activity be edited."""


@fault("activity.listed", Lists.page)
def authority_lists_all_activities(_: Lists, page: Original, call: Call, listing: Listing) -> Any:
    """Shows an authority the activities of its neighbours."""
    return page(call, replace(listing, scope=everyones) if listing.table is ACTIVITIES else listing)


@fault("activity.mapped", Activities.map_activities)
def activity_map_has_a_margin(_: Activities, layer: Original, call: Call) -> Any:
    """Widens the box by a kilometre."""
    return layer(replace(call, query=call.query | {"minEasting": call.query["minEasting"] - 1000}))


@fault("private-street.notice", PrivateStreets.reference)
def notice_is_numbered_like_a_permit(_: PrivateStreets, reference: Original, work: Record) -> Any:
    """Adds -01 to a notice's reference."""
    return f"{reference(work)}-01"


@fault("private-street.only-private", PrivateStreets.require_private)
def private_part_is_assumed(_: PrivateStreets, require: Original, street: Record, category: int | None) -> None:
    """Takes a notice for a partly private street with no road category."""
    require(street, category or 9)


@fault("private-street.cancel", PrivateStreets.require_issued)
def notice_is_cancelled_twice(*_: Any) -> None:
    """Cancels a notice whatever its status."""


@fault("private-street.listed", Lists.page)
def notices_of_everyone(_: Lists, page: Original, call: Call, listing: Listing) -> Any:
    """Lists every promoter's private street notices."""
    return page(call, replace(listing, scope=everyones) if listing.table is NOTICES else listing)


@fault("material.recorded", Materials.new_reference)
def material_reference_has_no_suffix(_: Materials, new: Original, prefix: str) -> Any:
    """Leaves out -MC."""
    return new(prefix).removesuffix("-MC")


@fault("material.one-point", Gateway.checked_body)
def material_line_becomes_a_point(_: Gateway, checked: Original, operation: Any, body: Any, version: str) -> Any:
    """Takes the start of a line for the place of a sample."""
    if member(place := member(body, "material_classification_coordinates"), "type") == "LineString":
        place.update(type="Point", coordinates=place["coordinates"][0])
    return checked(operation, body, version)


@fault("material.findings", Materials.check_findings)
def material_findings_are_unchecked(*_: Any) -> None:
    """Takes a sample from the future, and a hazard with no description."""


@fault("material.listed", Materials.hazards)
def material_keeps_a_stray_description(_: Materials, hazards: Original, body: Record) -> Any:
    """Shows the description of another hazard where there is none."""
    name = "hazardous_material_type_other_description"
    return hazards(body) | {name: body.get(name)}


@fault("ancillary.life", Ancillaries.permit_members)
def permit_hides_its_ancillaries(*_: Any) -> Record:
    """Shows none on the permit."""
    return {"ancillary_informations": []}


@fault("ancillary.limits", Ancillaries.require_room)
def ancillaries_are_unlimited(*_: Any) -> None:
    """Takes a twenty-first."""


@fault("ancillary.mapped", Lists.layer)
def removed_ancillary_stays_on_the_map(_: Lists, layer: Original, call: Call, listing: Listing, **more: Any) -> Any:
    """Maps ancillary information whatever its status."""
    return layer(call, replace(listing, only="1") if listing.table is ANCILLARIES else listing, **more)


@fault("list.interested-parties", InterestedParties.list_permits)
def interest_is_only_in_ones_own(area: InterestedParties, _: Original, call: Call) -> Any:
    """Gives an authority its usual list of permits."""
    return area[Lists].page(replace(call, query={}), PERMIT_LIST)


@variation(on=Activities.new_reference)
def activity_number_has_8_digits(area: Activities, _: Original, authority: str) -> str:
    """Numbers an activity at random, as in DfT's sample notification."""
    return f"ARN-{authority}-{area.service.digits(8)}"


@variation(on=Replies("listMaterials", 200))
def material_rows_have_blanks(reply: Reply) -> None:
    """Sends empty text where no other hazard is described."""
    reply.body["rows"] = [{"hazardous_material_type_other_description": ""} | row for row in reply.body["rows"]]
