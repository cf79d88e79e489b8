"""The URIs that a site mints: 303 to a document while they live, 301 once merged, 410 once deleted."""

from collections.abc import Callable
from dataclasses import replace
from typing import Annotated

from fastapi import APIRouter, HTTPException, Path, Request, Response

from tapian.web.context import KINDS, ContextParameter
from tapian.web.linked_data import paging, profiles
from tapian.web.linked_data.representations import RESPONSES, Address, Page, named, paged_rdf, see_other, with_query
from tapian.web.pages.resource import resource_page

router = APIRouter(tags=["Resources"])

_Name = Annotated[str, Path(description="An id, alone or with .html, .ttl, .nt, .rdf or .jsonld.")]
_RESPONSES = RESPONSES | {
    301: {"description": "The resource was merged into another."},
    410: {"description": "The resource was deleted."},
}


def answer(request: Request, address: Address, profile: str | None = None) -> Response:
    release = address.context.release
    subject = named(release.uri(address.path))
    if not paging.exists(release.store, subject):
        return _departed(request, address)
    if in_another_model := profiles.answer(request, address, profile):
        return in_another_model
    if not address.suffix:
        redirect = see_other(request, address)
        redirect.headers["Vary"] = profiles.VARY
        return redirect
    if address.suffix == "html":
        return resource_page(request, address, subject)
    return paged_rdf(address, subject)


def _departed(request: Request, address: Address) -> Response:
    tombstone = address.context.release.tombstone(address.path)
    if tombstone is None:
        raise HTTPException(404)
    if tombstone.successor is None:
        raise HTTPException(410)
    location = with_query(replace(address, path=tombstone.successor).href(address.suffix), request)
    return Response(status_code=301, headers={"Location": location})


def _route(kind: str) -> Callable[..., Response]:
    def resource(
        request: Request, context: ContextParameter, name: _Name, page: Page = 1, profile: profiles.ProfileName = None
    ) -> Response:
        if name.endswith(".xml"):  # a suffix of no document in our own model
            return answer(request, Address(context, f"/{kind}/{name.removesuffix('.xml')}", "xml"), profile)
        return answer(request, Address.read(context, f"/{kind}/{name}", page), profile)

    return resource


for _kind in KINDS:
    router.add_api_route(
        f"/{_kind}/{{name}}",
        _route(_kind),
        name=_kind,
        summary=f"Look up one {_kind}",
        response_class=Response,
        responses=_RESPONSES,
    )
