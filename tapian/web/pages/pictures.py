"""The viewer on an item's page, and /compare, which puts two items side by side."""

from typing import NamedTuple
from urllib.parse import urlencode

from fastapi import APIRouter, HTTPException, Request, Response

from tapian.harvest.iiif import reads_from_the_right
from tapian.model.pictures import Picture
from tapian.rdf.resource import ITEM_KINDS, Resource
from tapian.release.pictures import first_picture, pictures_of, record_of
from tapian.storage.decisions import RECORD
from tapian.web.context import ContextParameter
from tapian.web.pages.listings import Card, card, rubbings_of_stone
from tapian.web.pages.presenter import Presenter
from tapian.web.pages.rendering import page
from tapian.web.pages.wording import wording_for

router = APIRouter(include_in_schema=False)

_MOST_TO_COMPARE = 12


class Viewer(NamedTuple):
    card: Card
    pictures: list[Picture]
    from_the_right: bool


class Comparison(NamedTuple):
    card: Card
    picture: Picture
    path: str


def viewer(presenter: Presenter, item: Resource) -> Viewer | None:
    pictures = pictures_of(presenter.context.release, item.uri) if item.kind in ITEM_KINDS else []
    return Viewer(card(presenter, item), pictures, reads_from_the_right(item)) if pictures else None


def comparisons(presenter: Presenter, item: Resource) -> list[Comparison]:
    """The other scanned rubbings of an item's stone, oldest impression first."""
    release = presenter.context.release
    others = [(one, first_picture(release, one.uri)) for one in rubbings_of_stone(item.artifact)[0] if one != item]
    scanned = [(one, picture) for one, picture in others if picture][:_MOST_TO_COMPARE]
    return [
        Comparison(
            card(presenter, one), picture, "/compare?" + urlencode({"a": record_of(item.uri), "b": record_of(one.uri)})
        )
        for one, picture in scanned
    ]


def _viewer_of_record(presenter: Presenter, record: str) -> Viewer:
    release, path = presenter.context.release, RECORD + record
    if tombstone := release.tombstone(path):
        if tombstone.successor is None:
            raise HTTPException(410)
        path = tombstone.successor
    items = presenter.graph.resource(release.uri(path)).resources("^tp:record") if first_picture(release, path) else []
    if not items or not (found := viewer(presenter, items[0])):
        raise HTTPException(404)
    return found


@router.get("/compare")
def compare(request: Request, context: ContextParameter, a: str = "", b: str = "") -> Response:
    if not (a.isalnum() and b.isalnum()):
        raise HTTPException(400, "a, b: each must be the id of an item that has pictures")
    presenter = Presenter(context, wording_for(request))
    return page(request, "compare.html", viewers=[_viewer_of_record(presenter, record) for record in (a, b)])
