"""Reads one column of USRNs, as a spreadsheet saves it."""

import re
from unicodedata import normalize

from roadwire.files import encoding_of

MAX_USRNS = 10_000
_LEAST, _MOST = 100_001, 99_999_999
_PADDING = " \t,;|\ufeff\x1a"
_EMPTY_CELL = re.compile(r'(?<![^,;\t|])""(?![^,;\t|])')
# A formula or an apostrophe keeps a number as text, and a number format adds groups of three or zeros after a point.
_CELL = re.compile(
    r"""(?:"=")?=?"*\ *'? (?P<digits> [0-9]{1,12} | [0-9]{1,3} (?P<mark>[,.\ '])[0-9]{3} (?:(?P=mark)[0-9]{3})? )
    (?:[.,]00?)? \ *"*""",
    re.VERBOSE,
)
_POWER = re.compile(r'"?([0-9])[.,]?([0-9]{0,20})[eE]\+?([0-9]{1,2})"?')
_WORKBOOKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")


def read_usrns(content: bytes) -> dict[int, int]:
    """Each USRN with its row. A `ValueError` names the first bad row, and the cure."""
    if content.startswith(_WORKBOOKS):
        raise ValueError("is a workbook. Save it as CSV.")
    text = normalize("NFKC", content.decode(encoding_of(content), errors="replace"))
    rows: dict[int, int] = {}
    for number, line in enumerate(re.split(r"\r{0,2}\n|\r", text), 1):
        cell = _EMPTY_CELL.sub("", line).strip(_PADDING)
        if not cell or (number == 1 and cell.lower() in ("sep=", '"sep=;"', '"sep=,"')):
            continue
        if (usrn := _usrn(cell, number, is_first=not rows)) in rows:
            raise ValueError(f"row {number} repeats the USRN {usrn} of row {rows[usrn]}. Give each once.")
        if len(rows) == MAX_USRNS:
            raise ValueError(f"row {number} is one too many. An area has at most {MAX_USRNS:,} USRNs.")
        rows[usrn] = number
    if not rows:
        raise ValueError("has no USRNs.")
    return rows


def _usrn(cell: str, row: int, *, is_first: bool) -> int:
    power = _POWER.fullmatch(cell)
    if power and len(power[2]) == int(power[3]):
        cell = power[1] + power[2]
    found = _CELL.fullmatch(cell) if len(cell) < 100 else None
    # Outside quotes a comma may as well part two columns.
    if found and ("," not in cell or '"' in cell):
        if _LEAST <= (usrn := int(re.sub("[^0-9]", "", found["digits"]))) <= _MOST:
            return usrn
        cure = f"A USRN is from {_LEAST} to {_MOST}."
    elif power:
        cure = "Digits may be lost in that notation. Format the column as a whole number."
    elif is_first and not re.search("[0-9]{6}", cell):
        cure = "Give one whole number in each row, and no heading."
    elif re.search("[,;\t|]", cell):
        cure = "The file must have one column."
    else:
        cure = "Give one whole number in each row."
    raise ValueError(f"row {row} has {cell[:40]!r}, which is no USRN. {cure}")
