"""/search, as a page, as JSON, CSV or GeoJSON; and /map, which is the same search."""

import re
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from fastapi import APIRouter, HTTPException, Request, Response
from fastapi.responses import HTMLResponse, JSONResponse, StreamingResponse
from starlette.concurrency import run_in_threadpool

from tapian.errors import TapianError
from tapian.model.elements import facets
from tapian.model.namespaces import VOCAB
from tapian.query.pool import QueryPool
from tapian.search import FacetValue, Query, Results, Sort, csv_chunks, search
from tapian.search.as_sparql import as_sparql
from tapian.search.entries import entries_named
from tapian.search.geojson import by_item, by_point
from tapian.search.points import NO_POINT, Where
from tapian.search.query import LARGEST_PAGE_SIZE, MAP, VIEWS
from tapian.web.context import ContextParameter, RequestContext
from tapian.web.http.negotiation import best_media_type
from tapian.web.linked_data.representations import accept_header
from tapian.web.pages.query import query_page
from tapian.web.pages.search import search_page
from tapian.web.pages.search_path import search_path

router = APIRouter(tags=["Search"])

_GEOJSON = "application/geo+json"
_FEATURES = ("point", "item")
_FORMATS = {"application/json": "json", "text/html": "html", "text/csv": "csv", _GEOJSON: "geojson"}
_BEFORE_THE_ERA = re.compile(r"\s*(?:(?:公元)?前\s*(\d{1,4})年?\s*(?:BCE?)?|(\d{1,4})\s*BCE?)\s*", re.IGNORECASE)

_YEAR = {"type": "integer", "description": "A year, astronomical: 前219 is -218, and may be written either way."}
_PARAMETERS = {
    "q": {"type": "string", "description": "Words in any script or variant, or in pinyin.", "examples": ["顏真卿"]},
    **{facet: {"type": "array", "items": {"type": "string"}} for facet in facets()},
    "from": _YEAR,
    "to": _YEAR,
    "sort": {"type": "string", "enum": list(Sort)},
    "view": {"type": "string", "enum": list(VIEWS), "description": "For the page: a list, thumbnails or a map."},
    "where": {"type": "string", "enum": list(Where), "description": "Which point of its stone stands for a result."},
    "point": {"type": "string", "description": f"The id of a point in the GeoJSON, or {NO_POINT}."},
    "per": {"type": "string", "enum": list(_FEATURES), "description": "For GeoJSON: what a feature stands for."},
    "page": {"type": "integer", "minimum": 1},
    "size": {"type": "integer", "minimum": 1, "maximum": LARGEST_PAGE_SIZE},
    "format": {"type": "string", "enum": list(_FORMATS.values()), "description": "Overrides Accept."},
}


@router.get(
    "/search",
    summary="Search the catalogue",
    response_class=Response,
    openapi_extra={"parameters": [{"name": name, "in": "query", "schema": one} for name, one in _PARAMETERS.items()]},
    responses={
        200: {
            "description": "A page of results; in CSV and GeoJSON, all of them.",
            "content": {name: {} for name in _FORMATS},
        },
        400: {"description": "A parameter cannot be read."},
        406: {"description": "Accept allows none of the formats."},
    },
)
def search_catalogue(request: Request, context: ContextParameter) -> Response:
    """A result has any of the values given for one facet, and satisfies every facet."""
    wanted, query = _format(request), _query(request)
    response: Response
    if wanted == "csv":
        headers = {"Content-Disposition": 'attachment; filename="search.csv"'}
        response = StreamingResponse(csv_chunks(context.release, query), media_type="text/csv", headers=headers)
    elif wanted == "geojson":
        response = _geojson(context, query, request.query_params.get("per") or _FEATURES[0])
    elif wanted == "html" and query.view == MAP:
        response = map_of_search(request, context)
    else:
        results, is_page = search(context.release, query), wanted == "html"
        response = search_page(request, query, results) if is_page else JSONResponse(_json(context, query, results))
        named = wanted if request.query_params.get("format") else ""
        for relation, number in (("prev", query.page - 1), ("next", query.page + 1)):
            if 1 <= number <= results.pages:
                href = context.href(search_path(replace(query, page=number), named))
                response.headers.append("Link", f'<{href}>; rel="{relation}"')
    response.headers.add_vary_header("Accept")
    return response


