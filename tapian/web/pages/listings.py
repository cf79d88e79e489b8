"""The lists on a resource's page: what links to it, the parts of a compilation, and the rubbings of a stone."""

import functools
import math
import re
from collections.abc import Iterator
from typing import NamedTuple

import pyoxigraph as ox

from tapian import definitions
from tapian.chinese.folding import fold
from tapian.chinese.numerals import INTEGER, read_integer
from tapian.rdf.ontology import terms
from tapian.rdf.resource import Resource, StoreGraph
from tapian.rdf.terms import RELATIONS, TIES
from tapian.register import is_entry_id
from tapian.release.cache import cached_by_release
from tapian.release.reading import Release
from tapian.web.linked_data import paging
from tapian.web.pages.presenter import Presenter, ShownText, by_date
from tapian.web.pages.rows import LONGEST_ROW, layout

PAGE_SIZE = 50
MOST_SORTED = 500  # a longer list is neither sorted nor counted, for that would cost by its length

_OF_A_STONE = (
    ("rubbingOf", ("^skos:exactMatch/^tp:rubbingOf", "^tp:includesRubbingOf")),
    ("faceOf", ("^tp:faceOf/^tp:rubbingOf", "^tp:faceOf/^skos:exactMatch/^tp:rubbingOf")),
    ("cuttings", ("^skos:broadMatch/^tp:rubbingOf",)),
    ("modelledOn", ("^tp:modelledOn/^tp:rubbingOf",)),
)
_OF_A_PERSON = (("person", ("^skos:exactMatch",)), ("knownMaker", ("^tp:knownMaker",)))
_RELATIONS = [relation.predicate for relation in RELATIONS.values()]


class Card(NamedTuple):
    link: ShownText
    details: list[ShownText]
    when: str = ""
    pinyin: ShownText | None = None


class Listing(NamedTuple):
    heading: str
    cards: list[Card]
    total: int | None  # unknown for a long list
    has_next: bool


def listings(presenter: Presenter, subject: Resource, page: int) -> list[Listing]:
    """One page of each list that the resource has."""
    found = [_contents(presenter, subject, page), _rubbings(presenter, subject, page)]
    if subject.kind == "concept" and is_entry_id(subject.concept_id):
        found += _of_entry(presenter, subject, page)
    for predicate in long_relations(subject):
        if predicate != "tp:hasPart":
            found.append(_listing(presenter, presenter.words.name_of(predicate), page, subject, predicate))
    for predicate in _listed_properties():
        if subject.follow(f"^{predicate}", 1):
            words, key = presenter.words, f"listing.{predicate.partition(':')[2]}"
            heading = words(key if words.has(key) else "listing.other", term=words.name_of(predicate))
            found.append(_listing(presenter, heading, page, subject, predicate, backwards=True))
    return [listing for listing in found if listing.cards or listing.has_next]


def long_relations(subject: Resource) -> list[str]:
    return [each for each in _RELATIONS if len(subject.properties().get(each, ())) > LONGEST_ROW]


@definitions.cached
def _listed_properties() -> list[str]:
    """Relations are left out: both their directions are stored, so the page has them. An entry has its own lists."""
    left_out = {*layout()["no_listing"], *_RELATIONS, *TIES.values()} - {"tp:relatedDocument"}
    linking = [name for name, found in terms().items() if found.is_a("owl:ObjectProperty")]
    return [name for name in (*linking, "dcterms:spatial") if name not in left_out and ":known" not in name]


def _listing(
    presenter: Presenter, heading: str, page: int, subject: Resource, name: str, *, backwards: bool = False
) -> Listing:
    store, start = presenter.graph.store, (page - 1) * PAGE_SIZE
    known = {"o" if backwards else "s": ox.NamedNode(subject.uri), "p": paging.term(name)}

    def members(triples: list[ox.Triple]) -> list[Resource]:
        """One for each resource. A node, such as a date, stands for its owner unless that is listed itself."""
        ends = [triple.subject if backwards else triple.object for triple in triples]
        found = [presenter.graph.resource(end.value) for end in ends if isinstance(end, ox.NamedNode)]
        found = [
            one for one in found if one.kind != "concept" and (one.kind != "node" or subject not in one.owner[name])
        ]
        return list({one.owner: one for one in found}.values())

    first = paging.matches(store, 0, MOST_SORTED + 1, **known)
    if len(first) <= MOST_SORTED:
        ordered = sorted(members(first), key=lambda node: _age(node.owner))
        shown, total, has_next = ordered[start : start + PAGE_SIZE], len(ordered), len(ordered) > start + PAGE_SIZE
    else:
        run = paging.matches(store, start, PAGE_SIZE + 1, **known)
        shown, total, has_next = members(run[:PAGE_SIZE]), None, len(run) > PAGE_SIZE
    return Listing(heading, [card(presenter, node, subject if backwards else None) for node in shown], total, has_next)


def _age(node: Resource) -> tuple[float, str]:
    """Oldest first: a rubbing by its impression, anything else by its making. The undated come last."""
    is_copy = node.kind == "rubbing"
    year = _dated(node).number("tp:earliestImpressionYear" if is_copy else "tp:startYear")
    year = node.number("tp:knownYear") if node.kind == "concept" else year
    return math.inf if year is None else year, node.uri


