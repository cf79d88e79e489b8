"""The word lists of vocab/lexicon/titles.toml, as sets and as sources of regular expressions for folded text."""

import re
from collections.abc import Container

from tapian import definitions
from tapian.chinese.term_lists import WordLists

NUMERAL = "(?:[0-9]{1,4}|[一二三四五六七八九十廿卅百〇]{1,5})"


@definitions.cached
def listed(*keys: str) -> frozenset[str]:
    return WordLists("titles").words(*keys)


def one_of(*keys: str) -> str:
    return WordLists("titles").pattern(*keys)


@definitions.cached
def pattern(*keys: str) -> re.Pattern[str]:
    return re.compile(one_of(*keys))


def ending(folded: str, words: Container[str], longest: int = 8) -> str:
    """The longest of these words that a text ends with, or nothing."""
    return next((folded[-size:] for size in range(min(longest, len(folded)), 0, -1) if folded[-size:] in words), "")


def opening(folded: str, words: Container[str], longest: int = 8) -> str:
    """The longest of these words that a text opens with, or nothing."""
    return next((folded[:size] for size in range(min(longest, len(folded)), 0, -1) if folded[:size] in words), "")
