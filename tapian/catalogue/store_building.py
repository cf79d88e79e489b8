"""Writes the Oxigraph store of a new release: afresh, or as the last one with what changed."""

import gzip
import os
import shutil
import sqlite3
from collections.abc import Iterator
from itertools import chain, islice
from pathlib import Path

import pyoxigraph as ox

from tapian.catalogue.documents import compose, documents
from tapian.catalogue.release import ADDED, REMOVED, describe
from tapian.rdf.published_definitions import definition_triples
from tapian.rdf.statements import ntriples, unpack

_TRIPLES_PER_LOAD = 500_000  # the loader holds them all in memory
_FILES_BEFORE_COMPACTING = 300


def build_store(db: sqlite3.Connection, folder: Path, base_uri: str) -> None:
    store = ox.Store(str(folder))
    own = (line.encode() for path, statements in documents(db) for line in ntriples(path, statements, base_uri))
    _load(store, chain([definition_triples()], own))
    store.optimize()


def update_store(db: sqlite3.Connection, folder: Path, base_uri: str, previous: Path, changes: Path) -> None:
    """Also writes the statements that were removed and added into `changes`, for `tapian push`."""
    shutil.copytree(previous, folder, copy_function=_link_or_copy)
    store = ox.Store(str(folder))
    changes.mkdir()
    with (
        gzip.open(changes / REMOVED, "wt", 1, "utf-8") as removed,
        gzip.open(changes / ADDED, "wt", 1, "utf-8") as added,
    ):
        for path, was_live in db.execute("SELECT path, was_live FROM changed_path"):
            old = set(describe(store, base_uri + path[1:])) if was_live else set()
            text = "".join(ntriples(path, unpack(compose(db, path) or ""), base_uri))
            new = set(ox.parse(text, ox.RdfFormat.N_TRIPLES))
            for quad in old - new:
                store.remove(quad)
            removed.writelines(sorted(f"{quad} .\n" for quad in old - new))
            added.writelines(sorted(f"{quad} .\n" for quad in new - old))
    store.flush()
    with gzip.open(changes / ADDED) as lines:
        _load(store, lines)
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


def _load(store: ox.Store, lines: Iterator[bytes]) -> None:
    while chunk := b"".join(islice(lines, _TRIPLES_PER_LOAD)):
        # Lenient skips the checks of syntax, which these statements passed when they were validated.
        store.bulk_load(chunk, ox.RdfFormat.N_TRIPLES, lenient=True)
