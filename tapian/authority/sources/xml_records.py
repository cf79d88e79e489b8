"""The records of an XML file, one at a time."""

from collections.abc import Iterator
from pathlib import Path

from lxml import etree

from tapian.errors import TapianError


def elements(file: Path, name: str) -> Iterator[etree._Element]:
    """Each element of that name, in any namespace. The caller clears it, since one may lie inside another."""
    try:
        for _, element in etree.iterparse(str(file), tag=f"{{*}}{name}", resolve_entities=False, no_network=True):
            yield element
    except etree.XMLSyntaxError as error:
        raise TapianError("{file}: not well-formed XML: {msg}", file=file, msg=error.msg) from None


def own_text(element: etree._Element) -> str:
    """Its own words, without those of the notes inside it."""
    return "".join([element.text or "", *(child.tail or "" for child in element)]).strip()


def texts(element: etree._Element, path: str) -> list[str]:
    """The words of each element at a path, whose steps may be in any namespace."""
    found = element.iterfind("/".join(f"{{*}}{step}" for step in path.split("/")))
    return [text for each in found if (text := own_text(each))]
