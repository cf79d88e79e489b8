"""Writes the search tables of a release, afresh or by what changed, a batch at a time."""

import json
import sqlite3
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator
from itertools import chain, count, islice

from pyroaring import BitMap

from tapian.model.match_keys import AGENT, PLACE
from tapian.search.items import BORROWED, FacetTerm, IndexedItem, ItemReader
from tapian.search.phrases import keep_common_phrases
from tapian.search.tokens import BETWEEN, spaced, wholes
from tapian.storage.resources import Resources
from tapian.storage.transaction import Transaction

UNDATED = 1_000_000  # in place of a year, so that what has none comes last

_BATCH = 5000
_json = json.JSONEncoder(ensure_ascii=False, separators=(",", ":"), check_circular=False).encode

SCHEMA = """
    CREATE TABLE search_item (
        id INTEGER PRIMARY KEY, path TEXT NOT NULL UNIQUE,
        start_year INTEGER NOT NULL, end_year INTEGER NOT NULL, label TEXT NOT NULL,
        hit TEXT NOT NULL, filed_under TEXT NOT NULL,  -- JSON
        titles TEXT NOT NULL, codes TEXT NOT NULL, names TEXT NOT NULL, texts TEXT NOT NULL
    );
    -- Ids depend on the order of updates, so no order of results may depend on them.
    CREATE INDEX search_item_by_start ON search_item (start_year, end_year, label, path);
    -- The tokens come ready-cut, and this tokenizer leaves all but ASCII alone.
    CREATE VIRTUAL TABLE search_text USING fts5(titles, names, texts, content='', columnsize=0, tokenize=ascii);
    -- `members` is a Roaring bitmap of items' ids.
    CREATE TABLE search_value (
        facet TEXT NOT NULL, value TEXT NOT NULL, parent TEXT NOT NULL, labels TEXT NOT NULL,
        position INTEGER NOT NULL, members BLOB NOT NULL, UNIQUE (facet, value)
    );
    CREATE INDEX search_value_by_parent ON search_value (facet, parent);
    CREATE TABLE search_match (expression TEXT NOT NULL UNIQUE, members BLOB NOT NULL);
    CREATE TABLE search_count (kind TEXT PRIMARY KEY, count INTEGER NOT NULL) WITHOUT ROWID;
"""


def index_items(
    transaction: Transaction, index: sqlite3.Connection, between_items: Callable[[], None], *, afresh: bool
) -> None:
    """Bring the search tables in `index` up to the state of the catalogue."""
    resources = transaction.resources
    counts: Counter[str] = Counter()
    for path, was_live, is_live, _ in resources.states(only_changed=not afresh):
        counts[path.split("/")[1]] += is_live - was_live
    index.executemany(
        "INSERT INTO search_count VALUES (?1, ?2) ON CONFLICT (kind) DO UPDATE SET count = count + ?2", counts.items()
    )
    reader = ItemReader(transaction)
    own = ((path, not deleted) for path, _, deleted, _, _ in resources.items(only_changed=not afresh))
    items = own if afresh else chain(_borrowers(resources, index), own)
    # A changed item gets a new id, so that all that is new can be told by its id.
    (last,) = index.execute("SELECT coalesce(max(id), 0) FROM search_item").fetchone()
    numbers, removed = count(last + 1), BitMap()

    def read(path: str) -> tuple[int, IndexedItem]:
        between_items()
        return next(numbers), reader.read(path)

    while batch := list(islice(items, _BATCH)):
        changes = _MembershipChanges()
        if not afresh:
            removed.update(_remove(index, [path for path, _ in batch], changes))
        _add(index, (read(path) for path, live in batch if live), changes)
        changes.write(index)
    keep_common_phrases(index, removed, last)


def _borrowers(resources: Resources, index: sqlite3.Connection) -> Iterator[tuple[str, bool]]:
    """The unchanged items that take a changed person or place from another record of their stone."""
    numbers = BitMap()
    for path, *_ in resources.states(only_changed=True):
        if path.startswith((AGENT, PLACE)):
            numbers |= _members(index, BORROWED, path)
    for number in numbers:
        (path,) = index.execute("SELECT path FROM search_item WHERE id = ?", (number,)).fetchone()
        if not resources.is_changed_item(path):
            yield path, True


def _members(index: sqlite3.Connection, facet: str, value: str) -> BitMap:
    row = index.execute("SELECT members FROM search_value WHERE facet = ? AND value = ?", (facet, value)).fetchone()
    return BitMap.deserialize(row[0]) if row else BitMap()


class _MembershipChanges:
    """The items that one batch takes from each value and gives to it."""

    def __init__(self) -> None:
        self.taken: defaultdict[tuple[str, str], list[int]] = defaultdict(list)
        self.given: defaultdict[FacetTerm, list[int]] = defaultdict(list)

    def write(self, index: sqlite3.Connection) -> None:
        for key, numbers in self.taken.items():
            if members := _members(index, *key) - BitMap(numbers):
                change = "UPDATE search_value SET members = ? WHERE facet = ? AND value = ?"
                index.execute(change, (members.serialize(), *key))
            else:
                index.execute("DELETE FROM search_value WHERE facet = ? AND value = ?", key)
        for value, numbers in self.given.items():
            members = _members(index, value.facet, value.value)
            members.update(numbers)
            index.execute(
                """INSERT INTO search_value VALUES (?1, ?2, ?3, ?4, ?5, ?6)
                   ON CONFLICT (facet, value) DO UPDATE SET labels = ?4, members = ?6""",
                (*value, members.serialize()),
            )


def _columns(titles: str, codes: str, names: str, texts: str) -> tuple[str, str, str]:
    titles, codes = spaced(titles), spaced(codes)
    return f"{titles} {wholes(titles)}", f"{spaced(names + BETWEEN)} {codes} {wholes(codes)}", spaced(texts)


def _remove(index: sqlite3.Connection, paths: Iterable[str], changes: _MembershipChanges) -> list[int]:
    """Take items out of the index, and return the ids that they had."""
    find = "SELECT id, path, filed_under, titles, codes, names, texts FROM search_item WHERE path = ?"
    # FTS5 writes a new segment whenever an id is lower than the one before.
    rows = sorted(row for path in paths for row in index.execute(find, (path,)))
    index.executemany(
        "INSERT INTO search_text (search_text, rowid, titles, names, texts) VALUES ('delete', ?, ?, ?, ?)",
        ((row[0], *_columns(*row[3:])) for row in rows),
    )
    index.executemany("DELETE FROM search_item WHERE id = ?", (row[:1] for row in rows))
    for number, _, filed_under, *_ in rows:
        for facet, value in json.loads(filed_under):
            changes.taken[facet, value].append(number)
    return [row[0] for row in rows]


def _add(index: sqlite3.Connection, items: Iterable[tuple[int, IndexedItem]], changes: _MembershipChanges) -> None:
    rows = []
    for number, (hit, titles, codes, names, texts, values) in items:
        distinct = dict.fromkeys(values)
        for value in distinct:
            changes.given[value].append(number)
        years = (UNDATED, UNDATED) if hit.start_year is None else (hit.start_year, hit.end_year)
        filed_under = _json([value[:2] for value in distinct])
        rows.append((number, hit.path, *years, hit.label, _json(hit), filed_under, titles, codes, names, texts))
    index.executemany("INSERT INTO search_item VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)", rows)
    index.executemany(
        "INSERT INTO search_text (rowid, titles, names, texts) VALUES (?, ?, ?, ?)",
        ((row[0], *_columns(*row[7:])) for row in rows),
    )
