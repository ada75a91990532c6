"""Comments on a work."""

from roadsim.streetmanager.areas.access import Access
from roadsim.streetmanager.areas.history import History, of_named_work, own_and_not_private
from roadsim.streetmanager.areas.lists import WORK_FILTERS, Filter, Listing, Lists, among, between, when_true
from roadsim.streetmanager.calls import Call, invalid, not_found, restricted
from roadsim.streetmanager.service import Area, serves
from roadsim.streetmanager.store import Record, Table
from roadsim.streetmanager.tables import LATEST, WORKS

COMMENTS = Table(
    "comments",
    "comment_reference_number",
    "topic date_created is_read private_to author_organisation_reference",
    {"author": lambda comment: comment["author_email_address"].casefold()},
    parent=WORKS,
)


def _written_by_us(operator: str) -> Filter:
    return lambda area, call, wanted: (
        (f"author_organisation_reference {operator} ?", [area[Access].acting_for(call)]) if wanted else ("1", [])
    )


COMMENT_LIST = Listing(
    COMMENTS,
    {
        **WORK_FILTERS,
        **between("date_created_from", "date_created_to", "date_created"),
        "topic": among("topic"),
        "is_internal": when_true("private_to IS NOT NULL"),
        "is_read": when_true("is_read"),
        "is_not_read": when_true("NOT is_read"),
        "is_incoming": _written_by_us("!="),
        "is_outgoing": _written_by_us("="),
        "author_email_address": lambda _, __, text: ("instr(author, ?)", [text.casefold()]),
    },
    {"date_created": "date_created"},
    scope=own_and_not_private,
)


def _shown(comment: Record) -> Record:
    author = comment["author_organisation_reference"]
    return comment | {"comment_topic": comment["topic"].lower(), "author_organisation_ref": author}


class Comments(Area):
    tables = (COMMENTS,)

    @serves("addComment")
    def add(self, call: Call) -> Record:
        work, body = self[Access].writable_work(call), call.body
        if body["topic"] == "OVERRUN" and not call.has_role("HighwayAuthority"):
            raise invalid("topic", "only an authority warns of an overrun.")
        side, is_internal = self[Access].side(call, work), self.is_internal(body)
        reference = f"{work[WORKS.key]}-CO-{self.store.next_number(f'{work[WORKS.key]}/comments'):02}"
        comment = {
            "comment_reference_number": reference,
            "work_reference_number": work[WORKS.key],
            "topic": body["topic"],
            "detail": body["detail"],
            "author_email_address": call.user["email"],
            "author_organisation_reference": side,
            "by_authority": call.has_role("HighwayAuthority"),
            "date_created": call.stamp,
            "is_read": False,
            "is_internal": is_internal,
            "private_to": side if is_internal else None,
        }
        self.store.put(COMMENTS, comment)
        event = "internal_comment_submitted" if is_internal else "comment_submitted"
        self[History].log(call, work, event, "Comment", reference, body["detail"], private_to=comment["private_to"])
        return comment

    def is_internal(self, body: Record) -> bool:
        return bool(body.get("is_internal"))

    @serves("getComment")
    def get(self, call: Call) -> Record:
        return _shown(self._named(call, self[Access].readable_work(call)))

    @serves("markCommentRead")
    def mark_read(self, call: Call) -> None:
        work = self[Access].writable_work(call)
        comment = self._named(call, work)
        if comment["by_authority"] == call.has_role("HighwayAuthority"):
            raise restricted()
        if not comment["is_read"]:
            reader = call.body.get("internal_user_name") or call.user["email"]
            self.store.put(COMMENTS, comment | {"is_read": True, "read_by": reader, "read_on": call.stamp})
            self[History].log(call, work, "comment_read", "Comment", comment[COMMENTS.key])

    @serves("listComments")
    def list_comments(self, call: Call) -> Record:
        return self[Lists].page(call, COMMENT_LIST)

    def work_members(self, call: Call, work: Record) -> Record:
        found = self.store.find(COMMENTS, *of_named_work(self, call), order="id DESC", limit=LATEST)
        return {"latest_comments": [_shown(each) for each in found]}

    def _named(self, call: Call, work: Record) -> Record:
        comment = self.stored(COMMENTS, "comment", reference := call.path["commentReferenceNumber"], work)
        if comment["private_to"] not in (None, self[Access].side(call, work)):
            raise not_found("comment", reference)
        return comment
