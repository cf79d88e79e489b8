"""VIAF's records in its own XML: one cluster, or the answer to a search."""

import re
from collections.abc import Iterator
from pathlib import Path

from lxml import etree

from tapian.authority.entities import Entity, EntityKind, read_year
from tapian.authority.sources.source import Source, fill, known
from tapian.authority.sources.xml_records import elements, texts
from tapian.chinese.characters import HAN

_CLUSTER = re.compile(rb"<(?:\w+:)?VIAFCluster[\s>]")
_NAME_TYPES = {EntityKind.PERSON: "Personal", EntityKind.PLACE: "Geographic"}
_DATES = re.compile(r"[(（\d].*")


def recognizes(head: bytes) -> bool:
    return bool(_CLUSTER.search(head))


def read(file: Path, kind: EntityKind, uri_template: str) -> Source:
    facts = known("files")["viaf"]
    template = uri_template or facts["uri_template"]
    return Source("VIAF", kind, _entities(file, kind, template), template, facts["licence"])


def _names(cluster: etree._Element) -> list[str]:
    """The headings without their dates, a Chinese one first, and then the variants."""
    headings = sorted(texts(cluster, "mainHeadings/data/text"), key=lambda text: not HAN.search(text))
    variants = texts(cluster, "x400s/x400/datafield/subfield[@code='a']")
    return list(dict.fromkeys(filter(None, (_DATES.sub("", each).strip(" ,，.") for each in headings + variants))))


def _year(cluster: etree._Element, field: str) -> int | None:
    """VIAF writes 0 for an unknown year, and keeps the years in which a person flourished in the same fields."""
    if texts(cluster, "dateType") != ["lived"]:
        return None
    year = read_year("".join(texts(cluster, field)))
    return year + (year < 0) if year else None


def _entities(file: Path, kind: EntityKind, uri_template: str) -> Iterator[Entity]:
    for cluster in elements(file, "VIAFCluster"):
        numbers, names = texts(cluster, "viafID"), _names(cluster)
        if numbers and names and _NAME_TYPES.get(kind) in texts(cluster, "nameType"):
            born, died = _year(cluster, "birthDate"), _year(cluster, "deathDate")
            uri = fill(uri_template, numbers[0])
            yield Entity(kind, uri, names[0], tuple(names[1:]), (), born, died, numbers=(numbers[0],))
        cluster.clear()
