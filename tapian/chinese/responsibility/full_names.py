"""Whether words are a whole personal name, where no role word vouches for them: 張遷, but not 王府君 or 李氏."""

import re

from tapian import definitions
from tapian.chinese.characters import HAN
from tapian.chinese.folding import fold
from tapian.chinese.responsibility.descriptions import is_period, name_words
from tapian.chinese.responsibility.names import Form, Name, read_names
from tapian.chinese.term_lists import WordLists

_LONGEST_NAME = 7


class _AddressWords:
    def __init__(self) -> None:
        lists = WordLists("persons")
        titles = WordLists("names").pattern("titles")
        self.ending = re.compile(f"(?:{lists.pattern('addresses', 'never_last')}|{titles}|[一二三四五六七八九十]郎)$")
        self.short = lists.words("short_addresses")
        self.not_names = lists.words("not_names")


@definitions.cached
def _address_words() -> _AddressWords:
    return _AddressWords()


def is_full_name(text: str) -> bool:
    """Whether all of a text is a listed surname and a given name, with no dynasty, title or lost character."""
    name, words, addresses = fold(text), name_words(), _address_words()
    if name in words.known:
        return True
    if len(name) > _LONGEST_NAME or not all(map(HAN.match, name)) or name in addresses.not_names or is_period(name):
        return False
    given = _given_name(name)
    if not given or given in addresses.short or addresses.ending.search(given) or words.ruler.fullmatch(given):
        return False
    names = read_names(name, True)
    return names is not None and names.members == (Name(0, 0, len(name), Form.PERSON),) and not names.attributed


def is_place_or_thing(folded: str) -> bool:
    """Whether words that open like a surname are known to be something else: 曲阜, 常州府."""
    return folded in _address_words().not_names or (len(folded) > 2 and folded[-1] in "州府县")


def _given_name(name: str) -> str:
    words = name_words()
    if surname := words.compound.match(name):
        return name[surname.end() :] if len(name) - surname.end() <= 2 else ""
    if surname := words.japanese.match(name):
        return name[surname.end() :]
    return name[1:] if name[:1] in words.surnames and len(name) <= 3 else ""
