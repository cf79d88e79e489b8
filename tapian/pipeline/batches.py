"""Runs the preparing of records in batches, here or on any executor."""

import atexit
import gc
import multiprocessing
import os
import threading
from collections import deque
from collections.abc import Iterable, Iterator
from concurrent.futures import Executor, Future, ProcessPoolExecutor
from contextlib import contextmanager
from dataclasses import dataclass
from itertools import chain, islice
from typing import TypeVar

from tapian.pipeline.preparing import Outcome, Preparer, Submission

T = TypeVar("T")

BATCH_SIZE = 250
BATCHES_BEFORE_WORKERS = 8  # a small import is done before local workers could start


def _start_worker(collection_threshold: tuple[int, int, int]) -> None:
    gc.set_threshold(*collection_threshold)
    atexit.register(gc.freeze)  # the update waits for its end, so it should not free its tables one by one
    # A worker whose parent was killed would otherwise wait for work for ever.
    parent = multiprocessing.parent_process()

    def watch() -> None:
        if parent:
            parent.join()
            os._exit(1)

    threading.Thread(target=watch, daemon=True).start()


@contextmanager
def local_workers(jobs: int) -> Iterator[Executor | None]:
    """A pool that starts its processes when it is first given work; none for one job."""
    if jobs == 1:
        yield None
        return
    # Forking is unsafe beside the threads of the store and the progress bar.
    pool = ProcessPoolExecutor(jobs, multiprocessing.get_context("spawn"), _start_worker, (gc.get_threshold(),))
    try:
        yield pool
    finally:
        pool.shutdown(cancel_futures=True)


@dataclass(frozen=True, slots=True)
class BatchRunner:
    """Prepares a stream of submissions, in order, with a bounded number of batches under way."""

    preparer: Preparer
    executor: Executor | None = None
    batches_ahead: int = 4
    batches_alone: int = 0
    own_workers: Executor | None = None  # those that the update started, unlike a caller's executor

    def dismiss_workers(self) -> None:
        """Once nothing is left to prepare, their memory is better spent on the store."""
        if self.own_workers:
            self.own_workers.shutdown()

    def prepare(self, work: Iterable[tuple[T, Submission]]) -> Iterator[tuple[T, Submission, Outcome]]:
        stream = iter(work)
        waiting: deque[tuple[list[tuple[T, Submission]], Future[list[Outcome]]]] = deque()
        batches = iter(lambda: list(islice(stream, BATCH_SIZE)), [])
        first = list(islice(batches, self.batches_alone + 1))
        for batch in chain(first, batches):
            submissions = [submission for _, submission in batch]
            if self.executor is None or len(first) <= self.batches_alone:
                yield from _paired(batch, self.preparer(submissions))
                continue
            waiting.append((batch, self.executor.submit(self.preparer, submissions)))
            if len(waiting) > self.batches_ahead:
                done, future = waiting.popleft()
                yield from _paired(done, future.result())
        for done, future in waiting:
            yield from _paired(done, future.result())


def _paired(batch: list[tuple[T, Submission]], outcomes: list[Outcome]) -> Iterator[tuple[T, Submission, Outcome]]:
    return ((tag, submission, outcome) for (tag, submission), outcome in zip(batch, outcomes, strict=True))
