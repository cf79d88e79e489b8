"""A table from the keys of names to what bears them, so that no name is ever compared with all the others."""

import sqlite3
import threading
from collections.abc import Iterable

from tapian.authority.matcher import MOST_CANDIDATES

_MOST_KEYS = 500
_TABLE = "CREATE TABLE IF NOT EXISTS name (key TEXT, uri TEXT, year INTEGER, PRIMARY KEY (key, uri)) WITHOUT ROWID"
_LAST = "\U0010ffff"

IndexedName = tuple[str, str, int | None]  # a key, a URI, and a year if it has one


def number_key(number: str) -> str:
    return f"#{number}"


class NameIndex:
    """Safe to share between threads, if its connection is."""

    def __init__(self, db: sqlite3.Connection) -> None:
        self._db, self._lock = db, threading.Lock()
        db.execute(_TABLE)

    def clear(self) -> None:
        with self._lock:
            self._db.execute("DELETE FROM name")

    def add(self, entries: Iterable[IndexedName]) -> None:
        with self._lock, self._db as db:
            db.executemany("INSERT OR IGNORE INTO name VALUES (?, ?, ?)", entries)

    def find(self, keys: Iterable[str], year: int | None = None) -> list[str]:
        """What is filed under any of the keys; of too many, those nearest to the year."""
        wanted = list(dict.fromkeys(keys))[:_MOST_KEYS]
        order = "" if year is None else f"ORDER BY abs(year - {year:d}) NULLS LAST"
        query = f"SELECT DISTINCT uri FROM name WHERE key IN ({','.join('?' * len(wanted))}) {order} LIMIT ?"
        with self._lock:
            return [uri for (uri,) in self._db.execute(query, (*wanted, MOST_CANDIDATES))]

    def starting(self, prefix: str, limit: int) -> list[tuple[str, str]]:
        """The first keys that begin so, each with its URI."""
        query = "SELECT key, uri FROM name WHERE key >= ? AND key < ? ORDER BY key, uri LIMIT ?"
        with self._lock:
            return self._db.execute(query, (prefix, prefix + _LAST, limit)).fetchall()
