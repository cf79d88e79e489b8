"""DILA's authorities, from their TEI files: persons, places, and the districts that the places lie in."""

import re
from collections.abc import Iterator
from pathlib import Path

from lxml import etree

from tapian.authority.entities import Entity, EntityKind, read_dynasties, read_year
from tapian.authority.sources.source import Source, fill, known
from tapian.authority.sources.xml_records import elements, own_text, texts
from tapian.errors import TapianError

_XML = "{http://www.w3.org/XML/1998/namespace}"
_TEI = re.compile(rb"<(?:\w+:)?(?:TEI|listPerson|listPlace)[\s>]")
_LIST = re.compile(rb"<(?:\w+:)?list(Person|Place)[\s>]")
_WIDEST_RANGE = 10


def recognizes(head: bytes) -> bool:
    return bool(_TEI.search(head))


def read(file: Path, head: bytes, kind: EntityKind | None, uri_template: str) -> Source:
    listed = [EntityKind(word.decode().lower()) for word in _LIST.findall(head)]
    if EntityKind.PLACE is (listed[0] if listed and kind not in listed else kind):
        facts = known("files")["dila_places"]
        template = uri_template or facts["uri_template"]
        places = _places(file, template, numbers="." if uri_template else facts["numbers"])
        return Source("DILA TEI", EntityKind.PLACE, places, template, facts["licence"])
    facts = known("files")["dila"]
    template = uri_template or facts["uri_template"]
    return Source("DILA TEI", EntityKind.PERSON, _persons(file, template), template, facts["licence"])


def _records(file: Path, tag: str, name_tag: str) -> Iterator[tuple[etree._Element, str, list[str]]]:
    """Each record with its number and its names, the Chinese heading first."""
    is_empty = True
    for record in elements(file, tag):
        if number := record.get(f"{_XML}id"):
            ranked = sorted(
                record.iterfind(f"{{*}}{name_tag}"),
                key=lambda name: (name.get("type") == "alternative", not name.get(f"{_XML}lang", "").startswith("zh")),
            )
            if names := [*filter(None, map(own_text, ranked))]:
                is_empty = False
                yield record, number, names
            record.clear()
    if is_empty:
        raise TapianError(
            "{file}: holds no {tag} with an xml:id and a {name_tag}, as DILA's TEI files do",
            file=file,
            tag=tag,
            name_tag=name_tag,
        )


def _year(element: etree._Element | None) -> int | None:
    """The year of `+0442-01-28 ~ +0443-02-15`, which is one lunar year. A wide range gives none."""
    text = "" if element is None else own_text(element) or element.get("when", "")
    years = [year for part in text.split("~") if (year := read_year(part)) is not None]
    return years[0] if years and years[-1] - years[0] <= _WIDEST_RANGE else None


def _persons(file: Path, uri_template: str) -> Iterator[Entity]:
    for person, number, (name, *aliases) in _records(file, "person", "persName"):
        yield Entity(
            EntityKind.PERSON,
            fill(uri_template, number),
            name,
            tuple(aliases),
            read_dynasties("\n".join(texts(person, "note[@type='dynasty']"))),
            _year(person.find("{*}birth")),
            _year(person.find("{*}death")),
            numbers=(number, *texts(person, "idno[@type='Wikidata']")),
        )


def _places(file: Path, uri_template: str, numbers: str) -> Iterator[Entity]:
    """`numbers` matches those for which the template is known to hold."""
    for place, number, (name, *aliases) in _records(file, "place", "placeName"):
        if not re.match(numbers, number):
            raise TapianError(
                "{file}: no address is known for ids like {number}; give --uri-template 'https://…/{{id}}'",
                file=file,
                number=number,
            )
        parents = [key for outer in place.iterfind("{*}location/*") if (key := outer.get("key"))]
        districts = [part for text in texts(place, "district")[:1] for part in reversed(text.split("-"))]
        yield Entity(
            EntityKind.PLACE,
            fill(uri_template, number),
            name,
            tuple(aliases),
            places=tuple(districts),
            numbers=(number,),
            parent=fill(uri_template, parents[-1]) if parents else "",
        )
