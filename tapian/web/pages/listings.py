"""The lists on a resource's page: what links to it, the parts of a compilation, and the rubbings of a stone."""

import functools
import math
import re
from typing import NamedTuple

import pyoxigraph as ox

from tapian import definitions
from tapian.catalogue.release import Release
from tapian.chinese.folding import fold
from tapian.chinese.numerals import INTEGER, read_integer
from tapian.harvest.memory import recently_asked
from tapian.rdf.terms import RELATIONS
from tapian.web import paging
from tapian.web.pages.ontology import short_name, terms
from tapian.web.pages.reader import Reader, Text, is_concept, owner
from tapian.web.pages.rows import LONGEST_ROW, layout
from tapian.web.paging import term

PAGE_SIZE = 50
MOST_SORTED = 500  # a longer list is neither sorted nor counted, for that would cost by its length

_RELATIONS = [term(relation.predicate) for relation in RELATIONS.values()]


class Card(NamedTuple):
    link: Text
    details: list[Text]
    when: str = ""


class Listing(NamedTuple):
    heading: str
    cards: list[Card]
    total: int | None  # unknown for a long list
    has_next: bool


def listings(reader: Reader, subject: ox.NamedNode, page: int) -> list[Listing]:
    """One page of each list that the resource has."""
    found = [_contents(reader, subject, page), _rubbings(reader, subject, page)]
    for predicate in long_relations(reader, subject):
        if predicate != term("tp:hasPart"):
            found.append(_listing(reader, reader.name_of(predicate), page, s=subject, p=predicate))
    for predicate in _listed_properties():
        key = f"listing.{short_name(predicate.value).partition(':')[2]}"
        if paging.matches(reader.visit.release.store, 0, 1, p=predicate, o=subject):
            heading = reader.words(key if reader.words.has(key) else "listing.other", term=reader.name_of(predicate))
            found.append(_listing(reader, heading, page, p=predicate, o=subject))
    return [listing for listing in found if listing.cards or listing.has_next]


def long_relations(reader: Reader, subject: ox.NamedNode) -> list[ox.NamedNode]:
    return [each for each in _RELATIONS if len(reader.said(subject).get(each, ())) > LONGEST_ROW]


@definitions.cached
def _listed_properties() -> list[ox.NamedNode]:
    """Relations are left out: both their directions are stored, so the page has them already."""
    one_way = term("tp:relatedDocument")
    left_out = {*map(term, layout()["no_listing"]), *_RELATIONS} - {one_way}
    linking = [node for node, found in terms().items() if found.is_a("owl:ObjectProperty")]
    return [node for node in (*linking, term("dcterms:spatial")) if node not in left_out]


def _listing(reader: Reader, heading: str, page: int, **known: ox.NamedNode) -> Listing:
    store, start = reader.visit.release.store, (page - 1) * PAGE_SIZE

    def members(triples: list[ox.Triple]) -> list[ox.NamedNode]:
        """One for each resource. A node, such as a date, stands for its owner unless that is listed itself."""
        ends = [triple.subject if "o" in known else triple.object for triple in triples]
        nodes = [end for end in ends if isinstance(end, ox.NamedNode) and not is_concept(end)]
        nodes = [n for n in nodes if "#" not in n.value or ox.Quad(owner(n), known["p"], known["o"]) not in store]
        return list({owner(node): node for node in nodes}.values())

    first = paging.matches(store, 0, MOST_SORTED + 1, **known)
    if len(first) <= MOST_SORTED:
        ordered = sorted(members(first), key=lambda node: _age(reader, owner(node)))
        shown, total, has_next = ordered[start : start + PAGE_SIZE], len(ordered), len(ordered) > start + PAGE_SIZE
    else:
        run = paging.matches(store, start, PAGE_SIZE + 1, **known)
        shown, total, has_next = members(run[:PAGE_SIZE]), None, len(run) > PAGE_SIZE
    return Listing(heading, [card(reader, node, known.get("o")) for node in shown], total, has_next)


def _age(reader: Reader, node: ox.NamedNode) -> tuple[float, str]:
    """Oldest first: a rubbing by its impression, anything else by its making. The undated come last."""
    is_copy = _kind(node) == "rubbing"
    year = reader.number(_dated(reader, node), "tp:earliestImpressionYear" if is_copy else "tp:startYear")
    return math.inf if year is None else year, node.value


