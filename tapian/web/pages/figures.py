"""A chart of the years in the answer to a query, and a map of its points. Both take every row, shown or not."""

import re
from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

import pyoxigraph as ox

from tapian.search.geojson import Feature
from tapian.search.points import MapPoint, point_id
from tapian.web.pages.maps import MOST_POINTS, Mark, features
from tapian.web.pages.presenter import ShownText
from tapian.web.pages.timeline import Bar, bars, spans_of
from tapian.web.pages.wording import Wording

OF_YEARS = re.compile(r"(?:[Yy]ear|年)$")

_OF_CENTURIES = re.compile(r"(?:[Cc]entury|世[纪紀])$")
_YEAR, _CENTURY, _COUNT = re.compile(r"-?[0-9]{1,4}"), re.compile(r"[1-9][0-9]?"), re.compile(r"[0-9]{1,15}")
_COUNTED_AS = re.compile(r"\(\s*COUNT\s*\([^()]*\)\s*AS\s+[?$](\w+)", re.IGNORECASE)

Row = Sequence[object]


class Chart(NamedTuple):
    bars: list[Bar]
    column: str
    summed: str  # the column that the bars add up; empty if they count rows
    left_out: int


class AnswerMap(NamedTuple):
    features: list[Feature]
    column: str
    left_out: int


def _text(value: object) -> str:
    return value.value if isinstance(value, ox.Literal) else ""


def chart(query: str, columns: list[str], rows: Sequence[Row], words: Wording) -> Chart | None:
    """Of the first column that has several years. Only a COUNT is added up: a sum of ages or sizes would mislead."""
    summed = next((name for name in _COUNTED_AS.findall(query) if name in columns), "")
    weights = [_text(row[columns.index(summed)]) if summed else "1" for row in rows]
    for place, column in enumerate(columns):
        is_century = bool(_OF_CENTURIES.search(column))
        if column == summed or not (is_century or OF_YEARS.search(column)):
            continue
        length, pattern = (100, _CENTURY) if is_century else (1, _YEAR)
        counts, drawn = Counter[int](), 0
        for row, weight in zip(rows, weights, strict=True):
            if pattern.fullmatch(number := _text(row[place])) and _COUNT.fullmatch(weight):
                counts[int(number) * length] += int(weight)
                drawn += 1
        if len(counts) > 1:
            return Chart(bars(spans_of(counts, length), None, words), column, summed, len(rows) - drawn)
    return None


def answer_map(columns: list[str], rows: Sequence[Row]) -> AnswerMap | None:
    """Of the first column that has points. A row's other texts are its note."""
    for place, column in enumerate(columns):
        marks = [
            Mark(MapPoint(own_id, "", ""), _note([*row[:place], *row[place + 1 :]]))
            for row in rows
            if (own_id := point_id(_text(row[place])))
        ]
        if drawn := features(marks, counted=True)[:MOST_POINTS]:
            return AnswerMap(drawn, column, len(rows) - sum(one["properties"]["count"] for one in drawn))
    return None


def _note(values: Row) -> ShownText:
    return ShownText(" · ".join(filter(None, map(_text, values)))[:200])
