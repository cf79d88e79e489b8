"""/reconcile: the routes of the Reconciliation Service API 0.2."""

import json
import re
from typing import Annotated, Any
from urllib.parse import parse_qs, quote, urlsplit

from fastapi import APIRouter, HTTPException, Query, Request, Response
from fastapi.responses import RedirectResponse
from starlette.concurrency import run_in_threadpool

from tapian.authority.published import Published
from tapian.translation import Message
from tapian.web.context import ContextParameter, RequestContext
from tapian.web.http.forms import FORM, read_body
from tapian.web.pages.rendering import page
from tapian.web.reconcile import answers
from tapian.web.reconcile.requests import RefusalError, read_batch, read_extension

router = APIRouter(prefix="/reconcile", tags=["Reconciliation"])

_LONGEST_BODY = 1_000_000
_CALLBACK = re.compile(r"[A-Za-z_$][\w$.]{0,127}", re.ASCII)
_QUERIES = 'A batch of queries in JSON, such as {"q0": {"query": "顏真卿", "type": "Person"}}'
_EXTEND = 'A request for data in JSON: {"ids": [...], "properties": [{"id": "dynasty"}]}'

Callback = Annotated[str, Query(description="The name of a function, for JSONP")]
Prefix = Annotated[str, Query(description="What has been typed so far")]
Cursor = Annotated[int, Query(ge=0, le=1000, description="How many suggestions to skip")]
EntityId = Annotated[str, Query(alias="id", description="An entity's URI")]
TypeId = Annotated[str, Query(alias="type", description="A type's id, such as Person")]


def _documented(*refusals: tuple[int, str]) -> dict[int | str, dict[str, Any]]:
    content = {"application/json": {"schema": {"type": "object"}}}
    return {
        200: {"content": {**content, "text/javascript": {}}},
        400: {"description": "The request is not as the API has it", "content": content},
        **{status: {"description": description, "content": content} for status, description in refusals},
    }


_ROOT = _documented((413, "The batch is too large"))
_POSTED = {"queries": {"type": "string", "description": _QUERIES}, "extend": {"type": "string", "description": _EXTEND}}
_BODY = {"requestBody": {"content": {FORM: {"schema": {"type": "object", "properties": _POSTED}}}}}


def _json(content: object, callback: str = "", status: int = 200) -> Response:
    if callback and not _CALLBACK.fullmatch(callback):
        return _refuse(RefusalError(Message("callback must be the name of a function.")))
    # Half a surrogate pair may have come in a key, and can go back only as it came, escaped.
    body = json.dumps(content, ensure_ascii=bool(callback), separators=(",", ":")).encode(errors="backslashreplace")
    if callback:
        return Response(b"/**/%s(%s)" % (callback.encode(), body), status, media_type="text/javascript")
    return Response(body, status, media_type="application/json")


def _refuse(error: RefusalError) -> Response:
    return _json({"status": "error", "message": str(error)}, status=error.status)


def _address(request: Request, context: RequestContext) -> str:
    """The service's own address: the public one, unless the site is being reached directly under another."""
    public = context.settings.base_uri
    if "x-forwarded-host" in request.headers or request.headers.get("host") in (None, urlsplit(public).netloc):
        return f"{public}reconcile"
    return f"{request.scope['scheme']}://{quote(request.headers['host'], safe=':[]')}{context.href('/reconcile')}"


@router.get("/", include_in_schema=False)
@router.get("", summary="The manifest; or candidates, or data", responses=_ROOT)
def reconcile(
    request: Request,
    context: ContextParameter,
    queries: Annotated[str | None, Query(description=_QUERIES)] = None,
    extend: Annotated[str | None, Query(description=_EXTEND)] = None,
    callback: Callback = "",
) -> Response:
    try:
        if queries is not None:
            return _json(answers.candidates(Published(context.release), read_batch(queries)), callback)
        if extend is not None:
            return _json(answers.extension(Published(context.release), read_extension(extend)), callback)
    except RefusalError as error:
        return _refuse(error)
    return _json(answers.manifest(context, _address(request, context)), callback)


@router.post("/", include_in_schema=False)
@router.post(
    "", summary="Candidates for a batch of names, or data about entities", responses=_ROOT, openapi_extra=_BODY
)
async def reconcile_posted(request: Request, context: ContextParameter) -> Response:
    try:
        given = {**request.query_params, **await _form(request)}
    except RefusalError as error:
        return _refuse(error)
    asked = given.get("queries"), given.get("extend"), given.get("callback", "")
    return await run_in_threadpool(reconcile, request, context, *asked)


async def _form(request: Request) -> dict[str, str]:
    try:
        body = await read_body(request, _LONGEST_BODY)
    except HTTPException as error:
        message = Message("The request broke off, or is too large; send smaller batches.")
        raise RefusalError(message, error.status_code) from None
    if body and not request.headers.get("content-type", FORM).lower().startswith(FORM):
        raise RefusalError(Message("Send a form ({form}) with the field queries or extend.", form=FORM))
    try:
        return {name: values[0] for name, values in parse_qs(body.decode(), True, errors="strict").items()}
    except UnicodeError:
        raise RefusalError(Message("The form is not in UTF-8.")) from None


@router.get("/suggest/entity", summary="Entities whose name or pinyin begins so", responses=_documented())
def suggest_entities(
    context: ContextParameter, prefix: Prefix = "", cursor: Cursor = 0, type_id: TypeId = "", callback: Callback = ""
) -> Response:
    return _json(answers.suggested_entities(Published(context.release), prefix, type_id, cursor), callback)


@router.get("/suggest/type", summary="Types whose name holds a text", responses=_documented())
def suggest_types(prefix: Prefix = "", cursor: Cursor = 0, callback: Callback = "") -> Response:
    return _json(answers.suggested_types(prefix, cursor), callback)


@router.get("/suggest/property", summary="Properties whose name holds a text", responses=_documented())
def suggest_properties(prefix: Prefix = "", cursor: Cursor = 0, callback: Callback = "") -> Response:
    return _json(answers.suggested_properties(prefix, cursor), callback)


@router.get("/properties", summary="The properties that entities of a type may have", responses=_documented())
def propose_properties(
    type_id: TypeId = "", limit: Annotated[int | None, Query(ge=0)] = None, callback: Callback = ""
) -> Response:
    return _json(answers.proposed_properties(type_id, limit), callback)


_UNKNOWN: dict[int | str, dict[str, Any]] = {404: {"description": "No entity has this id"}}


@router.get(
    "/preview",
    summary="A small page about an entity",
    response_class=Response,
    responses={200: {"content": {"text/html": {}}}, **_UNKNOWN},
)
def preview(request: Request, context: ContextParameter, entity_id: EntityId = "") -> Response:
    published = Published(context.release)
    if not (resource := published.find(entity_id)):
        raise HTTPException(404)
    return page(
        request, "reconcile-preview.html", link=context.page_of(resource.uri), **answers.preview(published, resource)
    )


@router.get("/view", summary="Go to an entity's page", status_code=303, response_class=Response, responses=_UNKNOWN)
def view(context: ContextParameter, entity_id: EntityId = "") -> Response:
    resource = Published(context.release).find(entity_id)
    if not (link := resource and context.page_of(resource.uri)):
        raise HTTPException(404)
    return RedirectResponse(link, 303)
