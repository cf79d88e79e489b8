"""What a page gives to its map: of a search, of a stone or a place, or of the answer to a query."""

from collections.abc import Iterable
from dataclasses import replace
from typing import NamedTuple

from tapian.rdf.resource import Resource
from tapian.rdf.terms import STAYS
from tapian.search.geojson import Feature, feature, spread
from tapian.search.points import NO_POINT, MapPoint, place_point
from tapian.search.query import LIST, MAP, Query
from tapian.web.pages.presenter import Presenter, ShownText
from tapian.web.pages.search_path import search_path

MOST_POINTS = 5000  # in a page itself
_MOST_NOTES = 5


class PlaceLine(NamedTuple):
    label: str
    pinyin: str
    precision: str
    items: int
    path: str


class SearchMap(NamedTuple):
    """The script fetches the points. The lines are some of the same, for a reader who has no script."""

    path: str
    geojson_path: str
    list_path: str
    lines: list[PlaceLine]
    points: int
    located: int
    without_point: int
    without_point_path: str


class Mark(NamedTuple):
    point: MapPoint
    note: ShownText


def search_map(presenter: Presenter, query: Query, *, most_lines: int) -> SearchMap:
    found, first = spread(presenter.context.release, query), replace(query, page=1, view=MAP)
    listed, start = replace(first, view=LIST), (query.page - 1) * most_lines
    lines = [
        PlaceLine(
            point.label, pinyin, point.precision.partition("/")[2], count, search_path(replace(listed, point=point.id))
        )
        for point, pinyin, count in found.points[start : start + most_lines]
    ]
    return SearchMap(
        search_path(first),
        search_path(first, "geojson"),
        search_path(listed),
        lines,
        len(found.points),
        found.total - found.without_point,
        found.without_point,
        search_path(replace(listed, point=NO_POINT)),
    )


def own_marks(presenter: Presenter, subject: Resource) -> list[Mark]:
    """A place's own point; or those of the places where a stone has been, each with the way in which it was there."""
    if subject.kind == "place":
        point = place_point(subject)
        return [Mark(point, ShownText(subject.label, "zh"))] if point else []
    marks = []
    for name in STAYS.values():
        for place in subject.artifact.resources(name):
            if point := place_point(place):
                shown = presenter.show(place)
                note = presenter.words("map.stay", stay=presenter.words.name_of(name), place=shown.value)
                marks.append(Mark(point, ShownText(note, href=shown.href)))
    return marks


def features(marks: Iterable[Mark], *, counted: bool) -> list[Feature]:
    """One for each point, with its first few notes."""
    by_id: dict[str, list[Mark]] = {}
    for mark in marks:
        by_id.setdefault(mark.point.id, []).append(mark)
    made = []
    for own_id, here in by_id.items():
        point = max((mark.point for mark in here), key=lambda one: one.coarseness)
        notes = [note._asdict() for note in dict.fromkeys(mark.note for mark in here) if note.value][:_MOST_NOTES]
        made.append(feature(own_id, point, label=point.label, count=len(here) if counted else None, notes=notes))
    return made
