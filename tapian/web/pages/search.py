"""The search page: results as a list, a wall or a map; and facets and a timeline, each a link to another search."""

import math
from dataclasses import replace
from urllib.parse import urlencode

from fastapi import Request, Response

from tapian.chinese.vocabulary import scheme
from tapian.release.pictures import first_picture
from tapian.search import FacetValue, Hit, Query, Results, Sort
from tapian.search.entries import entries_named
from tapian.search.point_sets import point_sets
from tapian.search.points import NO_POINT, Where
from tapian.search.query import LIST, MAP, VIEWS, WALL
from tapian.web.context import context_of
from tapian.web.pages.maps import search_map
from tapian.web.pages.presenter import Presenter, ShownText
from tapian.web.pages.rendering import page
from tapian.web.pages.search_path import search_path
from tapian.web.pages.timeline import bars
from tapian.web.pages.wording import Wording, wording_for

_PLACES_A_PAGE = 60


def concept_name(concept_id: str, words: Wording) -> str:
    """Empty for a concept that the site's vocabulary has dropped since the release was made."""
    found = scheme(concept_id.partition("/")[0]).concepts.get(concept_id) if concept_id else None
    return words.pick(found.preferred) if found else ""


def search_page(request: Request, query: Query, results: Results) -> Response:
    words = wording_for(request)
    presenter = Presenter(context_of(request), words)

    def path(**changes: object) -> str:
        return search_path(replace(query, **{"page": 1, **changes}))  # type: ignore[arg-type]

    def tags(hit: Hit) -> list[str]:
        return [name for one in (*hit.scripts, *hit.types) if (name := concept_name(one, words))]

    def thumbnail(hit: Hit) -> str:
        context = context_of(request)
        picture = first_picture(context.release, hit.path) if hit.image else None
        return context.href(picture.thumbnail_path) if picture else hit.image

    def makers_pinyin(hit: Hit) -> list[ShownText]:
        if words.is_chinese or not hit.people:
            return []
        item = presenter.graph.resource(presenter.context.release.uri(hit.path))
        return list(filter(None, map(presenter.pinyin, item.inscription.resources("tp:contribution/tp:agent"))))

    names = {(facet, one.value): words.pick(one.labels) for facet, top in results.facets.items() for one in _all(top)}
    chosen = [(names.get(pair) or pair[1], search_path(query.toggled(*pair))) for pair in sorted(query.filters)]
    if years := words.years(query.start_year, query.end_year):
        chosen.append((years, path(start_year=None, end_year=None)))
    if query.point:
        at = point_sets(presenter.context.release, query.where).by_id.get(query.point)
        place = at.point.label if at else words("map.no_point") if query.point == NO_POINT else query.point
        chosen.append((words("map.stay", stay=words(f"map.{query.where}"), place=place), path(point="")))
    shown_map = search_map(presenter, query, most_lines=_PLACES_A_PAGE) if query.view == MAP else None
    if shown_map:
        results = results._replace(hits=(), pages=math.ceil(shown_map.points / _PLACES_A_PAGE))
    has_points = presenter.context.settings.maps and point_sets(presenter.context.release, query.where).by_id
    offered = {LIST: True, WALL: any(hit.image for hit in results.hits), MAP: has_points}
    views = [view for view in VIEWS if offered[view] or view == query.view]
    hits = tuple(hit._replace(image=thumbnail(hit)) for hit in results.hits)
    return page(
        request,
        "search.html",
        query=query,
        results=results._replace(hits=hits),
        chosen=chosen,
        entries=entries_named(query.text),
        sorts=list(Sort),
        bars=bars(results.timeline, query, words),
        path=path,
        toggled=lambda facet, value: search_path(query.toggled(facet, value)),
        download=lambda name: search_path(replace(query, page=1), name),
        tags=tags,
        views=views if views[1:] else (),
        map=shown_map,
        wheres=list(Where),
        makers_pinyin=makers_pinyin,
        as_sparql="/search/sparql?" + urlencode(replace(query, page=1, view=LIST).parameters()),
        concept_name=lambda concept_id: concept_name(concept_id, words),
        typed_year=lambda year: "" if year is None else words.year(year),
    )


def _all(values: tuple[FacetValue, ...]) -> list[FacetValue]:
    return [one for value in values for one in (value, *_all(value.children))]
