"""Organisations, their workstreams and their users, as the Party API shows them."""

from roadsim.streetmanager.areas.access import FULL_WRITE, Access
from roadsim.streetmanager.areas.lists import Listing, Lists, among
from roadsim.streetmanager.calls import Call, conflict, invalid, not_found, restricted
from roadsim.streetmanager.service import Area, serves
from roadsim.streetmanager.store import Record
from roadsim.streetmanager.tables import ORGANISATIONS, USERS, WORKSTREAMS
from roadwire.streetmanager.values import decode_user

_WORKING_ROLES = ("Planner", "Contractor", "HighwayAuthority")
_WORKSTREAMS = Listing(
    WORKSTREAMS,
    {"status": among("status")},
    {"prefix": "prefix"},
    row=lambda _, workstream: workstream | {"swa_code": workstream["organisation_reference"]},
    scope=lambda _, call: ("organisation_reference = ?", [call.organisation]),
    direction="asc",
)


class Party(Area):
    tables = (ORGANISATIONS, USERS, WORKSTREAMS)

    @serves("listOrganisations")
    def list_organisations(self, call: Call) -> list[Record]:
        found = self.store.find(ORGANISATIONS, "instr(name, ?)", [call.query.get("query", "").casefold()], order="name")
        return [each for each in found if "type" not in call.query or each["organisation_type"] in call.query["type"]]

    @serves("getOrganisation")
    def get_organisation(self, call: Call) -> Record:
        organisation = self._organisation(call)
        contractors = [self.store.existing(ORGANISATIONS, each) for each in organisation["contracts"]]
        return organisation | {"contractors": contractors}

    @serves("getUser")
    def get_user(self, call: Call) -> Record:
        user = self._user(call)
        own = self.store.existing(ORGANISATIONS, user["organisation_reference"])
        promoter = str(call.query.get("swaCode", own["organisation_reference"]))
        if not self[Access].works_for(Call(user, call.now), promoter):
            raise restricted()
        levels = self[Access].levels(user, promoter)
        workstreams = [
            {"workstream_prefix": each["prefix"], "workstream_name": each["name"], "access_level": level}
            for each in self._workstreams_of(promoter)
            if (level := levels.get(each["prefix"]))
        ]
        clients = [
            each for each in self.store.find(ORGANISATIONS) if own["organisation_reference"] in each["contracts"]
        ]
        working = [role for role in user["roles"] if role in _WORKING_ROLES]
        return user | {
            "organisation_name": own["name"],
            "organisation_status": own["organisation_status"],
            "contracts": clients,
            "workstreams": workstreams,
            "role_permissions": [{"role": role, "permissions": ["Permit", "Compliance", "Work"]} for role in working],
        }

    @serves("renameUser")
    def rename_user(self, call: Call) -> None:
        user = self._user(call)
        is_their_admin = call.has_role("Admin") and call.organisation == user["organisation_reference"]
        if user["email"] != call.user["email"] and not is_their_admin:
            raise restricted()
        self.store.put(USERS, user | call.body)

    @serves("getWorkstreams")
    def get_workstreams(self, call: Call) -> list[Record]:
        return self._workstreams_of(self._own_organisation(call))

    @serves("listWorkstreams")
    def list_workstreams(self, call: Call) -> Record:
        return self[Lists].page(call, _WORKSTREAMS)

    @serves("createWorkstream")
    def create_workstream(self, call: Call) -> Record:
        organisation, prefix = self._own_organisation(call), call.body["prefix"]
        if self.store.get(WORKSTREAMS, f"{organisation}/{prefix}"):
            raise conflict(f"prefix: {organisation} has a workstream {prefix} already.")
        levels = call.user["workstreams"].get(organisation, {}) | {prefix: FULL_WRITE}
        self.store.put(USERS, call.user | {"workstreams": call.user["workstreams"] | {organisation: levels}})
        return self.keep_workstream(organisation, prefix, call.body)

    @serves("getWorkstream")
    def get_workstream(self, call: Call) -> Record:
        prefix = call.path["workstreamPrefix"]
        workstream = self.store.get(WORKSTREAMS, f"{self._organisation(call)['organisation_reference']}/{prefix}")
        if workstream is None:
            raise not_found("workstream", prefix)
        return workstream

    @serves("updateWorkstream")
    def update_workstream(self, call: Call) -> None:
        organisation, earlier = self._own_organisation(call), self.get_workstream(call)
        self.keep_workstream(organisation, earlier["prefix"], call.body | {"status": earlier["status"]})

    def keep_workstream(self, organisation: str, prefix: str, terms: Record) -> Record:
        names = {"name_in_store": f"{organisation}/{prefix}", "organisation_reference": organisation, "prefix": prefix}
        self.store.put(WORKSTREAMS, workstream := {"status": "active"} | terms | names)
        return workstream

    def _workstreams_of(self, organisation: str) -> list[Record]:
        return self.store.find(WORKSTREAMS, "organisation_reference = ?", [organisation], order="prefix")

    def _organisation(self, call: Call) -> Record:
        return self.stored(ORGANISATIONS, "organisation", call.path["organisationReference"])

    def _own_organisation(self, call: Call) -> str:
        reference: str = self._organisation(call)["organisation_reference"]
        may_act = call.has_role("Contractor") and not call.body
        if reference != call.organisation and not (may_act and self[Access].works_for(call, reference)):
            raise restricted()
        return reference

    def _user(self, call: Call) -> Record:
        if (address := decode_user(call.path["email"])) is None:
            raise invalid("email", "must be the user's address in base64.")
        if (user := self.store.get(USERS, address)) is None:
            raise not_found("user", address)
        return user
