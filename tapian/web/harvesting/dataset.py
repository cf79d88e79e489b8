"""/dataset and /.well-known/void: one description of the dataset, in VoID and DCAT-AP."""

from typing import Any, Literal

from fastapi import APIRouter, HTTPException, Request, Response

from tapian.harvest.dataset import describe_dataset
from tapian.harvest.profiles import write_blocks
from tapian.rdf.serialize import MEDIA_TYPES
from tapian.web.context import ContextParameter, RequestContext
from tapian.web.http.negotiation import best_media_type
from tapian.web.linked_data.representations import Address, accept_header, see_other

router = APIRouter(tags=["Aggregators"], default_response_class=Response)

_SUFFIXES = {media_type: suffix for suffix, media_type in MEDIA_TYPES.items()}
_FOUND: dict[int | str, dict[str, Any]] = {
    200: {"description": "VoID and DCAT-AP 3.0.", "content": {media_type: {} for media_type in _SUFFIXES}}
}
_REFUSED: dict[int | str, dict[str, Any]] = {406: {"description": "Accept allows none of the formats."}}
_TO_PAGE: dict[int | str, dict[str, Any]] = {303: {"description": "For .html: to the page of the dumps."}}


def _description(context: RequestContext, suffix: str) -> Response:
    content = write_blocks(describe_dataset(context.release, context.settings), suffix)
    return Response(content, media_type=MEDIA_TYPES[suffix])


@router.get("/.well-known/void", summary="Describe the dataset", responses=_FOUND | _REFUSED)
def void(request: Request, context: ContextParameter) -> Response:
    if not (media_type := best_media_type(accept_header(request), _SUFFIXES)):
        raise HTTPException(406, ", ".join(_SUFFIXES), {"Vary": "Accept"})
    response = _description(context, _SUFFIXES[media_type])
    response.headers["Vary"] = "Accept"
    return response


@router.get(
    "/dataset",
    summary="Look up the dataset",
    status_code=303,
    response_description="To the document that Accept prefers.",
    responses=_REFUSED,
)
def dataset(request: Request, context: ContextParameter) -> Response:
    return see_other(request, Address(context, "/dataset"))


@router.get("/dataset.{suffix}", summary="Describe the dataset in one format", responses=_FOUND | _TO_PAGE)
def dataset_document(context: ContextParameter, suffix: Literal["ttl", "jsonld", "nt", "rdf", "html"]) -> Response:
    if suffix == "html":
        return Response(status_code=303, headers={"Location": context.href("/dumps/")})
    return _description(context, suffix)
