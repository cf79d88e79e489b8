"""Reads what the rules say of the stone and its writing: places, terms, calligraphy and citations."""

from tapian.chinese.characters import HAN
from tapian.chinese.citations import parse_citations
from tapian.chinese.folding import fold
from tapian.chinese.term_lists import says_unknown
from tapian.describe.codes import notations
from tapian.describe.elements.builder import DescriptionBuilder, extend
from tapian.describe.elements.cached_parsers import (
    parse_calligraphy,
    parse_carving,
    parse_loss,
    parse_terms,
    parse_whereabouts,
)
from tapian.describe.entries import Entry
from tapian.describe.signs import shows
from tapian.model.elements import Element, text_elements
from tapian.model.values import Origin, Stay

STAYS: dict[str, Stay] = {
    Element.LOCATION: Stay.UNSPECIFIED,
    Element.ERECTED_AT: Stay.ERECTED,
    Element.UNEARTHED_AT: Stay.UNEARTHED,
    Element.KEPT_AT: Stay.KEPT,
}


def read_whereabouts(builder: DescriptionBuilder, entry: Entry) -> None:
    builder.keep(entry)
    # A museum's cell may say the same twice: 中国 | China.
    versions = entry.text.split(" | ")
    text = next(filter(HAN.search, versions), entry.text)
    parsed = parse_whereabouts(text, STAYS[entry.element])
    extend(builder.description.whereabouts, builder.take(parsed, entry))
    if parsed.findings:
        builder.claim_english(entry)
    _add_loss(builder, text)


def _add_loss(builder: DescriptionBuilder, text: str) -> None:
    """A stone is lost once. Of two columns that say so, the one with the date is kept."""
    losses = builder.description.losses
    if (loss := parse_loss(text)) and not any(one.date for one in losses):
        losses[:] = [loss]


def read_terms(builder: DescriptionBuilder, entry: Entry) -> None:
    builder.keep(entry)
    terms = parse_terms(entry.text, text_elements()[entry.element].scheme)
    if not (entry.element == Element.CARVING and not terms.values and claim_carving(builder, entry)):
        builder.add_concepts(builder.take(terms, entry))


def claim_carving(builder: DescriptionBuilder, entry: Entry) -> bool:
    """Takes what a phrase such as 清翻刻本 or "later recarving" tells, and says whether it tells anything."""
    claims = parse_carving(entry.text)
    builder.claims.extend((Origin.NOTE, claim) for claim in claims)
    return bool(claims) or builder.claim_english(entry)


def read_language_code(builder: DescriptionBuilder, entry: Entry) -> None:
    if language := notations("language").get(entry.text.lower()):
        builder.add_concepts([language.id])
    elif builder.of_book:
        builder.keep(entry, Element.LANGUAGE)
    else:
        read_terms(builder, entry.part(Element.LANGUAGE, entry.text))


def read_calligraphy(builder: DescriptionBuilder, entry: Entry) -> None:
    builder.keep(entry)
    text = f"{entry.text}字" if entry.element == Element.CHARACTER_COUNT and entry.text.isdecimal() else entry.text
    extend(builder.description.writings, builder.take(parse_calligraphy(text), entry))
    builder.claim_english(entry)


def read_citations(builder: DescriptionBuilder, entry: Entry) -> None:
    builder.keep(entry)
    if not says_unknown(fold(entry.text)):
        extend(builder.description.citations, builder.take(parse_citations(entry.text), entry))


def read_survival(builder: DescriptionBuilder, entry: Entry) -> None:
    builder.keep(entry)
    _add_loss(builder, entry.text)
    builder.claim_english(entry)


def settle_loss(builder: DescriptionBuilder) -> None:
    """In the record of a recut, 原石已佚 tells of its model."""
    made = builder.description
    texts = [text for element in (*STAYS, Element.SURVIVAL) for text in made.text(element)]
    if "carving/recut" in made.concepts and any(shows("original_stone", text) for text in texts):
        made.losses = [loss for loss in made.losses if loss in made.evidence]
