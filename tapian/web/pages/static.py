"""The styles, script and icon in service/static/, and Leaflet, under addresses that change with their content."""

import hashlib
import mimetypes
from importlib import resources
from pathlib import PurePath
from typing import NamedTuple
from urllib.parse import quote

from fastapi import APIRouter, HTTPException, Response

from tapian import definitions

router = APIRouter(include_in_schema=False)

# Python's own table, not the machine's, which on Windows may call a script plain text.
_TYPES = mimetypes.MimeTypes().types_map[True] | {".js": "text/javascript", ".woff2": "font/woff2"}


class _File(NamedTuple):
    content: bytes
    media_type: str
    version: str


@definitions.cached
def static_files() -> dict[str, _File]:
    found, leaflet = {}, resources.files("xstatic.pkg.leaflet") / "data"
    for file in (leaflet / "leaflet.js", leaflet / "leaflet.css", *definitions.files("service/static/*")):
        content = file.read_bytes()
        media_type = _TYPES.get(PurePath(file.name).suffix, "application/octet-stream")
        found[file.name] = _File(content, media_type, hashlib.sha256(content).hexdigest()[:10])
    return found


def static_path(name: str) -> str:
    return f"/static/{quote(name)}?v={static_files()[name].version}"


@router.get("/static/{name}")
async def static(name: str, v: str = "") -> Response:
    if not (file := static_files().get(name)):
        raise HTTPException(404)
    headers = {"Cache-Control": "public, max-age=31536000, immutable"} if v == file.version else {}
    return Response(file.content, media_type=file.media_type, headers=headers)
