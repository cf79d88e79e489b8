"""Counts a set of items by facet and by century."""

from pyroaring import BitMap

from tapian.model.elements import facets
from tapian.search import item_sets
from tapian.search.item_sets import Filed, ItemSets
from tapian.search.items import CENTURY
from tapian.search.results import FacetValue, Span

MOST_VALUES = 60  # under one parent


def members(sets: ItemSets, facet: str, chosen: set[str]) -> BitMap:
    """The items under any of these values."""
    return BitMap.union(BitMap(), *[filed.members for value in chosen if (filed := sets.value(facet, value))])


def count_facet(sets: ItemSets, facet: str, items: BitMap, chosen: set[str]) -> tuple[FacetValue, ...]:
    """The tree of the values that some of the items have. A chosen value is there even if none has it."""
    opened = set()
    for value in chosen:
        while value not in opened and (filed := sets.value(facet, value)):
            opened.add(value)
            value = filed.parent

    def candidates(parent: str) -> list[Filed]:
        """Where there are too many to count, the largest, the chosen, and all those of a few items."""
        largest = sets.children(facet, parent)
        if len(largest) < item_sets.MOST_COUNTED:
            return largest
        others = opened | (sets.values_of(items, facet) if len(items) <= MOST_VALUES else set())
        more = (sets.value(facet, value) for value in others - {filed.value for filed in largest})
        return largest + [filed for filed in more if filed and filed.parent == parent]

    def branch(parent: str) -> tuple[FacetValue, ...]:
        counted = [
            (count, filed)
            for filed in candidates(parent)
            if (count := items.intersection_cardinality(filed.members)) or filed.value in opened
        ]
        counted.sort(key=lambda pair: (-pair[0], pair[1].value))
        shown = counted[:MOST_VALUES] + [pair for pair in counted[MOST_VALUES:] if pair[1].value in opened]
        shown.sort(key=lambda pair: pair[1].position)
        return tuple(
            FacetValue(
                filed.value,
                filed.labels,
                count,
                filed.value in chosen,
                branch(filed.value) if not facets()[facet].is_large or filed.value in opened else (),
            )
            for count, filed in shown
        )

    return branch("")


def count_centuries(sets: ItemSets, items: BitMap) -> tuple[Span, ...]:
    """Every century from the first to the last that any of the items may date from."""
    counts = {
        int(filed.value): count
        for filed in sets.children(CENTURY, "")
        if (count := items.intersection_cardinality(filed.members))
    }
    centuries = range(min(counts, default=0), max(counts, default=-1) + 1)
    return tuple(Span(100 * century + 1, 100 * century + 100, counts.get(century, 0)) for century in centuries)
