"""Parses an ITF file safely, and holds it to our XSD."""

import re
import threading
from dataclasses import dataclass
from functools import cache
from typing import Any

from lxml import etree

from roadwire.data import data_dir

MAX_ITF_BYTES = 16 * 2**20
MAX_MISTAKES = 50
_XS = "{http://www.w3.org/2001/XMLSchema}"
_COMPILING = threading.Lock()
"""libxml2 sets up its built-in types at the first schema, and two threads at once spoil them for good."""
Element = Any


@dataclass(frozen=True)
class Remark:
    line: int
    text: str
    is_assumed: bool = False
    """Whether it rests on a part of our schema that no real file confirms."""

    def __str__(self) -> str:
        return f"line {self.line}: {self.text}"


class ItfError(ValueError):
    """The file is no ITF that can become a MAP."""

    def __init__(self, *mistakes: Remark) -> None:
        super().__init__("; ".join(map(str, mistakes)))
        self.mistakes = mistakes


@cache
def _schema() -> tuple[Any, dict[str, dict[str, str | None]]]:
    """The XSD, and for each of its complex types the names and types of the children."""
    tree: Any = etree.parse(str(data_dir("specs") / "vlog" / "itf.xsd"))
    children = {
        kind.get("name"): {each.get("name"): each.get("type") for each in kind.iter(f"{_XS}element")}
        for kind in tree.iter(f"{_XS}complexType")
    }
    return tree, children


def parse_itf(raw: bytes) -> tuple[Element, tuple[Remark, ...]]:
    """The root, and the elements that were set aside because we do not know them."""
    if len(raw) > MAX_ITF_BYTES:
        raise ItfError(Remark(1, f"the file is larger than the limit of {MAX_ITF_BYTES // 2**20} MiB"))
    root = _parse(raw)
    if root.getroottree().docinfo.doctype:
        raise ItfError(Remark(1, "an ITF file has no DOCTYPE, and entities are not read"))
    if etree.QName(root).localname != "topology":
        raise ItfError(Remark(root.sourceline, f"the root is {etree.QName(root).localname}, not topology"))
    if not (version := (root.findtext("{*}formatVersion") or "2").strip()).startswith("2"):
        raise ItfError(Remark(root.sourceline, f"formatVersion is {version[:20]}, and only 2.1 is read"))
    tree, children = _schema()
    unknown: list[Remark] = []
    _set_aside(root, "Topology", children, unknown)
    # A validator keeps its errors in itself, so threads cannot share one.
    with _COMPILING:
        validator: Any = etree.XMLSchema(tree)
    if not validator.validate(root):
        errors = list(validator.error_log)[:MAX_MISTAKES]
        raise ItfError(*map(_remark, errors))
    return root, tuple(unknown)


def _remark(error: Any) -> Remark:
    return Remark(error.line, re.sub(r"\[facet '\w+'\] ", "", error.message)[:300], "/variants" in (error.path or ""))


def _parse(raw: bytes) -> Element:
    # An editor that saves as UTF-16 or UTF-8 leaves the declaration as it was, so a byte order mark outranks it.
    marks = {b"\xff\xfe": "utf-16", b"\xfe\xff": "utf-16", b"\xef\xbb": "utf-8-sig", b"<\x00": "utf-16-le"}
    encoding = marks.get(raw[:2])
    options: dict[str, Any] = {
        "resolve_entities": False,
        "no_network": True,
        "remove_comments": True,
        "remove_pis": True,
    }
    try:
        data = raw.decode(encoding).encode() if encoding else raw
        # Spaces before the declaration go, and their lines are counted again after it.
        lead = len(data) - len(data.lstrip())
        data = data[lead:].replace(b">", b">" + b"\n" * data.count(b"\n", 0, lead), 1)
        return etree.fromstring(data, etree.XMLParser(encoding="utf-8" if encoding else None, **options))
    except UnicodeDecodeError:
        raise ItfError(Remark(1, f"the file is marked as {encoding}, which it is not")) from None
    except etree.XMLSyntaxError as error:
        raise ItfError(Remark(error.lineno or 1, f"not XML: {error.msg.partition(', line')[0]}")) from None


def _set_aside(element: Element, kind: str, children: dict[str, dict[str, str | None]], unknown: list[Remark]) -> None:
    element.tag = etree.QName(element).localname
    element.attrib.clear()
    for child in list(element):
        name = etree.QName(child).localname
        if name not in children.get(kind, ()):
            unknown.append(Remark(child.sourceline, f"{name} is not known in {element.tag}, and is ignored"))
            element.remove(child)
        elif child_kind := children[kind][name]:
            _set_aside(child, child_kind, children, unknown)
        else:
            child.tag = name
