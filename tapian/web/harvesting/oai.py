"""/oai: OAI-PMH 2.0, by GET and POST."""

from typing import Any
from urllib.parse import parse_qsl

from fastapi import APIRouter, Request, Response
from starlette.concurrency import run_in_threadpool

from tapian.harvest.oai.requests import VERBS
from tapian.harvest.oai.responses import respond
from tapian.web.context import ContextParameter, RequestContext
from tapian.web.http.forms import FORM, read_body

router = APIRouter(tags=["Aggregators"])

_LONGEST_BODY = 16_384
_ARGUMENTS: dict[str, dict[str, Any]] = {
    "verb": {"enum": list(VERBS)},
    "metadataPrefix": {"description": "oai_dc, edm or epidoc.", "examples": ["oai_dc"]},
    "identifier": {"description": "An item's URI."},
    "from": {"description": "The first day or second wanted, in UTC."},
    "until": {"description": "The last day or second wanted, in UTC."},
    "set": {"description": "A source, as ListSets gives it."},
    "resumptionToken": {"description": "From the end of the last response. It goes with the verb alone."},
}
_SCHEMAS = {name: {"type": "string", **about} for name, about in _ARGUMENTS.items()}
_RESPONSES: dict[int | str, dict[str, Any]] = {
    200: {"description": "The response, which may be one of the protocol's errors.", "content": {"text/xml": {}}}
}


def _answer(context: RequestContext, form: bytes) -> Response:
    pairs = parse_qsl(form.decode(errors="replace"), keep_blank_values=True)
    return Response(respond(context.release, context.settings, pairs), media_type="text/xml")


@router.get("/oai/", include_in_schema=False)
@router.get(
    "/oai",
    summary="Harvest by OAI-PMH",
    response_class=Response,
    responses=_RESPONSES,
    openapi_extra={"parameters": [{"name": name, "in": "query", "schema": one} for name, one in _SCHEMAS.items()]},
)
def oai_get(request: Request, context: ContextParameter) -> Response:
    return _answer(context, request.scope["query_string"])


@router.post("/oai/", include_in_schema=False)
@router.post(
    "/oai",
    summary="Harvest by OAI-PMH, with the arguments in a form",
    response_class=Response,
    responses=_RESPONSES | {413: {"description": "The form is too long to be a request."}},
    openapi_extra={"requestBody": {"content": {FORM: {"schema": {"type": "object", "properties": _SCHEMAS}}}}},
)
async def oai_post(request: Request, context: ContextParameter) -> Response:
    body = await read_body(request, _LONGEST_BODY)
    return await run_in_threadpool(_answer, context, body or request.scope["query_string"])
