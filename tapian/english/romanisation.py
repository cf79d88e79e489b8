"""Finds Chinese names by their spelling in pinyin or Wade-Giles."""

import re
from functools import lru_cache
from typing import Generic, TypeVar

from tapian.chinese.pinyin import pinyin, syllables
from tapian.english.words import plain

T = TypeVar("T")

_INITIALS = {"b": "p", "p": "p'", "d": "t", "t": "t'", "g": "k", "k": "k'", "j": "ch", "q": "ch'", "x": "hs"}
_INITIALS |= {"zh": "ch", "ch": "ch'", "r": "j", "z": "ts", "c": "ts'"}
_FINALS = {"ian": "ien", "ie": "ieh", "ong": "ung", "iong": "iung", "ue": "ueh", "ve": "ueh", "v": "u", "uo": "o"}
_WHOLE = {"zhi": "chih", "chi": "ch'ih", "shi": "shih", "ri": "jih", "zi": "tzu", "ci": "tz'u", "si": "ssu"}
_WHOLE |= {"er": "erh", "yan": "yen", "ye": "yeh", "you": "yu", "yi": "i", "ge": "ko", "ke": "k'o", "he": "ho"}
_WHOLE |= {"gui": "kuei", "kui": "k'uei", "guo": "kuo", "kuo": "k'uo", "huo": "huo", "shuo": "shuo"}
_SYLLABLE = re.compile("([zcs]h|[^aeiouv]?)(.*)")
_WADE_GILES_SYLLABLE = re.compile(
    r"(?:(?:ch|ts|tz|[ptk])'?|hs|sh|ss|sz|[fhjlmnswy])?(?:ih|erh|[iu]?(?:eh|a[io]|ei|ou|[aeiou](?:ng|n)?))"
)
_LOOKS_WADE_GILES = re.compile("-|(?:[ptk]|ch|ts|tz)'")
_NOT_LETTERS = re.compile("[^a-z]")
_NOT_SPELLING = re.compile("[^a-z']")


def wade_giles(syllable: str) -> str:
    """A pinyin syllable in Wade-Giles, without the umlaut, which catalogues often drop."""
    parts = _SYLLABLE.fullmatch(syllable)
    if syllable in _WHOLE or not parts:
        return _WHOLE.get(syllable, syllable)
    return _INITIALS.get(parts[1], parts[1]) + _FINALS.get(parts[2], parts[2])


def letters(spelling: str) -> str:
    return _NOT_LETTERS.sub("", plain(spelling).lower())


@lru_cache(maxsize=4096)
def syllable_count(word: str) -> int:
    """How many syllables a plain word has in either system; 0 if it is not Chinese."""
    if word.isascii() and (found := syllables(word)) and not _LOOKS_WADE_GILES.search(word.lower()):
        return len(found)
    parts = word.lower().split("-")
    fits = all(_WADE_GILES_SYLLABLE.fullmatch(part) or syllables(part) for part in parts)
    return len(parts) if fits else 0


class Romanised(Generic[T]):
    """Values by the spellings of their names. Homophones share a spelling, so a search gives them all."""

    def __init__(self) -> None:
        self._pinyin: dict[str, dict[T, None]] = {}
        self._wade_giles: dict[str, dict[T, None]] = {}
        self._unaspirated: dict[str, dict[T, None]] = {}  # Wade-Giles as it is often typed, without apostrophes

    def add(self, chinese: str, value: T, english_prefix: str = "") -> None:
        sounds, prefix = pinyin(chinese).split(), letters(english_prefix)
        if sounds:
            old = prefix + "".join(map(wade_giles, sounds))
            self.add_spelling(prefix + "".join(sounds).replace("v", "u"), value)
            self._wade_giles.setdefault(old, {})[value] = None
            self._unaspirated.setdefault(old.replace("'", ""), {})[value] = None

    def add_spelling(self, spelling: str, value: T) -> None:
        self._pinyin.setdefault(letters(spelling), {})[value] = None

    def find(self, lower: str) -> tuple[T, ...]:
        """What a plain spelling in lower case may mean."""
        spelling = _NOT_SPELLING.sub("", lower)
        bare = spelling.replace("'", "")
        new, old = self._pinyin.get(bare), self._wade_giles.get(spelling)
        first, second = (old, new) if old and _LOOKS_WADE_GILES.search(lower) else (new, old)
        return tuple(first or second or self._unaspirated.get(bare, ()))
