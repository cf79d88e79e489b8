"""The program of a worker process: it answers one query after another, within its limits."""

import math
import os
import pickle
import signal
import sys
import threading
import time
from contextlib import suppress

import psutil
from pyoxigraph import QueryTriples, Store

from tapian.memory import give_back_memory
from tapian.query import failures
from tapian.query.engine import run_query
from tapian.query.failures import QueryError
from tapian.query.formats import serialize
from tapian.query.limits import MEGABYTE, QueryLimits
from tapian.query.messages import ERROR_LABEL, Answer, SparqlQuery, StoreVersion

if sys.platform != "win32":
    import resource

# The engine's code becomes resident as it is used, and the kernel's limit does not count it.
_CODE_MB = 24
_ORPHAN_CHECK_S = 0.5
_ALARM_GRACE_S = 5
_NICENESS = 5  # a third of the usual share of a busy core


class _Engine:
    """Keeps the store open from one query to the next."""

    def __init__(self, limits: QueryLimits, kernel_limit: bool) -> None:
        self._limits = limits
        self._kernel_limit = kernel_limit
        self._store: Store | None = None
        self._version: StoreVersion | None = None

    def answer(self, version: StoreVersion, query: SparqlQuery) -> Answer:
        try:
            results = run_query(
                self._open(version),
                query.text,
                base_iri=query.base_iri,
                default_graphs=query.default_graphs,
                named_graphs=query.named_graphs,
            )
            media_type = query.graph_type if isinstance(results, QueryTriples) else query.table_type
            return Answer(media_type or "", serialize(results, media_type, limit_mb=self._limits.query_result_mb))
        except OSError as error:
            self._store = None
            raise QueryError(failures.UNAVAILABLE, cause=f"{version.folder}: {error}") from None

    def _open(self, version: StoreVersion) -> Store:
        if self._store is None or version != self._version:
            if self._store is not None:
                self._store = None
                give_back_memory()
            # Opening starts many short-lived threads, whose unused stacks would count against the limit.
            _limit_memory(None)
            try:
                self._store, self._version = Store.read_only(version.folder), version
            except RuntimeError as error:
                raise OSError(error) from error
            _limit_memory(self._limits.query_memory_mb if self._kernel_limit else None)
        return self._store


def _limit_memory(resident_mb: int | None) -> None:
    """Has Linux refuse any allocation that could take this process past a resident size."""
    if sys.platform == "linux":
        _, ceiling = resource.getrlimit(resource.RLIMIT_DATA)
        size = ceiling
        if resident_mb is not None:
            # The kernel counts what is reserved, and the engine's idle threads reserve much that they never use.
            now = psutil.Process().memory_info()
            size = now.data + max((resident_mb - _CODE_MB) * MEGABYTE - now.rss, 0)
        with suppress(ValueError):  # The operator has set a lower limit already.
            resource.setrlimit(resource.RLIMIT_DATA, (size, ceiling))


def _exit_with(parent: psutil.Process) -> None:
    with suppress(psutil.NoSuchProcess):
        while parent.is_running() and parent.status() != psutil.STATUS_ZOMBIE:
            time.sleep(_ORPHAN_CHECK_S)
    os._exit(1)


def _set_alarm(seconds: int) -> None:
    """Ends even an orphan whose query holds the interpreter's lock, so that `_exit_with` never gets its turn."""
    if sys.platform != "win32":
        signal.alarm(seconds)


def _give_way() -> None:
    """Slow queries must not hold up the server's pages, nor the trials on the spare worker."""
    with suppress(OSError):
        if sys.platform != "win32":
            os.nice(_NICENESS)
        if sys.platform == "linux":
            # Else a worker that is sent a query takes the server's core at once, while other requests wait there.
            os.sched_setscheduler(0, os.SCHED_BATCH, os.sched_param(0))


def main() -> None:
    # Ctrl-C reaches the whole process group; the server decides when its workers stop.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    if sys.platform != "win32":
        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    jobs = sys.stdin.buffer
    # With room for a usual reply and its label, the server is woken once for both.
    replies = os.fdopen(sys.stdout.fileno(), "wb", buffering=MEGABYTE, closefd=False)
    parent_pid, limits, kernel_limit, is_spare = pickle.load(jobs)
    if not is_spare:
        _give_way()
    threading.Thread(target=_exit_with, args=(psutil.Process(parent_pid),), daemon=True).start()
    engine = _Engine(limits, kernel_limit)
    replies.write(b"%d\n" % os.getpid())
    replies.flush()

    while True:
        try:
            version, query = pickle.load(jobs)
        except EOFError:
            return
        _set_alarm(math.ceil(limits.query_timeout_s) + _ALARM_GRACE_S)
        try:
            label, body = engine.answer(StoreVersion(*version), SparqlQuery(*query))
        except QueryError as error:
            label, body = ERROR_LABEL, pickle.dumps(error)
        _set_alarm(0)
        replies.write(f"{label} {len(body)}\n".encode())
        replies.write(body)
        replies.flush()
        del body


if __name__ == "__main__":
    main()
