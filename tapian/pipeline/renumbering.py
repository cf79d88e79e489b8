"""Finds the stored records that an import has under other keys: renumbered, re-sorted, or given ids at last."""

import re
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable
from dataclasses import dataclass
from decimal import Decimal
from itertools import islice
from typing import cast

from tapian.matching.identities import entries_parted_from
from tapian.model.match_keys import MatchKeys
from tapian.pipeline.closest import closest_pairs
from tapian.pipeline.preparing import BY_CONTENT, BY_IDENTIFIER, BY_SHELFMARK, Preparer, Submission, key_rank
from tapian.pipeline.sameness import ItemFacts, body, body_digest, has_unlike_title, is_another_item
from tapian.storage.prepared import PreparedRecord
from tapian.storage.records import Incoming
from tapian.storage.transaction import Transaction

_MOST_COMPARISONS = 2500
_FEWEST_FOR_A_WHOLE_SHEET = 3
_NUMBER = re.compile(r"\d+(\.\d+)?")


@dataclass(frozen=True, slots=True, eq=False)
class ChangedRow:
    """An incoming record that is not stored under its key as it stands."""

    number: int
    key: str
    facts: ItemFacts
    body: str
    digest: str
    own: str | None  # the record that its key names

    @classmethod
    def of(cls, row: Incoming, keys: str, fragments: str, own: str | None) -> "ChangedRow":
        facts = ItemFacts.of(MatchKeys.from_json(keys))
        return cls(row.number, row.key, facts, body_digest(fragments, row.key), row.digest, own)


@dataclass(frozen=True, slots=True, eq=False)
class _Unconfirmed:
    """A published record that the import does not repeat unchanged."""

    id: str
    key: str
    facts: ItemFacts
    body: str
    digest: str


