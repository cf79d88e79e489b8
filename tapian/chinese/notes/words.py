"""The lists of vocab/lexicon/notes.toml, as sets and as patterns for folded text."""

import re
from collections.abc import Mapping

from tapian import definitions
from tapian.chinese.term_lists import WordLists, any_of, labels, term_lists

_LISTS = re.compile(r"(?<!\?P)<([a-z_/ ]+)>")


@definitions.cached
def words(key: str) -> frozenset[str]:
    """The words of a list or a table, or for `vocab/ink` the labels of that scheme."""
    if key.startswith("vocab/"):
        return frozenset(labels(key.removeprefix("vocab/")))
    is_table = isinstance(term_lists("notes").get(key), dict)
    return frozenset(table(key)) if is_table else WordLists("notes").words(key)


@definitions.cached
def table(*keys: str) -> Mapping[str, str]:
    """Each word of these tables, with the name of the list that it is in."""
    lists = term_lists("notes")
    return {word: name for key in keys for name, listed in lists[key].items() for word in listed.split()}


@definitions.cached
def pattern(source: str) -> re.Pattern[str]:
    """A regular expression in which `<hedges rivals>` stands for any word of those lists."""
    return re.compile(_LISTS.sub(lambda keys: any_of({word for key in keys[1].split() for word in words(key)}), source))


def has(key: str, folded: str) -> bool:
    """Whether a text holds a word of a list."""
    return pattern(f"<{key}>").search(folded) is not None
