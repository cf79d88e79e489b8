"""Runs a query over a release: which items match, in which order, and how they fall into facets."""

import json
import sqlite3
from collections.abc import Iterator
from itertools import islice

from pyroaring import BitMap

from tapian.model.elements import facets
from tapian.release.cache import cached_by_release
from tapian.release.reading import Release
from tapian.search.facets import count_centuries, count_facet, members
from tapian.search.item_sets import item_sets
from tapian.search.phrases import Scope
from tapian.search.point_sets import PointSets, point_sets
from tapian.search.points import NO_POINT
from tapian.search.query import Query, Sort
from tapian.search.results import Hit, Overview, Results
from tapian.search.tokens import BETWEEN, locate, phrase, wholes
from tapian.search.words import LONGEST_TEXT, Term, read_terms

_COUNTED = ("rubbing", "colophon", "publication", "inscription", "artifact", "agent", "place")
_YEARS, _POINT = "years", "point"
_CONTEXT = 24  # characters on each side of a match


class Selection:
    """The items that a query finds."""

    def __init__(self, release: Release, query: Query) -> None:
        self.query = query
        self.sets = sets = item_sets(release)
        self.terms = read_terms(release.index, query.text)
        self._worded = self._with_terms(Scope.ALL) if self.terms or not query.text.strip() else BitMap()
        self._limits = {facet: members(sets, facet, chosen) for facet in facets() if (chosen := query.chosen(facet))}
        if query.start_year is not None or query.end_year is not None:
            self._limits[_YEARS] = sets.between(query.start_year, query.end_year)
        if query.point:
            self._limits[_POINT] = self._at_point(point_sets(release, query.where))
        self.items = self._within(None)

    def _at_point(self, points: PointSets) -> BitMap:
        if self.query.point == NO_POINT:
            return self.sets.everything - points.located
        return found.members if (found := points.by_id.get(self.query.point)) else BitMap()

    def _with_terms(self, scope: Scope) -> BitMap:
        found = self.sets.everything
        for term in self.terms:
            found = found and found & self.sets.matching(scope, term.phrases)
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
                yield from self.sets.in_order(items, skip, backwards=backwards)
            skip, left = max(0, skip - len(items)), left - items
            if not left:
                return

    def _ranks(self) -> Iterator[tuple[BitMap, bool]]:
        """Sets of items, the best first, and whether each runs from late to early. Each is made when reached."""
        sets = self.sets
        if self.query.sort is Sort.DATE_DESCENDING:
            yield sets.dated, True
        elif self.query.sort is Sort.RELEVANCE and self.terms:
            spellings = (phrase(self.query.text.strip()[:LONGEST_TEXT]), " ".join(term.reading for term in self.terms))
            yield sets.matching(Scope.ALL, filter(None, map(wholes, spellings))), False
            yield self._with_terms(Scope.TITLES), False
            yield self._with_terms(Scope.TITLES_AND_NAMES), False
        yield self.items, False


def search(release: Release, query: Query) -> Results:
    selection = Selection(release, query)
    sets, total = selection.sets, len(selection.items)
    page = islice(selection.in_order((query.page - 1) * query.page_size), query.page_size)
    return Results(
        total,
        tuple(read_hit(release.index, number, selection.terms) for number in page),
        {facet: count_facet(sets, facet, selection.apart_from(facet), query.chosen(facet)) for facet in facets()},
        count_centuries(sets, selection.apart_from(_YEARS)),
        -(-total // query.page_size),
    )


@cached_by_release
def overview(release: Release) -> Overview:
    """The whole catalogue in figures."""
    sets, results = item_sets(release), search(release, Query(page_size=1))
    return Overview(
        {kind: sets.counts.get(kind, 0) for kind in _COUNTED}, results.facets, results.timeline, len(sets.dated)
    )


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
