"""/dumps/: the whole of a release as files, and the page that tells aggregators how to harvest."""

import threading
from collections.abc import Iterator
from typing import Annotated, Any

from fastapi import APIRouter, HTTPException, Path, Request, Response
from fastapi.responses import FileResponse, JSONResponse, PlainTextResponse, StreamingResponse
from starlette.types import Receive, Scope, Send

from tapian.harvest import dump_sets
from tapian.harvest.dump_sets import CHECKSUMS, DumpSet
from tapian.harvest.dumps import FORMATS, compressed, file_name, pieces
from tapian.harvest.readiness import NEEDS, missing
from tapian.release.reading import Release
from tapian.web.context import ContextParameter, RequestContext
from tapian.web.http.errors import refusal
from tapian.web.http.negotiation import best_media_type
from tapian.web.linked_data.representations import accept_header
from tapian.web.pages.rendering import page

router = APIRouter(tags=["Aggregators"], default_response_class=Response)

_GZIP = "application/gzip"
_FORMS = {file_name(form): form for form in FORMATS}
_NOT_FOUND: dict[int | str, dict[str, Any]] = {404: {"description": "No such file."}}
_streams = threading.BoundedSemaphore(2)  # each keeps a core busy

_Name = Annotated[str, Path(description=f"One of {', '.join(_FORMS)} and {CHECKSUMS}.", examples=[CHECKSUMS])]


def _listing(context: RequestContext, dumps: DumpSet) -> dict[str, Any]:
    files = []
    for name, form in _FORMS.items():
        measured = dumps.measures[form]._asdict() if dumps.measures else {}
        files.append({"name": name, "format": FORMATS[form].title, "url": context.href(dumps.path(name)), **measured})
    return {
        "release": dumps.manifest.number,
        "time": dumps.manifest.time,
        "records": dumps.manifest.records,
        "files": files,
        "checksums": context.href(dumps.path(CHECKSUMS)) if dumps.measures else None,
    }


@router.get("/dumps", include_in_schema=False)
@router.get(
    "/dumps/",
    summary="List the dumps, with sizes and checksums",
    responses={200: {"description": "A page, or JSON.", "content": {"application/json": {}, "text/html": {}}}},
)
def dumps_index(request: Request, context: ContextParameter) -> Response:
    releases = [_listing(context, dumps) for dumps in dump_sets.on_offer(context.release)]
    lacking = {outlet: names for outlet in NEEDS if (names := missing(context.settings, outlet))}
    response: Response
    if best_media_type(accept_header(request), ("text/html", "application/json")) == "application/json":
        response = JSONResponse({"releases": releases, "missing_settings": lacking})
    else:
        response = page(request, "dumps.html", releases=releases, lacking=lacking)
    response.headers.add_vary_header("Accept")
    return response


@router.get(
    "/dumps/{name}",
    summary="Find a dump of the current release",
    status_code=302,
    response_description="To the file under its release's number.",
    responses=_NOT_FOUND,
)
def current_dump(context: ContextParameter, name: _Name) -> Response:
    if name not in (*_FORMS, CHECKSUMS):
        raise HTTPException(404)
    location = context.href(DumpSet(context.release.manifest).path(name))
    return Response(status_code=302, headers={"Location": location})


class _MadeOnRequest(StreamingResponse):
    def __init__(self, release: Release, form: str) -> None:
        def content() -> Iterator[bytes]:
            yield b""  # so that HEAD and 304 are answered before any work is done
            yield from (piece for _, piece in compressed(pieces(release, [form])))

        super().__init__(content(), media_type=_GZIP, headers={"ETag": f'W/"{release.manifest.token}-{form}"'})

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if not _streams.acquire(blocking=False):
            raise HTTPException(503, "Other dumps are being made just now.", {"Retry-After": "60"})
        try:
            await super().__call__(scope, receive, send)
        finally:
            _streams.release()


@router.get(
    "/dumps/{release}/{name}",
    summary="Download a dump",
    responses={
        200: {"description": "The file.", "content": {_GZIP: {}, "text/plain": {}}},
        206: {"description": "The range that was asked for, of a file that has been exported."},
        **_NOT_FOUND,
        410: {"description": "The dumps of that release are no longer kept."},
        503: {"description": "Too many dumps are being made. Retry-After says when to try again."},
    },
)
def dump(
    request: Request, context: ContextParameter, release: Annotated[int, Path(examples=[1])], name: _Name
) -> Response:
    if name not in (*_FORMS, CHECKSUMS) or not 1 <= release <= context.release.manifest.number:
        raise HTTPException(404)
    dumps = next((one for one in dump_sets.on_offer(context.release) if one.manifest.number == release), None)
    if dumps is None:
        return refusal(request, 410, context.href(f"/dumps/{name}"), kind="old_dump")
    if name == CHECKSUMS:
        if not dumps.measures:
            raise HTTPException(404, "This release has no checksums until `tapian export` has written its dumps.")
        return PlainTextResponse(dumps.checksums())
    form = _FORMS[name]
    if not dumps.measures:
        return _MadeOnRequest(context.release, form)
    headers = {"ETag": f'"{dumps.measures[form].sha256}"'}
    if dumps.folder:
        return FileResponse(dumps.folder / name, media_type=_GZIP, headers=headers)
    return Response(dumps.content[form], media_type=_GZIP, headers=headers)
