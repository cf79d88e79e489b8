"""The page of a rubbing, an inscription, a stone, a person, a place, a record or a concept."""

from typing import Any, NamedTuple
from urllib.parse import urlencode

import pyoxigraph as ox
from fastapi import HTTPException, Request, Response

from tapian.catalogue.search import FACETS
from tapian.chinese.vocabulary import scheme
from tapian.harvest.models import schema_org
from tapian.harvest.models.things import ITEM_KINDS
from tapian.model.namespaces import VOCAB
from tapian.web.pages.diagram import diagram
from tapian.web.pages.listings import Listing, card, listings, long_relations, rubbings_of_stone
from tapian.web.pages.reader import Reader, Text, is_concept
from tapian.web.pages.rendering import page
from tapian.web.pages.rows import Row, rows
from tapian.web.pages.wording import wording_for
from tapian.web.paging import PAGE_SIZE, term
from tapian.web.profiles import alternatives
from tapian.web.representations import Address

_FACETS = {"artifact-type": "type", "province": "place"}  # where a facet is not named as its scheme is
_MOST_OTHER_RUBBINGS, _MOST_ANCESTORS = 12, 8


class Match(NamedTuple):
    authority: Text
    link: Text
    grounds: list[Row]


def resource_page(request: Request, address: Address, subject: ox.NamedNode) -> Response:
    """The first page has the description. Later ones only go on with its lists."""
    reader = Reader(address.visit, wording_for(request))
    kind = address.path.split("/")[1]
    reader.said(subject)
    lists = listings(reader, subject, address.page)
    if address.page > 1 and not lists:
        raise HTTPException(404)
    has_next = any(listing.has_next for listing in lists)
    values: dict[str, Any] = {
        "address": address,
        "uri": subject.value,
        "kind": reader.kind(subject) or reader.words("resource.concept"),
        "title": reader.label(subject) or Text(subject.value),
        "pinyin": next(iter(reader.texts(subject, "tp:pinyin")), None),
        "trail": _trail(reader, subject),
        "listings": lists,
        "has_next": has_next,
    }
    if address.page == 1:
        values |= _description(reader, subject, kind)
        values["schema_org"] = _for_search_engines(reader, subject)
        values["models"] = alternatives(address)
    response = page(request, "resource.html" if address.page == 1 else "continued.html", **values)
    response.headers.update(address.headers(subject.value, has_next))
    return response


def _description(reader: Reader, subject: ox.NamedNode, kind: str) -> dict[str, Any]:
    spine = [subject]
    for step in ("tp:rubbingOf", "tp:carvedOn"):
        spine += reader.nodes(spine[-1], step)[:1]
    is_work = kind in (*ITEM_KINDS, "inscription", "artifact")
    listed = [predicate for each in spine for predicate in long_relations(reader, each)]
    matches = [_match(reader, node) for node in reader.nodes(subject, "tp:match")]
    described = rows(reader, spine, [*listed, *([term("skos:exactMatch")] if matches else [])])
    dated = next(iter(reader.nodes(subject, "tp:rubbingOf")), subject)
    summary = [*reader.texts(dated, "tp:dynasty")[:1], Text(reader.years(dated))]
    return {
        "summary": [text for text in summary if text.value],
        "definition": reader.translated(subject, "skos:definition") or reader.translated(subject, "skos:scopeNote"),
        "rows": described + _concept_rows(reader, subject) + _pointers(reader, spine[1:]),
        "images": [text.href for text in reader.texts(subject, "tp:image") if text.href],
        "transcriptions": [text for each in spine for text in reader.texts(each, "tp:transcription")],
        "matches": matches,
        "stone": _other_rubbings(reader, spine) if kind == "rubbing" else None,
        "diagram": diagram(reader, spine[::-1]) if is_work else None,
        "citation": _citation(reader, subject) if kind in ITEM_KINDS else None,
        "search": _search(reader, subject, kind),
        "query": "/sparql?" + urlencode({"query": _query(subject, kind)}),
    }


def _for_search_engines(reader: Reader, subject: ox.NamedNode) -> dict[str, Any] | None:
    """None for a compilation of more parts than a page holds, since this would read them all."""
    is_long = any(len(values) >= PAGE_SIZE for values in reader.said(subject).values())
    return None if is_long else schema_org.embedded(reader.visit.release, reader.visit.settings, subject.value)


