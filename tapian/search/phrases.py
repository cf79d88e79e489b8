"""The items that hold a phrase. For a large catalogue's commonest phrases (碑, 墓誌, bei) the index keeps the answer.

FTS5 takes a step for each item that it finds, so those would otherwise grow slower with every record.
"""

import json
import sqlite3
from array import array
from collections import Counter
from enum import StrEnum

from pyroaring import BitMap

from tapian.search.tokens import BETWEEN, phrase

_LARGE = 2000  # items
_SAMPLE = 500  # items
_COMMON = 0.04  # of the sample
_MOST_KEPT = 100  # of each kind
_LONGEST_KEPT = 3  # tokens
_OPENING = 4  # tokens


class Scope(StrEnum):
    """Where a phrase is looked for, as a column filter of FTS5."""

    TITLES = "titles:"
    TITLES_AND_NAMES = "{titles names}:"
    ALL = ""


def occurs(index: sqlite3.Connection, phrases: tuple[str, ...]) -> bool:
    expression = " OR ".join(f'"{one}"' for one in phrases)
    return bool(index.execute("SELECT rowid FROM search_text(?) LIMIT 1", (expression,)).fetchone())


def holding(index: sqlite3.Connection, scope: Scope, wanted: str) -> BitMap:
    expression = f'{scope}"{wanted}"'
    if kept := index.execute("SELECT members FROM search_match WHERE expression = ?", (expression,)).fetchone():
        return BitMap.deserialize(kept[0])
    # A long run of common characters is slow to rule out as a whole.
    tokens = wanted.split()
    if len(tokens) > 2 * _OPENING and not occurs(index, (" ".join(tokens[:_OPENING]),)):
        return BitMap()
    return _matches(index, expression)


def _matches(index: sqlite3.Connection, expression: str, after: int = 0) -> BitMap:
    # One row of JSON crosses into Python faster than a row for each item.
    found = index.execute("SELECT json_group_array(rowid) FROM search_text(?) WHERE rowid > ?", (expression, after))
    return BitMap(array("I", json.loads(found.fetchone()[0])))


def keep_common_phrases(index: sqlite3.Connection, removed: BitMap, last: int) -> None:
    """Follow an update that took out some items, and added those with ids above `last`."""
    (newest,) = index.execute("SELECT coalesce(max(id), 0) FROM search_item").fetchone()
    # Choosing anew whenever the ids pass a power of two spreads its cost evenly over the items added.
    if newest >= _LARGE and (last < _LARGE or newest.bit_length() > last.bit_length()):
        index.execute("DELETE FROM search_match")
        for expression in [f'{scope}"{common}"' for common in _commonest(index, newest) for scope in Scope]:
            index.execute(
                "INSERT INTO search_match VALUES (?, ?)", (expression, _matches(index, expression).serialize())
            )
        return
    for (expression,) in index.execute("SELECT expression FROM search_match").fetchall():
        (kept,) = index.execute("SELECT members FROM search_match WHERE expression = ?", (expression,)).fetchone()
        members = (BitMap.deserialize(kept) - removed) | _matches(index, expression, last)
        index.execute("UPDATE search_match SET members = ? WHERE expression = ?", (members.serialize(), expression))


def _commonest(index: sqlite3.Connection, newest: int) -> list[str]:
    """The commonest labels of facets; and, in a sample, short phrases of titles and single tokens of other values."""
    in_titles: Counter[str] = Counter()
    elsewhere: Counter[str] = Counter()
    numbers = range(newest, 0, -max(1, newest // _SAMPLE))
    for number in numbers:
        titles, *others = index.execute(
            "SELECT titles, names, texts FROM search_item WHERE id >= ? ORDER BY id LIMIT 1", (number,)
        ).fetchone()
        in_titles.update({one for title in titles.split(BETWEEN) for one in _short_phrases(phrase(title).split())})
        elsewhere.update(set(phrase(" ".join(others)).split()))
    # Apart, or the syllables of pinyin, which are fewer and so commoner, would crowd out the characters.
    lettered = Counter({one: count for one, count in in_titles.items() if one.isascii()})
    counted = [pair for kind in (in_titles - lettered, lettered, elsewhere) for pair in kind.most_common(_MOST_KEPT)]
    common = [one for one, count in counted if count >= _COMMON * len(numbers)]
    for label, members in index.execute(
        """SELECT json_extract(labels, '$."zh-hans"'), members FROM search_value WHERE labels != ''
           ORDER BY length(members) DESC LIMIT ?""",
        (_MOST_KEPT,),
    ):
        if len(BitMap.deserialize(members)) >= _COMMON * newest:
            common.append(phrase(label))
    return list(dict.fromkeys(filter(None, common)))


def _short_phrases(tokens: list[str]) -> list[str]:
    lengths = range(1, _LONGEST_KEPT + 1)
    return [" ".join(tokens[start : start + length]) for start in range(len(tokens)) for length in lengths]
