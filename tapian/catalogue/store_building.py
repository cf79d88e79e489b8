"""Writes the Oxigraph store of a new release: afresh, or as the last one with what changed."""

import os
import shutil
import sqlite3
from collections.abc import Iterable
from itertools import islice
from pathlib import Path

import pyoxigraph as ox

from tapian.catalogue.documents import documents
from tapian.catalogue.release import describe
from tapian.rdf.published_definitions import definition_quads
from tapian.rdf.statements import Statement, ntriples

_RESOURCES_PER_LOAD = 20_000  # about half a million triples; the loader holds them all in memory
_FILES_BEFORE_COMPACTING = 300


def build_store(db: sqlite3.Connection, folder: Path, base_uri: str) -> None:
    store = ox.Store(str(folder))
    store.bulk_extend(definition_quads())
    _load(store, documents(db), base_uri)
    store.optimize()


def update_store(db: sqlite3.Connection, folder: Path, base_uri: str, previous: Path) -> None:
    shutil.copytree(previous, folder, copy_function=_link_or_copy)
    store = ox.Store(str(folder))
    for (path,) in db.execute("SELECT path FROM changed_path WHERE was_live"):
        for quad in describe(store, base_uri + path[1:]):
            store.remove(quad)
    store.flush()
    _load(store, documents(db, only_changed=True), base_uri)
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


def _load(store: ox.Store, resources: Iterable[tuple[str, set[Statement]]], base_uri: str) -> None:
    texts = ("".join(ntriples(path, statements, base_uri)).encode() for path, statements in resources)
    while chunk := b"".join(islice(texts, _RESOURCES_PER_LOAD)):
        # Lenient skips the checks of syntax, which these statements passed when they were validated.
        store.bulk_load(chunk, ox.RdfFormat.N_TRIPLES, lenient=True)
