"""Pairs rows with records where title, date and holder cannot tell them apart, as with a page of 造像記."""

from collections import Counter
from collections.abc import Iterator, Mapping
from typing import TypeVar

Row = TypeVar("Row")
Record = TypeVar("Record")


def closest_pairs(rows: Mapping[Row, set[str]], records: Mapping[Record, set[str]]) -> Iterator[tuple[Row, Record]]:
    """Both come with their statements. A pair shares most of what sets the record apart, and has no equal rival."""
    common = set.intersection(*rows.values(), *records.values())
    closeness = {
        (row, record): shared
        for record, before in records.items()
        for row, now in rows.items()
        if (shared := len(before & now) - len(common)) > len(before - now)
    }
    best: Counter[Row | Record] = Counter()
    for pair, shared in closeness.items():
        for side in pair:
            best[side] = max(best[side], shared)
    ties = Counter(side for pair, shared in closeness.items() for side in pair if shared == best[side])
    for (row, record), shared in closeness.items():
        if shared == best[row] == best[record] and ties[row] == ties[record] == 1:
            yield row, record
