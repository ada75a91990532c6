"""Steps about section 81, the notice of defective apparatus."""

import re
from collections.abc import Callable
from typing import Any

from roadproof.engine.exchange import Exchange
from roadproof.engine.steps import Steps
from roadproof.suites.streetmanager.office import Office
from roadproof.suites.streetmanager.permits import PERMIT, REASON, WORK
from roadproof.suites.streetmanager.phrases import Deed, add_deeds, add_facts, expect_member, fact
from roadwire.jsontext import member
from roadwire.streetmanager.section_samples import sample_defective_apparatus

STEPS = Steps()
_HELD, _NAME = "section81ReferenceNumber", "section_81_reference_number"
_UNGRADED = {"section_81_severity": None, "made_safe_by_ha": None}


def _move(status: str, **more: str) -> Deed:
    return lambda office, party: office.send(party, "updateSection81", {"section_81_status": status, **more})


def _issue(change: Callable[[Office], dict[str, Any]]) -> Deed:
    def act(office: Office, party: str) -> Exchange:
        body = sample_defective_apparatus(office.site, office.now()) | change(office)
        exchange = office.send(
            party, "createSection81", {name: each for name, each in body.items() if each is not None}
        )
        if office.hold(exchange, **{WORK: "work_reference_number", _HELD: _NAME}).is_success:
            names = office.kept["section 81"] = {name: office.references[name] for name in (WORK, _HELD)}
            ending = {"section_81_status": "cancelled", "status_reason": REASON}
            office.scene.defer(lambda: office.send(party, "updateSection81", ending, **names))
        return exchange

    return act


def _linking(operation: str, **more: str) -> Deed:
    return lambda office, party: office.send(party, operation, {_NAME: office.references[_HELD], **more})


def _reassign(office: Office, party: str) -> Exchange:
    body = {"new_organisation_reference": office.session("stranger").organisation}
    return office.send(party, "reassignSection81", body)


add_deeds(
    {
        "issue a section 81": _issue(lambda _: {}),
        "issue a section 81 with that file": _issue(
            lambda office: {"section_81_evidence": True, "file_ids": [office.references["fileId"]]}
        ),
        "issue a section 81 with no severity": _issue(lambda _: _UNGRADED),
        "report unattributed works": _issue(lambda _: _UNGRADED | {"section_81_type": "unattributed_works_completed"}),
        "acknowledge the section 81": _move("acknowledged"),
        "accept the section 81": _move("accepted", work_type="permit_works"),
        "reject the section 81": _move("rejected", status_reason=REASON),
        "report the apparatus as fixed": _move("accepted_fixed", status_reason=REASON),
        "resolve the section 81": _move("resolved_by_ha", status_reason=REASON),
        "cancel the section 81": _move("cancelled", status_reason=REASON),
        "reassign the section 81 to the stranger": _reassign,
        "link the permit to the section 81": _linking("linkSection81"),
        "unlink the permit from the section 81": _linking("unlinkSection81", unlink_reason=REASON),
    }
)
_STATUSES = {
    **{each: each for each in ("issued", "acknowledged", "accepted", "rejected", "cancelled")},
    "fixed": "accepted_fixed",
    "resolved": "resolved_by_ha",
}
add_facts(
    {
        **{
            f"the section 81 is {words}": fact("getSection81", "section_81_status", each)
            for words, each in _STATUSES.items()
        },
        "the notice has no severity": fact("getSection81", "section_81_severity", None),
        "it has a section 81 works record": fact("getWork", "work_status", "section_81"),
        "that record is in the default workstream": fact("getWork", "workstream_prefix", "000"),
    }
)


@STEPS.then("its work's reference is the authority's prefix, S81 and 8 digits, and its own adds -S81")
def references_are_formed(office: Office) -> None:
    office.require_done()
    code, work = office.site["highway_authority_swa_code"], str(office.references[WORK])
    prefix = member(office.answer(office.send("promoter", "getOrganisation", organisationReference=code)), "prefix")
    holds = re.fullmatch(re.escape(f"{prefix}S81") + "[0-9]{8}", work)
    office.scene.expect(holds, expected=f"{prefix}S81 and 8 digits", observed=work, evidence=office.last)
    expect_member(office, office.references, _HELD, f"{work}-S81")


@STEPS.then("the section 81 is now the stranger's")
def is_reassigned(office: Office) -> None:
    expect_member(office, office.read("getSection81"), "promoter_swa_code", office.session("stranger").organisation)


@STEPS.then("the permit and the section 81 {show} each other", show=("show", "do not show"))
def are_linked(office: Office, show: str) -> None:
    permit, is_linked = office.read("getPermit"), show == "show"
    expect_member(office, permit, f"linked_section_81.{_NAME}", office.references[_HELD] if is_linked else None)
    notice = office.answer(office.send("promoter", "getSection81", **office.kept["section 81"]))
    wanted = office.references[PERMIT] if is_linked else None
    expect_member(office, notice, "linked_permit.permit_reference_number", wanted)
