"""Finds the deleted records that an import brings back under other keys."""

from collections import defaultdict

from tapian.pipeline.preparing import Preparer, Submission
from tapian.pipeline.sameness import body_digest
from tapian.storage.decisions import RECORD
from tapian.storage.records import Incoming
from tapian.storage.transaction import Transaction


class DeletedRecords:
    def __init__(self, transaction: Transaction, preparer: Preparer, source: str, profile: str) -> None:
        self._transaction, self._preparer, self._source, self._profile = transaction, preparer, source, profile
        self._unread: dict[str, list[str]] = defaultdict(list)  # by title
        self._by_body: dict[str, list[str]] = defaultdict(list)
        for record in transaction.records.deleted(source):
            if not transaction.resources.successor(RECORD + record.id):
                self._unread[record.title].append(record.id)

    def take(self, row: Incoming) -> str | None:
        """A deleted record that published all that this row does, and no more. Each is given once."""
        records = self._transaction.records
        for record in map(records.stored, self._unread.pop(row.title, ())):
            (outcome,) = self._preparer([Submission(record.content, self._source, self._profile, False)])
            if outcome.prepared:
                self._by_body[body_digest(outcome.prepared.fragments, record.key)].append(record.id)
        alike = self._by_body.get(body_digest(row.fragments, row.key), []) if self._by_body and row.fragments else []
        while alike:
            if (record := records.stored(alike.pop(0))).deleted:
                return record.id
        return None
