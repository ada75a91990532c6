"""What the parties record about works once they are on site: reinstatements, inspections and penalties."""

from collections.abc import Mapping
from datetime import timedelta
from typing import Any

from roadproof.engine.exchange import Exchange
from roadproof.suites.streetmanager.office import Office
from roadproof.suites.streetmanager.permits import WORK
from roadwire.streetmanager.site_samples import sample_excavation, sample_failure, sample_inspection

SITE = "siteReferenceNumber"
INSPECTION, NON_COMPLIANCE, PENALTY = "inspectionReferenceNumber", "nonComplianceReferenceNumber", "fpnReferenceNumber"
WHILE_ON_SITE = timedelta(minutes=7)
"""How long ago things are done: after the start that the suite logs, and before its stop."""
_MEMBERS = {
    WORK: "work_reference_number",
    SITE: "site_reference_number",
    INSPECTION: "inspection_reference_number",
    PENALTY: "fpn_reference_number",
}
_UNDOING = {INSPECTION: "deleteInspection", PENALTY: "deletePenalty"}


def record(office: Office, party: str, operation: str, body: Mapping[str, Any], *things: str) -> Exchange:
    """Takes the new things in hand. What would be held against the promoter is deleted when the scenario ends."""
    exchange = office.send(party, operation, {name: value for name, value in body.items() if value is not None})
    office.hold(exchange, **{each: _MEMBERS[each] for each in things})
    if exchange.is_success and (undoing := _UNDOING.get(things[-1])):
        names = {each: office.references[each] for each in (WORK, things[-1])}
        office.scene.defer(lambda: office.send(party, undoing, **names))
    return exchange


def excavation(office: Office) -> dict[str, Any]:
    return sample_excavation(office.site["works_coordinates"], office.now() - WHILE_ON_SITE)


def inspect(office: Office, party: str, changes: Mapping[str, Any]) -> Exchange:
    body = sample_inspection(office.now() - WHILE_ON_SITE) | dict(changes)
    return record(office, party, "createInspection", body, INSPECTION)


def failed_reinstatement(office: Office) -> dict[str, Any]:
    return sample_failure("reinstatement_depression", office.references[SITE]) | {"inspection_type": "reinstatement"}
