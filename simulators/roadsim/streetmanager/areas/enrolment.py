"""What the real service leaves to its web pages and its service desk: organisations, users and their rights."""

import secrets
from collections.abc import Mapping, Sequence
from typing import Any

from roadsim.runtime.simulator import ControlCall, NotFoundError
from roadsim.streetmanager.areas.access import DEFAULT_WORKSTREAM, FULL_WRITE
from roadsim.streetmanager.areas.logins import Logins, with_password
from roadsim.streetmanager.areas.party import Party
from roadsim.streetmanager.calls import Call
from roadsim.streetmanager.service import Area
from roadsim.streetmanager.store import Record
from roadsim.streetmanager.tables import ORGANISATIONS, USERS, WORKSTREAMS
from roadwire.errors import InputError

PROMOTER, AUTHORITY, CONTRACTOR, STRANGER, NEIGHBOUR = "9001", "9002", "9003", "9004", "9005"
WORKSTREAM = "001"
_EXCLUSIVE_ROLES = ({"Planner", "HighwayAuthority", "Contractor", "DataExport"}, {"UI", "API"}, {"Admin", "API"})
_ROLES = sorted({"StreetWorksAdmin"}.union(*_EXCLUSIVE_ROLES))
_WRITES = {WORKSTREAM: FULL_WRITE, "002": FULL_WRITE}

_SAMPLE_ORGANISATIONS: tuple[tuple[str, str, str, str, str, list[str]], ...] = (
    (CONTRACTOR, "ZC", "Sample Civils", "CONTRACTOR", "other", []),
    (PROMOTER, "ZW", "Sample Water", "PROMOTER", "water", [CONTRACTOR]),
    (AUTHORITY, "ZH", "Sampleshire County Council", "HA", "highway_authority", []),
    (STRANGER, "ZG", "Sample Gas", "PROMOTER", "gas", []),
    (NEIGHBOUR, "ZN", "Sampleton Borough Council", "HA", "highway_authority", []),
)
_SAMPLE_USERS: Mapping[str, tuple[str, str, Record]] = {
    "promoter": (PROMOTER, "Planner API", {PROMOTER: _WRITES}),
    "authority": (AUTHORITY, "HighwayAuthority API", {}),
    "contractor": (CONTRACTOR, "Contractor API", {PROMOTER: _WRITES}),
    "stranger": (STRANGER, "Planner API", {STRANGER: _WRITES}),
    "neighbour": (NEIGHBOUR, "HighwayAuthority API", {}),
    "reader": (PROMOTER, "Planner API", {PROMOTER: {WORKSTREAM: "read_only"}}),
    "outsider": (PROMOTER, "Planner API", {PROMOTER: {"002": FULL_WRITE}}),
    "administrator": (PROMOTER, "Admin UI", {}),
    "exporter": (PROMOTER, "DataExport API", {}),
    "promoter_finance": (PROMOTER, "Planner StreetWorksAdmin API", {PROMOTER: _WRITES}),
    "authority_finance": (AUTHORITY, "HighwayAuthority StreetWorksAdmin API", {}),
    "authority_administrator": (AUTHORITY, "HighwayAuthority Admin UI", {}),
}

_TEXT = {"type": "string", "pattern": "^[ -~\u00a0-\ud7ff]+$", "maxLength": 100}
_CODE = {"type": "string", "pattern": "^[0-9]{4}$"}
_PREFIX = {"type": "string", "pattern": "^[0-9]{3}$"}
_ORGANISATION_CHANGES = {
    "name": _TEXT,
    "organisation_status": {"enum": ["active", "suspended", "disabled"]},
    "contractors": {"type": "array", "items": _CODE},
    "deactivated_workstreams": {"type": "array", "items": _PREFIX},
}
_NEW_ORGANISATION = {
    "organisation_reference": _CODE,
    "organisation_type": {"enum": ["PROMOTER", "HA", "CONTRACTOR"]},
    "prefix": {"type": "string", "pattern": "^[A-Z0-9]{2}$"},
}
_LEVELS = {"type": "object", "propertyNames": _PREFIX, "additionalProperties": {"enum": [FULL_WRITE, "read_only"]}}
_USER_CHANGES = {
    "roles": {"type": "array", "minItems": 1, "uniqueItems": True, "items": {"enum": _ROLES}},
    "workstreams": {"type": "object", "propertyNames": _CODE, "additionalProperties": _LEVELS},
    "is_disabled": {"type": "boolean"},
}
_NEW_USER = {"email": _TEXT | {"pattern": "^[!-.0-~]+@[!-.0-~]+$"}, "password": _TEXT, "organisation_reference": _CODE}


def control_body(properties: Record, *required: str) -> Record:
    return {"type": "object", "additionalProperties": False, "required": list(required), "properties": properties}


def sample_address(part: str) -> str:
    return f"{part.replace('_', '-')}@sample.example"


def _sample_password(part: str) -> str:
    return f"{part.replace('_', '-')}-sample"


