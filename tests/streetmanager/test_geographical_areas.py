"""Areas from the files that spreadsheets save."""

import pytest

from roadsim.streetmanager.usrn_lists import read_usrns
from streetmanager_users import Users
from support import simulator

AREAS = "/work/geographical-areas"


def upload(users, content, name="North ward.csv", party="authority", reference=None):
    method, path = ("PUT", f"{AREAS}/{reference}") if reference else ("POST", AREAS)
    return users.send(method, path, party=party, files={"file": (name, content)})


@pytest.mark.parametrize(
    "content",
    [
        b"99000001\n8400794",
        b"\xef\xbb\xbf99000001\r\n8400794\r\n\r\n\x1a",
        "99000001\r\n8400794\r\n".encode("utf-16"),
        b"99000001\r8400794\r",
        b"sep=;\r\n99000001;;\r\n;;\r\n08400794;;\r\n",
        b'"99000001",""\n"",""\n" 8400794 ",""\n',
        b'"99,000,001"\n"8,400,794.00"\n',
        "99\u00a0000\u00a0001\n8.400.794\n".encode(),
        b"9.9000001E+07\n8.400794e6\n",
        b'99000001.0\n"8400794,0"\n',
        b'\'99000001\n"=""8400794"""\n',
        b',="99000001"\n,8400794\n',
    ],
)
def test_a_column_is_read_however_it_was_saved(content):
    assert list(read_usrns(content)) == [99000001, 8400794]


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (b"USRN\n99000001\n", "row 1 has 'USRN'.*no heading"),
        (b"99000001\n\n99000002,High Street\n", "row 3 .*one column"),
        (b"99000001,99000002\n", "row 1 .*one column"),
        (b"100,001\n", "row 1 "),
        (b"99000001,0\n", "row 1 .*one column"),
        (b"99000001\n9.9E+07\n", "row 2 .*Digits may be lost"),
        (b"99000001\n99000002\n99000001\n", "row 3 repeats the USRN 99000001 of row 1"),
        (b"99000001\n100000\n", "row 2 .*from 100001"),
        (b"99000001\n99000002.5\n", "row 2 .*whole number"),
        (b"99000001\n\xa399000002\n", "row 2 "),
        (b"PK\x03\x04\x14", "workbook"),
        (b"\r\n,,\r\n", "no USRNs"),
        ("\n".join(map(str, range(10**7, 10**7 + 10_001))).encode(), "row 10001 is one too many"),
    ],
    ids=lambda each: each if isinstance(each, str) else "",
)
def test_a_bad_row_is_named(content, words):
    with pytest.raises(ValueError, match=words):
        read_usrns(content)


def test_a_refused_file_changes_nothing_and_a_good_one_replaces_the_last(users):
    made = upload(users, b"99000002\n").json()
    reference, before = (
        made["geographical_area_reference_number"],
        users.get("/reporting/geographical-areas", "authority"),
    )
    assert "file: row 2" in upload(users, b"99000003\nx\n", reference=reference).json()["message"]
    assert users.get("/reporting/geographical-areas", "authority") == before
    assert users.send("DELETE", f"/work/files/{made['file_id']}", party="authority").status_code == 412
    assert upload(users, b"99000003\n99000004\n", "C:\\Wards\\South.v2.CSV", reference=reference).status_code == 204
    area = users.get("/reporting/geographical-areas", "authority")[-1]
    assert (area["area_name"], area["number_of_usrns"]) == ("South.v2", 2)
    assert users.send("GET", f"/work/files/{area['file_id']}").content == b"99000003\n99000004\n"
    assert users.send("GET", f"/work/files/{made['file_id']}").status_code == 404
    rows = users.get("/reporting/permits", "authority", geographical_area_reference_number=reference)["rows"]
    assert {row["usrn"] for row in rows} == {99000003, 99000004}
    assert upload(users, b"99000002\n", party="administrator").status_code == 401


def test_a_list_is_filtered_by_at_most_60000_streets(users):
    content = "\n".join(map(str, range(10**7, 10**7 + 10_000)))
    references = [upload(users, content).json()["geographical_area_reference_number"] for _ in range(6)]
    for more, status in (([], 200), (["GA-9002-001"], 400)):
        query = {"geographical_area_reference_number": references + more}
        assert users.send("GET", "/reporting/activities", party="authority", params=query).status_code == status


def test_the_open_points_are_settings():
    with simulator("streetmanager", areas_need_admin=True, area_streets_must_exist=True) as host:
        users = Users(host.target)
        assert upload(users, b"99000001").status_code == 401
        assert "row 2" in upload(users, b"99000001\n8400794", party="authority_administrator").json()["message"]
        assert upload(users, b"99000001", party="authority_administrator").status_code == 201
