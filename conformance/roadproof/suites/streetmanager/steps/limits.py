"""Steps that go up to the guide's limits, and one beyond."""

from roadproof.engine.steps import Steps
from roadproof.suites.streetmanager.office import Office, rows_of
from roadproof.suites.streetmanager.permits import DEEDS, PERMIT
from roadproof.suites.streetmanager.phrases import add_deeds
from roadproof.suites.streetmanager.steps.records import upload

STEPS = Steps()
_PDF = b"%PDF-1.4\n"

# Whether a megabyte is 10^6 or 2^20 bytes, the guide does not say.
add_deeds(
    {
        "upload a file of just under 10 MB": lambda office, party: upload(office, party, _PDF.ljust(10**7 - 1)),
        "upload a file of just over 10 MB": lambda office, party: upload(office, party, _PDF.ljust(10 * 2**20 + 1)),
    }
)


@STEPS.when("the promoter attaches {count:d} files to the work")
def attaches_many(office: Office, count: int) -> None:
    numbers = []
    for _ in range(count):
        office.answer(upload(office, "promoter", is_tidied=False))
        numbers.append(office.references["fileId"])
    office.did(office.send("promoter", "attachFiles", {"file_ids": numbers}))


@STEPS.when("the permit is cancelled and applied for again, {count:d} times")
def applies_often(office: Office, count: int) -> None:
    office.kept["permits"] = [office.references[PERMIT]]
    for _ in range(count):
        for act in ("cancel the permit", "apply for a further permit"):
            office.answer(DEEDS[act](office, "promoter"))
        office.kept["permits"].append(office.references[PERMIT])


@STEPS.then("the work shows its latest {count:d} permits")
def shows_the_latest(office: Office, count: int) -> None:
    found = sorted(str(each.get("permit_reference_number")) for each in rows_of(office.read("getWork"), "permits"))
    wanted = office.kept["permits"][-count:]
    observed = f"{len(found)}: {', '.join([*found[:1], *found[-1:]])}"
    office.scene.expect(found == sorted(wanted), expected=f"{count}: {wanted[0]}, {wanted[-1]}", observed=observed)
