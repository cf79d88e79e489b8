"""Reads 资源类型 and 版刻与版本: what the thing is, and how it was made."""

import re

from tapian import definitions
from tapian.chinese.enclosures import clauses
from tapian.chinese.folding import fold
from tapian.chinese.impressions import only_mentions_reproduction, reproduces
from tapian.chinese.provenance import parse_collectors
from tapian.chinese.term_lists import says_unknown
from tapian.describe.elements.artifact import claim_carving, read_terms
from tapian.describe.elements.builder import DescriptionBuilder, extend
from tapian.describe.elements.cached_parsers import parse_impression, parse_terms
from tapian.describe.elements.dates import read_impression_date, read_imprint
from tapian.describe.elements.links import add_stated_links
from tapian.describe.entries import Entry
from tapian.describe.signs import shows
from tapian.model.description import Kind
from tapian.model.elements import Element
from tapian.model.values import Contribution

_REMARK = re.compile(r"([^（(]+)[（(](.+)[）)]", re.DOTALL)
_A_YEAR = re.compile(r"[\d\s前~～\-–—年]+")
_NOTES: dict[str, Element] = {
    Element.CARVING: Element.CARVING_NOTE,
    Element.IMPRESSION: Element.IMPRESSION_NOTE,
    Element.FACSIMILE_EDITION: Element.FACSIMILE_NOTE,
}


def kind_named(resource_type: str) -> Kind:
    if shows("colophon_type", resource_type):
        return Kind.COLOPHON
    book = shows("publication_type", resource_type) and not shows("rubbing_type", resource_type)
    return Kind.PUBLICATION if book else Kind.RUBBING


def read_resource_type(builder: DescriptionBuilder, entry: Entry) -> None:
    made = builder.description
    if made.kind is Kind.RUBBING:
        facsimile, compilation = shows("facsimile", entry.text), shows("compilation_type", entry.text)
        made.facsimile |= facsimile
        made.compilation |= compilation
        named = facsimile or compilation or shows("rubbing_type", entry.text)
        if not named and parse_terms(entry.text, "artifact-type").values:  # a museum's 类别 may be either
            read_terms(builder, entry.part(Element.ARTIFACT_TYPE, entry.text))
            return
    builder.keep(entry)


def _parted(builder: DescriptionBuilder, entry: Entry) -> Entry:
    """Reads the bracketed remark of 明拓（第2行第1字未泐）as its note, and gives back what it is a remark on."""
    match = _REMARK.fullmatch(entry.text)
    if not match or _A_YEAR.fullmatch(match[2]) or clauses(match[2], "）)") != [match[2].strip()]:
        return entry
    read_edition_note(builder, entry.part(_NOTES[entry.element], match[2].strip()))
    return entry._replace(text=match[1].strip())


def read_impression(builder: DescriptionBuilder, entry: Entry) -> None:
    made = builder.description
    if entry.element == Element.IMPRESSION and all(map(_is_facsimile, clauses(entry.text, ",，;；"))):
        entry = entry._replace(element=Element.FACSIMILE_EDITION)
    builder.keep(entry)
    if entry.element == Element.FACSIMILE_EDITION:
        made.facsimile |= not (shows("placeholder", entry.text) or says_unknown(fold(entry.text)))
        in_phrases = (one for impression in parse_impression(entry.text).values for one in impression.techniques)
        builder.add_concepts(filter(reproduces, parse_terms(entry.text, "technique").values or in_phrases))
        return
    if shows("date_in_digits", entry.text):
        read_impression_date(builder, entry)
        return
    parsed = parse_impression(entry.text)
    if claim_carving(builder, entry) and not parsed.values:
        return
    for impression in builder.take(parsed, entry):
        made.facsimile |= made.kind is Kind.RUBBING and any(map(reproduces, impression.techniques))
        extend(made.impression_dates, impression.dates)
        builder.add_concepts(impression.techniques + impression.inks)


def _is_facsimile(clause: str) -> bool:
    """Whether a clause says that this copy is a facsimile, and not that the rubbing has been reproduced."""
    return shows("facsimile", clause) and not only_mentions_reproduction(clause)


def read_edition_note(builder: DescriptionBuilder, entry: Entry) -> None:
    if entry.element == Element.FACSIMILE_NOTE:
        read_imprint(builder, entry)
    else:
        builder.keep(entry)
    add_stated_links(builder, entry)
    if entry.element == Element.IMPRESSION_NOTE and shows("rubbing_maker", entry.text):
        found = [value for value in parse_collectors(entry.text).values if isinstance(value, Contribution)]
        extend(builder.description.copy_contributions, (one for one in found if "role/rubbing-maker" in one.roles))


def _qualifier(clause: str) -> Element:
    head = re.split("[（(]", clause)[0].strip()
    if _is_facsimile(head):
        return Element.FACSIMILE_EDITION
    return Element.CARVING if shows("carving", head) else Element.IMPRESSION


@definitions.cached
def _qualified_parts(text: str) -> list[tuple[Element, str]]:
    runs: dict[Element, list[str]] = {}
    for clause in clauses(text, ",，;；。\n"):
        runs.setdefault(_qualifier(clause), []).append(clause)
    return [(element, "，".join(run)) for element, run in runs.items()]


def read_edition(builder: DescriptionBuilder, entry: Entry) -> None:
    """版刻与版本 in one cell, or 205: 翻刻（改為帖式刻），清拓，朱拓."""
    parts = [entry.part(element, text) for element, text in _qualified_parts(entry.text)]
    kept = [_parted(builder, part) for part in parts]
    if [part.text for part in kept] != [entry.text]:
        builder.keep(entry)
    for part in kept:
        (read_terms if part.element == Element.CARVING else read_impression)(builder, part)
