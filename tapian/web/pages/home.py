"""The home page: a search box, what the catalogue holds, and ways into it."""

from fastapi import APIRouter, Request, Response
from fastapi.responses import HTMLResponse

from tapian.search import Query, overview
from tapian.web.context import ContextParameter
from tapian.web.pages.query import questions
from tapian.web.pages.rendering import page
from tapian.web.pages.search_path import search_path
from tapian.web.pages.timeline import bars
from tapian.web.pages.wording import wording_for

router = APIRouter(tags=["Pages"])


@router.get("/", summary="Show the home page", response_class=HTMLResponse)
def home(request: Request, context: ContextParameter) -> Response:
    held = overview(context.release)
    return page(
        request,
        "home.html",
        overview=held,
        bars=bars(held.timeline, Query(), wording_for(request)),
        toggled=lambda facet, value: search_path(Query().toggled(facet, value)),
        questions=questions(),
    )
