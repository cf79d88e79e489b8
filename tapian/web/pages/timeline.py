"""Counts by spans of years, as the bars of a chart."""

import math
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

from tapian.search import Query, Span
from tapian.web.pages.search_path import search_path
from tapian.web.pages.wording import Wording

_MOST_TICKS, _MOST_BARS = 6, 40
_YEARS_A_BAR = (1, 2, 5, 10, 20, 50, 100, 200, 500, 1000)


class Bar(NamedTuple):
    years: str
    items: int
    height: int  # of 100
    tick: str
    path: str


def bars(spans: Sequence[Span], query: Query | None, words: Wording) -> list[Bar]:
    """The tallest bar is full, and any that has an item can be seen. Each narrows the query, if there is one."""
    most = max((span.count for span in spans), default=0) or 1
    every = math.ceil(len(spans) / _MOST_TICKS)
    return [
        Bar(
            words.years(span.start_year, span.end_year),
            span.count,
            max(round(100 * span.count / most), 2) if span.count else 0,
            "" if place % every or place + every / 2 > len(spans) else words.year(span.start_year),
            search_path(replace(query, start_year=span.start_year, end_year=span.end_year, page=1)) if query else "",
        )
        for place, span in enumerate(spans)
    ]


def spans_of(counts: Mapping[int, int], shortest: int = 1) -> list[Span]:
    """Counts by year, added up over equal spans. A span begins as a century does, with a year such as 701."""
    first, last = min(counts) - 1, max(counts) - 1
    fitting = (one for one in _YEARS_A_BAR if one >= shortest and last // one - first // one < _MOST_BARS)
    length, sums = next(fitting, _YEARS_A_BAR[-1]), Counter[int]()
    for year, count in counts.items():
        sums[(year - 1) // length] += count
    return [Span(one * length + 1, (one + 1) * length, sums[one]) for one in range(first // length, last // length + 1)]
