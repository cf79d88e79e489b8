"""/activity: the feed of changes to items."""

from typing import Annotated, Any

from fastapi import APIRouter, HTTPException, Path, Response
from fastapi.responses import JSONResponse

from tapian.harvest import activity
from tapian.web.context import ContextParameter

router = APIRouter(tags=["Aggregators"], default_response_class=Response)

_MEDIA_TYPE = f'application/ld+json;profile="{activity.DISCOVERY}"'
_FOUND: dict[int | str, dict[str, Any]] = {
    200: {"description": "Activity Streams, as in IIIF Change Discovery 1.0.", "content": {"application/ld+json": {}}}
}


@router.get("/activity/", include_in_schema=False)
@router.get("/activity", summary="Find the first and the last page of changes", responses=_FOUND)
def feed(context: ContextParameter) -> Response:
    return JSONResponse(activity.collection(context.release, context.settings), media_type=_MEDIA_TYPE)


@router.get(
    "/activity/page/{number}",
    summary="Read a page of changes, oldest first",
    responses=_FOUND | {404: {"description": "No such page."}},
)
def feed_page(context: ContextParameter, number: Annotated[int, Path(examples=[1])]) -> Response:
    if not 1 <= number <= activity.last_page(context.release):
        raise HTTPException(404)
    return JSONResponse(activity.page(context.release, number), media_type=_MEDIA_TYPE)
