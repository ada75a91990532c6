"""Who may do what: roles, membership, contracts and the levels of workstreams."""

import json
from collections.abc import Sequence
from typing import Any

from roadsim.streetmanager.calls import Call, invalid, restricted
from roadsim.streetmanager.service import Area
from roadsim.streetmanager.store import Record
from roadsim.streetmanager.tables import ORGANISATIONS, WORKS, WORKSTREAMS

DEFAULT_WORKSTREAM = "000"
FULL_WRITE = "full_write"


class Access(Area):
    def require_role(self, call: Call, roles: Sequence[str]) -> None:
        if not any(map(call.has_role, roles)):
            raise restricted()

    def works_for(self, call: Call, promoter: str) -> bool:
        """Whether the caller is of that organisation, or has a contract with it."""
        if promoter == call.organisation:
            return True
        client = self.store.get(ORGANISATIONS, promoter) if call.has_role("Contractor") else None
        return bool(client and client["organisation_status"] == "active" and call.organisation in client["contracts"])

    def acting_for(self, call: Call, parameter: str = "swa_code") -> str:
        """The organisation whose records the caller asks for. A contractor must name it in the query."""
        if not call.has_role("Contractor"):
            return call.organisation
        if parameter not in call.query:
            raise invalid(parameter, "a contractor must name the promoter that it works for.")
        if not self.works_for(call, promoter := str(call.query[parameter])):
            raise restricted()
        return promoter

    def levels(self, user: Record, promoter: str) -> dict[str, str]:
        """The user's level in each workstream of the promoter. Where there is none, it has no access."""
        return {DEFAULT_WORKSTREAM: FULL_WRITE, **user["workstreams"].get(promoter, {})}

    def side(self, call: Call, work: Record) -> str | None:
        """The organisation of the work for which the caller acts, if any."""
        if call.has_role("HighwayAuthority"):
            return call.organisation if call.organisation == work["highway_authority_swa_code"] else None
        promoter = str(work["promoter_swa_code"])
        return promoter if self.works_for(call, promoter) else None

    def level(self, call: Call, work: Record) -> str | None:
        if call.has_role("HighwayAuthority"):
            return FULL_WRITE
        return self.levels(call.user, work["promoter_swa_code"]).get(work["workstream_prefix"])

    def is_shut_out(self, call: Call, work: Record) -> bool:
        return bool(self.side(call, work)) and self.level(call, work) is None

    def named_work(self, call: Call) -> Record:
        """The work in the path, whoever asks."""
        return self.stored(WORKS, "work", call.path["workReferenceNumber"])

    def readable_work(self, call: Call) -> Record:
        """Any organisation may read a work, but not the promoter's own people who are shut out of its workstream."""
        work = self.named_work(call)
        if self.is_shut_out(call, work):
            raise restricted()
        return work

    def writable_work(self, call: Call) -> Record:
        work = self.named_work(call)
        if not self.side(call, work) or self.level(call, work) != FULL_WRITE:
            raise restricted()
        return work

    def chosen_workstream(self, call: Call, promoter: str) -> str:
        """The one in the body, or else the first in which the caller may write."""
        writable = [prefix for prefix, level in self.levels(call.user, promoter).items() if level == FULL_WRITE]
        found = self.store.find(WORKSTREAMS, "organisation_reference = ? AND status = 'active'", [promoter])
        active = sorted({each["prefix"] for each in found} - {DEFAULT_WORKSTREAM})
        prefix = call.body.get("workstream_prefix") or next((each for each in active if each in writable), None)
        if prefix is None:
            raise invalid("workstream_prefix", "the user has full-write access to no workstream but the default.")
        if prefix == DEFAULT_WORKSTREAM:
            raise invalid("workstream_prefix", f"the default workstream {DEFAULT_WORKSTREAM} takes no applications.")
        if prefix not in active:
            raise invalid("workstream_prefix", f"{promoter} has no active workstream {prefix}.")
        if prefix not in writable:
            raise restricted()
        return str(prefix)

    def scope(self, call: Call) -> tuple[str, list[Any]]:
        """The condition that keeps a list to the caller's works, for any table with their shared columns."""
        if call.has_role("HighwayAuthority"):
            return "highway_authority_swa_code = ?", [call.organisation]
        promoter = self.acting_for(call)
        prefixes = json.dumps(list(self.levels(call.user, promoter)))
        return "promoter_swa_code = ? AND workstream_prefix IN (SELECT value FROM json_each(?))", [promoter, prefixes]
