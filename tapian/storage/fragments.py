"""What each record says of each resource, and what they all say of it together, as packed statements."""

import json
import sqlite3
from collections.abc import Iterator, Mapping
from itertools import groupby
from operator import itemgetter

from tapian.model.match_keys import ARTIFACT
from tapian.storage.compression import Compression
from tapian.storage.prepared import PreparedRecords
from tapian.storage.schema import Tables

Placed = Mapping[tuple[str, int], str]  # by path, and by whether the resource is the record's own

_COMPOSED = """coalesce((SELECT statements FROM composed WHERE path = {0}),
                        (SELECT statements FROM fragment WHERE path = {0} LIMIT 1))"""
_ONE_COMPOSED = f"SELECT {_COMPOSED.format('?1')}"


class Fragments(Tables):
    def __init__(self, db: sqlite3.Connection, prepared: PreparedRecords) -> None:
        super().__init__(db)
        self._compression = Compression(db, "resource", prepared.some_statements)

    def of(self, path: str) -> list[str]:
        rows = self._rows("SELECT DISTINCT statements FROM fragment WHERE path = ?", path)
        return [self._compression.expand(stored) for (stored,) in rows]

    def forget_dirty_composed(self) -> None:
        self._rows("DELETE FROM composed WHERE path IN (SELECT path FROM dirty_path)")

    def put_composed(self, path: str, packed: str) -> None:
        """Keep what a resource's fragments add up to. There is no need where each of them says it all."""
        self._rows("INSERT INTO composed VALUES (?, ?)", path, self._compression.shrink(packed))

    def composed(self, path: str) -> str | None:
        """A resource as it was last composed."""
        stored = self._value(_ONE_COMPOSED, path)
        return self._compression.expand(stored) if stored else None

    def all_composed(self) -> Iterator[tuple[str, str]]:
        rows = self._rows(f"SELECT path, {_COMPOSED.format('resource.path')} FROM resource WHERE digest IS NOT NULL")
        return ((path, self._compression.expand(stored)) for path, stored in rows)

    def records(self, path: str, limit: int = -1) -> list[str]:
        """The records that speak of a resource."""
        return self._column("SELECT record FROM fragment WHERE path = ? LIMIT ?", path, limit)

    def owners(self, path: str) -> list[str]:
        """Those of which it is the own copy, stone, person or place."""
        return self._column("SELECT record FROM fragment WHERE path = ? AND own", path)

    def bindings(self, record: str) -> dict[str, str]:
        """The paths that a record was last published under."""
        return dict(json.loads(self._value("SELECT bindings FROM record WHERE id = ?", record)))

    def paths(self, kind: str) -> list[str]:
        return self._column("SELECT DISTINCT path FROM fragment WHERE path GLOB ? ORDER BY path", f"{kind}*")

    def own_paths(self, record: str) -> list[str]:
        return self._column("SELECT path FROM fragment WHERE record = ? AND own = 1", record)

    def by_path(self) -> Iterator[tuple[str, set[str]]]:
        for path, rows in groupby(self._rows("SELECT path, statements FROM fragment ORDER BY path"), itemgetter(0)):
            yield path, set(map(self._compression.expand, {stored for _, stored in rows}))

    def to_place(self) -> Iterator[tuple[str, dict[str, str]]]:
        """Each dirty record, with the paths that it was last published under."""
        # A link holds its target's path, which may have changed with the target.
        self._rows(
            """INSERT OR IGNORE INTO dirty_record
               SELECT link.record FROM dirty_record AS dirty CROSS JOIN link ON target = dirty.record"""
        )
        rows = self._rows("SELECT id, bindings FROM dirty_record CROSS JOIN record ON id = record")
        return ((record, json.loads(bindings)) for record, bindings in rows)

    def put(self, record: str, new: Placed) -> None:
        rows = self._rows("SELECT path, own, statements FROM fragment WHERE record = ?", record)
        old = {(path, own): self._compression.expand(stored) for path, own, stored in rows}
        gone = [(path, record, own) for path, own in old.keys() - new.keys()]
        fresh = [
            (path, record, own, self._compression.shrink(text))
            for (path, own), text in new.items()
            if old.get((path, own)) != text
        ]
        self._db.executemany("DELETE FROM fragment WHERE path = ? AND record = ? AND own = ?", gone)
        self._db.executemany("REPLACE INTO fragment VALUES (?, ?, ?, ?)", fresh)
        # An artifact's label depends on its inscriptions' dates, which are no part of what is said of it.
        artifacts = [path for path, _ in old if path.startswith(ARTIFACT)]
        self.mark("path", [row[0] for row in gone] + [row[0] for row in fresh] + artifacts)

    def put_bindings(self, record: str, bindings: Mapping[str, str]) -> None:
        text = json.dumps(bindings, ensure_ascii=False, separators=(",", ":"))
        self._rows("UPDATE record SET bindings = ? WHERE id = ?", text, record)
