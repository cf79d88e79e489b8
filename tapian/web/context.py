"""What a route may rely on for the length of one request: one release, the settings, and where the site is mounted."""

import re
from collections.abc import Collection
from dataclasses import dataclass
from typing import TYPE_CHECKING, Annotated
from urllib.parse import quote, unquote

from fastapi import Depends, Request
from starlette.types import ASGIApp, Receive, Scope, Send

from tapian.model.namespaces import TP, VOCAB
from tapian.release.reading import Release
from tapian.site.settings import Settings

if TYPE_CHECKING:
    from tapian.web.served import ServedSite

KINDS = (
    "rubbing",
    "inscription",
    "artifact",
    "agent",
    "place",
    "record",
    "reference",
    "colophon",
    "publication",
    "work",
)

_KEY = "tapian.context"
_MINTED = re.compile(rf"/(?:{'|'.join(KINDS)})/[a-z0-9]+(?:#[\w-]+)?")


@dataclass(frozen=True, slots=True)
class RequestContext:
    """`release.uri(path)` is an identifier, for data. `href(path)` is a link, which works at any host and port."""

    release: Release
    settings: Settings
    prefix: str  # the sub-path, if any, without a last slash

    def href(self, path: str) -> str:
        return self.prefix + path

    def page_of(self, uri: str) -> str | None:
        """The link to the page of a URI that this site minted, of a term or of a concept."""
        if uri.startswith(TP):
            return self.href("/ontology.html#" + quote(uri.removeprefix(TP)))
        if uri.startswith(VOCAB):
            return self.href(f"/vocab/{quote(uri.removeprefix(VOCAB))}.html")
        path = self.release.path(uri) or ""
        return self.href(path.partition("#")[0] + ".html") if _MINTED.fullmatch(path) else None


def served_site(request: Request) -> "ServedSite":
    served: ServedSite = request.app.state.served
    return served


def context_of(request: Request) -> RequestContext:
    found: RequestContext = request.scope[_KEY]
    return found


async def _context(request: Request) -> RequestContext:
    return context_of(request)


ContextParameter = Annotated[RequestContext, Depends(_context)]


def first_word(path: str) -> str:
    """``ontology`` of ``/ontology.ttl``, ``rubbing`` of ``/rubbing/abc``."""
    return path.split("/")[1].partition(".")[0]


class ContextMiddleware:
    """Middleware that gives each request its `RequestContext`, until the last byte of the answer is sent."""

    def __init__(self, app: ASGIApp, served: "ServedSite", first_words: Collection[str]) -> None:
        self.app, self._served, self._first_words = app, served, first_words

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            return await self.app(scope, receive, send)
        with self._served.hold() as (release, settings):
            prefix = scope.get("root_path", "").rstrip("/") or unquote(settings.base_path)
            if prefix:
                scope.update(root_path=prefix, path=prefix + self._within(prefix, scope["path"]))
            scope[_KEY] = RequestContext(release, settings, quote(prefix))
            return await self.app(scope, receive, send)

    def _within(self, prefix: str, path: str) -> str:
        """A request's path inside the site, whether or not a proxy took the sub-path off."""
        if not f"{path}/".startswith(f"{prefix}/"):
            return path
        rest = path[len(prefix) :] or "/"
        # Under the sub-path /rubbing, the path /rubbing/abc has been stripped already.
        stripped = first_word(prefix) in self._first_words and first_word(rest) not in self._first_words
        return path if stripped else rest
