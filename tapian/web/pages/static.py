"""The files in service/static/, and Leaflet with its clusters, under addresses that change with their content."""

import hashlib
import mimetypes
from importlib import resources
from pathlib import PurePath
from typing import NamedTuple
from urllib.parse import quote

from fastapi import APIRouter, HTTPException, Response

from tapian import definitions
from tapian.web.context import ContextParameter

router = APIRouter(include_in_schema=False)

# Python's own table, not the machine's, which on Windows may call a script plain text.
_TYPES = mimetypes.MimeTypes().types_map[True] | {".js": "text/javascript", ".woff2": "font/woff2"}
_PACKAGED = {
    "leaflet.js": "xstatic.pkg.leaflet",
    "leaflet.css": "xstatic.pkg.leaflet",
    "leaflet.markercluster.js": "xstatic.pkg.leaflet_markercluster",
}
BASE_MAP = "base-map.json"


class _File(NamedTuple):
    content: bytes
    media_type: str
    version: str


@definitions.cached
def static_files() -> dict[str, _File]:
    found = {}
    packaged = [resources.files(package) / "data" / name for name, package in _PACKAGED.items()]
    for file in (*packaged, *definitions.files("service/static/*")):
        content = file.read_bytes()
        media_type = _TYPES.get(PurePath(file.name).suffix, "application/octet-stream")
        found[file.name] = _File(content, media_type, hashlib.sha256(content).hexdigest()[:10])
    return found


def static_path(name: str) -> str:
    return f"/static/{quote(name)}?v={static_files()[name].version}"


@router.get("/static/{name}")
async def static(context: ContextParameter, name: str, v: str = "") -> Response:
    is_withheld = name == BASE_MAP and (context.settings.map_tiles or not context.settings.maps)
    if is_withheld or not (file := static_files().get(name)):
        raise HTTPException(404)
    headers = {"Cache-Control": "public, max-age=31536000, immutable"} if v == file.version else {}
    return Response(file.content, media_type=file.media_type, headers=headers)