def _trail(reader: Reader, subject: ox.NamedNode) -> list[Text]:
    """What a place lies within, or what a concept falls under, from the outside in."""
    above = [subject]
    while len(above) <= _MOST_ANCESTORS:
        if not (parents := reader.nodes(above[-1], "skos:broader" if is_concept(subject) else "tp:within")):
            break
        above.append(parents[0])
    return [reader.show(node) for node in [*reader.nodes(subject, "skos:inScheme"), *above[:0:-1]]]


def _pointers(reader: Reader, others: list[ox.NamedNode]) -> list[Row]:
    """A long relation of the inscription or the stone is listed on its own page."""
    return [
        Row(
            reader.name_of(predicate),
            [[reader.show(other)._replace(value=reader.words("resource.all"), language="")]],
            [],
        )
        for other in others
        for predicate in long_relations(reader, other)
    ]


def _concept_rows(reader: Reader, subject: ox.NamedNode) -> list[Row]:
    name = subject.value.removeprefix(VOCAB)
    eras = [era for era in scheme("era") if name in era.values("tp:dynasty")] if name.startswith("dynasty/") else []
    links = [reader.briefly(node) for node in reader.in_order([ox.NamedNode(VOCAB + era.id) for era in eras])]
    return [Row(reader.name_of(term("tp:era")), [], links)] if links else []


def _match(reader: Reader, node: ox.NamedNode) -> Match:
    target = reader.texts(node, "tp:matchedTo")[0]
    return Match(reader.label(node) or target, target, rows(reader, [node], [term("tp:matchedTo")]))


def _other_rubbings(reader: Reader, spine: list[ox.NamedNode]) -> tuple[Listing, Text] | None:
    """The first few, and the link to the stone."""
    found, is_all = rubbings_of_stone(reader, spine[-1])
    others = [node for node in found if node != spine[0]]
    cards = [card(reader, node) for node in others[:_MOST_OTHER_RUBBINGS]]
    listing = Listing(reader.words("resource.other_rubbings"), cards, len(others) if is_all else None, False)
    return (listing, reader.show(spine[-1])) if cards else None


def _citation(reader: Reader, item: ox.NamedNode) -> str:
    words, settings = reader.words, reader.visit.settings

    def first(path: str, key: str = "") -> str:
        texts = reader.texts(item, path)
        return (words(key, text=texts[0].value) if key else texts[0].value) if texts else ""

    copy = first("rdfs:label", "cite.title"), first("tp:impression"), first("tp:heldBy", "cite.holder")
    sentences = (
        words("cite.comma").join(filter(None, (*copy, first("tp:shelfmark")))),
        words("cite.comma").join(filter(None, (settings.title, settings.institution))),
    )
    return "".join(sentence + words("cite.stop") for sentence in sentences if sentence) + item.value


def _search(reader: Reader, subject: ox.NamedNode, kind: str) -> str | None:
    """The search for the rubbings that a concept, a place or an agent has to do with."""
    *_, group, name = subject.value.split("/")
    if kind == "vocab":
        wish = {facet: name} if (facet := _FACETS.get(group, group)) in FACETS else None
    elif kind == "place":
        provinces = [] if reader.nodes(subject, "tp:within") else reader.nodes(subject, "tp:province")
        wish = {"place": provinces[0].value.rpartition("/")[2] if provinces else name}
    elif kind == "agent" and reader.pointing("tp:heldBy", subject, 1):
        wish = {"holder": name}
    else:
        label = reader.label(subject)
        wish = {"q": label.value} if label and kind == "agent" else None
    return "/search?" + urlencode(wish) if wish else None


def _query(subject: ox.NamedNode, kind: str) -> str:
    """A query to start from. It is text for the visitor's editor, and the URI in it is one that we minted."""
    if kind == "artifact":
        return (
            "SELECT ?rubbing ?impression ?earliestYear ?holder WHERE {\n"
            f"  ?rubbing tp:rubbingOf/tp:carvedOn {subject} .\n"
            "  OPTIONAL { ?rubbing tp:impression ?impression }\n"
            "  OPTIONAL { ?rubbing tp:earliestImpressionYear ?earliestYear }\n"
            "  OPTIONAL { ?rubbing tp:heldBy ?holder }\n"
            "}\nORDER BY (!BOUND(?earliestYear)) ?earliestYear\n"
        )
    if kind in ("vocab", "agent", "place", "record", "reference"):
        return f"SELECT ?resource ?property WHERE {{\n  ?resource ?property {subject} .\n}}\nLIMIT 200\n"
    return f"SELECT ?property ?value WHERE {{\n  {subject} ?property ?value .\n}}\nLIMIT 200\n"
