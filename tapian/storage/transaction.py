"""The catalogue during one update. Each change marks what it touches as dirty, for the later steps."""

import sqlite3

from tapian.model.match_keys import INSCRIPTION
from tapian.model.report import Report
from tapian.storage.decisions import PERSON_VALUE, RECORD, VALUE, Decision, Decisions
from tapian.storage.fragments import Fragments
from tapian.storage.history import History
from tapian.storage.identities import Identities
from tapian.storage.links import Links
from tapian.storage.mentions import Mentions
from tapian.storage.pictures import Pictures
from tapian.storage.prepared import PreparedRecords
from tapian.storage.records import Records, Version
from tapian.storage.resources import Resources
from tapian.storage.schema import Tables, stamp


class Transaction(Tables):
    def __init__(self, db: sqlite3.Connection, release: int) -> None:
        super().__init__(db)
        self.release = release  # the number of the release that this update will make
        self.report = Report()
        self.records, self.prepared, self.decisions = Records(db), PreparedRecords(db), Decisions(db)
        self.links, self.identities, self.fragments = Links(db), Identities(db), Fragments(db, self.prepared)
        self.mentions, self.resources, self.history = Mentions(db), Resources(db), History(db)
        self.pictures = Pictures(db)
        self.keys, self.canonical = self.prepared.keys, self.identities.canonical
        self._rows("BEGIN")
        self._last_rows = {
            name: self._value(f"SELECT max(number) FROM {name}") or 0 for name in ("version", "decision")
        }

    def has_stone(self, record: str) -> bool:
        return record in self.prepared and self.keys(record).has_stone

    def is_minted(self, path: str) -> bool:
        """Whether a published record mints this path, though it may be published under another."""
        if path.startswith(INSCRIPTION):
            return self.has_stone(path.removeprefix(INSCRIPTION))
        return bool(self.fragments.records(self.canonical(path), 1))

    def delete(self, record: str) -> None:
        self.records.add_version(record, self.release, Version())
        self.prepared.put(record, None)

    def hand_over(self, record: str, successor: str) -> None:
        """Another record takes this one's place: its URIs will lead there, and decisions on its values hold there."""
        self.fragments.put_bindings(successor, self.fragments.bindings(record))
        self.resources.redirect(RECORD + record, RECORD + successor, overrule=True)
        for decision in self.decisions.about(RECORD + record):
            self.decide(decision._replace(subject=RECORD + successor))

    def decide(self, decision: Decision, release: int | None = None) -> bool:
        """Store a decision, unless its verdict stands already. Returns whether it was stored."""
        stored = self.decisions.add(decision, release or self.release)
        for path in decision[:2] if stored else ():
            if path.startswith((INSCRIPTION, RECORD)):
                self.mark("record", [path.rpartition("/")[2]])
            elif path.startswith(PERSON_VALUE):
                self.mark("person", [path.removeprefix(PERSON_VALUE)])
            elif path.startswith("/") and not path.startswith(VALUE):
                self.mark("person", self.mentions.name_key(path))
                self.mark("path", [self.canonical(path)])
        return stored

    def commit(self, fingerprint: str) -> None:
        if not self.history.token(self.release):
            # What changed nothing belongs to the release that stands, and a rollback to that keeps it.
            for table, last in self._last_rows.items():
                self._rows(f"UPDATE {table} SET release = (SELECT max(number) FROM release) WHERE number > ?", last)
        if self._column("SELECT stamp FROM state") != [current := stamp(self._db, fingerprint)]:
            self._rows("DELETE FROM state")
            self._rows("INSERT INTO state VALUES (?)", current)
        self._rows("COMMIT")
