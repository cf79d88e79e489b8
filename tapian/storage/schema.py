"""The tables of a site, and the format version of those that must last.

catalogue.sqlite is the system of record. releases/derived.sqlite holds what is computed from it, so that an update
costs by its size; it may be deleted at any time. releases/scratch.sqlite lasts for one update.
"""

import sqlite3
from collections.abc import Iterable, Iterator
from contextlib import closing, contextmanager
from pathlib import Path
from typing import Any, Literal

from tapian.errors import TapianError
from tapian.sqlite_library import check_sqlite

Dirty = Literal["record", "linker", "key", "block", "person", "path"]

APPLICATION_ID = int.from_bytes(b"TAPI")
_PAGE_BYTES = 16384  # long rows leave much of the usual 4,096 empty

# Step n brings a catalogue from format n to format n + 1. A released step never changes.
MIGRATIONS = (
    """
    CREATE TABLE record (
        id TEXT PRIMARY KEY, source TEXT NOT NULL, key TEXT NOT NULL,
        bindings TEXT NOT NULL DEFAULT '{}'  -- the paths under which its resources were last published
    ) WITHOUT ROWID;
    CREATE INDEX record_by_key ON record (source, key);

    -- Every version of a record that was received, published or held back. One without content is a deletion;
    -- a misread one is held back for what its reader found.
    CREATE TABLE version (
        number INTEGER PRIMARY KEY, record TEXT NOT NULL, release INTEGER NOT NULL,
        digest TEXT, title TEXT, revised TEXT, content TEXT, profile TEXT, strict INTEGER, misread INTEGER,
        location TEXT
    );
    CREATE INDEX version_by_record ON version (record, number);
    CREATE TABLE damaged (digest TEXT PRIMARY KEY, source TEXT NOT NULL, location TEXT NOT NULL, content BLOB NOT NULL);

    -- The latest row for a pair holds. One without a verdict takes a decision back.
    CREATE TABLE decision (
        number INTEGER PRIMARY KEY, release INTEGER NOT NULL, subject TEXT NOT NULL, object TEXT NOT NULL,
        verdict TEXT, decided_by TEXT, score REAL, authority TEXT, licence TEXT
    );
    CREATE INDEX decision_by_subject ON decision (subject, object);
    CREATE INDEX decision_by_object ON decision (object);
    CREATE VIEW standing_decision AS SELECT * FROM decision AS d WHERE verdict IS NOT NULL AND NOT EXISTS (
        SELECT 1 FROM decision WHERE number > d.number
            AND (subject = d.subject AND object = d.object OR subject = d.object AND object = d.subject)
    );

    -- Every path ever published: live while it has a digest; else moved to its successor, or gone.
    CREATE TABLE resource (path TEXT PRIMARY KEY, digest TEXT, successor TEXT) WITHOUT ROWID;
    -- What harvesters follow. An item without a digest is deleted; its datestamps are those of two releases.
    CREATE TABLE item (
        path TEXT PRIMARY KEY, source TEXT NOT NULL, digest TEXT, created INTEGER NOT NULL, modified INTEGER NOT NULL
    ) WITHOUT ROWID;
    CREATE TABLE activity (
        number INTEGER PRIMARY KEY, release INTEGER NOT NULL, type TEXT NOT NULL, path TEXT NOT NULL
    );
    CREATE TABLE release (
        number INTEGER PRIMARY KEY, time TEXT NOT NULL, action TEXT NOT NULL, records INTEGER NOT NULL,
        token TEXT NOT NULL, fingerprint TEXT NOT NULL
    );
    -- Copies of tapian.toml and the overlay, so that this one file restores the site.
    CREATE TABLE site_file (name TEXT PRIMARY KEY, content BLOB NOT NULL);
    """,
)

