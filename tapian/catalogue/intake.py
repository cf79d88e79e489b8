"""Takes one import into the catalogue: which incoming record is new, which corrects a stored one, and which goes."""

from collections.abc import Iterable, Iterator
from difflib import SequenceMatcher
from itertools import chain, count, groupby
from typing import NamedTuple

from tapian.catalogue import problems
from tapian.catalogue.database import column
from tapian.catalogue.drafts import Draft, Submission, as_strict, digest, encode, holds_back
from tapian.catalogue.ledger import Ledger, Version
from tapian.catalogue.report import location_from_text, location_to_text
from tapian.catalogue.stones import title_key, titles_resemble
from tapian.errors import TapianError
from tapian.model.description import Status
from tapian.model.findings import Problem
from tapian.model.source import Location, Reading
from tapian.rdf.statements import short_id

_MOST_COMPARISONS = 2500


class ImportOptions(NamedTuple):
    source: str = "default"
    profile: str = ""  # the text of one
    strict: bool = False
    replace: bool = False
    confirmed: bool = False  # that `replace` may remove most of the source


class _Incoming(NamedTuple):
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
    facts: str | None
    fragments: bytes | None


class _Stored(NamedTuple):
    id: str
    deleted: bool
    digest: str  # of its latest version with content
    title: str
    revised: str
    content: str


