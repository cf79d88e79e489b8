"""Counts a set of items by facet and by century."""

from pyroaring import BitMap

from tapian.catalogue.search.entries import CENTURY
from tapian.catalogue.search.holdings import Holdings
from tapian.catalogue.search.results import FacetValue, Span

MOST_VALUES = 60  # under one parent


def members(holdings: Holdings, facet: str, chosen: set[str]) -> BitMap:
    """The items under any of these values."""
    return BitMap.union(BitMap(), *[filed.members for value in chosen if (filed := holdings.value(facet, value))])


def count_facet(holdings: Holdings, facet: str, items: BitMap, chosen: set[str]) -> tuple[FacetValue, ...]:
    """The tree of the values that some of the items have. A chosen value is there even if none has it."""
    opened = set()
    for value in chosen:
        while value not in opened and (filed := holdings.value(facet, value)):
            opened.add(value)
            value = filed.parent

    def branch(parent: str) -> tuple[FacetValue, ...]:
        counted = [
            (count, filed)
            for filed in holdings.children(facet, parent)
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
                # A catalogue has far too many places to count them all for every search.
                branch(filed.value) if facet != "holder" and (facet != "place" or filed.value in opened) else (),
            )
            for count, filed in shown
        )

    return branch("")


def count_centuries(holdings: Holdings, items: BitMap) -> tuple[Span, ...]:
    """Every century from the first to the last that any of the items may date from."""
    counts = {
        int(filed.value): count
        for filed in holdings.children(CENTURY, "")
        if (count := items.intersection_cardinality(filed.members))
    }
    centuries = range(min(counts, default=0), max(counts, default=-1) + 1)
    return tuple(Span(100 * century + 1, 100 * century + 100, counts.get(century, 0)) for century in centuries)