def _dated(resource: Resource) -> Resource:
    """A stone has no date of its own, so its oldest inscription speaks for it."""
    carved = resource.resources("^tp:carvedOn", LONGEST_ROW) if resource.kind == "artifact" else []
    return min(carved, key=lambda inscription: _age(inscription), default=resource)


def card(presenter: Presenter, node: Resource, seen_from: Resource | None = None) -> Card:
    """A line about a resource, or about the owner of a node, without the name of the page that it stands on."""
    resource = node.owner
    dated = _dated(resource)
    if resource.kind == "rubbing":
        paths = ["tp:impression", "tp:facsimileEdition", "tp:heldBy", "tp:shelfmark"]
        dates = by_date(resource.resources("tp:impressionDate"))
        when = presenter.years(dates[0]) if dates else ""
    else:
        paths, when = ["tp:dynasty", "tp:dateStatement", "tp:knownDate"], presenter.years(dated)
    values = [next(iter(dated.follow(path)), None) for path in paths]
    details = [presenter.show(value)._replace(href=None) for value in values if value and value != seen_from]
    if node != resource and not node.follow("tp:startYear") and (part := presenter.label(node)):
        details.insert(0, part)
    return Card(
        presenter.show(resource), details or [ShownText(presenter.kind(resource))], when, presenter.pinyin(resource)
    )


def rubbings_of_stone(artifact: Resource) -> tuple[list[Resource], bool]:
    """The rubbings of all inscriptions on an artifact, oldest impression first; and whether that is all of them."""
    found: list[Resource] = []
    for inscription in artifact.resources("^tp:carvedOn", MOST_SORTED + 1):
        found += inscription.resources("^tp:rubbingOf", MOST_SORTED + 1 - len(found))
    return sorted(found, key=lambda node: _age(node)), len(found) <= MOST_SORTED


def _rubbings(presenter: Presenter, artifact: Resource, page: int) -> Listing:
    """Where they are too many to sort, each inscription's page lists its own."""
    found, is_all = rubbings_of_stone(artifact)
    return _page_of(presenter, "rubbingOf", found if is_all else [], page)


def _page_of(presenter: Presenter, heading: str, found: list[Resource], page: int) -> Listing:
    end = page * PAGE_SIZE
    cards = [card(presenter, node) for node in found[end - PAGE_SIZE : end]]
    return Listing(presenter.words(f"listing.{heading}"), cards, len(found), len(found) > end)


def _of_entry(presenter: Presenter, entry: Resource, page: int) -> Iterator[Listing]:
    """All that the site has of a famous stone or person, oldest impression first."""
    for heading, paths in _OF_A_PERSON if entry.is_a("tp:KnownPerson") else _OF_A_STONE:
        found = _in_order(presenter.context.release, entry.uri, paths)
        yield _page_of(presenter, heading, list(map(presenter.graph.resource, found)), page)


@cached_by_release
def _in_order(release: Release, uri: str, paths: tuple[str, ...]) -> list[str]:
    entry = StoreGraph(release.store, release.base_uri).resource(uri)
    return [one.uri for one in sorted({one for path in paths for one in entry.resources(path)}, key=_age)]


def _contents(presenter: Presenter, whole: Resource, page: int) -> Listing:
    entries = _entries(presenter.context.release, whole.uri) if whole.properties().get("tp:entry") else []
    start, cards = (page - 1) * PAGE_SIZE, []
    for entry in map(presenter.graph.resource, entries[start : start + PAGE_SIZE]):
        written, part = presenter.label(entry), entry.resources("tp:part")
        link = presenter.show(part[0]) if part else written or ShownText("")
        details = [written] if written and written.value != link.value else []
        volume = " ".join(text.value for text in presenter.texts(entry, "tp:volume"))
        cards.append(Card(link, details, volume, presenter.pinyin(part[0]) if part else None))
    return Listing(presenter.words.name_of("tp:hasPart"), cards, len(entries), len(entries) > start + PAGE_SIZE)


@cached_by_release
def _entries(release: Release, whole: str) -> list[str]:
    """A compilation's entries in its own order: by position, and first by volume where each volume counts afresh."""
    entries = StoreGraph(release.store, release.base_uri).resource(whole).resources("tp:entry")
    rows = [
        (float(one.text("tp:position") or math.inf), _volume_order(one.text("tp:volume")), one.uri) for one in entries
    ]
    runs_through = len({position for position, _, _ in rows}) == len(rows)
    rows.sort(key=lambda row: (row[0] if runs_through else 0, row[1], row[0], row[2]))
    return [entry for _, _, entry in rows]


@functools.lru_cache(maxsize=256)
def _volume_order(volume: str) -> tuple[list[int], str]:
    """卷九 comes before 卷十, and 上 before 中 and 下."""
    numbers = [read_integer(found[0]) or 0 for found in re.finditer(INTEGER, fold(volume))]
    return numbers, volume.translate(str.maketrans("上中下", "123"))
