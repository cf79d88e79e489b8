"""The search page: results, facets and a timeline, each a link to another search."""

import math
from dataclasses import replace
from typing import NamedTuple
from urllib.parse import urlencode

from fastapi import Request, Response

from tapian.chinese.vocabulary import scheme
from tapian.release.pictures import first_picture
from tapian.search import FacetValue, Hit, Query, Results, Sort, Span
from tapian.search.entries import entries_named
from tapian.search.query import VIEWS
from tapian.web.context import context_of
from tapian.web.pages.presenter import Presenter, ShownText
from tapian.web.pages.rendering import page
from tapian.web.pages.wording import Wording, wording_for

_MOST_TICKS = 6


class Bar(NamedTuple):
    years: str
    items: int
    height: int  # of 100
    tick: str
    path: str


def search_path(query: Query, format_name: str = "") -> str:
    parameters = urlencode(query.parameters() + ([("format", format_name)] if format_name else []))
    return f"/search?{parameters}" if parameters else "/search"


def bars(spans: tuple[Span, ...], query: Query, words: Wording) -> list[Bar]:
    """The tallest bar is full. Any century that has an item can be seen."""
    most = max((span.count for span in spans), default=0) or 1
    every = math.ceil(len(spans) / _MOST_TICKS)
    return [
        Bar(
            words.years(span.start_year, span.end_year),
            span.count,
            max(round(100 * span.count / most), 2) if span.count else 0,
            "" if place % every or place + every / 2 > len(spans) else words.year(span.start_year),
            search_path(replace(query, start_year=span.start_year, end_year=span.end_year, page=1)),
        )
        for place, span in enumerate(spans)
    ]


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
        views=VIEWS if query.view != VIEWS[0] or any(hit.image for hit in results.hits) else (),
        makers_pinyin=makers_pinyin,
        as_sparql="/search/sparql?" + urlencode(replace(query, page=1).parameters()),
        concept_name=lambda concept_id: concept_name(concept_id, words),
        typed_year=lambda year: "" if year is None else words.year(year),
    )


def _all(values: tuple[FacetValue, ...]) -> list[FacetValue]:
    return [one for value in values for one in (value, *_all(value.children))]
