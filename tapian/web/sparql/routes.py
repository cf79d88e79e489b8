"""The SPARQL 1.1 Protocol for queries, at /sparql."""

import asyncio
from collections.abc import AsyncIterator, Awaitable, Callable
from contextlib import asynccontextmanager
from pathlib import Path

from fastapi import APIRouter, FastAPI, Request, Response
from fastapi.responses import PlainTextResponse
from starlette.requests import ClientDisconnect

from tapian.query import failures
from tapian.query.failures import QueryError
from tapian.query.formats import GRAPH_FORMATS, TABLE_FORMATS
from tapian.query.messages import Answer, SparqlQuery
from tapian.query.pool import QueryPool
from tapian.web.http.negotiation import best_language
from tapian.web.sparql.description import OPENAPI_OPERATIONS, service_description
from tapian.web.sparql.request import read_request

QueryPage = Callable[[Request, str], Response | Awaitable[Response]]

_RETRY_AFTER_S = 5
# Stopping a query costs a new worker, so one that is about to end anyway is left to end.
_DISCONNECT_GRACE_S = 0.1
# What nginx logs for a client that left. Nobody receives it.
_CLIENT_LEFT = 499
_HEADERS = {"Vary": "Accept", "X-Content-Type-Options": "nosniff"}


def sparql_router(
    pool: QueryPool,
    store_for: Callable[[Request], Path],
    endpoint_uri: Callable[[], str],
    query_page: QueryPage | None = None,
) -> APIRouter:
    """The routes of the endpoint. The pool is closed when the app shuts down.

    `store_for` gives the folder of a store that lasts as long as the request.
    `query_page` answers a client that prefers HTML, given the text of the query or "". That query is not run here.
    """

    async def respond(request: Request) -> Response:
        asked = await read_request(request, pool.limits.query_length_chars)
        wishes = asked.wishes
        if query_page and wishes.prefers_page:
            page = query_page(request, asked.text or "")
            page = page if isinstance(page, Response) else await page
            page.headers.add_vary_header("Accept")
            return page
        if asked.text is None:
            return _answer(service_description(endpoint_uri(), wishes.graph_type), asked.is_download)
        query = SparqlQuery(
            asked.text, wishes.table_type, wishes.graph_type, endpoint_uri(), asked.default_graphs, asked.named_graphs
        )
        return _answer(await while_connected(request, pool.run(store_for(request), query)), asked.is_download)

    async def sparql(request: Request) -> Response:
        try:
            return await respond(request)
        except QueryError as error:
            return _refusal(error, request)
        except ClientDisconnect:
            return Response(status_code=_CLIENT_LEFT)

    @asynccontextmanager
    async def lifespan(_: FastAPI) -> AsyncIterator[None]:
        try:
            yield
        finally:
            await pool.close()

    router = APIRouter(lifespan=lifespan)
    # One plain route serves all methods, so that a 405 lists them all. The others only put it in /openapi.json.
    router.add_route("/sparql", sparql, methods=["GET", "HEAD", "POST"], include_in_schema=False)
    for method, operation in OPENAPI_OPERATIONS.items():
        router.add_api_route(
            "/sparql", sparql, methods=[method], tags=["SPARQL"], response_class=Response, openapi_extra=operation
        )
    return router


async def while_connected(request: Request, work: Awaitable[Answer]) -> Answer:
    """Awaits the work, but cancels it and raises `ClientDisconnect` if the client leaves. The body must be read."""
    loop = asyncio.get_running_loop()
    watchers: list[asyncio.Task[None]] = []

    async def cancel_on_disconnect() -> None:
        while (await request.receive())["type"] != "http.disconnect":
            pass
        scope.reschedule(loop.time())

    timer = loop.call_later(_DISCONNECT_GRACE_S, lambda: watchers.append(loop.create_task(cancel_on_disconnect())))
    try:
        async with asyncio.timeout(None) as scope:
            return await work
    except TimeoutError:
        raise ClientDisconnect from None
    finally:
        timer.cancel()
        for watcher in watchers:
            watcher.cancel()


def _answer(answer: Answer, is_download: bool) -> Response:
    headers = _HEADERS
    if is_download:
        extension = (TABLE_FORMATS.get(answer.media_type) or GRAPH_FORMATS[answer.media_type]).names[0]
        headers = headers | {"Content-Disposition": f'attachment; filename="results.{extension}"'}
    return Response(answer.body, media_type=answer.media_type, headers=headers)


def _refusal(error: QueryError, request: Request) -> Response:
    language = best_language(request.headers.get("accept-language"), ("en", "zh"))
    headers = _HEADERS | {"Vary": "Accept, Accept-Language", "Content-Language": language, "Cache-Control": "no-store"}
    if error.failure == failures.BUSY:
        headers["Retry-After"] = str(_RETRY_AFTER_S)
    return PlainTextResponse(error.message(language) + "\n", error.failure.status, headers)
