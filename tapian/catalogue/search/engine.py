"""Runs a query over a release: which items match, in which order, and how they fall into facets."""

import json
import sqlite3
from collections.abc import Iterator
from itertools import islice
from weakref import WeakKeyDictionary

from pyroaring import BitMap

from tapian.catalogue.release import Release
from tapian.catalogue.search.facets import count_centuries, count_facet, members
from tapian.catalogue.search.holdings import holdings_of
from tapian.catalogue.search.phrases import Scope
from tapian.catalogue.search.query import FACETS, Query, Sort
from tapian.catalogue.search.results import Hit, Overview, Results
from tapian.catalogue.search.tokens import BETWEEN, locate, phrase, wholes
from tapian.catalogue.search.words import LONGEST_TEXT, Term, read_terms

_COUNTED = ("rubbing", "colophon", "publication", "inscription", "artifact", "agent", "place")
_YEARS = "years"
_CONTEXT = 24  # characters on each side of a match

_overviews: WeakKeyDictionary[Release, Overview] = WeakKeyDictionary()


class Selection:
    """The items that a query finds."""

    def __init__(self, release: Release, query: Query) -> None:
        self.query = query
        self.holdings = holdings = holdings_of(release)
        self.terms = read_terms(release.index, query.text)
        self._worded = self._with_terms(Scope.ALL) if self.terms or not query.text.strip() else BitMap()
        self._limits = {facet: members(holdings, facet, chosen) for facet in FACETS if (chosen := query.chosen(facet))}
        if query.start_year is not None or query.end_year is not None:
            self._limits[_YEARS] = holdings.between(query.start_year, query.end_year)
        self.items = self._within(None)

    def _with_terms(self, scope: Scope) -> BitMap:
        found = self.holdings.everything
        for term in self.terms:
            found = found and found & self.holdings.matching(scope, term.phrases)
        return found

    def _within(self, but: str | None) -> BitMap:
        found = self._worded
        for name, limit in self._limits.items():
            if name != but:
                found = found & limit
        return found

    def apart_from(self, facet: str) -> BitMap:
        """What would be found without one facet's filter, which is what its other values are counted in."""
        return self._within(facet) if facet in self._limits else self.items

    def in_order(self, skip: int = 0) -> Iterator[int]:
        left = self.items
        for rank, backwards in self._ranks():
            items = left & rank
            if len(items) > skip:
                yield from self.holdings.in_order(items, skip, backwards=backwards)
            skip, left = max(0, skip - len(items)), left - items
            if not left:
                return

    def _ranks(self) -> Iterator[tuple[BitMap, bool]]:
        """Sets of items, the best first, and whether each runs from late to early. Each is made when reached."""
        holdings = self.holdings
        if self.query.sort is Sort.DATE_DESCENDING:
            yield holdings.dated, True
        elif self.query.sort is Sort.RELEVANCE and self.terms:
            spellings = (phrase(self.query.text.strip()[:LONGEST_TEXT]), " ".join(term.reading for term in self.terms))
            yield holdings.matching(Scope.ALL, filter(None, map(wholes, spellings))), False
            yield self._with_terms(Scope.TITLES), False
            yield self._with_terms(Scope.TITLES_AND_NAMES), False
        yield self.items, False


def search(release: Release, query: Query) -> Results:
    selection = Selection(release, query)
    holdings, total = selection.holdings, len(selection.items)
    page = islice(selection.in_order((query.page - 1) * query.page_size), query.page_size)
    return Results(
        total,
        tuple(read_hit(release.index, number, selection.terms) for number in page),
        {facet: count_facet(holdings, facet, selection.apart_from(facet), query.chosen(facet)) for facet in FACETS},
        count_centuries(holdings, selection.apart_from(_YEARS)),
        -(-total // query.page_size),
    )


def overview(release: Release) -> Overview:
    """The whole catalogue in figures."""
    if release not in _overviews:
        holdings, results = holdings_of(release), search(release, Query(page_size=1))
        counts = {kind: holdings.counts.get(kind, 0) for kind in _COUNTED}
        _overviews[release] = Overview(counts, results.facets, results.timeline, len(holdings.dated))
    return _overviews[release]


def read_hit(index: sqlite3.Connection, number: int, terms: list[Term]) -> Hit:
    """An item, with an excerpt for the first term that the rest of the hit does not show."""
    fields, *values = index.execute(
        "SELECT hit, titles, texts, names, codes FROM search_item WHERE id = ?", (number,)
    ).fetchone()
    hit = Hit._make(tuple(field) if type(field) is list else field for field in json.loads(fields))
    if terms:
        shown = BETWEEN.join((hit.label, hit.pinyin, hit.date, hit.shelfmark, *hit.people, *hit.holders))
        for term in terms:
            if not any(locate(one, shown) for one in term.phrases):
                return hit._replace(excerpt=_excerpt(term, BETWEEN.join(values)))
    return hit


def _excerpt(term: Term, values: str) -> str:
    # Backwards, for the names that a pinyin stands for come last, and characters say more than their reading.
    for start, end in filter(None, (locate(one, values) for one in reversed(term.phrases))):
        before, after = values[:start].rpartition(BETWEEN)[2], values[end:].partition(BETWEEN)[0]
        before = "…" + before[-_CONTEXT:] if len(before) > _CONTEXT else before
        after = after[:_CONTEXT] + "…" if len(after) > _CONTEXT else after
        return " ".join((before + values[start:end] + after).split())
    return ""
