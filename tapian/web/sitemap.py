"""/sitemap.xml and /robots.txt, for search engines."""

from typing import Any

from fastapi import APIRouter, HTTPException, Response
from fastapi.responses import PlainTextResponse

from tapian.harvest import sitemap
from tapian.web.visit import Visiting

router = APIRouter(tags=["Aggregators"], default_response_class=Response)

_XML = "application/xml"
_FOUND: dict[int | str, dict[str, Any]] = {200: {"description": "In the Sitemaps protocol.", "content": {_XML: {}}}}


@router.get("/sitemap.xml", summary="List the items' pages, or the sitemaps that do", responses=_FOUND)
def front_sitemap(visit: Visiting) -> Response:
    return Response(sitemap.front(visit.release), media_type=_XML)


@router.get(
    "/sitemap-{number}.xml",
    summary="List up to 50,000 items' pages",
    responses=_FOUND | {404: {"description": "No such sitemap."}},
)
def numbered_sitemap(visit: Visiting, number: int) -> Response:
    if not (found := sitemap.page(visit.release, number)):
        raise HTTPException(404)
    return Response(found, media_type=_XML)


@router.get("/robots.txt", summary="Tell crawlers where to go", response_class=PlainTextResponse)
def robots(visit: Visiting) -> str:
    return sitemap.robots(visit.release, visit.settings.base_path)
