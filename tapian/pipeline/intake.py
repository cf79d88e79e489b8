"""Takes one import into the catalogue: which incoming record is new, which corrects a stored one, and which goes."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from functools import cached_property
from itertools import chain, count, groupby, islice
from typing import NamedTuple

from tapian.chinese.titles.identity import title_key
from tapian.matching import problems
from tapian.model.description import Status
from tapian.model.findings import Problem, as_strict, holds_back
from tapian.model.match_keys import MatchKeys
from tapian.model.report import location_from_text, location_to_text
from tapian.model.source import Location, Reading
from tapian.pipeline.batches import BatchRunner
from tapian.pipeline.preparing import Submission, digest, encode, key_rank
from tapian.pipeline.renumbering import ChangedRow, Renumbering
from tapian.pipeline.returning import DeletedRecords
from tapian.pipeline.sameness import ItemFacts, is_another_item, titles_are_unlike
from tapian.pipeline.shared_keys import pair_up, sort_out
from tapian.rdf.statements import short_id
from tapian.storage.prepared import PreparedRecord
from tapian.storage.records import Incoming, Stored, Version
from tapian.storage.transaction import Transaction
from tapian.translation import Message

_ROWS_TO_COMPARE = 10


class ImportOptions(NamedTuple):
    source: str = "default"
    profile: str = ""  # the text of one
    strict: bool = False
    replace: bool = False
    confirmed: bool = False  # that `replace` may remove most of the source, and that a key may change its meaning


class Intake:
    def __init__(self, transaction: Transaction, runner: BatchRunner, options: ImportOptions) -> None:
        self.transaction, self.records, self.report = transaction, transaction.records, transaction.report
        self.runner, self.options = runner, options
        self.unreadable: Location | None = None
        self.holds_keyless = False  # such a row may be the correction of any stored record without a key
        self.known = 0  # incoming records that the source held already
        self.objections: list[str] = []  # why the import must not be published without --yes
        # A key, its deleted records, and how many records it has in all.
        self._deleted: tuple[str, list[Stored], int] = "", [], 0
        self._tries: dict[tuple[str, str], Iterator[int]] = defaultdict(count)

    def stage(self, readings: Iterable[Reading]) -> None:
        """Prepare every record. Nothing is decided before all are read, so that their order cannot matter."""
        options = self.options
        for reading, submission, outcome in self.runner.prepare(self._submissions(readings)):
            as_read = tuple(map(as_strict, reading.findings)) if options.strict else reading.findings
            misread = holds_back(as_read)
            self.report.add(reading.location, as_read + outcome.findings, outcome.name, outcome.title)
            self.report.described.update(outcome.elements)
            fingerprint = digest(f"{options.strict} {misread} {options.profile} {submission.content}")
            as_received = (fingerprint, outcome.title, outcome.revised, outcome.status, submission.content, misread)
            prepared = outcome.prepared if outcome.prepared and not misread else (None, None, None)
            self.records.stage(
                Incoming(0, outcome.key, outcome.name, *as_received, location_to_text(reading.location), *prepared)
            )

    def _submissions(self, readings: Iterable[Reading]) -> Iterator[tuple[Reading, Submission]]:
        options = self.options
        for reading in readings:
            if reading.record is not None:
                self.report.read += 1
                yield reading, Submission(encode(reading.record), options.source, options.profile, options.strict)
                continue
            self.report.add(reading.location, reading.findings)
            if holds_back(reading.findings):
                self.report.read += 1
                self.report.held_back += 1
                self.unreadable = reading.location
                place = location_to_text(reading.location)
                self.records.keep_damaged(digest(reading.damaged.hex()), options.source, place, reading.damaged)

    def settle(self) -> None:
        source = self.options.source
        is_first = not self.records.count_live(source, at_most=1)
        if is_first:
            self._notice_other_source()
        waiting: dict[int, Stored | None] = {}  # by its number, each row that may have moved, with what its key names
        changed: list[ChangedRow] = []
        for key, group in groupby(self.records.staged(), lambda row: row.key):
            for row, own in self._under_key(key, list(group)):
                if is_first or (own and own.digest == row.digest):
                    self._take(row, own)
                    continue
                waiting[row.number] = own and own._replace(content="")
                if row.keys and row.fragments:
                    changed.append(ChangedRow.of(row, row.keys, row.fragments, own and own.id))
        moves: dict[int, str] = {}
        if changed:
            is_complete = self.options.replace
            moves = Renumbering(
                self.transaction, self.runner.preparer, source, changed, is_complete=is_complete
            ).follow()
        claimed = set(moves.values())
        for number, own in waiting.items():
            row, own = self.records.incoming(number), None if own and own.id in claimed else own
            if number in moves:
                self._move(row, self.records.stored(moves[number]), own)
            elif not (own and self._changes_meaning(row, own)):
                self._take(row, own)
        if self.options.replace:
            self._remove_unseen()

    def _notice_other_source(self) -> None:
        """A mistyped --source would publish a whole catalogue a second time."""
        for row in self.records.first_incoming(_ROWS_TO_COMPARE):
            if sources := self.records.sources_with(row.key, row.digest):
                self._remark(row, problems.IN_ANOTHER_SOURCE, sources[0])
                return

    def _under_key(self, key: str, group: list[Incoming]) -> Iterator[tuple[Incoming, Stored | None]]:
        """The rows to take, each with the live record that it stands for by its key. Deletions are done at once."""
        rows = []
        for row, problem in sort_out(group) if len(group) > 1 else [(group[0], None)]:
            if problem:
                self._remark(row, problem)
            else:
                rows.append(row)
        live = [record for record in self.records.under_key(self.options.source, key) if not record.deleted]
        pairs = pair_up(rows, live, self.options.replace)
        is_shared = len(rows) > 1 or len(live) + len(rows) - len(pairs) > 1
        for row in rows:
            if row.status == Status.DELETED:
                self._delete(row, [pairs[row]] if row in pairs else live if len(rows) == 1 else [])
                continue
            if is_shared and (len(rows) > 1 or row.name):
                self._remark(row, problems.SHARED_KEY if row.name else problems.IDENTICAL_ROWS)
            yield row, pairs.get(row)

    def _changes_meaning(self, row: Incoming, own: Stored) -> bool:
        """Holds a row back that would make a published URI mean another item."""
        if self.options.confirmed or not row.keys or own.id not in self.transaction.prepared:
            return False
        before, now = self.transaction.keys(own.id), MatchKeys.from_json(row.keys)
        if not is_another_item(ItemFacts.of(before), ItemFacts.of(now)):
            return False
        self._remark(row, problems.KEY_CHANGED_MEANING, before.label)
        self.records.mark_seen(own.id, row.location)
        self.report.held_back += 1
        self.known += 1
        return True

    def _move(self, row: Incoming, record: Stored, displaced: Stored | None) -> None:
        """A record keeps its URI under a new key. One that gets its first real key gets the URI of that key."""
        source, transaction = self.options.source, self.transaction
        if displaced and not self.options.replace:
            self._remark(row, problems.RECORD_DISPLACED, displaced.title)
        if row.name:
            self._remark(row, problems.RECORD_RENUMBERED, record.key.rpartition(" ")[2] if key_rank(record.key) else "")
        own_id = short_id(source, row.key)
        if key_rank(row.key) > key_rank(record.key) and not self.records.has(own_id):
            self.records.add(own_id, source, row.key)
            transaction.prepared.put(own_id, transaction.prepared.get(record.id))
            transaction.hand_over(record.id, own_id)
            transaction.delete(record.id)
            record = record._replace(id=own_id)
        self.records.set_key(record.id, row.key)
        self._take(row, record._replace(revised=""))

    def _new_id(self, row: Incoming) -> str:
        """The id of the key; for a further record under that key, one that its title had a part in when it came."""
        source = self.options.source
        if record := self._returning.take(row):
            self.records.set_key(record, row.key)
            self._deleted = "", [], 0
            return record
        if record := self._returning_id(row):
            return record
        further = (short_id(source, row.key, row.title, str(number)) for number in self._tries[row.key, row.title])
        record = next(one for one in chain([short_id(source, row.key)], further) if not self.records.has(one))
        self.records.add(record, source, row.key)
        return record

    @cached_property
    def _returning(self) -> DeletedRecords:
        return DeletedRecords(self.transaction, self.runner.preparer, self.options.source, self.options.profile)

    def _returning_id(self, row: Incoming) -> str | None:
        """A deleted record's id goes back to that record, and to no other under its key."""
        if self._deleted[0] != row.key:
            self._tries.clear()
            stored = self.records.under_key(self.options.source, row.key)
            self._deleted = row.key, [one for one in stored if one.deleted], len(stored)
        _, deleted, total = self._deleted
        is_like = total == 1 and deleted and not titles_are_unlike(title_key(row.title), title_key(deleted[0].title))
        alike = islice((one for one in deleted if is_like or one.title == row.title), _ROWS_TO_COMPARE)
        found = next((one for one in alike if not self._returning.is_another_item(one, row)), None)
        if found:
            deleted.remove(found)
        return found and found.id

    def _take(self, row: Incoming, before: Stored | None) -> None:
        report, options = self.report, self.options
        record = before.id if before else self._new_id(row)
        self.records.mark_seen(record, row.location)
        self.known += before is not None
        if before and row.revised and row.revised < before.revised and not options.replace:
            self._remark(row, problems.OLDER_VERSION, f"{row.revised} < {before.revised}")
            report.unchanged += 1
            return
        changed = before is None or before.digest != row.digest
        if changed:
            as_received = (row.digest, row.title, row.revised, row.content)
            self.records.add_version(
                record,
                self.transaction.release,
                Version(*as_received, options.profile, options.strict, row.misread, row.location),
            )
        if row.keys is None or row.fragments is None:
            report.held_back += 1
            self.holds_keyless = self.holds_keyless or not row.name
        elif not changed:
            report.unchanged += 1
        else:
            prepared = PreparedRecord(row.block, row.keys, row.fragments)
            if before and before.key != row.key and self.transaction.prepared.get(record) == prepared:
                report.unchanged += 1
            elif before and record in self.transaction.prepared:
                report.corrected += 1
                if titles_are_unlike(title_key(row.title), title_key(before.title)):
                    self._remark(row, problems.TITLE_REPLACED, before.title)
            else:
                report.added += 1
            self.transaction.prepared.put(record, prepared)

    def _delete(self, row: Incoming, records: list[Stored]) -> None:
        if not records:
            self._remark(row, problems.NOTHING_TO_DELETE)
        for record in records:
            self.transaction.delete(record.id)
        self.report.deleted += len(records)

    def _remove_unseen(self) -> None:
        source = self.options.source
        unseen = self.records.unseen(source, only_keyed=self.holds_keyless and not self.options.confirmed)
        if unseen and not self.options.confirmed:
            if self.unreadable:
                self.report.add(self.unreadable, [problems.REMOVAL_PUT_OFF.found(str(len(unseen)))])
                return
            if len(unseen) > self.known:
                self.objections.append(
                    Message(
                        "--replace would remove {count:,} of the {total:,} records of source {source!r}. If this is the"
                        " full export, add --yes.",
                        count=len(unseen),
                        total=len(unseen) + self.known,
                        source=source,
                    )
                )
        remove_records(self.transaction, unseen)

    def _remark(self, row: Incoming, problem: Problem, detail: str = "") -> None:
        self.report.add(location_from_text(row.location), [problem.found(row.name, detail=detail)], row.name, row.title)


def remove_records(transaction: Transaction, records: Iterable[str]) -> None:
    """Deletes them, and names each in the report by the place from which it was last imported."""
    for record in records:
        stored, (last, *_) = (
            transaction.records.stored(record),
            transaction.records.versions(record, transaction.release),
        )
        name = stored.key.rpartition(" ")[2] if key_rank(stored.key) else ""
        place = location_from_text(last.location) if last.location else Location("")
        transaction.report.add(place, [problems.RECORD_REMOVED.found(name)], name, stored.title)
        transaction.delete(record)
        transaction.report.deleted += 1
