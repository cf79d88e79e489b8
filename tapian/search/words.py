"""Reads typed text as terms that must all match, each with the phrases that it may stand for."""

import functools
import sqlite3
from itertools import groupby, islice, product
from typing import NamedTuple

from tapian.chinese.pinyin import syllables
from tapian.search.items import READING
from tapian.search.phrases import occurs
from tapian.search.tokens import phrase

LONGEST_TEXT = 200

_MOST_SPELLINGS = 8
_MOST_NAMES = 20
_LONGEST_SYLLABLE = len("zhuang")
_WHOLE_NAME = 3  # a word of so many syllables stands by itself


class Term(NamedTuple):
    phrases: tuple[str, ...]  # of which any may match
    reading: str  # the likeliest, with pinyin spelled as it is stored


class _Word(NamedTuple):
    typed: str  # its tokens
    readings: tuple[str, ...]  # the ways to read it as pinyin, the likeliest first

    @property
    def is_short_pinyin(self) -> bool:
        return bool(self.readings) and len(self.readings[0].split()) < _WHOLE_NAME


def read_terms(index: sqlite3.Connection, text: str) -> list[Term]:
    """A term for each word; but syllables that stand together in the catalogue (yan zhen qing) make one term."""
    typed = [word for word in text.strip()[:LONGEST_TEXT].split() if phrase(word)]
    words = [_word(index, word, alone=len(typed) == 1) for word in typed]
    terms: list[Term] = []
    for joinable, group in groupby(words, lambda word: word.is_short_pinyin):
        run = list(group)
        while run:
            length = _longest_phrase(index, run) if joinable else 1
            terms.append(_term(index, run[:length]))
            del run[:length]
    return terms


def _word(index: sqlite3.Connection, text: str, *, alone: bool) -> _Word:
    typed, read = phrase(text), syllables(text) or []
    # The digit in A1 or Ba3 is a tone only if no shelfmark is written so.
    if not read or (any(map(str.isdigit, typed)) and occurs(index, (typed,))):
        return _Word(typed, ())
    # Whoever types spaces or apostrophes between syllables has said where they end.
    free = typed.isalpha() and (alone or len(read) > 1)
    others = [one for one in _divisions("".join(read)) if len(one) <= len(read) + 1] if free else []
    return _Word(typed, tuple(dict.fromkeys(" ".join(one) for one in [read, *others])))


@functools.lru_cache(4096)
def _divisions(letters: str) -> list[tuple[str, ...]]:
    """The shortest ways to cut letters into syllables: xian is also xi an."""
    if not letters:
        return [()]
    heads = [letters[:length] for length in range(1, min(len(letters), _LONGEST_SYLLABLE) + 1)]
    found = [(head, *rest) for head in heads if syllables(head) == [head] for rest in _divisions(letters[len(head) :])]
    return sorted(found, key=len)[:_MOST_SPELLINGS]


def _term(index: sqlite3.Connection, words: list[_Word]) -> Term:
    readings = [" ".join(one) for one in islice(product(*[word.readings for word in words]), _MOST_SPELLINGS)]
    phrases = [" ".join(word.typed for word in words), *readings]
    if readings and " " in readings[0]:
        phrases += _names(index, readings[0].replace(" ", ""))
    return Term(tuple(dict.fromkeys(phrases)), (readings or phrases)[0])


def _names(index: sqlite3.Connection, letters: str) -> list[str]:
    """The people and places that are read so. Notes and transcriptions have no pinyin, but may name them."""
    rows = index.execute(
        "SELECT value FROM search_value WHERE facet = ? AND value > ? AND value < ? ORDER BY value LIMIT ?",
        (READING, f"{letters} ", f"{letters}!", _MOST_NAMES),
    )
    return [value.partition(" ")[2] for (value,) in rows]


def _longest_phrase(index: sqlite3.Connection, words: list[_Word]) -> int:
    length = 1
    while length < len(words) and occurs(index, _term(index, words[: length + 1]).phrases):
        length += 1
    return length
