"""One worker process as the server sees it: started, asked, watched and stopped, all on the event loop."""

import asyncio
import logging
import os
import pickle
import re
import sys
from asyncio.subprocess import PIPE, Process
from contextlib import suppress
from typing import Self

import psutil

from tapian.query import failures
from tapian.query.failures import QueryError
from tapian.query.limits import MEGABYTE, QueryLimits
from tapian.query.messages import ERROR_LABEL, Answer, SparqlQuery, StoreVersion

log = logging.getLogger(__name__)

_WATCH_INTERVAL_S = 0.02
# For the GNU C library. The engine frees small blocks by the hundred, and keeping them at hand saves a sixth of its
# time. One heap serves all its threads, so that what one release freed is used for the next.
_ALLOCATOR = {"GLIBC_TUNABLES": "glibc.malloc.tcache_count=500:glibc.malloc.arena_max=1"}
# The status after SIGKILL, which a query cannot bring about by itself.
_KILLED = -9
# The last words of Rust, C++ and Python when the kernel refuses them memory.
_NO_MEMORY = re.compile(r"memory allocation of \d+ bytes failed|bad_alloc|MemoryError|out of memory")


class TrialOverError(Exception):
    """A query has used the processor time of its trial, and has been stopped."""


class WorkerProcess:
    def __init__(self, process: Process, limits: QueryLimits) -> None:
        assert process.stdin is not None
        assert process.stdout is not None
        self._process, self._jobs, self._replies = process, process.stdin, process.stdout
        self._limits = limits
        self._pid = process.pid
        self._resident_mb = 0.0
        self._killed = False
        self._verdict: QueryError | TrialOverError | None = None
        self._trial_s: float | None = None
        self._cpu_at_first_look_s: float | None = None
        self.store: StoreVersion | None = None  # the last that it was asked about
        self._timer: asyncio.TimerHandle

    @classmethod
    async def start(cls, limits: QueryLimits, kernel_limit: bool, is_spare: bool) -> Self:
        # The worker imports from where we do, and not from whatever folder the server was started in.
        environment = _ALLOCATOR | os.environ | {"PYTHONPATH": os.pathsep.join(filter(None, sys.path))}
        command = (sys.executable, "-P", "-m", "tapian.query.worker")
        try:
            process = await asyncio.create_subprocess_exec(
                *command, stdin=PIPE, stdout=PIPE, stderr=PIPE, env=environment, limit=MEGABYTE
            )
        except OSError as error:
            raise QueryError(failures.UNAVAILABLE, cause=f"a worker did not start: {error}") from None
        worker = cls(process, limits)
        try:
            worker._jobs.write(pickle.dumps((os.getpid(), limits, kernel_limit, is_spare)))
            # On Windows the process that we started may be only a launcher.
            worker._pid = int(await worker._replies.readuntil())
        except (asyncio.IncompleteReadError, ValueError):
            raise QueryError(failures.UNAVAILABLE, cause=f"a worker did not start: {await worker.stop()}") from None
        except BaseException:
            await worker.stop()
            raise
        return worker

    @property
    def is_fit(self) -> bool:
        """Whether to keep it. An allocator seldom hands memory back, so a worker that has grown large is replaced."""
        is_alive = not self._killed and self._process.returncode is None and not self._replies.at_eof()
        return is_alive and self._resident_mb < self._limits.query_memory_mb / 2

    async def ask(self, store: StoreVersion, query: SparqlQuery, trial_s: float | None = None) -> Answer:
        """A trial is counted in processor time, so that a busy machine does not make a quick query look slow."""
        if trial_s is not None and store != self.store:
            await self.ask(store, SparqlQuery("ASK {}"))  # opening the store is no part of the trial
        self.store, self._trial_s, self._cpu_at_first_look_s = store, trial_s, None
        loop = asyncio.get_running_loop()
        self._watch_until(loop.time() + self._limits.query_timeout_s)
        try:
            # Plain tuples are pickled several times faster than named ones.
            self._jobs.write(pickle.dumps((tuple(store), tuple(query))))
            label, length = (await self._replies.readuntil()).decode().split()
            body = await self._replies.readexactly(int(length))
        except asyncio.IncompleteReadError:
            self._timer.cancel()
            raise self._cause_of_death(await self.stop()) from None
        except BaseException:
            # Nobody waits for this reply any more, and the next query must not get it.
            self.kill()
            raise
        finally:
            self._timer.cancel()
        if label == ERROR_LABEL:
            raise pickle.loads(body)
        return Answer(label, body)

    async def stop(self) -> str:
        """Ends the process, and gives what it wrote to standard error."""
        self.kill()
        self._jobs.close()
        _, last_words = await self._process.communicate()
        return last_words.decode(errors="replace").strip()

    def _watch_until(self, deadline: float) -> None:
        """Most queries end before the first look, and so pay only for a timer."""
        self._timer = asyncio.get_running_loop().call_later(_WATCH_INTERVAL_S, self._look, deadline)

    def _look(self, deadline: float) -> None:
        used_s = 0.0
        with suppress(psutil.Error):
            process = psutil.Process(self._pid)
            self._resident_mb = process.memory_info().rss / MEGABYTE
            if self._trial_s is not None:
                used_s = self._cpu_since_first_look_s(process)
        if self._resident_mb > self._limits.query_memory_mb:
            self._verdict = QueryError(failures.OUT_OF_MEMORY, limit=self._limits.query_memory_mb)
        elif asyncio.get_running_loop().time() >= deadline:
            self._verdict = QueryError(failures.TIMED_OUT, limit=self._limits.query_timeout_s)
        elif self._trial_s is not None and used_s >= self._trial_s:
            self._verdict = TrialOverError()
        if self._verdict:
            self.kill()
        else:
            self._watch_until(deadline)

    def _cpu_since_first_look_s(self, process: psutil.Process) -> float:
        times = process.cpu_times()
        if self._cpu_at_first_look_s is None:
            self._cpu_at_first_look_s = times.user + times.system
        return times.user + times.system - self._cpu_at_first_look_s

    def kill(self) -> None:
        if not self._killed and self._process.returncode is None and not self._replies.at_eof():
            with suppress(ProcessLookupError):
                self._process.kill()
        self._killed = True

    def _cause_of_death(self, last_words: str) -> QueryError | TrialOverError:
        if self._verdict:
            return self._verdict
        if _NO_MEMORY.search(last_words):
            return QueryError(failures.OUT_OF_MEMORY, limit=self._limits.query_memory_mb)
        if self._process.returncode == _KILLED:
            return QueryError(failures.UNAVAILABLE, cause="its worker was killed; is the machine short of memory?")
        log.warning("A query ended its worker with status %s. %s", self._process.returncode, last_words)
        return QueryError(failures.CRASHED)