def _kind(resource: ox.NamedNode) -> str:
    return resource.value.rsplit("/", 2)[1]


def _dated(reader: Reader, resource: ox.NamedNode) -> ox.NamedNode:
    """A stone has no date of its own, so its oldest inscription speaks for it."""
    carved = reader.pointing("tp:carvedOn", resource, LONGEST_ROW) if _kind(resource) == "artifact" else []
    return min(carved, key=lambda inscription: _age(reader, inscription), default=resource)


def card(reader: Reader, node: ox.NamedNode, seen_from: ox.NamedNode | None = None) -> Card:
    """A line about a resource, or about the owner of a node, without the name of the page that it stands on."""
    resource = owner(node)
    dated = _dated(reader, resource)
    if _kind(resource) == "rubbing":
        paths = ["tp:impression", "tp:facsimileEdition", "tp:heldBy", "tp:shelfmark"]
        dates = reader.in_order(reader.nodes(resource, "tp:impressionDate"))
        when = reader.years(dates[0]) if dates else ""
    else:
        paths, when = ["tp:dynasty", "tp:dateStatement"], reader.years(dated)
    values = [next(iter(reader.values(dated, path)), None) for path in paths]
    details = [reader.show(value)._replace(href=None) for value in values if value and value != seen_from]
    if node != resource and not reader.values(node, "tp:startYear") and (part := reader.label(node)):
        details.insert(0, part)
    return Card(reader.show(resource), details or [Text(reader.kind(resource))], when)


def rubbings_of_stone(reader: Reader, artifact: ox.NamedNode) -> tuple[list[ox.NamedNode], bool]:
    """The rubbings of all inscriptions on an artifact, oldest impression first; and whether that is all of them."""
    found: list[ox.NamedNode] = []
    for inscription in reader.pointing("tp:carvedOn", artifact, MOST_SORTED + 1):
        found += reader.pointing("tp:rubbingOf", inscription, MOST_SORTED + 1 - len(found))
    return sorted(found, key=lambda node: _age(reader, node)), len(found) <= MOST_SORTED


def _rubbings(reader: Reader, artifact: ox.NamedNode, page: int) -> Listing:
    """Where they are too many to sort, each inscription's page lists its own."""
    found, is_all = rubbings_of_stone(reader, artifact)
    found, end = found if is_all else [], page * PAGE_SIZE
    cards = [card(reader, node) for node in found[end - PAGE_SIZE : end]]
    return Listing(reader.words("listing.rubbingOf"), cards, len(found), len(found) > end)


def _contents(reader: Reader, whole: ox.NamedNode, page: int) -> Listing:
    entries = _entries(reader.visit.release, whole) if reader.said(whole).get(term("tp:entry")) else []
    start, cards = (page - 1) * PAGE_SIZE, []
    for entry in entries[start : start + PAGE_SIZE]:
        written, part = reader.label(entry), reader.nodes(entry, "tp:part")
        link = reader.show(part[0]) if part else written or Text("")
        details = [written] if written and written.value != link.value else []
        cards.append(Card(link, details, " ".join(text.value for text in reader.texts(entry, "tp:volume"))))
    return Listing(reader.name_of(term("tp:hasPart")), cards, len(entries), len(entries) > start + PAGE_SIZE)


@recently_asked
def _entries(release: Release, whole: ox.NamedNode) -> list[ox.NamedNode]:
    """A compilation's entries in its own order: by position, and first by volume where each volume counts afresh."""
    store, rows = release.store, []
    for quad in store.quads_for_pattern(whole, term("tp:entry"), None):
        entry = quad.object
        assert isinstance(entry, ox.NamedNode)
        said = {predicate: value.value for _, predicate, value, _ in store.quads_for_pattern(entry, None, None)}
        position = float(said.get(term("tp:position"), math.inf))
        rows.append((position, _volume_order(said.get(term("tp:volume"), "")), entry))
    runs_through = len({position for position, _, _ in rows}) == len(rows)
    rows.sort(key=lambda row: (row[0] if runs_through else 0, row[1], row[0], row[2].value))
    return [entry for _, _, entry in rows]


@functools.lru_cache(maxsize=256)
def _volume_order(volume: str) -> tuple[list[int], str]:
    """卷九 comes before 卷十, and 上 before 中 and 下."""
    numbers = [read_integer(found[0]) or 0 for found in re.finditer(INTEGER, fold(volume))]
    return numbers, volume.translate(str.maketrans("上中下", "123"))
