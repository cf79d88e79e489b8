"""Reads what the rules say of the stone and its writing: places, terms, calligraphy and citations."""

from tapian.chinese.citations import parse_citations
from tapian.describe.codes import notations
from tapian.describe.elements.draft import Draft, extend
from tapian.describe.elements.remembered import parse_calligraphy, parse_terms, parse_whereabouts
from tapian.describe.entries import Entry
from tapian.describe.signs import HAN
from tapian.model.elements import Element
from tapian.model.values import Stay

STAYS: dict[str, Stay] = {
    Element.LOCATION: Stay.UNSPECIFIED,
    Element.ERECTED_AT: Stay.ERECTED,
    Element.UNEARTHED_AT: Stay.UNEARTHED,
    Element.KEPT_AT: Stay.KEPT,
}
SCHEMES: dict[str, str] = {
    Element.MATERIAL: "material",
    Element.ARTIFACT_TYPE: "artifact-type",
    Element.LANGUAGE: "language",
    Element.CARVING: "carving",
    Element.FORM: "form",
    Element.MOUNTING: "mounting",
}


def read_whereabouts(draft: Draft, entry: Entry) -> None:
    draft.keep(entry)
    # A museum's cell may say the same twice: 中国 | China.
    versions = entry.text.split(" | ")
    text = next(filter(HAN.search, versions), entry.text)
    extend(draft.description.whereabouts, draft.take(parse_whereabouts(text, STAYS[entry.element]), entry))


def read_terms(draft: Draft, entry: Entry) -> None:
    draft.keep(entry)
    draft.add_concepts(draft.take(parse_terms(entry.text, SCHEMES[entry.element]), entry))


def read_language_code(draft: Draft, entry: Entry) -> None:
    if language := notations("language").get(entry.text.lower()):
        draft.add_concepts([language.id])
    elif draft.of_book:
        draft.keep(entry, Element.LANGUAGE)
    else:
        read_terms(draft, entry.part(Element.LANGUAGE, entry.text))


def read_calligraphy(draft: Draft, entry: Entry) -> None:
    draft.keep(entry)
    text = f"{entry.text}字" if entry.element == Element.CHARACTER_COUNT and entry.text.isdecimal() else entry.text
    extend(draft.description.writings, draft.take(parse_calligraphy(text), entry))


def read_citations(draft: Draft, entry: Entry) -> None:
    draft.keep(entry)
    extend(draft.description.citations, draft.take(parse_citations(entry.text), entry))
