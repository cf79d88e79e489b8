"""The application: every protocol's routes, inside the middleware that they share."""

from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from functools import partial
from importlib.metadata import version
from pathlib import Path

from fastapi import FastAPI, Request
from starlette.types import ASGIApp

from tapian.remote.pool import query_pool
from tapian.site.site import Site
from tapian.web import health, iiif, search
from tapian.web.context import ContextMiddleware, context_of, first_word
from tapian.web.harvesting import activity, dataset, dumps, oai, sitemap, unapi
from tapian.web.http.errors import explain_errors
from tapian.web.http.middleware import Compression, Conditional, StandingHeaders
from tapian.web.linked_data import definition_documents, resources
from tapian.web.pages import home, pictures, static
from tapian.web.pages.query import query_page
from tapian.web.reconcile.routes import router as reconcile_router
from tapian.web.served import ServedSite
from tapian.web.sparql.routes import sparql_router


class _Service(FastAPI):
    def build_middleware_stack(self) -> ASGIApp:
        # Outside FastAPI's own stack, so that the answer to a crash has its headers too.
        return StandingHeaders(Conditional(Compression(super().build_middleware_stack())))


def create_app(site: Site) -> FastAPI:
    """The service of a site that has a release. It follows later releases without a restart."""
    served = ServedSite(site)

    @asynccontextmanager
    async def lifespan(_: FastAPI) -> AsyncIterator[None]:
        try:
            yield
        finally:
            served.close()

    def store_for(request: Request) -> Path:
        return context_of(request).release.store_folder

    app = _Service(
        title=site.settings.title or "Tapian",
        description="A catalogue of Chinese rubbings as linked data. The service is read-only.",
        version=version("tapian"),
        lifespan=lifespan,
        docs_url=None,  # these two pages load scripts from another host
        redoc_url=None,
        redirect_slashes=False,  # its redirects name the host that a proxy asked for, and they hang OpenRefine
    )
    app.state.served = served
    pool = query_pool(site.settings)
    sparql = sparql_router(pool, store_for, lambda: f"{served.base_uri}sparql", partial(query_page, pool))
    # Its plain route goes first, on its own: the way through an included router is a large part of a quick query.
    app.router.routes.insert(0, sparql.routes[0])
    routers = [
        sparql,
        search.search_as_sparql_router(pool),
        resources.router,
        search.router,
        home.router,
        static.router,
        iiif.router,
        pictures.router,
        definition_documents.router,
        reconcile_router,
        oai.router,
        unapi.router,
        activity.router,
        dumps.router,
        dataset.router,
        sitemap.router,
        health.router,
    ]
    for router in routers:
        app.include_router(router)
    paths = ["/", "/openapi.json", *(getattr(route, "path", "/") for router in routers for route in router.routes)]
    app.add_middleware(ContextMiddleware, served, {first_word(path) for path in paths})
    explain_errors(app)
    return app
