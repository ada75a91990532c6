"""Steps about comments, files and history."""

import json

from roadproof.engine.exchange import Exchange
from roadproof.engine.steps import Steps
from roadproof.suites.streetmanager.office import PARTIES, Office, rows_of
from roadproof.suites.streetmanager.permits import KINDS, PERMIT, WORK, application, apply
from roadproof.suites.streetmanager.phrases import Deed, add_deeds, deed, expect_member

STEPS = Steps()
SCAN_SECONDS = 30
_FILE_NAME = "roadproof-sample.pdf"
_FILE = b"%PDF-1.4\n%\xe2\xe3\xcf\xd3\r\n% A sample by Roadproof.\n%%EOF\n"
_DELEGATE = {"internal_user_identifier": "sample-7", "internal_user_name": "Sample delegate"}


def _comment(**more: object) -> Deed:
    def act(office: Office, party: str) -> Exchange:
        office.kept["comment"] = f"A sample comment, {office.unique()}: <b>&\u00a3\"'"
        exchange = office.send(party, "addComment", {"topic": "GENERAL", "detail": office.kept["comment"], **more})
        return office.hold(exchange, commentReferenceNumber="comment_reference_number")

    return act


def send_file(office: Office, party: str, operation: str, name: str, kind: str, content: bytes) -> Exchange:
    head = f'--roadproof\r\nContent-Disposition: form-data; name="file"; filename="{name}"\r\n'
    body = f"{head}Content-Type: {kind}\r\n\r\n".encode() + content + b"\r\n--roadproof--\r\n"
    return office.send(party, operation, body, headers={"content-type": "multipart/form-data; boundary=roadproof"})


def upload(office: Office, party: str, content: bytes = _FILE, *, is_tidied: bool = True) -> Exchange:
    exchange = send_file(office, party, "uploadFile", _FILE_NAME, "application/pdf", content)
    if office.hold(exchange, fileId="file_id").is_success and is_tidied:
        number = office.references["fileId"]
        office.scene.defer(lambda: office.send(party, "deleteFile", fileId=number))
    return exchange


add_deeds(
    {
        "comment on the work": _comment(),
        "make an internal comment": _comment(is_internal=True),
        "comment in a colleague's name": _comment(**_DELEGATE),
        "mark the comment as read": deed("markCommentRead", {}),
        "upload a file": upload,
        "attach the file to the work": lambda office, party: office.send(
            party, "attachFiles", {"file_ids": [office.references["fileId"]]}
        ),
        "apply with that file": lambda office, party: apply(
            office, party, application(office, KINDS[0]) | {"file_ids": [office.references["fileId"]]}
        ),
        "delete the file": deed("deleteFile"),
        "download the file": deed("getFile"),
    },
)


@STEPS.then("the {party} {sees} the comment", party=PARTIES, sees=("sees", "does not see"))
def sees_comment(office: Office, party: str, sees: str) -> None:
    _comment_is_listed(office, party, is_wanted=sees == "sees")


def _comment_is_listed(office: Office, party: str, *, is_wanted: bool, **filters: bool) -> None:
    office.require_done()
    query = {"work_reference_number": office.references[WORK], **filters}

    def read() -> list[object]:
        return [row.get("detail") for row in rows_of(office.answer(office.send(party, "listComments", query=query)))]

    found = office.settled(read, lambda details: (office.kept["comment"] in details) == is_wanted)
    expected = f"a list of comments with{'' if is_wanted else 'out'} {json.dumps(office.kept['comment'])}"
    office.scene.expect((office.kept["comment"] in found) == is_wanted, expected=expected, observed=json.dumps(found))


@STEPS.then("the comment is listed as read")
def comment_is_read(office: Office) -> None:
    _comment_is_listed(office, "promoter", is_wanted=True, is_read=True)
    _comment_is_listed(office, "promoter", is_wanted=False, is_not_read=True)


@STEPS.then("the comment can be read by its reference")
def comment_is_found(office: Office) -> None:
    expect_member(office, office.read("getComment"), "detail", office.kept["comment"])


@STEPS.then("the file comes back byte for byte")
def file_comes_back(office: Office) -> None:
    office.require_done()
    seconds = SCAN_SECONDS * bool(office.scene.target.get("settle_seconds", True))
    exchange = office.scene.poll(lambda: office.send("promoter", "getFile"), lambda each: each.status != 404, seconds)
    office.answer(exchange)
    office.scene.expect(exchange.body == _FILE, expected=repr(_FILE), observed=repr(exchange.body[:200]))


@STEPS.then("the {owner} shows the file", owner=("work", "permit"))
def has_file(office: Office, owner: str) -> None:
    shown = [each.get("name") for each in rows_of(office.read(f"get{owner.title()}"), "files")]
    query = {f"{owner}_reference_number": office.references[WORK if owner == "work" else PERMIT]}

    def listed() -> list[object]:
        page = office.answer(office.send("promoter", f"list{owner.title()}Files", query=query))
        return [each.get("name") for each in rows_of(page)]

    for names in (shown, office.settled(listed, bool)):
        office.scene.expect(names == [_FILE_NAME], expected=f"the file {_FILE_NAME}", observed=json.dumps(names))


@STEPS.then("the history has {events}, each with the permit's reference")
def history_has(office: Office, events: str) -> None:
    rows = rows_of(office.read("getHistory"))
    found = [(row.get("event"), row.get("object_reference")) for row in rows]
    for event in events.replace(" and ", ", ").split(", "):
        wanted = (event.replace(" ", "_"), office.references[PERMIT])
        office.scene.expect(wanted in found, expected=" for ".join(wanted), observed=json.dumps(found))


@STEPS.then("the history names that colleague")
def history_names_delegate(office: Office) -> None:
    found = [{name: row.get(name) for name in _DELEGATE} for row in rows_of(office.read("getHistory"))]
    office.scene.expect(_DELEGATE in found, expected=json.dumps(_DELEGATE), observed=json.dumps(found))
