"""The items of one release as sets: by text, by facet value and by year, and in order of date.

Sets are Roaring bitmaps, so that counting a facet takes an intersection and not a pass over the results.
"""

import json
import sqlite3
from array import array
from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Iterator, Mapping
from functools import lru_cache
from typing import NamedTuple

from pyroaring import BitMap, FrozenBitMap

from tapian.release.cache import cached_by_release
from tapian.release.reading import Release
from tapian.search.indexing import UNDATED
from tapian.search.phrases import Scope, holding

MOST_COUNTED = 1000  # values under one parent
_BLOCK = 512
_CACHED_MATCHES = 256
_CACHED_VALUES = 1024


class Filed(NamedTuple):
    """A facet's value with its items."""

    value: str
    parent: str
    labels: Mapping[str, str]
    position: int
    members: FrozenBitMap


class _Order:
    """Items in order of a year, in blocks, so that a page or a range of years needs no sorting of the rest."""

    def __init__(self, rows: sqlite3.Cursor) -> None:
        self.ids, self.years = array("I"), array("i")
        self.blocks: list[FrozenBitMap] = []
        while block := rows.fetchmany(_BLOCK):
            ids, years = zip(*block, strict=True)
            self.ids.extend(ids)
            self.years.extend(years)
            self.blocks.append(FrozenBitMap(ids))

    def first(self, count: int) -> BitMap:
        whole = count // _BLOCK
        return BitMap.union(BitMap(self.ids[whole * _BLOCK : count]), *self.blocks[:whole])


class ItemSets:
    """What is worked out once for a release, and shared by all threads."""

    def __init__(self, release: Release) -> None:
        self._release = release
        index = release.index
        self._by_start = _Order(
            index.execute("SELECT id, start_year FROM search_item ORDER BY 2, end_year, label, path")
        )
        self._by_end = _Order(index.execute("SELECT id, end_year FROM search_item ORDER BY 2"))
        ids = self._by_start.ids
        self.everything = BitMap(ids)
        self.dated = self._by_start.first(bisect_left(self._by_start.years, UNDATED))
        self._ranks = array("I", [0]) * (max(ids, default=0) + 1)
        for rank, number in enumerate(ids):
            self._ranks[number] = rank
        self.counts: dict[str, int] = dict(index.execute("SELECT kind, count FROM search_count"))
        self.holding = lru_cache(_CACHED_MATCHES)(self._holding)
        self.value = lru_cache(_CACHED_VALUES)(self._value)
        self.children = lru_cache(_CACHED_VALUES)(self._children)

    def _holding(self, scope: Scope, phrase: str) -> BitMap:
        return holding(self._release.index, scope, phrase)

    def matching(self, scope: Scope, phrases: Iterable[str]) -> BitMap:
        """The items that hold any of the phrases."""
        return BitMap.union(BitMap(), *[self.holding(scope, phrase) for phrase in phrases])

    def _value(self, facet: str, value: str) -> Filed | None:
        return next(self._filed("value = ?", facet, value), None) if value.isprintable() else None

    def _children(self, facet: str, parent: str) -> list[Filed]:
        """The largest only, for the people commemorated are nearly as many as the items."""
        return list(self._filed(f"parent = ? ORDER BY length(members) DESC, value LIMIT {MOST_COUNTED}", facet, parent))

    def values_of(self, items: BitMap, facet: str) -> set[str]:
        query = "SELECT filed_under FROM search_item WHERE id IN (SELECT value FROM json_each(?))"
        rows = self._release.index.execute(query, (json.dumps(list(items)),))
        return {value for (filed_under,) in rows for name, value in json.loads(filed_under) if name == facet}

    def _filed(self, condition: str, facet: str, wanted: str) -> Iterator[Filed]:
        query = f"SELECT value, parent, labels, position, members FROM search_value WHERE facet = ? AND {condition}"
        for value, parent, labels, position, members in self._release.index.execute(query, (facet, wanted)):
            yield Filed(value, parent, json.loads(labels or "{}"), position, FrozenBitMap.deserialize(members))

    def between(self, start_year: int | None, end_year: int | None) -> BitMap:
        """The items whose years overlap these."""
        found = self.dated
        if start_year is not None and end_year is not None and start_year > end_year:
            start_year, end_year = end_year, start_year
        if end_year is not None:
            found = found & self._by_start.first(bisect_right(self._by_start.years, end_year))
        if start_year is not None:
            found = found - self._by_end.first(bisect_left(self._by_end.years, start_year))
        return found

    def in_order(self, items: BitMap, skip: int = 0, *, backwards: bool = False) -> Iterator[int]:
        """Items by date, then by label and path, without the first `skip`."""
        rank = self._ranks.__getitem__
        blocks = [items] if len(items) <= _BLOCK else self._by_start.blocks
        for block in reversed(blocks) if backwards else blocks:
            count = items.intersection_cardinality(block)
            if count > skip:
                yield from sorted(items & block, key=rank, reverse=backwards)[skip:]
            skip = max(0, skip - count)


@cached_by_release
def item_sets(release: Release) -> ItemSets:
    return ItemSets(release)
