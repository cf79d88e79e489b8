"""The catalogue during one update: versions come in, drafts follow them, and what they touch is marked dirty."""

import functools
import sqlite3
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from tapian.catalogue.database import column
from tapian.catalogue.drafts import Draft, Submission, Workshop
from tapian.catalogue.facts import Facts
from tapian.catalogue.report import Report, location_from_text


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


_VERSION = ", ".join(Version._fields)


class Ledger:
    def __init__(self, db: sqlite3.Connection, release: int, workshop: Workshop) -> None:
        self.db = db
        self.release = release  # the number of the release that this update will make
        self.workshop = workshop
        self.report = Report()
        self.facts = functools.lru_cache(maxsize=20_000)(self._read_facts)

    def _read_facts(self, record: str) -> Facts:
        return Facts.from_json(column(self.db, "SELECT facts FROM draft WHERE record = ?", record)[0])

    def is_published(self, record: str) -> bool:
        return bool(column(self.db, "SELECT 1 FROM draft WHERE record = ?", record))

    def add_version(self, record: str, version: Version) -> None:
        self.db.execute(
            f"INSERT INTO version (record, release, {_VERSION}) VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
            (record, self.release, *version),
        )

    def versions(self, record: str, up_to_release: int | None = None) -> list[Version]:
        """A record's versions since it was last deleted, the newest first."""
        found = []
        for row in self.db.execute(
            f"SELECT {_VERSION} FROM version WHERE record = ? AND release <= ? ORDER BY number DESC",
            (record, self.release if up_to_release is None else up_to_release),
        ):
            version = Version._make(row)
            if version.content is None:
                break
            found.append(version)
        return found

    def delete(self, record: str) -> None:
        self.add_version(record, Version())
        self.set_draft(record, None)

    def set_draft(self, record: str, draft: Draft | None) -> None:
        """Publish a record as this draft, or not at all."""
        db = self.db
        if old := db.execute("SELECT block, facts, fragments FROM draft WHERE record = ?", (record,)).fetchone():
            if old == draft:
                return
            facts = self._mark(record, Draft._make(old))
            db.execute("DELETE FROM draft WHERE record = ?", (record,))
            db.execute("DELETE FROM link WHERE record = ?", (record,))
            db.executemany("DELETE FROM name WHERE key = ? AND record = ?", _with(facts.names, record))
            db.executemany("DELETE FROM wanted WHERE key = ? AND record = ?", _with(facts.wanted, record))
            names = [mention.name_key for mention in facts.mentions]
            db.executemany("DELETE FROM mention WHERE name_key = ? AND record = ?", _with(names, record))
            db.execute("DELETE FROM dirty_linker WHERE record = ?", (record,))
            self.facts.cache_clear()
        if draft:
            facts = self._mark(record, draft)
            self.mark("linker", [record] if facts.links else [])
            db.execute("INSERT INTO draft VALUES (?, ?, ?, ?)", (record, *draft))
            db.executemany("INSERT INTO name VALUES (?, ?)", _with(facts.names, record))
            db.executemany("INSERT INTO wanted VALUES (?, ?)", _with(facts.wanted, record))
            db.executemany(
                "INSERT INTO mention VALUES (?, ?, ?, ?, ?, ?, ?)",
                [(*mention, record) for mention in facts.mentions],
            )

    def _mark(self, record: str, draft: Draft) -> Facts:
        facts = Facts.from_json(draft.facts)
        self.mark("record", [record])
        self.mark("key", facts.names | facts.listed_parts)
        self.mark("block", [draft.block] if draft.block else [])
        self.mark("person", [mention.name_key for mention in facts.mentions])
        return facts

    def mark(self, table: str, values: Iterable[str]) -> None:
        """Add to one of the scratch tables of work to do."""
        self.db.executemany(f"INSERT OR IGNORE INTO dirty_{table} VALUES (?)", [(value,) for value in values])

    def redraft(self, records: Iterable[tuple[str, str]]) -> None:
        """Draft stored records, given as (id, source), again: each is published in its newest valid version."""
        age = 0
        while True:
            older = []
            for (record, version), submission, outcome in self.workshop.draft(self._submissions(records, age)):
                draft = None if version.misread else outcome.draft
                if age == 0 and version.location:
                    self.report.add(location_from_text(version.location), outcome.findings, outcome.name, outcome.title)
                    self.report.held_back += draft is None
                self.set_draft(record, draft)
                if draft is None:
                    older.append((record, submission.source))
            if not older:
                return
            records, age = older, age + 1

    def _submissions(
        self, records: Iterable[tuple[str, str]], age: int
    ) -> Iterator[tuple[tuple[str, Version], Submission]]:
        for record, source in records:
            for version in self.versions(record)[age : age + 1]:
                submission = Submission(version.content or "", source, version.profile or "", bool(version.strict))
                yield (record, version), submission


def _with(keys: Iterable[str], record: str) -> list[tuple[str, str]]:
    return [(key, record) for key in keys]