class Renumbering:
    """Only what is certain is followed: all that a record publishes, or a title, date and holder that no other has."""

    def __init__(
        self, transaction: Transaction, preparer: Preparer, source: str, rows: list[ChangedRow], *, is_complete: bool
    ) -> None:
        self._transaction, self._rows, self._is_complete = transaction, rows, is_complete
        self._preparer, self._source = preparer, source
        self.moves: dict[int, str] = {}  # the record of each row that has moved
        self._claimed: set[str] = set()
        self._contradicted: dict[str, bool] = {}
        self._is_shared: dict[str, bool] = {}
        self._row_of = {row.own: row for row in rows}
        named = {one for title in {row.facts.title for row in rows} for one in transaction.prepared.named(title)}
        found = transaction.records.unconfirmed(source, sorted(named | {row.own for row in rows if row.own}))
        self._stored = {record: self._read(record, key) for record, key in found if record in transaction.prepared}
        self._bodies = {one.body for one in self._stored.values()}
        outlines = {outline for row in rows for outline in (row.facts.outline, _before_its_holder(row))}
        present = transaction.records.count_seen() + sum(one.facts.outline in outlines for one in self._stored.values())
        live = transaction.records.count_live(source, at_most=max(2 * present, _FEWEST_FOR_A_WHOLE_SHEET))
        self._is_whole_sheet = is_complete or (live >= _FEWEST_FOR_A_WHOLE_SHEET and 2 * present > live)

    def _read(self, record: str, key: str) -> _Unconfirmed:
        prepared = self._as_imported(record)
        facts = ItemFacts.of(MatchKeys.from_json(prepared.keys))
        digest = self._transaction.records.stored(record).digest
        return _Unconfirmed(record, key, facts, body_digest(prepared.fragments, key), digest)

    def _as_imported(self, record: str) -> PreparedRecord:
        """Incoming rows are prepared without curators' decisions, so a stored record is compared without them too."""
        transaction = self._transaction
        if entries_parted_from(transaction, record) or transaction.decisions.on_values(record):
            last, *_ = transaction.records.versions(record, transaction.release)
            (outcome,) = self._preparer([Submission(last.content or "", self._source, last.profile or "", False)])
            if outcome.prepared:
                return outcome.prepared
        return cast(PreparedRecord, transaction.prepared.get(record))

    def follow(self) -> dict[int, str]:
        # The very same record has another key if an earlier version of Tapian read its key differently.
        self._match(lambda one: one.digest, is_exact=True)
        # A row that loses its own record to another row may then move itself, so each kind of evidence is tried twice.
        for _ in range(2):
            self._match(lambda one: one.body, is_exact=True)
        self._match_closest()
        for _ in range(2):
            self._match(lambda one: one.facts.outline, is_exact=False)
        self._match(lambda one: one.facts.shelfmarks and (one.facts.title, one.facts.shelfmarks), is_exact=False)
        self._match(_before_its_holder, is_exact=False)
        self._match_corrected()
        return self.moves

    def _own(self, row: ChangedRow) -> _Unconfirmed | None:
        return None if row.own in self._claimed else self._stored.get(row.own or "")

    def _match(self, feature: Callable[[ChangedRow | _Unconfirmed], Hashable], *, is_exact: bool) -> None:
        rows: dict[Hashable, list[ChangedRow]] = defaultdict(list)
        stored: dict[Hashable, dict[str, _Unconfirmed]] = defaultdict(dict)
        staying = {own.id for row in self._waiting() if (own := self._own(row)) and feature(own) == feature(row)}
        for row in self._waiting():
            if row.own not in staying and not (self._own(row) and self._stored[row.own or ""].body == row.body):
                rows[feature(row)].append(row)
        for one in self._stored.values():
            if one.id not in self._claimed and one.id not in staying:
                stored[feature(one)][one.id] = one
        for value, alike in rows.items():
            free = stored[value] if value and (is_exact or len(alike) == 1 == len(stored[value])) else {}
            by_number = {_as_a_number(one.key): one for one in free.values()}
            for row in alike:
                mangled = by_number.get(_as_a_number(row.key))
                first = [mangled] if mangled and mangled.id in free else []
                tried = (*first, *islice(free.values(), _MOST_COMPARISONS // len(alike) + 1))
                if found := next((one for one in tried if self._may_move(one, row, is_exact=is_exact)), None):
                    self._claim(row, free.pop(found.id))

    def _match_closest(self) -> None:
        groups: dict[Hashable, tuple[list[ChangedRow], list[_Unconfirmed]]] = defaultdict(lambda: ([], []))
        for row in self._waiting():
            groups[row.facts.outline][0].append(row)
        for one in self._stored.values():
            if one.id not in self._claimed:
                groups[one.facts.outline][1].append(one)
        for rows, records in groups.values():
            if not 1 < len(rows) * len(records) <= _MOST_COMPARISONS:
                continue
            said = {row: self._body_of(row) for row in rows}
            before = {one: body(self._as_imported(one.id).fragments, one.key) for one in records}
            for row, one in closest_pairs(said, before):
                successor = self._row_of.get(one.id)
                has_left = self._contradicts(successor, one) if successor else self._is_complete and row.own
                if row.own != one.id and (has_left or self._may_move(one, row, is_exact=False)):
                    self._claim(row, one)

    def _body_of(self, row: ChangedRow) -> set[str]:
        return body(self._transaction.records.incoming(row.number).fragments or "", row.key)

    def _waiting(self) -> Iterable[ChangedRow]:
        return (row for row in self._rows if row.number not in self.moves)

    def _claim(self, row: ChangedRow, record: _Unconfirmed) -> None:
        self.moves[row.number] = record.id
        self._claimed.add(record.id)

    def _may_move(self, record: _Unconfirmed, row: ChangedRow, *, is_exact: bool) -> bool:
        """Whether the record has left its key. If not, the row is only another copy of the same stone."""
        if record.digest == row.digest or row.own in self._claimed or _as_a_number(record.key) == _as_a_number(row.key):
            return True
        if successor := self._row_of.get(record.id):
            has_moved_in = successor.body in self._bodies and successor.body != record.body
            is_other = has_moved_in or successor.facts.outline != record.facts.outline
            return is_other or (is_exact and self._contradicts(successor, record))
        if (own := self._own(row)) and self._is_unlike(own, row):
            return True  # the last row of a run that has moved up
        has_its_shelfmark = not row.facts.shelfmarks.isdisjoint(record.facts.shelfmarks)
        if record.key.startswith(BY_CONTENT) or key_rank(row.key) > key_rank(record.key):
            return is_exact or has_its_shelfmark or self._is_whole_sheet
        if has_its_shelfmark and row.key.startswith(BY_SHELFMARK) and not (record.facts.holder and row.facts.holder):
            return True  # the holder, which is a part of such a key, was filled in or left out
        if key_rank(row.key) < key_rank(record.key) or self._shares_its_key(record):
            return self._is_whole_sheet
        return self._is_complete and (has_its_shelfmark or (is_exact and row.key.startswith(BY_IDENTIFIER)))

    def _shares_its_key(self, record: _Unconfirmed) -> bool:
        """Such a record is expected to get a key of its own."""
        if record.key not in self._is_shared:
            stored = self._transaction.records.under_key(self._source, record.key)
            self._is_shared[record.key] = sum(not one.deleted for one in stored) > 1
        return self._is_shared[record.key]

    def _contradicts(self, row: ChangedRow, record: _Unconfirmed) -> bool:
        """Whether the row under a record's key takes back something that the record said, and does not only add."""
        if record.id not in self._contradicted:
            before = body(self._as_imported(record.id).fragments, record.key)
            self._contradicted[record.id] = bool(before - self._body_of(row))
        return self._contradicted[record.id]

    @staticmethod
    def _is_unlike(record: _Unconfirmed, row: ChangedRow) -> bool:
        return has_unlike_title(record.facts, row.facts) or is_another_item(record.facts, row.facts)

    def _match_corrected(self) -> None:
        """A row that was both moved and corrected, and a record that lost its key, if each is like only the other."""
        rows = [row for row in self._waiting() if not (own := self._own(row)) or self._is_unlike(own, row)]
        displaced = (
            [
                one
                for one in self._stored.values()
                if one.id not in self._claimed
                and (row := self._row_of.get(one.id))
                and (row.number in self.moves or row in rows)
            ]
            if self.moves and len(rows) <= _MOST_COMPARISONS
            else []
        )
        if len(rows) * len(displaced) <= _MOST_COMPARISONS:
            pairs = [(row, one) for row in rows for one in displaced if _is_corrected(one.facts, row.facts)]
            for row, one in pairs:
                if sum(row is a or one is b for a, b in pairs) == 1:
                    self._claim(row, one)


def _before_its_holder(one: ChangedRow | _Unconfirmed) -> Hashable:
    """The same for a stored record with neither key nor holder, and for its row once the holder is filled in."""
    is_bare = isinstance(one, ChangedRow) or (one.key.startswith(BY_CONTENT) and not one.facts.holder)
    return is_bare and one.facts._replace(holder="").outline


def _is_corrected(before: ItemFacts, now: ItemFacts) -> bool:
    """One point has changed, and another that is known has not."""
    agreeing = [a == b for a, b in zip(before.outline, now.outline, strict=True) if a and b]
    return not has_unlike_title(before, now) and any(agreeing) and agreeing.count(False) <= 1


def _as_a_number(key: str) -> str:
    """The same for 001 and 1, and for 2.10 and 2.1, which is what a spreadsheet makes of them."""
    kind, _, code = key.rpartition(" ")
    return f"{kind} {Decimal(code).normalize():f}" if _NUMBER.fullmatch(code) and len(code) < 20 else key
