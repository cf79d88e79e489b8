"""The lists of vocab/lexicon/money.toml, as regular expressions for folded text."""

import re

from tapian import definitions
from tapian.chinese.term_lists import WordLists, any_of


@definitions.cached
def money_words(*keys: str) -> frozenset[str]:
    return frozenset(word.replace("_", " ") for word in WordLists("money").words(*keys))


def source(*keys: str) -> str:
    """Any word of these lists, the longest first. Latin letters match only as a whole word."""
    words = money_words(*keys)
    latin = {word for word in words if word.isascii() and word[0].isalpha()}
    whole = f"|(?<![a-z])(?=[a-z]){any_of(latin)}(?!(?<=[a-z])[a-z])" if latin else ""
    return f"(?:{any_of(words - latin)}{whole})"


@definitions.cached
def pattern(*keys: str) -> re.Pattern[str]:
    return re.compile(source(*keys))


def has(folded: str, *keys: str) -> bool:
    return pattern(*keys).search(folded) is not None
