"""Takes one import into the catalogue: which incoming record is new, which corrects a stored one, and which goes."""

from collections.abc import Iterable, Iterator
from difflib import SequenceMatcher
from itertools import chain, count, groupby
from typing import NamedTuple

from tapian.chinese.titles.identity import title_key
from tapian.errors import TapianError
from tapian.matching import problems
from tapian.matching.stones import titles_resemble
from tapian.model.description import Status
from tapian.model.findings import Problem, as_strict, holds_back
from tapian.model.report import location_from_text, location_to_text
from tapian.model.source import Location, Reading
from tapian.pipeline.batches import BatchRunner
from tapian.pipeline.preparing import Submission, digest, encode
from tapian.rdf.statements import short_id
from tapian.storage.prepared import PreparedRecord
from tapian.storage.records import Incoming, Stored, Version
from tapian.storage.transaction import Transaction

_MOST_COMPARISONS = 2500


class ImportOptions(NamedTuple):
    source: str = "default"
    profile: str = ""  # the text of one
    strict: bool = False
    replace: bool = False
    confirmed: bool = False  # that `replace` may remove most of the source


class Intake:
    def __init__(self, transaction: Transaction, options: ImportOptions) -> None:
        self.transaction, self.records, self.report = transaction, transaction.records, transaction.report
        self.options = options
        self.unreadable: Location | None = None
        self.holds_keyless = False  # such a row may be the correction of any stored record without a key
        self.known = 0  # incoming records that the source held already

    def stage(self, readings: Iterable[Reading], runner: BatchRunner) -> None:
        """Prepare every record. Nothing is decided before all are read, so that their order cannot matter."""
        options = self.options
        for reading, submission, outcome in runner.prepare(self._submissions(readings)):
            as_read = tuple(map(as_strict, reading.findings)) if options.strict else reading.findings
            misread = holds_back(as_read)
            self.report.add(reading.location, as_read + outcome.findings, outcome.name, outcome.title)
            self.report.described.update(outcome.elements)
            fingerprint = digest(f"{options.strict} {misread} {options.profile} {submission.content}")
            as_received = (fingerprint, outcome.title, outcome.revised, outcome.status, submission.content, misread)
            prepared = outcome.prepared if outcome.prepared and not misread else (None, None, None)
            self.records.stage(
                Incoming(outcome.key, outcome.name, *as_received, location_to_text(reading.location), *prepared)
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
        for key, group in groupby(self.records.staged(), lambda row: row.key):
            self._settle_key(key, self._current(list(group)))
        if self.options.replace:
            self._remove_unseen()

    def _current(self, group: list[Incoming]) -> list[Incoming]:
        """The rows of one key without repeats and superseded versions, in an order that their content alone fixes."""
        if len(group) == 1:
            return group
        timed = all(row.revised for row in group)

        def recency(row: Incoming) -> tuple[str, int]:
            return row.revised if timed else "", list(Status).index(Status(row.status))

        latest = max(map(recency, group))
        current: dict[str, Incoming] = {}
        for row in sorted(group, key=lambda row: (len(row.title), row.title, row.fragments or b"", row.digest)):
            # A shelfmark may be shared by parts; an identifier names one record in all its versions.
            if row.key.startswith("identifier") and recency(row) != latest:
                self._remark(row, problems.SUPERSEDED_RECORD)
            elif current.setdefault(row.digest, row) is not row:
                self._remark(row, problems.REPEATED_RECORD)
        return list(current.values())

    def _settle_key(self, key: str, rows: list[Incoming]) -> None:
        stored = self.records.under_key(self.options.source, key)
        live = [record for record in stored if not record.deleted]
        pairs = _pair(rows, live, self.options.replace)
        # A deleted record's id goes back to that record, and to no other under its key.
        returning = {record.title: record.id for record in stored if record.deleted}
        taken = {record.id for record in stored}
        shared = len(rows) > 1 or len(live) + len(rows) - len(pairs) > 1
        for row in rows:
            if row.status == Status.DELETED:
                self._delete(row, [pairs[row]] if row in pairs else live if len(rows) == 1 else [])
                continue
            if shared:
                self._remark(row, problems.SHARED_KEY)
            if row in pairs or len(rows) == 1 == len(stored):
                record = pairs.get(row, stored[0]).id
            else:
                record = returning.pop(row.title, "") or self._mint(row, taken)
            self._take(record, row, pairs.get(row))

    def _mint(self, row: Incoming, taken: set[str]) -> str:
        """The id of the key; for a further record under that key, one that its title had a part in when it came."""
        source = self.options.source
        further = (short_id(source, row.key, row.title, str(number)) for number in count())
        record = next(one for one in chain([short_id(source, row.key)], further) if one not in taken)
        taken.add(record)
        self.records.add(record, source, row.key)
        return record

    def _take(self, record: str, row: Incoming, before: Stored | None) -> None:
        report, options = self.report, self.options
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
            if before and record in self.transaction.prepared:
                report.corrected += 1
                if not titles_resemble(title_key(row.title), [title_key(before.title)]):
                    self._remark(row, problems.TITLE_REPLACED, before.title)
            else:
                report.added += 1
            self.transaction.prepared.put(record, PreparedRecord(row.block, row.keys, row.fragments))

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
                raise TapianError(
                    f"--replace would remove {len(unseen):,} of the {len(unseen) + self.known:,} records of source "
                    f"{source!r}. If this is the full export, add --yes."
                )
        for record in unseen:
            self.transaction.delete(record)
        self.report.deleted += len(unseen)

    def _remark(self, row: Incoming, problem: Problem, detail: str = "") -> None:
        self.report.add(location_from_text(row.location), [problem.found(row.name, detail=detail)], row.name, row.title)


def _pair(rows: list[Incoming], stored: list[Stored], complete: bool) -> dict[Incoming, Stored]:
    """Which stored record each row of one key stands for.

    Where several share the key, a row that matches none by content or title is a correction only if the rows are
    evidently the whole set again. Otherwise it is one more record, since replacing a sibling would lose it.
    """
    if len(rows) == 1 == len(stored):
        return {rows[0]: stored[0]}
    pairs: dict[Incoming, Stored] = {}
    for feature in ("digest", "title"):
        paired = set(pairs.values())
        free: dict[str, list[Stored]] = {}
        for record in stored:
            if record not in paired:
                free.setdefault(getattr(record, feature), []).append(record)
        waiting: dict[str, list[Incoming]] = {}
        for row in rows:
            if row not in pairs:
                waiting.setdefault(getattr(row, feature), []).append(row)
        for value, alike in waiting.items():
            pairs |= _likest(alike, free.get(value, []))
    if complete or (pairs and len(rows) == len(stored)):
        paired = set(pairs.values())
        pairs |= _likest([row for row in rows if row not in pairs], [one for one in stored if one not in paired])
    return pairs


def _likest(rows: list[Incoming], stored: list[Stored]) -> dict[Incoming, Stored]:
    if not 1 < len(rows) * len(stored) <= _MOST_COMPARISONS:
        return dict(zip(rows, stored, strict=False))
    pairs: dict[Incoming, Stored] = {}
    candidates = [(row, record) for row in rows for record in stored]
    for row, record in sorted(
        candidates, key=lambda pair: -SequenceMatcher(None, pair[0].content, pair[1].content).quick_ratio()
    ):
        if row not in pairs and record not in pairs.values():
            pairs[row] = record
    return pairs