@router.get(
    "/map",
    summary="Show a search on a map",
    description="Takes the parameters of /search.",
    response_class=HTMLResponse,
    responses={400: {"description": "A parameter cannot be read."}, 404: {"description": "The site shows no maps."}},
)
def map_of_search(request: Request, context: ContextParameter) -> Response:
    if not context.settings.maps:
        raise HTTPException(404)
    query = replace(_query(request), view=MAP)
    return search_page(request, query, search(context.release, replace(query, page=1, page_size=1)))


def _geojson(context: RequestContext, query: Query, per: str) -> Response:
    if per not in _FEATURES:
        raise HTTPException(400, f"per: must be one of {', '.join(_FEATURES)}")
    if per == "item":
        return StreamingResponse(by_item(context.release, query), media_type=_GEOJSON)
    return Response(by_point(context.release, query), media_type=_GEOJSON)


def search_as_sparql_router(pool: QueryPool) -> APIRouter:
    """The query page, at the search's own short address: a proxy may refuse a redirect that holds the query."""
    routes = APIRouter(tags=["Search"])

    @routes.get(
        "/search/sparql",
        summary="Open a search as its SPARQL query",
        description="Takes the parameters of /search.",
        response_class=HTMLResponse,
        responses={400: {"description": "A parameter cannot be read."}},
    )
    async def search_as_sparql(request: Request, context: ContextParameter) -> Response:
        text = await run_in_threadpool(as_sparql, context.release, _query(request))
        return await query_page(pool, request, text)

    return routes


def _format(request: Request) -> str:
    if named := request.query_params.get("format"):
        if named not in _FORMATS.values():
            raise HTTPException(400, f"format: must be one of {', '.join(_FORMATS.values())}")
        return named
    if media_type := best_media_type(accept_header(request), _FORMATS):
        return _FORMATS[media_type]
    raise HTTPException(406, ", ".join(_FORMATS))


def _query(request: Request) -> Query:
    try:
        return Query.from_parameters(_parameters(request))
    except TapianError as error:
        raise HTTPException(400, str(error)) from None


def _parameters(request: Request) -> Iterator[tuple[str, str]]:
    """Readers write a year as the pages show it."""
    for name, value in request.query_params.multi_items():
        before = _BEFORE_THE_ERA.fullmatch(value) if name in ("from", "to") else None
        yield name, str(1 - int(before[1] or before[2])) if before else value


def _json(context: RequestContext, query: Query, results: Results) -> dict[str, Any]:
    def facet(values: tuple[FacetValue, ...]) -> list[dict[str, Any]]:
        return [{**one._asdict(), "labels": dict(one.labels), "children": facet(one.children)} for one in values]

    hits = []
    for hit in results.hits:
        fields = hit._asdict()
        fields |= {name: [VOCAB + one for one in fields[name]] for name in ("scripts", "materials", "types")}
        fields["dynasty"] = hit.dynasty and VOCAB + hit.dynasty
        fields["image"] = hit.image_uri(context.release.base_uri)
        fields["inscription"] = hit.inscription and context.release.uri(hit.inscription)
        uri = context.release.uri(fields.pop("path"))
        hits.append({"uri": uri, **{name: value for name, value in fields.items() if value not in ("", None, (), [])}})
    return {
        "total": results.total,
        "page": query.page,
        "pages": results.pages,
        "results": hits,
        "register": [
            {"uri": VOCAB + one.id, "label": one.label, "date": one.when} for one in entries_named(query.text)
        ],
        "facets": {name: facet(values) for name, values in results.facets.items()},
        "timeline": [span._asdict() for span in results.timeline],
    }
