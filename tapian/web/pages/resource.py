"""The page of a rubbing, an inscription, a stone, a person, a place, a record or a concept."""

from typing import Any, NamedTuple
from urllib.parse import urlencode

import pyoxigraph as ox
from fastapi import HTTPException, Request, Response

from tapian.authority.published import is_entry
from tapian.chinese.vocabulary import scheme
from tapian.harvest.models import schema_org
from tapian.model.elements import concept_elements, facets
from tapian.model.namespaces import VOCAB
from tapian.rdf.resource import ITEM_KINDS, Resource
from tapian.search import Query
from tapian.web.harvesting.unapi import citation_files
from tapian.web.linked_data.paging import PAGE_SIZE
from tapian.web.linked_data.profiles import alternatives, linked_art_record
from tapian.web.linked_data.representations import Address
from tapian.web.pages.diagram import diagram
from tapian.web.pages.listings import Listing, card, listings, long_relations, rubbings_of_stone
from tapian.web.pages.maps import features, own_marks, search_map
from tapian.web.pages.pictures import comparisons, viewer
from tapian.web.pages.presenter import Presenter, ShownText, by_date
from tapian.web.pages.rendering import page
from tapian.web.pages.rows import PageRow, rows
from tapian.web.pages.search_path import search_path
from tapian.web.pages.wording import wording_for

_MOST_OTHER_RUBBINGS, _MOST_ANCESTORS, _MOST_PLACES = 12, 8, 5


class Match(NamedTuple):
    authority: ShownText
    link: ShownText
    grounds: list[PageRow]


def resource_page(request: Request, address: Address, node: ox.NamedNode) -> Response:
    """The first page has the description. Later ones only go on with its lists."""
    presenter = Presenter(address.context, wording_for(request))
    kind = address.path.split("/")[1]
    subject = presenter.graph.resource(node.value)
    subject.properties()  # from here on, a long relation gives one page of values
    lists = listings(presenter, subject, address.page)
    if address.page > 1 and not lists:
        raise HTTPException(404)
    has_next = any(listing.has_next for listing in lists)
    values: dict[str, Any] = {
        "address": address,
        "uri": subject.uri,
        "kind": presenter.kind(subject) or presenter.words("resource.concept"),
        "title": presenter.label(subject) or ShownText(subject.uri),
        "pinyin": next(iter(presenter.texts(subject, "tp:pinyin")), None),
        "trail": _trail(presenter, subject),
        "listings": lists,
        "has_next": has_next,
        "described_by": linked_art_record(address),
    }
    if address.page == 1:
        values |= _description(presenter, subject, kind)
        values["schema_org"] = _for_search_engines(presenter, subject)
        values["models"] = alternatives(address)
    response = page(request, "resource.html" if address.page == 1 else "continued.html", **values)
    response.headers.update(address.headers(subject.uri, has_next))
    if record := values["described_by"]:
        response.headers["Link"] += f', <{record["href"]}>; rel="describedby"; type="{record["type"]}"'
    return response


def _description(presenter: Presenter, subject: Resource, kind: str) -> dict[str, Any]:
    spine = [subject]
    for step in ("tp:rubbingOf", "tp:carvedOn"):
        spine += spine[-1].resources(step)[:1]
    is_work = kind in (*ITEM_KINDS, "inscription", "artifact")
    listed = [predicate for each in spine for predicate in long_relations(each)]
    matches = [_match(presenter, node) for node in subject.resources("tp:match")]
    ties = [] if subject.kind == "concept" else ["skos:exactMatch", "skos:broadMatch"]
    entries = [[presenter.show(one)] for each in spine for tie in ties for one in each.resources(tie) if is_entry(one)]
    described = [PageRow(presenter.words("row.register"), entries, [])] if entries else []
    described += rows(presenter, spine, [*listed, *ties])
    dated = subject.inscription
    summary = [*presenter.texts(dated, "tp:dynasty")[:1], ShownText(presenter.years(dated))]
    scans, wish = viewer(presenter, subject), _search(presenter, subject, kind)
    shown = presenter.context.release.uri(scans.pictures[0].image_path) if scans else None
    return {
        "summary": [text for text in summary if text.value],
        "definition": presenter.translated(subject, "skos:definition")
        or presenter.translated(subject, "skos:scopeNote"),
        "rows": described + _concept_rows(presenter, subject) + _pointers(presenter, spine[1:]),
        "images": [text.href for text in presenter.texts(subject, "tp:image") if text.href not in (None, shown)],
        "scans": scans,
        "comparisons": comparisons(presenter, subject) if scans else [],
        "transcriptions": [text for each in spine for text in presenter.texts(each, "tp:transcription")],
        "matches": matches,
        "stone": _other_rubbings(presenter, spine) if kind == "rubbing" else None,
        "diagram": diagram(presenter, spine[::-1]) if is_work else None,
        "citation": _citation(presenter, subject) if kind in ITEM_KINDS else None,
        "citation_files": citation_files(subject.uri) if kind in ITEM_KINDS else [],
        "search": search_path(wish) if wish else None,
        **_maps(presenter, subject, wish),
        "query": "/sparql?" + urlencode({"query": _query(subject, kind)}),
    }


def _for_search_engines(presenter: Presenter, subject: Resource) -> dict[str, Any] | None:
    """None for a compilation of more parts than a page holds, since this would read them all."""
    is_long = any(len(values) >= PAGE_SIZE for values in subject.properties().values())
    return None if is_long else schema_org.embedded(presenter.context.release, presenter.context.settings, subject.uri)


