"""What a route may rely on for the length of one request: one release, the settings, and where the site is mounted."""

import re
from collections.abc import Collection, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from typing import Annotated
from urllib.parse import quote, unquote

from fastapi import Depends, Request
from starlette.types import ASGIApp, Receive, Scope, Send

from tapian import definitions
from tapian.errors import TapianError
from tapian.model.namespaces import TP, VOCAB
from tapian.release.reading import Release, ReleaseFollower
from tapian.site.files import RELEASES, SETTINGS
from tapian.site.settings import Settings
from tapian.site.site import Site

KINDS = ("rubbing", "inscription", "artifact", "agent", "place", "record", "reference", "colophon", "publication")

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


def context_of(request: Request) -> RequestContext:
    found: RequestContext = request.scope[_KEY]
    return found


async def _context(request: Request) -> RequestContext:
    return context_of(request)


ContextParameter = Annotated[RequestContext, Depends(_context)]


class ServedSite:
    """A site as it is served. Its settings and its overlay are read again whenever a new release appears."""

    def __init__(self, site: Site) -> None:
        self._folder, self._settings = site.folder, site.settings
        self._overlay = definitions.overlay_in(site.folder)
        self._follower: ReleaseFollower | None = None
        with site.release() as release:
            self._token, self.base_uri = release.manifest.token, release.base_uri

    @contextmanager
    def hold(self) -> Iterator[tuple[Release, Settings]]:
        """The current release, with definitions read through the overlay. Only for the event loop's thread."""
        self._follower = self._follower or ReleaseFollower(self._folder / RELEASES)
        with self._follower.hold() as release:
            if release.manifest.token != self._token:
                self._token, self.base_uri = release.manifest.token, release.base_uri
                # A file that is being edited just now must not take the site down.
                with suppress(TapianError, OSError):
                    self._overlay = definitions.overlay_in(self._folder)
                    self._settings = Settings.read(self._folder / SETTINGS)
            with definitions.using(self._overlay):
                yield release, self._settings

    def close(self) -> None:
        if self._follower:
            self._follower.close()
            self._follower = None


def first_word(path: str) -> str:
    """``ontology`` of ``/ontology.ttl``, ``rubbing`` of ``/rubbing/abc``."""
    return path.split("/")[1].partition(".")[0]


class ContextMiddleware:
    """Middleware that gives each request its `RequestContext`, until the last byte of the answer is sent."""

    def __init__(self, app: ASGIApp, served: ServedSite, first_words: Collection[str]) -> None:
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
