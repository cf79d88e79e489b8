"""Sorts out the records that have one key: versions of one record, repeats, and different records."""

import zlib
from collections import Counter
from collections.abc import Iterator
from difflib import SequenceMatcher
from itertools import combinations

from tapian.matching import problems
from tapian.model.description import Status
from tapian.model.findings import Problem
from tapian.model.match_keys import MatchKeys
from tapian.model.report import location_from_text
from tapian.pipeline.preparing import BY_CONTENT, BY_IDENTIFIER
from tapian.pipeline.sameness import ItemFacts, has_unlike_title, is_another_item
from tapian.storage.records import Incoming, Stored

_MOST_COMPARISONS = 2500


def sort_out(group: list[Incoming]) -> Iterator[tuple[Incoming, Problem | None]]:
    """Each row of one key, with the reason to leave it out if there is one; in an order that content alone fixes."""
    timed = all(row.revised for row in group)

    def recency(row: Incoming) -> tuple[str, int]:
        return row.revised if timed else "", list(Status).index(Status(row.status))

    # A shelfmark may be shared by parts; an identifier names one record in all its versions, unless it is a constant.
    latest = max(group, key=recency)
    are_versions = latest.key.startswith(BY_IDENTIFIER) and not _are_different_items(group)
    kept: Counter[str] = Counter()
    in_file: Counter[tuple[str, str]] = Counter()
    for row in sorted(group, key=_minting_order):
        # Without a key, equal rows of one file are so many copies. Another file may only repeat them.
        place = row.digest, location_from_text(row.location).file
        in_file[place] += 1
        if are_versions and recency(row) != recency(latest):
            yield row, problems.SUPERSEDED_RECORD if row.title == latest.title else problems.SUPERSEDED_TITLE
        elif kept[row.digest] >= (in_file[place] if row.key.startswith(BY_CONTENT) else 1):
            yield row, problems.REPEATED_RECORD
        else:
            kept[row.digest] += 1
            yield row, None


def _minting_order(row: Incoming) -> tuple[int, str, bytes, str]:
    """Any order would do that is the same in every format. But URIs follow it, so it must not change."""
    return len(row.title), row.title, zlib.compress(row.fragments.encode(), 1) if row.fragments else b"", row.digest


def _are_different_items(group: list[Incoming]) -> bool:
    facts = {ItemFacts.of(MatchKeys.from_json(row.keys)) for row in group if row.keys}
    is_corrected = any(row.status != Status.NEW for row in group)
    return len(facts) ** 2 > _MOST_COMPARISONS or any(
        is_another_item(one, other)
        or (one.title != other.title and one.shelfmarks != other.shelfmarks)
        or (not is_corrected and (has_unlike_title(one, other) or _differ(one.shelfmarks, other.shelfmarks)))
        for one, other in combinations(facts, 2)
    )


def _differ(one: frozenset[str], other: frozenset[str]) -> bool:
    return bool(one and other) and one.isdisjoint(other)


def pair_up(rows: list[Incoming], stored: list[Stored], complete: bool) -> dict[Incoming, Stored]:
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