class Intake:
    def __init__(self, ledger: Ledger, options: ImportOptions) -> None:
        self.ledger, self.db, self.report, self.options = ledger, ledger.db, ledger.report, options
        self.unreadable: Location | None = None
        self.holds_keyless = False  # such a row may be the correction of any stored record without a key
        self.known = 0  # incoming records that the source held already

    def stage(self, readings: Iterable[Reading]) -> None:
        """Draft every record. Nothing is decided before all are read, so that their order cannot matter."""
        options = self.options
        for reading, submission, outcome in self.ledger.workshop.draft(self._submissions(readings)):
            as_read = tuple(map(as_strict, reading.findings)) if options.strict else reading.findings
            misread = holds_back(as_read)
            self.report.add(reading.location, as_read + outcome.findings, outcome.name, outcome.title)
            self.report.described.update(outcome.elements)
            fingerprint = digest(f"{options.strict} {misread} {options.profile} {submission.content}")
            draft = outcome.draft if outcome.draft and not misread else (None, None, None)
            self.db.execute(
                "INSERT INTO incoming VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
                (
                    *(outcome.key, outcome.name, fingerprint, outcome.title, outcome.revised, outcome.status),
                    *(submission.content, misread, location_to_text(reading.location), *draft),
                ),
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
                self.db.execute(
                    "INSERT OR IGNORE INTO damaged VALUES (?, ?, ?, ?)",
                    (
                        digest(reading.damaged.hex()),
                        options.source,
                        location_to_text(reading.location),
                        reading.damaged,
                    ),
                )

    def settle(self) -> None:
        self.db.execute("CREATE INDEX scratch.incoming_by_key ON incoming (key)")
        rows = map(_Incoming._make, self.db.execute("SELECT * FROM incoming ORDER BY key"))
        for key, group in groupby(rows, lambda row: row.key):
            self._settle_key(key, self._current(list(group)))
        if self.options.replace:
            self._remove_unseen()

    def _current(self, group: list[_Incoming]) -> list[_Incoming]:
        """The rows of one key without repeats and superseded versions, in an order that their content alone fixes."""
        if len(group) == 1:
            return group
        timed = all(row.revised for row in group)

        def recency(row: _Incoming) -> tuple[str, int]:
            return row.revised if timed else "", list(Status).index(Status(row.status))

        latest = max(map(recency, group))
        current: dict[str, _Incoming] = {}
        for row in sorted(group, key=lambda row: (len(row.title), row.title, row.fragments or b"", row.digest)):
            # A shelfmark may be shared by parts; an identifier names one record in all its versions.
            if row.key.startswith("identifier") and recency(row) != latest:
                self._remark(row, problems.SUPERSEDED_RECORD)
            elif current.setdefault(row.digest, row) is not row:
                self._remark(row, problems.REPEATED_RECORD)
        return list(current.values())

    def _settle_key(self, key: str, rows: list[_Incoming]) -> None:
        stored = [
            _Stored._make(row)
            for row in self.db.execute(
                """SELECT id, number < (SELECT max(number) FROM version WHERE record = id),
                          digest, title, revised, content
                   FROM record JOIN version
                   ON number = (SELECT max(number) FROM version WHERE record = id AND content IS NOT NULL)
                   WHERE source = ? AND key = ? ORDER BY id""",
                (self.options.source, key),
            )
        ]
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

    def _mint(self, row: _Incoming, taken: set[str]) -> str:
        """The id of the key; for a further record under that key, one that its title had a part in when it came."""
        source = self.options.source
        further = (short_id(source, row.key, row.title, str(number)) for number in count())
        record = next(one for one in chain([short_id(source, row.key)], further) if one not in taken)
        taken.add(record)
        self.db.execute("INSERT INTO record (id, source, key) VALUES (?, ?, ?)", (record, source, row.key))
        return record

    def _take(self, record: str, row: _Incoming, before: _Stored | None) -> None:
        report, options = self.report, self.options
        self.db.execute("INSERT INTO seen VALUES (?, ?)", (record, row.location))
        self.known += before is not None
        if before and row.revised and row.revised < before.revised and not options.replace:
            self._remark(row, problems.OLDER_VERSION, f"{row.revised} < {before.revised}")
            report.unchanged += 1
            return
        changed = before is None or before.digest != row.digest
        if changed:
            as_received = (row.digest, row.title, row.revised, row.content)
            self.ledger.add_version(
                record, Version(*as_received, options.profile, options.strict, row.misread, row.location)
            )
        if row.facts is None or row.fragments is None:
            report.held_back += 1
            self.holds_keyless = self.holds_keyless or not row.name
        elif not changed:
            report.unchanged += 1
        else:
            if before and self.ledger.is_published(record):
                report.corrected += 1
                if not titles_resemble(title_key(row.title), [title_key(before.title)]):
                    self._remark(row, problems.TITLE_REPLACED, before.title)
            else:
                report.added += 1
            self.ledger.set_draft(record, Draft(row.block, row.facts, row.fragments))

    def _delete(self, row: _Incoming, records: list[_Stored]) -> None:
        if not records:
            self._remark(row, problems.NOTHING_TO_DELETE)
        for record in records:
            self.ledger.delete(record.id)
        self.report.deleted += len(records)

    def _remove_unseen(self) -> None:
        source = self.options.source
        unseen = column(
            self.db,
            """SELECT id FROM record JOIN version ON number = (SELECT max(number) FROM version WHERE record = id)
               WHERE source = ? AND digest IS NOT NULL AND id NOT IN (SELECT record FROM seen)
                 AND NOT (? AND key LIKE 'content %')""",
            source,
            self.holds_keyless and not self.options.confirmed,
        )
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
            self.ledger.delete(record)
        self.report.deleted += len(unseen)

    def _remark(self, row: _Incoming, problem: Problem, detail: str = "") -> None:
        self.report.add(location_from_text(row.location), [problem.found(row.name, detail=detail)], row.name, row.title)


def _pair(rows: list[_Incoming], stored: list[_Stored], complete: bool) -> dict[_Incoming, _Stored]:
    """Which stored record each row of one key stands for.

    Where several share the key, a row that matches none by content or title is a correction only if the rows are
    evidently the whole set again. Otherwise it is one more record, since replacing a sibling would lose it.
    """
    if len(rows) == 1 == len(stored):
        return {rows[0]: stored[0]}
    pairs: dict[_Incoming, _Stored] = {}
    for feature in ("digest", "title"):
        paired = set(pairs.values())
        free: dict[str, list[_Stored]] = {}
        for record in stored:
            if record not in paired:
                free.setdefault(getattr(record, feature), []).append(record)
        waiting: dict[str, list[_Incoming]] = {}
        for row in rows:
            if row not in pairs:
                waiting.setdefault(getattr(row, feature), []).append(row)
        for value, alike in waiting.items():
            pairs |= _likest(alike, free.get(value, []))
    if complete or (pairs and len(rows) == len(stored)):
        paired = set(pairs.values())
        pairs |= _likest([row for row in rows if row not in pairs], [one for one in stored if one not in paired])
    return pairs


def _likest(rows: list[_Incoming], stored: list[_Stored]) -> dict[_Incoming, _Stored]:
    if not 1 < len(rows) * len(stored) <= _MOST_COMPARISONS:
        return dict(zip(rows, stored, strict=False))
    pairs: dict[_Incoming, _Stored] = {}
    candidates = [(row, record) for row in rows for record in stored]
    for row, record in sorted(
        candidates, key=lambda pair: -SequenceMatcher(None, pair[0].content, pair[1].content).quick_ratio()
    ):
        if row not in pairs and record not in pairs.values():
            pairs[row] = record
    return pairs
