"""Source records in every version that was received, and those of the import under way."""

from collections.abc import Iterable, Iterator
from itertools import takewhile
from typing import NamedTuple

from tapian.storage.schema import Tables


class Version(NamedTuple):
    """A record as it was received once. With no content, its deletion."""

    digest: str | None = None
    title: str | None = None
    revised: str | None = None
    content: str | None = None
    profile: str | None = None
    strict: bool | None = None
    misread: bool | None = None
    location: str | None = None


class Incoming(NamedTuple):
    number: int  # given when it is staged
    key: str
    name: str
    digest: str
    title: str
    revised: str
    status: str
    content: str
    misread: bool
    location: str
    block: str | None
    keys: str | None
    fragments: str | None


class Stored(NamedTuple):
    id: str
    key: str
    deleted: bool
    digest: str  # of its latest version with content
    title: str
    revised: str
    content: str


_VERSION = ", ".join(Version._fields)
_LIVE = "record JOIN version ON number = (SELECT max(number) FROM version WHERE record = id) WHERE digest IS NOT NULL"
_STORED = """SELECT id, key, number < (SELECT max(number) FROM version WHERE record = id),
                    digest, title, revised, content
             FROM record JOIN version
             ON number = (SELECT max(number) FROM version WHERE record = id AND content IS NOT NULL)"""


class Records(Tables):
    def add(self, record: str, source: str, key: str) -> None:
        self._rows("INSERT INTO record (id, source, key) VALUES (?, ?, ?)", record, source, key)

    def has(self, record: str) -> bool:
        return bool(self._value("SELECT 1 FROM record WHERE id = ?", record))

    def set_key(self, record: str, key: str) -> None:
        self._rows("UPDATE record SET key = ?2 WHERE id = ?1 AND key != ?2", record, key)

    def add_version(self, record: str, release: int, version: Version) -> None:
        self._rows(
            f"INSERT INTO version (record, release, {_VERSION}) VALUES (?{', ?' * 9})", record, release, *version
        )

    def versions(self, record: str, release: int) -> list[Version]:
        """A record's versions up to a release and since it was last deleted, the newest first."""
        query = f"SELECT {_VERSION} FROM version WHERE record = ? AND release <= ? ORDER BY number DESC"
        return list(
            takewhile(lambda one: one.content is not None, map(Version._make, self._rows(query, record, release)))
        )

    def changed_after(self, release: int) -> Iterable[tuple[str, str]]:
        """The id and source of each record that has a version in a later release. Release -1 gives them all."""
        query = "SELECT id, source FROM record WHERE id IN (SELECT record FROM version WHERE release > ?)"
        return self._rows(query, release)

    def under_key(self, source: str, key: str) -> list[Stored]:
        return list(map(Stored._make, self._rows(f"{_STORED} WHERE source = ? AND key = ? ORDER BY id", source, key)))

    def stored(self, record: str) -> Stored:
        return Stored._make(self._rows(f"{_STORED} WHERE id = ?", record).fetchone())

    def keep_damaged(self, digest: str, source: str, location: str, content: bytes) -> None:
        self._rows("INSERT OR IGNORE INTO damaged VALUES (?, ?, ?, ?)", digest, source, location, content)

    def stage(self, row: Incoming) -> None:
        self._rows(f"INSERT INTO incoming VALUES (?{', ?' * 11})", *row[1:])

    def staged(self) -> Iterator[Incoming]:
        """The records of this import, in order of key."""
        self._rows("CREATE INDEX scratch.incoming_by_key ON incoming (key)")
        return map(Incoming._make, self._rows("SELECT rowid, * FROM incoming ORDER BY key"))

    def incoming(self, number: int) -> Incoming:
        return Incoming._make(self._rows("SELECT rowid, * FROM incoming WHERE rowid = ?", number).fetchone())

    def first_incoming(self, count: int) -> list[Incoming]:
        return list(map(Incoming._make, self._rows("SELECT rowid, * FROM incoming ORDER BY rowid LIMIT ?", count)))

    def count_seen(self) -> int:
        return int(self._value("SELECT count(*) FROM seen"))

    def unconfirmed(self, source: str, records: Iterable[str]) -> Iterator[tuple[str, str]]:
        """Those of these records that are the source's and that this import has not met yet, each with its key."""
        query = "SELECT id, key FROM record WHERE id = ?1 AND source = ?2 AND ?1 NOT IN (SELECT record FROM seen)"
        return (row for record in records for row in self._rows(query, record, source))

    def deleted(self, source: str) -> Iterator[Stored]:
        query = f"{_STORED} WHERE source = ? AND number < (SELECT max(number) FROM version WHERE record = id)"
        return map(Stored._make, self._rows(query, source))

    def sources_with(self, key: str, digest: str) -> list[str]:
        """The sources that publish this very record."""
        sources = self._column("SELECT DISTINCT source FROM record")
        return [
            one for one in sources if any(not it.deleted and it.digest == digest for it in self.under_key(one, key))
        ]

    def count_live(self, source: str, at_most: int) -> int:
        """It stops at a limit, so that a small update costs no more in a large catalogue."""
        return int(self._value(f"SELECT count(*) FROM (SELECT 1 FROM {_LIVE} AND source = ? LIMIT ?)", source, at_most))

    def live_sources(self) -> list[str]:
        return self._column(f"SELECT DISTINCT source FROM {_LIVE} ORDER BY source")

    def mark_seen(self, record: str, location: str) -> None:
        self._rows("INSERT INTO seen VALUES (?, ?)", record, location)

    def unseen(self, source: str, *, only_keyed: bool) -> list[str]:
        """The live records of a source that this import lacks."""
        query = f"""SELECT id FROM {_LIVE} AND source = ? AND id NOT IN (SELECT record FROM seen)
                     AND NOT (? AND key LIKE 'content %')"""
        return self._column(query, source, only_keyed)

    def touched(self) -> Iterable[tuple[str, str]]:
        """The id and location of each published record that this update imported or affected."""
        return self._rows(
            """SELECT record, coalesce(
                   (SELECT location FROM seen WHERE record = checked.record),
                   (SELECT location FROM version WHERE record = checked.record ORDER BY number DESC LIMIT 1))
               FROM (SELECT record FROM seen UNION SELECT record FROM dirty_record) AS checked
               WHERE EXISTS (SELECT 1 FROM prepared WHERE record = checked.record)"""
        )
