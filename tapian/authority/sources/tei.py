"""DILA's Person Authority, from its TEI file."""

from collections.abc import Iterator
from pathlib import Path

from lxml import etree

from tapian.authority.entities import Entity, EntityKind, read_dynasties, read_year
from tapian.authority.sources.source import Source, fill, known
from tapian.errors import TapianError

_XML = "{http://www.w3.org/XML/1998/namespace}"
_WIDEST_RANGE = 10


def read(file: Path, uri_template: str) -> Source:
    facts = known("files")["dila"]
    template = uri_template or facts["uri_template"]
    return Source("DILA TEI", EntityKind.PERSON, _persons(file, template), template, facts["licence"])


def _text(element: etree._Element) -> str:
    """Its own words, without those of the notes inside it."""
    return "".join([element.text or "", *(child.tail or "" for child in element)]).strip()


def _year(element: etree._Element | None) -> int | None:
    """The year of `+0442-01-28 ~ +0443-02-15`, which is one lunar year. A wide range gives none."""
    text = "" if element is None else _text(element) or element.get("when", "")
    years = [year for part in text.split("~") if (year := read_year(part)) is not None]
    return years[0] if years and years[-1] - years[0] <= _WIDEST_RANGE else None


def _persons(file: Path, uri_template: str) -> Iterator[Entity]:
    try:
        for _, person in etree.iterparse(str(file), tag="{*}person", resolve_entities=False, no_network=True):
            names = sorted(
                person.iterfind("{*}persName"),
                key=lambda name: (name.get("type") == "alternative", not name.get(f"{_XML}lang", "").startswith("zh")),
            )
            name, *aliases = [*filter(None, map(_text, names))] or [""]
            if number := person.get(f"{_XML}id"):
                yield Entity(
                    EntityKind.PERSON,
                    fill(uri_template, number),
                    name,
                    tuple(aliases),
                    read_dynasties("\n".join(map(_text, person.iterfind("{*}note[@type='dynasty']")))),
                    _year(person.find("{*}birth")),
                    _year(person.find("{*}death")),
                    numbers=(number, *filter(None, map(_text, person.iterfind("{*}idno[@type='Wikidata']")))),
                )
            person.clear()
    except etree.XMLSyntaxError as error:
        raise TapianError(f"{file}: not well-formed XML: {error.msg}") from None
