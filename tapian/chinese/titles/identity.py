"""How much a title says about which stone it names, and the form in which two titles of one stone are equal."""

import re

from tapian import definitions
from tapian.chinese.dynasties import split_dynasty
from tapian.chinese.folding import match_key
from tapian.chinese.term_lists import any_of, term_lists

_LOST_CHARACTER = re.compile("[□☐〓■▯]|&\\w+;")


@definitions.cached
def title_words(name: str, pattern: str = "{}") -> re.Pattern[str]:
    """A list of vocab/lexicon/stone-titles.toml, for match keys."""
    return re.compile(pattern.format(any_of(term_lists("stone-titles")[name])))


def title_key(title: str) -> str:
    """The same for 曹全碑 and 曹全碑墨拓本 軸."""
    key = match_key(title)
    return title_words("copy_words", "{}{{1,4}}$").sub("", key) or key


def core_title(title: str) -> str:
    """The same for 禮器碑 and 漢禮器碑並陰: loose enough for a suggestion, too loose for a merge."""
    whole = title_words("further_parts", "{}{{1,3}}$").sub("", title)
    rest = split_dynasty(whole)[1]
    return rest if len(rest) > 2 else whole


@definitions.cached
def _usual_endings() -> tuple[re.Pattern[str], dict[str, str]]:
    usual = {one: group[0] for group in term_lists("stone-titles")["same_endings"] for one in group}
    return re.compile(f"之?({any_of(usual)})(?:并序)?$"), usual


def usual_form(key: str) -> str:
    """The same for 元楨墓誌 and 元楨之墓誌銘並序."""
    ending, usual = _usual_endings()
    return ending.sub(lambda found: usual[found[1]], key, 1)


def is_nameless(key: str) -> bool:
    """Whether a title names only a kind, as 造像記 and 漢碑陰題名 do."""
    return not split_dynasty(title_words("bare_words").sub("", title_words("common_kinds").sub("", key)))[1]


@definitions.cached
def is_common(key: str) -> bool:
    """Whether many different stones go by this title."""
    if title_words("common_kinds").search(key) or title_words("common_endings", "{}$").search(key):
        return True
    return has_only_surnames(key) or is_nameless(key)


def has_only_surnames(key: str) -> bool:
    """張君妻王氏墓誌 names two families and no person."""
    return all(len(name) < 2 for name in title_words("bare_words").split(key))


def has_lost_character(title: str) -> bool:
    return bool(_LOST_CHARACTER.search(title))
