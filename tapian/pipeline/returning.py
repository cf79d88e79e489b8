"""Finds the deleted records that an import brings back under other keys."""

from collections import defaultdict

from tapian.model.match_keys import MatchKeys
from tapian.pipeline.preparing import Preparer, Submission
from tapian.pipeline.sameness import ItemFacts, body_digest, is_another_item, sizes_differ
from tapian.storage.decisions import RECORD
from tapian.storage.prepared import PreparedRecord
from tapian.storage.records import Incoming, Stored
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
            if prepared := self._prepared(record):
                self._by_body[body_digest(prepared.fragments, record.key)].append(record.id)
        alike = self._by_body.get(body_digest(row.fragments, row.key), []) if self._by_body and row.fragments else []
        while alike:
            if (record := records.stored(alike.pop(0))).deleted:
                return record.id
        return None

    def is_another_item(self, record: Stored, row: Incoming) -> bool:
        """Whether a row only has the number and the title of a deleted record, as the next 造像記 would."""
        if not (row.keys and row.fragments and (prepared := self._prepared(record))):
            return False
        before, now = (ItemFacts.of(MatchKeys.from_json(keys)) for keys in (prepared.keys, row.keys))
        return is_another_item(before, now) or sizes_differ(prepared.fragments, row.fragments)

    def _prepared(self, record: Stored) -> PreparedRecord | None:
        return self._preparer([Submission(record.content, self._source, self._profile, False)])[0].prepared
