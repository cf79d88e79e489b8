"""/unapi: an item's citation as a file. Zotero finds it by unAPI, from a link and an id in the item's page."""

from typing import Annotated
from urllib.parse import urlencode

from fastapi import APIRouter, HTTPException, Query, Response

from tapian.harvest.citing import CITATION_FORMATS, cited_item
from tapian.harvest.models.blocks import XML_DECLARATION, escape
from tapian.harvest.models.visible import HarvestGraph
from tapian.rdf.resource import ITEM_KINDS, Resource
from tapian.release.reading import Release
from tapian.web.context import ContextParameter
from tapian.web.linked_data import paging
from tapian.web.linked_data.representations import named

router = APIRouter(tags=["Resources"])

_XML = "application/xml"


def citation_files(uri: str) -> list[tuple[str, str]]:
    """The title and the path of each file of an item's citation."""
    return [(form.title, "/unapi?" + urlencode({"id": uri, "format": name})) for name, form in CITATION_FORMATS.items()]


def _item(release: Release, uri: str) -> Resource:
    item = HarvestGraph(release.store, release.base_uri).resource(uri)
    if item.kind not in ITEM_KINDS or not paging.exists(release.store, named(uri)):
        cause = f"id: must be the URI of a rubbing, a colophon or a publication, which begins with {release.base_uri}"
        raise HTTPException(404, cause)
    return item


def _formats(uri: str) -> Response:
    offers = "".join(f'<format name="{name}" type="{form.media_type}"/>\n' for name, form in CITATION_FORMATS.items())
    about = f' id="{escape(uri)}"' if uri else ""
    return Response(f"{XML_DECLARATION}<formats{about}>\n{offers}</formats>\n", 300 if uri else 200, media_type=_XML)


@router.get(
    "/unapi",
    summary="Get a citation for a reference manager",
    response_class=Response,
    responses={
        200: {
            "description": "The citation; without an id, the formats.",
            "content": {name: {} for name in (_XML, *(form.media_type for form in CITATION_FORMATS.values()))},
        },
        300: {"description": "With an id alone: its formats.", "content": {_XML: {}}},
        404: {"description": "No item has this URI."},
        406: {"description": "There is no such format."},
    },
)
def unapi(
    context: ContextParameter,
    uri: Annotated[str, Query(alias="id", description="An item's URI.")] = "",
    name: Annotated[str, Query(alias="format", description=f"One of {', '.join(CITATION_FORMATS)}.")] = "",
) -> Response:
    item = _item(context.release, uri) if uri else None
    if not (item and name):
        return _formats(uri)
    if name not in CITATION_FORMATS:
        raise HTTPException(406, ", ".join(CITATION_FORMATS))
    form, cited = CITATION_FORMATS[name], cited_item(item, context.settings)
    headers = {"Content-Disposition": f'attachment; filename="{cited.key}.{form.suffix}"'}
    return Response(form.write(cited), media_type=f"{form.media_type}; charset=utf-8", headers=headers)
