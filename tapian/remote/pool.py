"""A query pool that has another store answer what it safely can, within the same limits."""

import asyncio
import logging
import time
import traceback
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

import httpx
import pyoxigraph as ox

from tapian.errors import TapianError
from tapian.query import failures
from tapian.query.failures import Failure, QueryError
from tapian.query.formats import serialize
from tapian.query.limits import MEGABYTE, QueryLimits
from tapian.query.messages import Answer, SparqlQuery, StoreVersion
from tapian.query.pool import QueryPool
from tapian.release.reading import Manifest
from tapian.remote.access import Credentials, client_options, shown, store_address
from tapian.remote.forwarding import forwardable
from tapian.remote.graph import RESULTS_JSON, column
from tapian.remote.marker import Marker, Stage, marker_query
from tapian.site.settings import Settings
from tapian.translation import Message

log = logging.getLogger(__name__)

NO_ANSWER = Failure(502, Message("The store that answers queries failed. The server's log has the cause."))

_MARKER_TRUSTED_S = 1
# How Virtuoso admits, beside status 200, that it cut an answer short by rows or by time.
_CUT_SHORT = ("x-sparql-maxrows", "x-sql-state")


class _Look(NamedTuple):
    release: Path | None
    time: float
    holds: bool


def query_pool(settings: Settings) -> QueryPool:
    if not settings.query_endpoint:
        return QueryPool(settings.query)
    return RemotePool(settings.query, settings.query_endpoint, settings.query_graph or None)


class RemotePool(QueryPool):
    """The release here answers the rest: what is not plain, what the store rejects or cuts short, and every query
    while the store lacks the release that is served. So refusals and syntax errors are the same as without a store.
    """

    def __init__(self, limits: QueryLimits, endpoint: str, graph: str | None) -> None:
        # Another store's answers may change, and its work cannot be stopped at the end of a trial.
        super().__init__(replace(limits, query_cache_mb=0), spare_worker=False)
        self._url = store_address(endpoint, "query_endpoint")
        try:
            self._marker_query = marker_query(graph)
        except ValueError:
            raise TapianError("query_graph must be an absolute IRI, not {graph!r}", graph=graph) from None
        self._dataset = {"default-graph-uri": graph} if graph else {}
        self._credentials = Credentials("TAPIAN_QUERY")
        self._client: httpx.AsyncClient | None = None
        self._last_look = _Look(None, 0, False)

    async def close(self) -> None:
        client, self._client = self._client, None
        if client:
            await client.aclose()
        await super().close()

    async def answer(self, store: StoreVersion, query: SparqlQuery) -> Answer:
        release = Path(store.folder).parent
        picks_graphs = query.default_graphs or query.named_graphs
        text = None if picks_graphs else forwardable(query.text, query.base_iri)
        try:
            async with asyncio.timeout(self.limits.query_timeout_s):
                answer = await self._ask_the_store(release, text, query.table_type) if text else None
        except TimeoutError:
            raise QueryError(failures.TIMED_OUT, limit=self.limits.query_timeout_s) from None
        except (httpx.HTTPError, SyntaxError, ValueError) as error:
            cause = self._credentials.excerpt(str(error)) or type(error).__name__
            log.error("A query could not be run: %s: %s", shown(self._url), cause)
            raise QueryError(NO_ANSWER) from None
        return answer or await super().answer(store, query)

    async def _ask_the_store(self, release: Path, text: str, media_type: str | None) -> Answer | None:
        if not await self._holds(release):
            return None
        body = await self._post({"query": text, **self._dataset})
        return None if body is None else await asyncio.to_thread(self._converted, body, media_type)

    async def _holds(self, release: Path) -> bool:
        """Whether the store's marker says that it has all of the release in this folder."""
        last = self._last_look
        if last.release != release or time.monotonic() - last.time > _MARKER_TRUSTED_S:
            body = await self._post({"query": self._marker_query})
            marker = Marker.among(column(body)) if body else None
            holds = marker is not None and (marker.token, marker.stage) == (Manifest.read(release).token, Stage.DONE)
            if not holds and (self._last_look.holds or self._last_look.release != release):
                log.warning(
                    "Queries are answered here until release %s is pushed to %s", release.name, shown(self._url)
                )
            self._last_look = last = _Look(release, time.monotonic(), holds)
        return last.holds

    async def _post(self, form: dict[str, str]) -> bytes | None:
        """The store's whole answer; none if it will not give one for this query."""
        self._client = self._client or httpx.AsyncClient(**client_options(self._credentials, None))
        async with self._client.stream("POST", self._url, data=form, headers={"Accept": RESULTS_JSON}) as response:
            body = bytearray()
            async for part in response.aiter_bytes():
                body += part
                if len(body) > self.limits.query_result_mb * MEGABYTE:
                    raise QueryError(failures.RESULT_TOO_BIG, limit=self.limits.query_result_mb)
        if response.status_code == httpx.codes.OK:
            return None if any(name in response.headers for name in _CUT_SHORT) else bytes(body)
        if response.status_code in (httpx.codes.BAD_REQUEST, httpx.codes.INTERNAL_SERVER_ERROR):
            return None  # the protocol's two ways of rejecting a query
        raise ValueError(f"status {response.status_code}: {body.decode(errors='replace')}")

    def _converted(self, body: bytes, media_type: str | None) -> Answer:
        """The answer as our own engine writes it, which also proves it whole."""
        syntax, limit_mb = ox.QueryResultsFormat.JSON, self.limits.query_result_mb
        try:
            written = serialize(ox.parse_query_results(body, syntax), media_type, limit_mb=limit_mb)
        except Exception as error:
            # The engine's results must be dropped on the thread that made them, and the traceback holds them.
            traceback.clear_frames(error.__traceback__)
            raise
        return Answer(media_type or "", written)
