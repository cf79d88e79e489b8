"""Folding of simplified, traditional and variant characters, for matching only: folded text is never shown."""

import functools
import unicodedata

from opencc import OpenCC

_TO_SIMPLIFIED = OpenCC("t2s")


@functools.cache
def _fold_character(character: str) -> str:
    folded: str = _TO_SIMPLIFIED.convert(unicodedata.normalize("NFKC", character).lower())
    return folded if len(folded) == 1 else character


def fold(text: str) -> str:
    """One character for each of the text's, so that a match in the folded text has the same place in the original."""
    return "".join(map(_fold_character, text))


def match_key(text: str) -> str:
    """The folded letters and digits of a name, without spaces or punctuation."""
    return "".join(filter(str.isalnum, fold(text)))
