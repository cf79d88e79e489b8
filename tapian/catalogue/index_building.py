"""Writes the index of a new release: all that the service needs beside the store, for it never opens the catalogue."""

import shutil
import sqlite3
from contextlib import closing
from pathlib import Path

from tapian.catalogue.search import indexing

_SCHEMA = """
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


def build_index(db: sqlite3.Connection, file: Path, previous: Path | None) -> None:
    """Write the index afresh, or as the previous one with what changed."""
    if previous:
        shutil.copyfile(previous, file)
    resources = "changed_path CROSS JOIN resource USING (path)" if previous else "resource"
    items = "changed_item CROSS JOIN item USING (path)" if previous else "item"
    with closing(_connect(file)) as index, index:
        if previous:
            index.executemany("DELETE FROM tombstone WHERE path = ?", db.execute("SELECT path FROM changed_path"))
        else:
            index.executescript(_SCHEMA + indexing.SCHEMA)
        index.executemany(
            "INSERT INTO tombstone VALUES (?, ?)",
            db.execute(f"SELECT path, successor FROM {resources} WHERE digest IS NULL"),
        )
        index.executemany(
            "REPLACE INTO item VALUES (?, ?, ?, ?, ?)",
            db.execute(f"SELECT path, source, digest IS NULL, created, modified FROM {items}"),
        )
        known = index.execute("SELECT coalesce(max(number), 0) FROM activity").fetchone()
        index.executemany(
            "INSERT INTO activity VALUES (?, ?, ?, ?)", db.execute("SELECT * FROM activity WHERE number > ?", known)
        )
        indexing.index_items(db, index, afresh=not previous)


def add_release_times(db: sqlite3.Connection, file: Path) -> None:
    """The last step, since a datestamp should be as near as can be to the moment when harvesters can see it."""
    with closing(_connect(file)) as index, index:
        index.executemany("INSERT OR IGNORE INTO release VALUES (?, ?)", db.execute("SELECT number, time FROM release"))
