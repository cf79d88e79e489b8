"""Writes the Oxigraph store of a new release: afresh, or as the last one with what changed."""

import gzip
import os
import shutil
from collections import deque
from collections.abc import Callable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from functools import partial
from itertools import chain, islice
from pathlib import Path

import pyoxigraph as ox

from tapian.rdf.packed import packed_ntriples
from tapian.rdf.published_definitions import definition_triples
from tapian.release.reading import ADDED, REMOVED, describe
from tapian.storage.transaction import Transaction

_TRIPLES_PER_LOAD = 500_000  # the loader holds them all in memory
_JOBS_AHEAD = 2  # one that the loader is at, and one that waits for it
_FILES_BEFORE_COMPACTING = 300
_LOGS = ("LOG", "LOG.old.*")  # RocksDB's messages, which nothing reads; its data is in *.log


def build_store(
    transaction: Transaction, folder: Path, base_uri: str, meanwhile: Callable[[Callable[[], None]], None]
) -> None:
    """The store's own work needs no Python, so `meanwhile` runs beside it.

    It is given a function to call often, which hands the store its next statements: only this thread can read them.
    """
    store = ox.Store(str(folder))
    documents = (packed_ntriples(path, packed, base_uri) for path, packed in transaction.fragments.all_composed())
    chunks = _chunks(chain.from_iterable(documents))
    under_way: deque[Future[None]] = deque()
    with ThreadPoolExecutor(1) as loader:
        # What goes in with one load needs no compacting.
        under_way.append(loader.submit(_load, store, definition_triples() + next(chunks, b"")))
        loads = (partial(_load, store, chunk) for chunk in chunks)
        jobs: Iterator[Callable[[], None]] = chain(loads, [store.optimize])

        def feed() -> None:
            while under_way and under_way[0].done():
                under_way.popleft().result()
            under_way.extend(map(loader.submit, islice(jobs, _JOBS_AHEAD - len(under_way))))

        feed()
        meanwhile(feed)
        while under_way:
            under_way[0].result()
            feed()


def update_store(transaction: Transaction, folder: Path, base_uri: str, previous: Path, changes: Path) -> None:
    """Also writes the statements that were removed and added into `changes`, for `tapian push`."""
    shutil.copytree(previous, folder, ignore=shutil.ignore_patterns(*_LOGS), copy_function=_link_or_copy)
    store = ox.Store(str(folder))
    changes.mkdir()
    with (
        gzip.open(changes / REMOVED, "wt", 1, "utf-8", newline="\n") as removed,
        gzip.open(changes / ADDED, "wt", 1, "utf-8", newline="\n") as added,
    ):
        for path, was_live, _, _ in transaction.resources.states(only_changed=True):
            old = set(describe(store, base_uri + path[1:])) if was_live else set()
            text = "".join(packed_ntriples(path, transaction.fragments.composed(path) or "", base_uri))
            new = set(ox.parse(text, ox.RdfFormat.N_TRIPLES))
            for quad in old - new:
                store.remove(quad)
            removed.writelines(sorted(f"{quad} .\n" for quad in old - new))
            added.writelines(sorted(f"{quad} .\n" for quad in new - old))
    store.flush()
    with gzip.open(changes / ADDED, "rt", encoding="utf-8", newline="\n") as lines:
        for chunk in _chunks(lines):
            _load(store, chunk)
    # Compacting costs by the size of the store, so small updates share it.
    if len(list(folder.glob("*.sst"))) > _FILES_BEFORE_COMPACTING:
        store.optimize()
    store.flush()


def _link_or_copy(source: str, target: str) -> None:
    """The store never rewrites a table file, so releases can share them."""
    if source.endswith(".sst"):
        try:
            return os.link(source, target)
        except OSError:
            pass
    shutil.copyfile(source, target)
    return None


def _chunks(lines: Iterator[str]) -> Iterator[bytes]:
    return iter(lambda: b"".join(map(str.encode, islice(lines, _TRIPLES_PER_LOAD))), b"")


def _load(store: ox.Store, triples: bytes) -> None:
    # Lenient skips the checks of syntax, which these statements passed when they were validated.
    store.bulk_load(triples, ox.RdfFormat.N_TRIPLES, lenient=True)
