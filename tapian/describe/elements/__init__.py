"""The element readers. Each publishes an entry's text as written, and puts what it parses beside it."""

from collections.abc import Iterable

from tapian.chinese.characters import HAN
from tapian.chinese.dates.filing import RECUT, event_of
from tapian.chinese.impressions import reproduces
from tapian.describe import entries as names
from tapian.describe.completion import complete
from tapian.describe.elements import artifact, coded, copy, dates, impression, links, maps, people, record, titles
from tapian.describe.elements.builder import DescriptionBuilder, ElementReader
from tapian.describe.entries import Entry
from tapian.describe.privacy import public_entries
from tapian.describe.problems import UNREADABLE_VALUE
from tapian.describe.profiles import Profile
from tapian.describe.signs import shows
from tapian.errors import TapianError
from tapian.model.claims import ClaimPolicy
from tapian.model.description import Description, Kind, Privacy
from tapian.model.elements import Element, Relation, TitleKind, text_elements
from tapian.model.values import Origin, WebResourceKind


def _each(reader: ElementReader, *elements: str) -> dict[str, ElementReader]:
    return dict.fromkeys(elements, reader)


# A book has no stone, and its pages and centimetres are not a rubbing's: for a book these are only kept.
_FOR_RUBBINGS: dict[str, ElementReader] = {
    **_each(artifact.read_whereabouts, *artifact.STAYS),
    **_each(artifact.read_terms, Element.MATERIAL, Element.ARTIFACT_TYPE, Element.LANGUAGE, Element.CARVING),
    **_each(artifact.read_terms, Element.FORM, Element.MOUNTING),
    **_each(artifact.read_calligraphy, Element.CALLIGRAPHY, Element.SCRIPT, Element.WRITING_FEATURE),
    **_each(artifact.read_calligraphy, Element.LAYOUT, Element.CHARACTER_COUNT),
    **_each(impression.read_impression, Element.IMPRESSION, Element.FACSIMILE_EDITION),
    **_each(impression.read_edition_note, Element.CARVING_NOTE, Element.IMPRESSION_NOTE, Element.FACSIMILE_NOTE),
    Element.COMMEMORATED: people.read_commemorated,
    Element.SURVIVAL: artifact.read_survival,
    Element.EDITION: impression.read_edition,
    Element.PHYSICAL_DESCRIPTION: copy.read_physical_description,
    Element.EXTENT: copy.read_extent,
    Element.SIZE: copy.read_size,
    Element.CITATIONS: artifact.read_citations,
    Element.COVERAGE: dates.read_coverage,
    Element.COVERED_TIME: dates.read_covered_time,
    Element.COVERED_PLACE: dates.read_covered_place,
}

# In the order of reading: dates need the title, a statement its headings, and notes what has been said before them.
READERS: dict[str, ElementReader] = {
    **_each(titles.read_title, *TitleKind),
    Element.RESOURCE_TYPE: impression.read_resource_type,
    names.AGENT_NAME: people.read_name,
    Element.RESPONSIBILITY: people.read_statement,
    names.DYNASTY: dates.read_dynasty,
    Element.DATE: dates.read_date,
    Element.IMPRINT: dates.read_imprint,
    names.LANGUAGE_CODE: artifact.read_language_code,
    **_each(links.read_links, Element.SERIES, Element.CONTENTS, *Relation),
    **_FOR_RUBBINGS,
    names.IMPRESSION_DATE: dates.read_impression_date,
    names.PRODUCTION_DATE: dates.read_undecided_date,
    names.STONE_PERIOD: dates.read_stone_period,
    names.CARRIER: copy.read_carrier,
    Element.ACQUISITION: copy.read_binding_or_acquisition,
    Element.PROVENANCE: copy.read_provenance,
    **_each(copy.read_collectors, Element.COLLECTORS, names.SEALS),
    Element.HOLDER: copy.read_holder,
    Element.CREDIT: copy.read_credit,
    **_each(copy.read_web_resource, *WebResourceKind),
    Element.KEYWORDS: titles.read_keywords,
    Element.RELATED_RESOURCE: links.read_related_resource,
    **_each(record.read_note, Element.ARTIFACT_NOTE, Element.RUBBING_NOTE, Element.NOTE),
    names.MAP_CODES: maps.read_map_codes,
    names.SCALE: maps.read_scale,
    names.BOUNDING_BOX: maps.read_bounding_box,
    Element.CARTOGRAPHIC_DATA: maps.read_cartographic_data,
    names.IDENTIFIER: record.read_identifier,
    names.REVISED: record.read_revised,
    names.AGENCY: record.read_agency,
    **_each(record.read_private, names.PRICE, names.PRIVATE_NOTE),
    names.UNMAPPED: record.read_unmapped,
    names.CODED: coded.read_coded,
}
_ORDER = {element: place for place, element in enumerate(READERS)}


