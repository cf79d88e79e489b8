"""/sitemap.xml and /robots.txt, for search engines."""

from typing import Any

from fastapi import APIRouter, HTTPException, Response
from fastapi.responses import PlainTextResponse

from tapian.harvest import sitemap
from tapian.web.context import ContextParameter

router = APIRouter(tags=["Aggregators"], default_response_class=Response)

_XML = "application/xml"
_FOUND: dict[int | str, dict[str, Any]] = {200: {"description": "In the Sitemaps protocol.", "content": {_XML: {}}}}


@router.get("/sitemap.xml", summary="List the items' pages, or the sitemaps that do", responses=_FOUND)
def front_sitemap(context: ContextParameter) -> Response:
    return Response(sitemap.front(context.release), media_type=_XML)


@router.get(
    "/sitemap-{number}.xml",
    summary="List up to 50,000 items' pages",
    responses=_FOUND | {404: {"description": "No such sitemap."}},
)
def numbered_sitemap(context: ContextParameter, number: int) -> Response:
    if not (found := sitemap.page(context.release, number)):
        raise HTTPException(404)
    return Response(found, media_type=_XML)


@router.get("/robots.txt", summary="Tell crawlers where to go", response_class=PlainTextResponse)
def robots(context: ContextParameter) -> str:
    return sitemap.robots(context.release, context.settings.base_path)
