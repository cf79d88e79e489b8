"""A pool of persistent worker processes, with a bounded queue before it."""

import asyncio
import logging
from collections import deque
from pathlib import Path

from tapian.query import failures
from tapian.query.failures import QueryError
from tapian.query.limits import QueryLimits
from tapian.query.messages import Answer, SparqlQuery
from tapian.query.process import WorkerProcess
from tapian.query.process_loop import ProcessLoop

log = logging.getLogger(__name__)


class QueryPool:
    """Runs queries so that one that is too slow, too big or fatal to the engine costs only itself.

    Workers start when they are first needed, and belong to that event loop until `close`. Their memory is watched on
    every system. On Linux the kernel enforces the limit too, unless `kernel_limit` is off.
    """

    def __init__(self, limits: QueryLimits, *, kernel_limit: bool = True) -> None:
        self.limits = limits
        self._kernel_limit = kernel_limit
        self._turns = asyncio.Semaphore(limits.query_workers)
        self._admitted = 0
        self._loop = ProcessLoop()
        self._workers: set[WorkerProcess] = set()
        # Taken in rotation, so that none keeps an old release open for long.
        self._idle: deque[WorkerProcess] = deque()

    @property
    def pending(self) -> int:
        """How many queries are running or waiting."""
        return self._admitted

    async def run(self, folder: Path, query: SparqlQuery) -> Answer:
        """The whole answer from the store in `folder`, or a `QueryError`. Cancelling the call stops the query."""
        if len(query.text) > self.limits.query_length_chars:
            raise QueryError(failures.TOO_LONG, limit=self.limits.query_length_chars)
        if self._admitted >= self.limits.query_workers + self.limits.query_queue_length:
            raise QueryError(failures.BUSY)
        self._admitted += 1
        try:
            await self._wait_for_turn()
            try:
                return await self.answer(folder, query)
            finally:
                self._turns.release()
        except QueryError as error:
            if error.failure == failures.UNAVAILABLE:
                log.error("A query could not be run: %s", error.details["cause"])
            raise
        finally:
            self._admitted -= 1

    async def close(self) -> None:
        """Ends every worker. Queries that are still running fail."""
        await self._loop.run(self._end_workers)
        if not self._admitted:
            self._turns = asyncio.Semaphore(self.limits.query_workers)

    async def _end_workers(self) -> None:
        idle, self._idle = self._idle, deque()
        for worker in self._workers:
            worker.kill()
        for worker in idle:
            await self._retire(worker)

    async def _wait_for_turn(self) -> None:
        if not self._turns.locked():
            await self._turns.acquire()
            return
        try:
            # Twice the deadline, so that the first in line outlasts any query that is running.
            async with asyncio.timeout(2 * self.limits.query_timeout_s):
                await self._turns.acquire()
        except TimeoutError:
            raise QueryError(failures.BUSY) from None

    async def answer(self, folder: Path, query: SparqlQuery) -> Answer:
        """The work of a query that has got its turn. A pool that answers in another way overrides this."""
        return await self._loop.run(lambda: self._ask_a_worker(folder, query))

    async def _ask_a_worker(self, folder: Path, query: SparqlQuery) -> Answer:
        while self._idle and not self._idle[0].is_fit:
            await self._retire(self._idle.popleft())
        worker = self._idle.popleft() if self._idle else await WorkerProcess.start(self.limits, self._kernel_limit)
        self._workers.add(worker)
        try:
            return await worker.ask(folder, query)
        finally:
            if worker.is_fit:
                self._idle.append(worker)
            else:
                await self._retire(worker)

    async def _retire(self, worker: WorkerProcess) -> None:
        self._workers.discard(worker)
        await worker.stop()