def _trail(presenter: Presenter, subject: Resource) -> list[ShownText]:
    """What a place lies within, or what a concept falls under, from the outside in."""
    above = [subject]
    while len(above) <= _MOST_ANCESTORS:
        if not (parents := above[-1].resources("skos:broader" if subject.kind == "concept" else "tp:within")):
            break
        above.append(parents[0])
    return [presenter.show(node) for node in [*subject.resources("skos:inScheme"), *above[:0:-1]]]


def _pointers(presenter: Presenter, others: list[Resource]) -> list[PageRow]:
    """A long relation of the inscription or the stone is listed on its own page."""
    return [
        PageRow(
            presenter.words.name_of(predicate),
            [[presenter.show(other)._replace(value=presenter.words("resource.all"), language="")]],
            [],
        )
        for other in others
        for predicate in long_relations(other)
    ]


def _concept_rows(presenter: Presenter, subject: Resource) -> list[PageRow]:
    name = subject.uri.removeprefix(VOCAB)
    eras = [era for era in scheme("era") if name in era.values("tp:dynasty")] if name.startswith("dynasty/") else []
    links = [presenter.briefly(node) for node in by_date([presenter.graph.resource(VOCAB + era.id) for era in eras])]
    return [PageRow(presenter.words.name_of("tp:era"), [], links)] if links else []


def _match(presenter: Presenter, node: Resource) -> Match:
    target = presenter.texts(node, "tp:matchedTo")[0]
    return Match(presenter.label(node) or target, target, rows(presenter, [node], ["tp:matchedTo"]))


def _other_rubbings(presenter: Presenter, spine: list[Resource]) -> tuple[Listing, ShownText] | None:
    """The first few, and the link to the stone."""
    found, is_all = rubbings_of_stone(spine[-1])
    others = [node for node in found if node != spine[0]]
    cards = [card(presenter, node) for node in others[:_MOST_OTHER_RUBBINGS]]
    listing = Listing(presenter.words("resource.other_rubbings"), cards, len(others) if is_all else None, False)
    return (listing, presenter.show(spine[-1])) if cards else None


def _citation(presenter: Presenter, item: Resource) -> str:
    words, settings = presenter.words, presenter.context.settings

    def first(path: str, key: str = "") -> str:
        texts = presenter.texts(item, path)
        return (words(key, text=texts[0].value) if key else texts[0].value) if texts else ""

    copy = first("rdfs:label", "cite.title"), first("tp:impression"), first("tp:heldBy", "cite.holder")
    sentences = (
        words("cite.comma").join(filter(None, (*copy, first("tp:shelfmark")))),
        words("cite.comma").join(filter(None, (settings.title, settings.institution))),
    )
    return "".join(sentence + words("cite.stop") for sentence in sentences if sentence) + item.uri


def _search(presenter: Presenter, subject: Resource, kind: str) -> Query | None:
    """The search for the rubbings that a concept, a place or an agent has to do with."""
    *_, group, name = subject.uri.split("/")
    if is_entry(subject):
        wish = {"q": subject.label}
    elif kind == "vocab":
        term = concept_elements()[group].term if group in concept_elements() else f"tp:{group}"
        wish = (
            {"place": name}
            if group == "province"
            else {key: name for key, one in facets().items() if term in one.terms}
        )
    elif kind == "place":
        provinces = [] if subject.resources("tp:within") else subject.resources("tp:province")
        wish = {"place": provinces[0].uri.rpartition("/")[2] if provinces else name}
    elif kind == "agent" and subject.resources("^tp:heldBy", 1):
        wish = {"holder": name}
    else:
        label = presenter.label(subject)
        wish = {"q": label.value} if label and kind == "agent" else {}
    return Query.from_parameters(wish.items()) if wish else None


def _maps(presenter: Presenter, subject: Resource, wish: Query | None) -> dict[str, Any]:
    """The subject's own points, or else those of its rubbings. A search for words would find those of others too."""
    if not presenter.context.settings.maps:
        return {"points": [], "map": None}
    if subject.kind == "agent" and "calligrapher" in facets() and subject.resources("^tp:calligrapher", 1):
        wish = Query().toggled("calligrapher", subject.uri.rpartition("/")[2])
    points = features(own_marks(presenter, subject), counted=False)
    found = search_map(presenter, wish, most_lines=_MOST_PLACES) if wish and wish.filters and not points else None
    return {"points": points, "map": found if found and found.points else None}


def _query(subject: Resource, kind: str) -> str:
    """A query to start from. It is text for the visitor's editor, and the URI in it is one that we minted."""
    if kind == "artifact":
        return (
            "SELECT ?rubbing ?impression ?earliestYear ?holder WHERE {\n"
            f"  ?rubbing tp:rubbingOf/tp:carvedOn <{subject.uri}> .\n"
            "  OPTIONAL { ?rubbing tp:impression ?impression }\n"
            "  OPTIONAL { ?rubbing tp:earliestImpressionYear ?earliestYear }\n"
            "  OPTIONAL { ?rubbing tp:heldBy ?holder }\n"
            "}\nORDER BY (!BOUND(?earliestYear)) ?earliestYear\n"
        )
    if kind == "work":
        return (
            "SELECT ?inscription ?year ?volume ?pages WHERE {\n"
            f"  ?citation tp:inWork <{subject.uri}> .\n"
            "  ?inscription tp:citation ?citation .\n"
            "  OPTIONAL { ?inscription tp:year ?year }\n"
            "  OPTIONAL { ?citation tp:volume ?volume }\n"
            "  OPTIONAL { ?citation tp:pages ?pages }\n"
            "}\nORDER BY ?year\n"
        )
    if kind in ("vocab", "agent", "place", "record", "reference"):
        return f"SELECT ?resource ?property WHERE {{\n  ?resource ?property <{subject.uri}> .\n}}\nLIMIT 200\n"
    return f"SELECT ?property ?value WHERE {{\n  <{subject.uri}> ?property ?value .\n}}\nLIMIT 200\n"