class Enrolment(Area):
    seeding_order = 10

    def seed(self, call: Call) -> None:
        for reference, prefix, name, kind, sector, contractors in _SAMPLE_ORGANISATIONS:
            details = {"organisation_reference": reference, "prefix": prefix, "name": name, "industry_sector": sector}
            self.enrol_organisation(details | {"organisation_type": kind, "contractors": contractors})
        self[Party].keep_workstream(PROMOTER, "002", {"name": "Sample repairs"})
        for part, (organisation, roles, workstreams) in _SAMPLE_USERS.items():
            login = {"email": sample_address(part), "password": _sample_password(part), "last_name": part.title()}
            rights = {"organisation_reference": organisation, "roles": roles.split(), "workstreams": workstreams}
            self.enrol_user(call, login | rights)

    def target_keys(self) -> Mapping[str, Any]:
        keys = {"promoter_swa_code": PROMOTER, "authority_swa_code": AUTHORITY, "workstream_prefix": WORKSTREAM}
        for part in _SAMPLE_USERS:
            keys |= {f"{part}_email": sample_address(part), f"{part}_password": _sample_password(part)}
        return keys

    def control_calls(self) -> Sequence[ControlCall]:
        new_organisation = control_body(_NEW_ORGANISATION | _ORGANISATION_CHANGES)
        new_user = control_body(_NEW_USER | _USER_CHANGES, "organisation_reference", "roles")
        organisation_change = control_body(_ORGANISATION_CHANGES)
        return (
            ControlCall("POST", "/organisations", self._add_organisation, new_organisation),
            ControlCall("PATCH", "/organisations/{reference}", self._change_organisation, organisation_change),
            ControlCall("POST", "/users", self._add_user, new_user),
            ControlCall("PATCH", "/users/{email}", self._change_user, control_body(_USER_CHANGES)),
        )

    def enrol_organisation(self, details: Record) -> Record:
        """It gets the default workstream, and one to work in."""
        reference = details.get("organisation_reference") or self._free_reference()
        if self.store.get(ORGANISATIONS, reference):
            raise InputError(f"There is an organisation {reference} already.")
        self[Party].keep_workstream(reference, DEFAULT_WORKSTREAM, {"name": "Default"})
        self[Party].keep_workstream(reference, WORKSTREAM, {"name": "Sample works"})
        organisation: Record = {
            "organisation_reference": reference,
            "name": f"Sample organisation {reference}",
            "prefix": "ZZ",
            "organisation_type": "PROMOTER",
            "organisation_status": "active",
            "address_line_one": "1 Sample Street",
            "town": "Sampleton",
            "postcode": "ZZ1 1ZZ",
            "phone_number": "01632 960000",
            "is_hs2_applicable": reference == "7374",
            "contracts": [],
        }
        return self._keep_organisation(organisation, details)

    def enrol_user(self, call: Call, details: Record) -> Record:
        """With no password the user is invited, and gets a temporary one by mail."""
        details = dict(details)
        address = details.get("email") or sample_address(f"user-{self.store.next_number('users')}")
        if self.store.get(USERS, address):
            raise InputError(f"There is a user {address} already.")
        organisation = self._known(details["organisation_reference"])
        password = details.pop("password", None)
        user: Record = {"email": address, "first_name": "Sample", "generation": 0, "failures": []}
        user |= {"workstreams": {organisation: {WORKSTREAM: FULL_WRITE}}, "has_temporary_password": password is None}
        if password is None:
            password = secrets.token_urlsafe(9)
            self[Logins].send_mail(call, address, "You are invited", "Your temporary password is", password)
        return self._keep_user(with_password(user | details, password))

    def _add_organisation(self, details: Record) -> Record:
        with self.service.acting():
            return self.enrol_organisation(details)

    def _change_organisation(self, changes: Record, reference: str) -> Record:
        if (organisation := self.store.get(ORGANISATIONS, reference)) is None:
            raise NotFoundError(f"There is no organisation {reference}.")
        with self.service.acting():
            return self._keep_organisation(organisation, changes)

    def _add_user(self, details: Record) -> Record:
        with self.service.acting() as call:
            return self.enrol_user(call, details)

    def _change_user(self, changes: Record, email: str) -> Record:
        if (user := self.store.get(USERS, email)) is None:
            raise NotFoundError(f"There is no user {email}.")
        with self.service.acting():
            return self._keep_user(user | changes)

    def _keep_organisation(self, organisation: Record, changes: Record) -> Record:
        organisation = organisation | changes
        organisation["contracts"] = list(map(self._known, organisation.pop("contractors", organisation["contracts"])))
        if (closed := organisation.pop("deactivated_workstreams", None)) is not None:
            for each in self.store.find(WORKSTREAMS, "organisation_reference = ?", [organisation[ORGANISATIONS.key]]):
                self.store.put(WORKSTREAMS, each | {"status": "deactivated" if each["prefix"] in closed else "active"})
        self.store.put(ORGANISATIONS, organisation)
        return organisation

    def _keep_user(self, user: Record) -> Record:
        for group in _EXCLUSIVE_ROLES:
            if len(clash := sorted(group.intersection(user["roles"]))) > 1:
                raise InputError(f"The roles {' and '.join(clash)} exclude each other.")
        if not {"Admin", "Planner", "Contractor", "HighwayAuthority"} & {*user["roles"]} and (
            "StreetWorksAdmin" in user["roles"]
        ):
            raise InputError("StreetWorksAdmin needs Admin, Planner, Contractor or HighwayAuthority beside it.")
        self.store.put(USERS, user)
        return {name: user[name] for name in ("email", "organisation_reference", "roles", "workstreams")}

    def _known(self, reference: str) -> str:
        if self.store.get(ORGANISATIONS, reference) is None:
            raise InputError(f"There is no organisation {reference}.")
        return reference

    def _free_reference(self) -> str:
        taken = {key for (key,) in self.store.rows("SELECT key FROM organisations")} | {"7374"}
        if free := next((code for number in range(8999, 0, -1) if (code := f"{number:04}") not in taken), None):
            return free
        raise InputError("Every SWA code is taken. Reset the simulator.")
