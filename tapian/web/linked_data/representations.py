"""One URI, five documents: the redirect that chooses among them, and the links that tie them together."""

import io
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Annotated, Any
from urllib.parse import quote

import pyoxigraph as ox
from fastapi import HTTPException, Query, Request, Response

from tapian.rdf import serialize
from tapian.web.context import RequestContext
from tapian.web.http.negotiation import best_media_type
from tapian.web.linked_data import paging

MEDIA_TYPES = {"html": "text/html", **serialize.MEDIA_TYPES}
_SUFFIXES = {media_type: suffix for suffix, media_type in MEDIA_TYPES.items()} | {
    "application/xhtml+xml": "html",
    "application/x-turtle": "ttl",
    "text/n3": "ttl",
    "application/json": "jsonld",
    "application/xml": "rdf",
    "text/plain": "nt",
}

Page = Annotated[int, Query(ge=1, le=paging.LAST_PAGE, description="Which page of a long list of links.")]

RESPONSES: dict[int | str, dict[str, Any]] = {
    200: {"description": "With a suffix: the document.", "content": {name: {} for name in MEDIA_TYPES.values()}},
    303: {"description": f"Without a suffix: to the one that Accept prefers, of .{', .'.join(MEDIA_TYPES)}."},
    404: {"description": "No such resource, or no such page of it."},
    406: {"description": "Accept allows none of the formats."},
}


@dataclass(frozen=True, slots=True)
class Address:
    """What was asked for: a path such as ``/rubbing/abc``, and perhaps one document about it."""

    context: RequestContext
    path: str
    suffix: str = ""
    page: int = 1

    @classmethod
    def read(cls, context: RequestContext, path: str, page: int = 1) -> "Address":
        stem, _, suffix = path.rpartition(".")
        return cls(context, stem, suffix, page) if suffix in MEDIA_TYPES else cls(context, path, "", page)

    def href(self, suffix: str, page: int = 1) -> str:
        return self.context.href(quote(self.path)) + (f".{suffix}" if suffix else "") + _page_part(page)

    def headers(self, described: str, has_next: bool = False) -> dict[str, str]:
        """The Link header of a document: what it describes, its other formats, and the pages before and after it."""
        links = [f'<{quote(described, safe="%/:[]@!$&()*+,;=~")}>; rel="describes"']
        links += [
            f'<{self.href(suffix)}>; rel="alternate"; type="{media_type}"'
            for suffix, media_type in MEDIA_TYPES.items()
            if suffix != self.suffix
        ]
        if self.page > 1:
            links.append(f'<{self.href(self.suffix, self.page - 1)}>; rel="prev"')
        if has_next:
            links.append(f'<{self.href(self.suffix, self.page + 1)}>; rel="next"')
        return {"Link": ", ".join(links)}


def _page_part(page: int) -> str:
    return f"?page={page}" if page > 1 else ""


def accept_header(request: Request) -> str:
    return ",".join(request.headers.getlist("accept"))


def with_query(href: str, request: Request) -> str:
    query = quote(request.scope["query_string"], safe="%&=+/:,;")
    return f"{href}?{query}" if query else href


def see_other(request: Request, address: Address) -> Response:
    """Sends the client to the document that it likes best."""
    links = (f'<{address.href(suffix)}>; rel="describedby"; type="{name}"' for suffix, name in MEDIA_TYPES.items())
    headers = {"Vary": "Accept", "Link": ", ".join(links)}
    media_type = best_media_type(accept_header(request), _SUFFIXES)
    if media_type is None:
        raise HTTPException(406, ", ".join(MEDIA_TYPES.values()), headers)
    location = with_query(address.href(_SUFFIXES[media_type]), request)
    return Response(status_code=303, headers={**headers, "Location": location})


def written(triples: Iterable[ox.Triple | ox.Quad], suffix: str) -> bytes:
    output = io.BytesIO()
    serialize.write(triples, suffix, output)
    return output.getvalue()


def paged_rdf(address: Address, subject: ox.NamedNode) -> Response:
    """A page of a resource in RDF. It names the next page in its body too, for clients that read no headers."""
    release = address.context.release
    triples, has_next = paging.document(release.store, subject, address.page)
    if not triples:
        raise HTTPException(404)
    if has_next:
        following = release.uri(address.path) + _page_part(address.page + 1)
        triples.append(ox.Triple(subject, paging.term("rdfs:seeAlso"), ox.NamedNode(following)))
    headers = address.headers(subject.value, has_next)
    return Response(written(triples, address.suffix), media_type=MEDIA_TYPES[address.suffix], headers=headers)


def named(uri: str) -> ox.NamedNode:
    """The node for a URI that was put together from a request. What can be no resource's URI is not found."""
    try:
        if "#" not in uri:
            return ox.NamedNode(uri)
    except ValueError:
        pass
    raise HTTPException(404)
