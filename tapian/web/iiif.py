"""/iiif/: manifests, the collection, and the tiles of the pictures that the current release has."""

import re
from typing import Any

from fastapi import APIRouter, HTTPException, Request, Response
from fastapi.responses import JSONResponse

from tapian.harvest import iiif
from tapian.model.pictures import Picture, manifest_path
from tapian.release.pictures import published_picture, record_of, tiles_folder
from tapian.storage.decisions import RECORD
from tapian.web.context import ContextParameter, RequestContext
from tapian.web.http.negotiation import best_media_type
from tapian.web.linked_data.representations import accept_header

router = APIRouter(tags=["IIIF"])

_ID = re.compile(r"[a-z0-9]+")
_TILE = re.compile(r"(?:full|[0-9]{1,7}(?:,[0-9]{1,7}){3})/[0-9]{1,4},[0-9]{1,4}")
_RESPONSES: dict[int | str, dict[str, Any]] = {404: {"description": "The current release has no such thing."}}
# A tile never changes, but its record may be withdrawn, and caches should not go on showing it for long.
_KEPT = {"Cache-Control": "public, max-age=3600"}


def _document(request: Request, document: dict[str, Any] | None) -> Response:
    if document is None:
        raise HTTPException(404)
    plain = best_media_type(accept_header(request), ("application/ld+json", "application/json")) == "application/json"
    media_type = "application/json" if plain else f'application/ld+json;profile="{document["@context"]}"'
    return JSONResponse(document, media_type=media_type, headers={"Vary": "Accept"})


def _picture(context: RequestContext, picture_id: str) -> Picture:
    if not (picture := published_picture(context.release, picture_id)):
        raise HTTPException(404)
    return picture


@router.get(iiif.COLLECTION, summary="List the manifests, as a IIIF collection")
def collection(request: Request, context: ContextParameter) -> Response:
    return _document(request, iiif.collection(context.release, context.settings))


@router.get(iiif.COLLECTION + "/{part}", summary="Get one part of a long collection", responses=_RESPONSES)
def collection_part(request: Request, context: ContextParameter, part: int) -> Response:
    return _document(request, iiif.collection(context.release, context.settings, part))


@router.get(manifest_path("{record}"), summary="Get an item's IIIF manifest", responses=_RESPONSES)
def manifest(request: Request, context: ContextParameter, record: str) -> Response:
    if not _ID.fullmatch(record):
        raise HTTPException(404)
    if (tombstone := context.release.tombstone(RECORD + record)) is None:
        return _document(request, iiif.manifest(context.release, context.settings, record))
    if tombstone.successor is None:
        raise HTTPException(410)
    return Response(status_code=301, headers={"Location": context.href(manifest_path(record_of(tombstone.successor)))})


@router.get("/iiif/image/{picture}", summary="Find a picture's info.json", status_code=303, responses=_RESPONSES)
def image_service(context: ContextParameter, picture: str) -> Response:
    return Response(status_code=303, headers={"Location": context.href(f"{_picture(context, picture).path}/info.json")})


@router.get("/iiif/image/{picture}/info.json", summary="Get a picture's sizes and tiles", responses=_RESPONSES)
def image_information(request: Request, context: ContextParameter, picture: str) -> Response:
    return _document(request, iiif.image_information(context.release, _picture(context, picture)))


@router.get(
    "/iiif/image/{picture}/{region}/{size}/0/default.jpg",
    summary="Get a tile, or the whole picture in a size that info.json lists",
    response_class=Response,
    responses={200: {"content": {"image/jpeg": {}}}, **_RESPONSES},
)
def tile(context: ContextParameter, picture: str, region: str, size: str) -> Response:
    found = _picture(context, picture)
    if region in ("full", f"0,0,{found.size}"):
        # Older viewers ask by the width alone.
        others = {"max": found.largest, **{f"{one.width},": one for one in found.wholes.values()}}
        region, size = "full", str(others.get(size, size))
    if not _TILE.fullmatch(f"{region}/{size}"):
        raise HTTPException(404)
    file = tiles_folder(context.release.folder.parents[1], found.id) / region / size / "0" / "default.jpg"
    try:
        return Response(file.read_bytes(), media_type="image/jpeg", headers=_KEPT)
    except FileNotFoundError:
        raise HTTPException(404) from None
