"""Files: uploaded first, and then linked to one thing."""

import re
from dataclasses import dataclass
from datetime import timedelta
from pathlib import PurePosixPath
from urllib.parse import quote

from roadsim.runtime.messages import Reply
from roadsim.runtime.settings import BaseSettings, setting
from roadsim.streetmanager.areas.access import Access
from roadsim.streetmanager.areas.history import History
from roadsim.streetmanager.calls import Call, Upload, invalid, not_found, not_now, restricted
from roadsim.streetmanager.service import Area, serves
from roadsim.streetmanager.store import Record, Table
from roadsim.streetmanager.tables import ORGANISATIONS, PERMITS, WORKS
from roadwire.times import format_time

FILES = Table("files", "file_id", "owner_kind owner work size", indexes=("owner", "work"))
MAX_FILE_BYTES, MAX_WORK_BYTES, MAX_LINKED = 10 * 2**20, 100 * 2**20, 50
_IMAGES = (".jpg", ".jpeg", ".png", ".gif", ".bmp", ".tif", ".tiff", ".heic", ".webp")


@dataclass(frozen=True)
class FileSettings(BaseSettings):
    virus_scan_seconds: float = setting(0.0, "How long after its upload a file is not yet found.")


class Files(Area):
    tables = (FILES,)
    settings_type = FileSettings

    @serves("uploadFile")
    def upload(self, call: Call) -> Record:
        upload: Upload = call.body["file"]
        organisation = self[Access].acting_for(call, "swaCode")
        self.require_size(upload)
        name = re.split(r"[\\/]", upload.name)[-1]
        if not 0 < len(name) <= 255:
            raise invalid("file", "must have a name of at most 255 characters.")
        file = {
            "file_id": self.store.next_number("files"),
            "name": name,
            "size": len(upload.content),
            "created_date": call.stamp,
            "scanned_at": format_time(call.now + timedelta(seconds=self.settings.virus_scan_seconds)),
            "user_created_by": call.user["email"],
            "swa_code": organisation,
            "organisation_name": self.store.existing(ORGANISATIONS, organisation)["name"],
        }
        self.store.put(FILES, file)
        self.store.keep_content(f"file {file['file_id']}", upload.content)
        return file

    def require_size(self, upload: Upload) -> None:
        if not 0 < len(upload.content) <= MAX_FILE_BYTES:
            raise invalid("file", "must not be empty, nor larger than 10 MB.")

    @serves("getFile")
    def download(self, call: Call) -> Reply:
        file = self._named(call)
        if file["created_date"] <= call.stamp < file["scanned_at"]:
            raise not_found("scanned file", file["file_id"])
        headers = {"content-disposition": f"attachment; filename*=UTF-8''{quote(file['name'], safe='')}"}
        return Reply(200, self.store.content(f"file {file['file_id']}"), headers, "application/octet-stream")

    @serves("deleteFile")
    def delete(self, call: Call) -> None:
        file = self._named(call)
        self.require_own(call, file)
        self.require_unlinked(file)
        self.remove(file)

    def require_own(self, call: Call, file: Record) -> None:
        if not self[Access].works_for(call, file["swa_code"]):
            raise restricted()

    def require_unlinked(self, file: Record) -> None:
        if "owner" in file:
            raise not_now(f"The file is linked to {file['owner']}, and so stays.")

    def remove(self, file: Record) -> None:
        self.store.delete(FILES, file["file_id"])
        self.store.keep_content(f"file {file['file_id']}", None)

    def remove_all(self, kind: str, owner: str) -> None:
        for file in self.of(kind, owner):
            self.remove(file)

    @serves("attachFiles")
    def attach(self, call: Call) -> None:
        work = self[Access].writable_work(call)
        for file in self.link(call, work, "work", work[WORKS.key]):
            self[History].log(call, work, "file_uploaded", "Work", file["file_id"], file["name"])

    @serves("listWorkFiles")
    def list_work_files(self, call: Call) -> Record:
        work = self.store.get(WORKS, reference := call.query["work_reference_number"].upper())
        return {"rows": []} if work and self[Access].is_shut_out(call, work) else self.listed(call, "work", reference)

    @serves("listPermitFiles")
    def list_permit_files(self, call: Call) -> Record:
        return self.listed(call, "permit", call.query["permit_reference_number"])

    def link(self, call: Call, work: Record | None, kind: str, owner: str, *, already_of: str = "") -> list[Record]:
        """Gives the body's `file_ids` to an owner. Those `already_of` another may be named again, and stay there."""
        linked = []
        for number in call.body.get("file_ids", ()):
            file = self.store.get(FILES, number)
            if file is None or not self[Access].works_for(call, file["swa_code"]):
                raise invalid("file_ids", f"the organisation has uploaded no file {number}.")
            if "owner" in file and file["owner"] != already_of:
                raise invalid("file_ids", f"the file {number} is linked to {file['owner']} already.")
            if "owner" not in file:
                linked.append(file | {"owner_kind": kind, "owner": owner, "work": work and work[WORKS.key]})
                self.store.put(FILES, linked[-1])
        if linked and self.store.count(FILES, "owner IN (?, ?)", [owner, already_of]) > MAX_LINKED:
            raise invalid("file_ids", f"at most {MAX_LINKED} files can be linked to one thing.")
        total = "SELECT total(size) FROM files WHERE work = ?"
        if linked and work and self.store.rows(total, [work[WORKS.key]])[0][0] >= MAX_WORK_BYTES:
            raise invalid("file_ids", "the files of a work must come to less than 100 MB.")
        return linked

    def pass_on(self, owner: str, kind: str, heir: str) -> None:
        for file in self.store.find(FILES, "owner = ?", [owner]):
            self.store.put(FILES, file | {"owner_kind": kind, "owner": heir})

    def of(self, kind: str, owner: str) -> list[Record]:
        return self.store.find(FILES, "owner = ? AND owner_kind = ?", [owner.upper(), kind])

    def listed(self, call: Call, kind: str, owner: str) -> Record:
        wanted = call.query.get("file_type", ("images", "documents"))
        return {"rows": [each for each in self.of(kind, owner) if _file_type(each["name"]) in wanted]}

    def work_members(self, call: Call, work: Record) -> Record:
        return {"files": self.of("work", work[WORKS.key])}

    def permit_members(self, call: Call, permit: Record) -> Record:
        return {"files": self.of("permit", permit[PERMITS.key])}

    def _named(self, call: Call) -> Record:
        if (file := self.store.get(FILES, call.path["fileId"])) is None:
            raise not_found("file", call.path["fileId"])
        return file


def _file_type(name: str) -> str:
    return "images" if PurePosixPath(name).suffix.lower() in _IMAGES else "documents"