_DERIVED = """
    CREATE TABLE derived.state (stamp TEXT NOT NULL);
    -- What the BLOBs of the other tables are compressed against.
    CREATE TABLE derived.sample (kind TEXT PRIMARY KEY, texts BLOB NOT NULL);
    CREATE TABLE derived.prepared (record TEXT NOT NULL UNIQUE, block TEXT, keys BLOB NOT NULL, fragments BLOB);
    CREATE INDEX derived.prepared_by_block ON prepared (block, record) WHERE block IS NOT NULL;
    -- The keys that a record answers to, and those that its links look for.
    CREATE TABLE derived.name (key TEXT, record TEXT, PRIMARY KEY (key, record)) WITHOUT ROWID;
    CREATE TABLE derived.wanted (key TEXT, record TEXT, PRIMARY KEY (key, record)) WITHOUT ROWID;
    CREATE TABLE derived.link (
        record TEXT, number INTEGER, relation TEXT NOT NULL, target TEXT, rivals TEXT NOT NULL,
        PRIMARY KEY (record, number)
    ) WITHOUT ROWID;
    CREATE INDEX derived.link_by_target ON link (target, relation) WHERE target IS NOT NULL;
    -- A mention's path is the one that its record minted, unless something sets it apart from its namesakes.
    CREATE TABLE derived.mention (
        path TEXT, name_key TEXT, dynasty TEXT, stated INTEGER, distinction TEXT, year INTEGER, known TEXT,
        record TEXT, minted TEXT, apart TEXT
    );
    CREATE INDEX derived.mention_by_known ON mention (known, name_key) WHERE known != '';
    CREATE INDEX derived.mention_apart ON mention (record) WHERE apart != '';
    CREATE INDEX derived.mention_by_name ON mention (name_key, record);
    CREATE INDEX derived.mention_by_path ON mention (path, name_key, record);
    -- Minted paths that are published under another.
    CREATE TABLE derived.identity (path TEXT PRIMARY KEY, canonical TEXT NOT NULL) WITHOUT ROWID;
    CREATE INDEX derived.identity_by_canonical ON identity (canonical);
    CREATE TABLE derived.merged_person (name_key TEXT, path TEXT, PRIMARY KEY (name_key, path)) WITHOUT ROWID;
    -- What each record says of each resource. It is the record's own unless a link merely leads there.
    CREATE TABLE derived.fragment (path TEXT NOT NULL, record TEXT NOT NULL, own INTEGER NOT NULL, statements BLOB);
    CREATE UNIQUE INDEX derived.fragment_by_path ON fragment (path, record, own);
    CREATE INDEX derived.fragment_by_record ON fragment (record);
    -- The resources that are more than one fragment says.
    CREATE TABLE derived.composed (path TEXT NOT NULL UNIQUE, statements BLOB NOT NULL);
    CREATE TABLE derived.pictured (record TEXT PRIMARY KEY, pictures TEXT NOT NULL) WITHOUT ROWID;
"""

_SCRATCH = """
    PRAGMA scratch.journal_mode = OFF;
    PRAGMA scratch.synchronous = OFF;
    CREATE TABLE scratch.incoming (
        key TEXT, name TEXT, digest TEXT, title TEXT, revised TEXT, status TEXT, content TEXT, misread INTEGER,
        location TEXT, block TEXT, keys TEXT, fragments TEXT
    );
    CREATE TABLE scratch.seen (record TEXT PRIMARY KEY, location TEXT) WITHOUT ROWID;
    -- The work that one step of an update leaves for the next.
    CREATE TABLE scratch.dirty_record (record TEXT PRIMARY KEY) WITHOUT ROWID;
    CREATE TABLE scratch.changed_record (record TEXT PRIMARY KEY) WITHOUT ROWID;  -- whose own statements changed
    CREATE TABLE scratch.dirty_linker (record TEXT PRIMARY KEY) WITHOUT ROWID;
    CREATE TABLE scratch.dirty_key (key TEXT PRIMARY KEY) WITHOUT ROWID;
    CREATE TABLE scratch.dirty_block (block TEXT PRIMARY KEY) WITHOUT ROWID;
    CREATE TABLE scratch.dirty_person (name_key TEXT PRIMARY KEY) WITHOUT ROWID;
    CREATE TABLE scratch.dirty_path (path TEXT PRIMARY KEY, successor TEXT) WITHOUT ROWID;
    CREATE TABLE scratch.changed_path (path TEXT PRIMARY KEY, was_live INTEGER NOT NULL) WITHOUT ROWID;
    CREATE TABLE scratch.changed_item (path TEXT PRIMARY KEY, record TEXT) WITHOUT ROWID;
"""


