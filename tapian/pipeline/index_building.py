"""Writes the index of a new release: all that the service needs beside the store, for it never opens the catalogue."""

import shutil
import sqlite3
from collections.abc import Callable
from contextlib import closing
from pathlib import Path

from tapian.release import pictures
from tapian.search import indexing
from tapian.storage.history import History
from tapian.storage.transaction import Transaction

_SCHEMA = """
    PRAGMA page_size = 8192;  -- an item's row is nearly half of the usual 4,096, which would leave much empty
    CREATE TABLE tombstone (path TEXT PRIMARY KEY, successor TEXT) WITHOUT ROWID;
    CREATE TABLE release (number INTEGER PRIMARY KEY, time TEXT NOT NULL);
    -- `created` and `modified` are numbers of releases, whose times rise with their numbers.
    CREATE TABLE item (
        path TEXT PRIMARY KEY, source TEXT NOT NULL, deleted INTEGER NOT NULL,
        created INTEGER NOT NULL, modified INTEGER NOT NULL
    ) WITHOUT ROWID;
    CREATE INDEX item_by_datestamp ON item (modified, path);
    -- Create, Update or Delete of an item, numbered from 1 without gaps.
    CREATE TABLE activity (
        number INTEGER PRIMARY KEY, release INTEGER NOT NULL, type TEXT NOT NULL, path TEXT NOT NULL
    );
"""


def _connect(file: Path) -> sqlite3.Connection:
    # An index that is not finished is thrown away, so it needs no journal.
    index = sqlite3.connect(file)
    index.executescript("PRAGMA journal_mode = OFF; PRAGMA synchronous = OFF; PRAGMA cache_size = -65536;")
    return index


def build_index(
    transaction: Transaction, file: Path, previous: Path | None, between_items: Callable[[], None] = lambda: None
) -> None:
    """Write the index afresh, or as the previous one with what changed."""
    resources, only_changed = transaction.resources, previous is not None
    if previous:
        shutil.copyfile(previous, file)
    with closing(_connect(file)) as index, index:
        if not previous:
            index.executescript(_SCHEMA + indexing.SCHEMA + pictures.SCHEMA)
        for path, _, is_live, successor in resources.states(only_changed=only_changed):
            if not is_live:
                index.execute("REPLACE INTO tombstone VALUES (?, ?)", (path, successor))
            elif previous:
                index.execute("DELETE FROM tombstone WHERE path = ?", (path,))
        index.executemany("REPLACE INTO item VALUES (?, ?, ?, ?, ?)", resources.items(only_changed=only_changed))
        (known,) = index.execute("SELECT coalesce(max(number), 0) FROM activity").fetchone()
        index.executemany("INSERT INTO activity VALUES (?, ?, ?, ?)", resources.activities(known))
        if not previous or transaction.pictures.have_changed:
            index.execute("DELETE FROM picture")
            index.executemany("INSERT INTO picture VALUES (?, ?, ?, ?, ?)", transaction.pictures.rows())
        indexing.index_items(transaction, index, between_items, afresh=not previous)


def add_release_times(history: History, file: Path) -> None:
    """The last step, since a datestamp should be as near as can be to the moment when harvesters can see it."""
    with closing(_connect(file)) as index, index:
        index.executemany("INSERT OR IGNORE INTO release VALUES (?, ?)", [row[:2] for row in history.releases()])
