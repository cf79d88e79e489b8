"""The application: every protocol's routes, inside the middleware that they share."""

from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from functools import partial
from importlib.metadata import version
from pathlib import Path

from fastapi import FastAPI, Request
from starlette.types import ASGIApp

from tapian.catalogue.site import Site
from tapian.remote.pool import query_pool
from tapian.web import (
    activity,
    dataset,
    definition_documents,
    dumps,
    health,
    oai,
    reconcile,
    resources,
    search,
    sitemap,
)
from tapian.web.errors import explain_errors
from tapian.web.middleware import Compression, Conditional, StandingHeaders
from tapian.web.pages import home, static
from tapian.web.pages.query import query_page
from tapian.web.sparql import sparql_router
from tapian.web.visit import Publication, Visits, first_word, visit_of


class _Service(FastAPI):
    def build_middleware_stack(self) -> ASGIApp:
        # Outside FastAPI's own stack, so that the answer to a crash has its headers too.
        return StandingHeaders(Conditional(Compression(super().build_middleware_stack())))


def create_app(site: Site) -> FastAPI:
    """The service of a site that has a release. It follows later releases without a restart."""
    publication = Publication(site)

    @asynccontextmanager
    async def lifespan(_: FastAPI) -> AsyncIterator[None]:
        try:
            yield
        finally:
            publication.close()

    def store_for(request: Request) -> Path:
        return visit_of(request).release.store_folder

    app = _Service(
        title=site.settings.title or "Tapian",
        description="A catalogue of Chinese rubbings as linked data. The service is read-only.",
        version=version("tapian"),
        lifespan=lifespan,
        docs_url=None,  # these two pages load scripts from another host
        redoc_url=None,
        redirect_slashes=False,  # its redirects name the host that a proxy asked for, and they hang OpenRefine
    )
    pool = query_pool(site.settings)
    routers = [
        sparql_router(pool, store_for, lambda: f"{publication.base_uri}sparql", partial(query_page, pool)),
        resources.router,
        search.router,
        home.router,
        static.router,
        definition_documents.router,
        reconcile.router,
        oai.router,
        activity.router,
        dumps.router,
        dataset.router,
        sitemap.router,
        health.router,
    ]
    for router in routers:
        app.include_router(router)
    paths = ["/", "/openapi.json", *(getattr(route, "path", "/") for router in routers for route in router.routes)]
    app.add_middleware(Visits, publication, {first_word(path) for path in paths})
    explain_errors(app)
    return app