def _turn(entry: Entry) -> tuple[int, bool]:
    """How a copy was acquired is read before who owned it, whichever fields or columns say so."""
    return _ORDER.get(entry.element, 0), entry.element == Element.PROVENANCE and not shows("acquisition", entry.text)


def _read(builder: DescriptionBuilder, entry: Entry) -> None:
    element = text_elements().get(entry.element)
    read = READERS.get(entry.element, artifact.read_terms if element and element.scheme else DescriptionBuilder.keep)
    try:
        (DescriptionBuilder.keep if entry.element in _FOR_RUBBINGS and builder.of_book else read)(builder, entry)
    except TapianError:
        raise
    except Exception as error:  # one odd value must not cost the record, nor the import
        builder.withhold(entry, Privacy.UNMAPPED)
        builder.report(UNREADABLE_VALUE, entry, f"{type(error).__name__}: {error}")


def _with_constants(entries: list[Entry], profile: Profile) -> list[Entry]:
    given = {entry.element for entry in entries}
    return entries + [Entry(element, text, "profile") for element, text in profile.constants if element not in given]


def _join_repeats(made: Description) -> None:
    for element, texts in made.texts.items():
        mark = text_elements()[element].joined_by
        if len(texts) > 1 and mark and (made.kind is not Kind.PUBLICATION or element == Element.KEYWORDS):
            separator = mark if HAN.search(texts[0]) or mark == "\n" else "; "
            ends = ("" if text[-1] in "。；" and separator != "\n" else separator for text in texts[:-1])
            texts[:] = ["".join(text + end for text, end in zip(texts, [*ends, ""], strict=True))]


def read_entries(
    made: Description, source: Iterable[Entry], profile: Profile, policy: ClaimPolicy, *, kind: Kind | None = None
) -> Description:
    """Fills in a Description from a record's entries. Without a `kind`, its 资源类型 says what it is."""
    entries = public_entries(made, source)
    if profile.constants:
        entries = _with_constants(entries, profile)
    entries = [entry for entry in entries if entry.element != names.IGNORE]
    entries.sort(key=_turn)
    types = (impression.kind_named(entry.text) for entry in entries if entry.element == Element.RESOURCE_TYPE)
    made.kind = kind or next(types, Kind.RUBBING)
    made.han_language = profile.han_language or made.han_language
    if Element.DATE not in {entry.element for entry in entries}:
        entries += [entry.part(Element.DATE, entry.text) for entry in entries if entry.element == names.DYNASTY]

    made.reads_register = Origin.REGISTER in policy.origins
    builder = DescriptionBuilder(made, profile, policy)
    codes = []
    for entry in entries:
        if entry.element == names.CODED:
            codes.append(entry)
        else:
            _read(builder, entry)
    titles.settle_titles(builder)
    people.settle_contributions(builder)
    links.settle_links(builder)
    for entry in codes:  # last, because a code is judged by what the record says in words
        _read(builder, entry)

    if made.kind is Kind.RUBBING:
        if any(event_of(date) == RECUT for date in made.dates) and "carving/original" not in made.concepts:
            builder.add_concepts(["carving/recut"])
        complete(made, policy, builder.claims)
        made.compilation |= made.gathers_stones
        people.settle_claimed_makers(builder)
        artifact.settle_loss(builder)
        # 據宋拓本影印 in a note gives a Song impression, which is not this copy's own.
        made.facsimile |= any(reproduces(one) for one in made.concepts_of("technique") if one in made.evidence)
    _join_repeats(made)
    people.settle_rulers(builder)
    return made
