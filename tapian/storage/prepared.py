"""Each published record as it was prepared, and the keys by which other records find it."""

import functools
import json
import sqlite3
from itertools import product
from typing import NamedTuple

from tapian.model.match_keys import MONUMENT, MatchKeys
from tapian.storage.compression import Compression
from tapian.storage.schema import Tables

_CACHED_RECORDS = 20_000
_SAMPLED_RECORDS = 20


class PreparedRecord(NamedTuple):
    """A valid record's match keys and statements, which still lack their ids and links."""

    block: str | None
    keys: str
    fragments: str


class PreparedRecords(Tables):
    def __init__(self, db: sqlite3.Connection) -> None:
        super().__init__(db)
        self.keys = functools.lru_cache(_CACHED_RECORDS)(self._keys)
        self._of_keys, self._of_statements = Compression(db, "keys"), Compression(db, "record")

    def _keys(self, record: str) -> MatchKeys:
        stored = self._value("SELECT keys FROM prepared WHERE record = ?", record)
        return MatchKeys.from_json(self._of_keys.expand(stored))

    def statements(self, record: str) -> str | None:
        stored = self._value("SELECT fragments FROM prepared WHERE record = ?", record)
        return self._of_statements.expand(stored) if stored else None

    def some_statements(self) -> list[str]:
        stored = self._column("SELECT fragments FROM prepared LIMIT ?", _SAMPLED_RECORDS)
        return list(map(self._of_statements.expand, stored))

    def __contains__(self, record: str) -> bool:
        return bool(self._value("SELECT 1 FROM prepared WHERE record = ?", record))

    def count(self) -> int:
        return int(self._value("SELECT count(*) FROM prepared"))

    def ids(self) -> list[str]:
        return self._column("SELECT record FROM prepared ORDER BY record")

    def get(self, record: str) -> PreparedRecord | None:
        row = self._rows("SELECT block, keys, fragments FROM prepared WHERE record = ?", record).fetchone()
        return PreparedRecord(row[0], self._of_keys.expand(row[1]), self._of_statements.expand(row[2])) if row else None

    def put(self, record: str, new: PreparedRecord | None) -> None:
        """Publish a record like this, or not at all."""
        db, old = self._db, self.get(record)
        if old == new:
            return
        self._rows("INSERT OR IGNORE INTO changed_record VALUES (?)", record)
        if old:
            keys = self._mark_affected(record, old)
            for table in ("prepared", "link", "dirty_linker"):
                self._rows(f"DELETE FROM {table} WHERE record = ?", record)
            db.executemany("DELETE FROM name WHERE key = ? AND record = ?", product(keys.names, [record]))
            db.executemany("DELETE FROM wanted WHERE key = ? AND record = ?", product(keys.wanted, [record]))
            names = [(mention.name_key, record) for mention in keys.mentions]
            db.executemany("DELETE FROM mention WHERE name_key = ? AND record = ?", names)
            self.keys.cache_clear()
        if new:
            keys = self._mark_affected(record, new)
            self.mark("linker", [record] if keys.links else [])
            stored = self._of_keys.shrink(new.keys), self._of_statements.shrink(new.fragments)
            self._rows("INSERT INTO prepared VALUES (?, ?, ?, ?)", record, new.block, *stored)
            db.executemany("INSERT INTO name VALUES (?, ?)", product(keys.names, [record]))
            db.executemany("INSERT INTO wanted VALUES (?, ?)", product(keys.wanted, [record]))
            db.executemany(
                "INSERT INTO mention VALUES (?1, ?2, ?3, ?4, ?5, ?6, ?7, ?8, ?1, '')",
                [(*one, record) for one in keys.mentions],
            )

    def _mark_affected(self, record: str, prepared: PreparedRecord) -> MatchKeys:
        keys = MatchKeys.from_json(prepared.keys)
        self.mark("record", [record])
        self.mark("key", keys.names | keys.listed_parts)
        self.mark("block", [prepared.block] if prepared.block else [])
        self.mark("person", [mention.name_key for mention in keys.mentions])
        return keys

    def changed(self) -> list[tuple[str, dict[str, str]]]:
        """Each record that was published and has changed in this update, with the paths that it had."""
        query = "SELECT id, bindings FROM changed_record CROSS JOIN record ON id = record WHERE bindings != '{}'"
        return [(record, json.loads(bindings)) for record, bindings in self._rows(query)]

    def forget_changed(self) -> None:
        self._rows("DELETE FROM changed_record")

    def named(self, key: str) -> list[str]:
        return self._column("SELECT record FROM name WHERE key = ?", key)

    def wanting(self, key: str) -> list[str]:
        """The records that have a link to this key."""
        return self._column("SELECT record FROM wanted WHERE key = ?", key)

    def block_of(self, record: str) -> list[str]:
        return self._column("SELECT block FROM prepared WHERE record = ? AND block IS NOT NULL", record)

    def in_block(self, block: str) -> list[str]:
        return self._column("SELECT record FROM prepared WHERE block = ?", block)

    def of_dirty_blocks(self) -> list[str]:
        """One record of each dirty block that has several."""
        return self._column(
            "SELECT min(record) FROM dirty_block CROSS JOIN prepared USING (block) GROUP BY block HAVING count(*) > 1"
        )

    def of_dirty_monuments(self) -> list[str]:
        """One record of each dirty monument that has several."""
        return self._column(
            f"""SELECT min(record) FROM dirty_key CROSS JOIN name USING (key) WHERE key GLOB '{MONUMENT}*'
                GROUP BY key HAVING count(*) > 1"""
        )
