"""Which operations gave a successful, schema-valid reply, however the run is divided."""

from support import roadproof

CHECK = ("check", "streetmanager", "--seed", "1", "--only")


def replies(outcome):
    return {each["id"]: (each["valid_replies"], each["invalid_replies"]) for each in outcome.run["operations"]}


def covered(outcome):
    return {name for name, (valid, _) in replies(outcome).items() if valid}


def test_neither_a_refusal_nor_an_invalid_success_covers_an_operation(tmp_path):
    outcome = roadproof(tmp_path, *CHECK, "parties,*.access.membership", "--fault", "swa-code-is-a-number")
    assert replies(outcome)["listOrganisations"] == (0, 1)
    assert replies(outcome)["assessPermit"] == (0, 0)
    assert replies(outcome)["createWorkstream"] == (1, 0)
    line = f"{len(covered(outcome))} of {len(replies(outcome))} operations gave a successful, schema-valid reply"
    for name in ("report.html", "summary.md"):
        assert line in (tmp_path / "reports/latest" / name).read_text(encoding="utf-8")


def test_workers_and_merged_shards_cover_what_one_process_does(tmp_path):
    check = (*CHECK, "*.comment.*,*.file.kept,*.file.linked")
    whole = covered(roadproof(tmp_path, *check))
    assert {"getComment", "markCommentRead", "getFile"} <= whole
    assert covered(roadproof(tmp_path, *check, "--jobs", "2")) == whole
    for number in "12":
        (tmp_path / number).mkdir()
        assert covered(roadproof(tmp_path / number, *check, "--shard", f"{number}/2")) < whole
    assert covered(roadproof(tmp_path, "merge", "1/reports/latest", "2/reports/latest")) == whole
