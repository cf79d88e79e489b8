"""images/index.sqlite, which says whose each scan is. It is no part of the catalogue, and is backed up beside it."""

import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path
from typing import NamedTuple

from tapian.errors import TapianError
from tapian.sqlite_library import check_sqlite
from tapian.storage.schema import Tables

_INDEX, _FORMAT = "index.sqlite", 1
_SCHEMA = f"""
    BEGIN;
    CREATE TABLE scan (
        record TEXT NOT NULL,  -- the id of the record that it was matched to, which outlasts any renumbering
        name TEXT NOT NULL, sort_key TEXT NOT NULL, bytes INTEGER NOT NULL, modified_ns INTEGER NOT NULL,
        picture TEXT NOT NULL, width INTEGER NOT NULL, height INTEGER NOT NULL,
        PRIMARY KEY (name, record)
    ) WITHOUT ROWID;
    CREATE INDEX scan_by_picture ON scan (picture);
    PRAGMA user_version = {_FORMAT};
    COMMIT;
"""


class Scan(NamedTuple):
    record: str
    name: str  # its path, from the file or folder that names the record
    sort_key: str
    bytes: int
    modified_ns: int
    picture: str
    width: int
    height: int


class Scans(Tables):
    """Each change lasts at once, so that a run which is stopped keeps what it has done."""

    def in_order(self) -> list[Scan]:
        return list(map(Scan._make, self._rows("SELECT * FROM scan ORDER BY sort_key, name, record")))

    def named(self, name: str) -> list[Scan]:
        return list(map(Scan._make, self._rows("SELECT * FROM scan WHERE name = ?", name)))

    def of_picture(self, picture: str) -> list[Scan]:
        return list(map(Scan._make, self._rows("SELECT * FROM scan WHERE picture = ?", picture)))

    def put(self, scan: Scan) -> None:
        self._rows("REPLACE INTO scan VALUES (?, ?, ?, ?, ?, ?, ?, ?)", *scan)

    def remove(self, scan: Scan) -> None:
        self._rows("DELETE FROM scan WHERE name = ? AND record = ?", scan.name, scan.record)


@contextmanager
def open_scans(images: Path) -> Iterator[Scans]:
    check_sqlite()
    file = images / _INDEX
    try:
        with closing(sqlite3.connect(file, isolation_level=None, timeout=30)) as db:
            (version,) = db.execute("PRAGMA user_version").fetchone()
            if version > _FORMAT:
                raise TapianError("{file}: written by a newer Tapian. Upgrade Tapian.", file=file)
            if not version:
                db.executescript(_SCHEMA)
            yield Scans(db)
    except sqlite3.DatabaseError as error:
        raise TapianError("{file}: {error}", file=file, error=error) from error


def stored_scans(images: Path) -> list[Scan]:
    if not (images / _INDEX).is_file():
        return []
    with open_scans(images) as scans:
        return scans.in_order()