def connect(file: Path) -> sqlite3.Connection:
    """Open a catalogue, making it or bringing it up to this version's format first."""
    check_sqlite()
    db = sqlite3.connect(file, isolation_level=None, timeout=30)
    try:
        _migrate(db, file)
    except BaseException:
        db.close()
        raise
    return db


def _migrate(db: sqlite3.Connection, file: Path) -> None:
    version, application, tables = db.execute(
        "SELECT *, (SELECT count(*) FROM sqlite_master) FROM pragma_user_version, pragma_application_id"
    ).fetchone()
    if tables and application != APPLICATION_ID:
        raise TapianError("{file}: not a Tapian catalogue", file=file)
    if version > len(MIGRATIONS):
        raise TapianError(
            "{file}: written in format {version} by a newer Tapian; this one reads up to format {latest}. "
            "Upgrade Tapian.",
            file=file,
            version=version,
            latest=len(MIGRATIONS),
        )
    for number, step in enumerate(MIGRATIONS[version:], version + 1):
        db.executescript(
            f"BEGIN; {step}; PRAGMA application_id = {APPLICATION_ID}; PRAGMA user_version = {number}; COMMIT;"
        )


def stamp(db: sqlite3.Connection, fingerprint: str) -> str:
    """Names one state of the catalogue under one set of definitions. Derived tables are good for that state only."""
    state = db.execute(
        """SELECT (SELECT max(number) FROM version), (SELECT max(number) FROM decision),
                  (SELECT token FROM release ORDER BY number DESC LIMIT 1)"""
    ).fetchone()
    return f"{state} {fingerprint}"


def _derived_stamp(file: Path) -> str | None:
    try:
        with closing(sqlite3.connect(file)) as db:
            return next((row[0] for row in db.execute("SELECT stamp FROM state")), None)
    except sqlite3.DatabaseError:
        return None


@contextmanager
def working_tables(db: sqlite3.Connection, folder: Path, fingerprint: str, spare: Path | None) -> Iterator[bool]:
    """Attach the derived and scratch tables. Yields whether the derived ones start empty, being absent or stale.

    With a `spare` folder, whatever has to be made is made there.
    """
    derived, scratch = folder / "derived.sqlite", (spare or folder) / "scratch.sqlite"
    stale = not derived.is_file() or _derived_stamp(derived) != stamp(db, fingerprint)
    if stale:
        derived = (spare or folder) / derived.name
        derived.unlink(missing_ok=True)
    scratch.unlink(missing_ok=True)
    try:
        db.execute("ATTACH ? AS derived", (str(derived),))
        db.execute("ATTACH ? AS scratch", (str(scratch),))
        if stale:
            db.executescript(f"PRAGMA derived.page_size = {_PAGE_BYTES}; BEGIN; {_DERIVED} COMMIT;")
        db.executescript(f"PRAGMA scratch.page_size = {_PAGE_BYTES}; {_SCRATCH}")
        for schema in ("main", "derived", "scratch"):
            db.execute(f"PRAGMA {schema}.cache_size = -65536")
        yield stale
    finally:
        db.close()
        scratch.unlink(missing_ok=True)


class Tables:
    """Some tables of an open catalogue, with the queries on them."""

    def __init__(self, db: sqlite3.Connection) -> None:
        self._db = db

    def _rows(self, query: str, *parameters: object) -> sqlite3.Cursor:
        return self._db.execute(query, parameters)

    def _column(self, query: str, *parameters: object) -> list[Any]:
        return [row[0] for row in self._db.execute(query, parameters)]

    def _value(self, query: str, *parameters: object) -> Any:
        """The first column of the first row; None if there is no row."""
        row = self._db.execute(query, parameters).fetchone()
        return row and row[0]

    def mark(self, kind: Dirty, values: Iterable[str]) -> None:
        """Leave these for a later step of the update to look at again."""
        column = "(path)" if kind == "path" else ""
        self._db.executemany(f"INSERT OR IGNORE INTO dirty_{kind} {column} VALUES (?)", zip(values))
