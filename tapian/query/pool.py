"""A pool of persistent worker processes, with a cache and a bounded queue before it."""

import asyncio
import itertools
import logging
from collections import deque
from contextlib import suppress
from pathlib import Path

from tapian.query import failures
from tapian.query.answer_cache import AnswerCache
from tapian.query.failures import QueryError
from tapian.query.limits import QueryLimits
from tapian.query.messages import Answer, SparqlQuery, StoreVersion
from tapian.query.process import TrialOverError, WorkerProcess
from tapian.query.process_loop import ProcessLoop
from tapian.query.turns import Turn, Turns

log = logging.getLogger(__name__)

_TRIAL_S = 0.1  # of processor time


class QueryPool:
    """Runs queries so that one that is too slow, too big or fatal to the engine costs only itself.

    Workers start when they are first needed, and belong to that event loop until `close`. Their memory is watched on
    every system. On Linux the kernel enforces the limit too, unless `kernel_limit` is off.
    Unless `spare_worker` is off, there is one worker more than the limits say, for the trials of waiting queries.
    """

    def __init__(self, limits: QueryLimits, *, kernel_limit: bool = True, spare_worker: bool = True) -> None:
        self.limits = limits
        self._kernel_limit = kernel_limit
        self._cache = AnswerCache(limits.query_cache_mb)
        self._turns = Turns(full=limits.query_workers, trials=int(spare_worker))
        self._arrivals = itertools.count()
        self._admitted = 0
        self._loop = ProcessLoop()
        self._workers: set[WorkerProcess] = set()
        self._idle: dict[Turn, deque[WorkerProcess]] = {turn: deque() for turn in Turn}  # the longest idle first

    @property
    def pending(self) -> int:
        """How many queries are running or waiting."""
        return self._admitted

    async def run(self, folder: Path, query: SparqlQuery) -> Answer:
        """The whole answer from the store in `folder`, or a `QueryError`. Cancelling the call stops the query."""
        if len(query.text) > self.limits.query_length_chars:
            raise QueryError(failures.TOO_LONG, limit=self.limits.query_length_chars)
        try:
            store = _version_of(folder)
            answer = self._cache.get(store, query)
            if answer is None:
                answer = await self._queue(store, query)
                self._cache.keep(store, query, answer)
        except QueryError as error:
            if error.failure == failures.UNAVAILABLE:
                log.error("A query could not be run: %s", error.details["cause"])
            raise
        return answer

    async def close(self) -> None:
        """Ends every worker. Queries that are still running fail."""
        await self._loop.run(self._end_workers)

    async def _end_workers(self) -> None:
        idle = [worker for workers in self._idle.values() for worker in workers]
        self._idle = {turn: deque() for turn in Turn}
        for worker in self._workers:
            worker.kill()
        for worker in idle:
            await self._retire(worker)

    async def _queue(self, store: StoreVersion, query: SparqlQuery) -> Answer:
        if self._admitted >= self.limits.query_workers + self.limits.query_queue_length:
            raise QueryError(failures.BUSY)
        arrival = next(self._arrivals)
        # Twice the time limit, so that the first in line outlasts any query that is running.
        deadline = asyncio.get_running_loop().time() + 2 * self.limits.query_timeout_s
        self._admitted += 1
        try:
            with suppress(TrialOverError):
                return await self._run_in_turn(store, query, arrival, deadline, wants_trial=True)
            return await self._run_in_turn(store, query, arrival, deadline, wants_trial=False)
        finally:
            self._admitted -= 1

    async def _run_in_turn(
        self, store: StoreVersion, query: SparqlQuery, arrival: int, deadline: float, *, wants_trial: bool
    ) -> Answer:
        try:
            turn = await self._turns.take(arrival, deadline, wants_trial=wants_trial)
        except TimeoutError:
            raise QueryError(failures.BUSY) from None
        try:
            if turn is Turn.TRIAL:
                return await self._loop.run(lambda: self._ask_a_worker(store, query, turn))
            return await self.answer(store, query)
        finally:
            self._turns.give_back(turn)

    async def answer(self, store: StoreVersion, query: SparqlQuery) -> Answer:
        """The work of a query that has got a full turn. A pool that answers in another way overrides this."""
        return await self._loop.run(lambda: self._ask_a_worker(store, query, Turn.FULL))

    async def _ask_a_worker(self, store: StoreVersion, query: SparqlQuery, turn: Turn) -> Answer:
        is_spare = turn is Turn.TRIAL
        worker = await self._idle_worker(store, turn)
        worker = worker or await WorkerProcess.start(self.limits, self._kernel_limit, is_spare)
        self._workers.add(worker)
        try:
            return await worker.ask(store, query, _TRIAL_S if is_spare else None)
        finally:
            if worker.is_fit:
                self._idle[turn].append(worker)
            else:
                await self._retire(worker)

    async def _idle_worker(self, store: StoreVersion, turn: Turn) -> WorkerProcess | None:
        """One that still has an old release open, so that it lets go of it. Else the one with the warmest caches."""
        spares = self._idle[Turn.TRIAL]
        if turn is Turn.FULL and spares and spares[0].store != store:
            await self._retire(spares.pop())  # its next query may be days away
        while idle := self._idle[turn]:
            worker = idle.pop() if idle[0].store == store else idle.popleft()
            if worker.is_fit:
                return worker
            await self._retire(worker)
        return None

    async def _retire(self, worker: WorkerProcess) -> None:
        self._workers.discard(worker)
        await worker.stop()


def _version_of(folder: Path) -> StoreVersion:
    try:
        return StoreVersion.of(folder)
    except OSError as error:
        raise QueryError(failures.UNAVAILABLE, cause=f"{folder}: {error}") from None
