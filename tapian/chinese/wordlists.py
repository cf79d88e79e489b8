"""Word lists from vocab/lexicon/, folded for matching."""

import re
from collections.abc import Iterable

from tapian import definitions
from tapian.chinese.folding import fold
from tapian.errors import TapianError


class WordLists:
    """A TOML file in which each value is a text of words with spaces between them."""

    def __init__(self, name: str) -> None:
        self._file = definitions.path(f"vocab/lexicon/{name}.toml")
        self._lists = definitions.read_toml(self._file)

    def words(self, *keys: str) -> frozenset[str]:
        for key in keys:
            if not isinstance(self._lists.get(key), str):
                raise TapianError(f'{self._file}: needs a list of words, written as {key} = "word word"')
        return frozenset(word for key in keys for word in fold(self._lists[key]).split())

    def pattern(self, *keys: str) -> str:
        return any_of(self.words(*keys))


def any_of(words: Iterable[str]) -> str:
    """The source of a regular expression for the longest of these words. Without words it never matches."""
    return f"(?:{'|'.join(map(re.escape, sorted(words, key=lambda word: (-len(word), word)))) or '(?!)'})"
