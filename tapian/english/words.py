"""English text made ready for matching, and patterns built from the word lists of vocab/lexicon/english*.toml."""

import re
import unicodedata
from collections.abc import Iterable, Mapping
from typing import NamedTuple

from tapian import definitions
from tapian.chinese.characters import HAN_RANGES
from tapian.chinese.term_lists import term_lists

HAN_WORD = rf"[{HAN_RANGES}](?: ?[{HAN_RANGES}]){{0,15}}"  # some catalogues put spaces between the characters

_SIGNS = {"'": "‘’ʻʼʽ`´ʾʿ", '"': "“”", "-": "‐‑–—−~", " ": "\t\r\xa0\u2009\u3000", "(": "（", ")": "）"}
_SIGNS |= {",": "，", ":": "：", ";": "；", "?": "？"}
_ACCENTED = (chr(code) for codes in (range(0xC0, 0x250), range(0x1E00, 0x1F00)) for code in codes)
_PLAIN = str.maketrans(
    {letter: unicodedata.normalize("NFD", letter)[0] for letter in _ACCENTED}
    | {sign: usual for usual, signs in _SIGNS.items() for sign in signs}
)
_LIST_NAME = re.compile(r"(?<!\?P)<([a-z_]+)>")
_GAP = "[^;:]{0,50}?"  # what … stands for in a phrase


def plain(text: str) -> str:
    """The text without accents and typographic signs. Each character keeps its place, also in lower case."""
    return text.translate(_PLAIN)


class Passage(NamedTuple):
    """Three forms of one text, in which each character has the same place."""

    written: str
    text: str  # plain
    lower: str

    @classmethod
    def of(cls, written: str) -> "Passage":
        composed = unicodedata.normalize("NFC", written)
        text = plain(composed)
        return cls(composed, text, text.lower())

    def cut(self, start: int, end: int | None = None) -> "Passage":
        return Passage(self.written[start:end], self.text[start:end], self.lower[start:end])


def listed(words: str) -> list[str]:
    return [word for word in map(str.strip, words.split(",")) if word]


def any_phrase(phrases: Iterable[str]) -> str:
    """The source of a pattern for the longest of these phrases, as whole words."""
    endings: dict[str, list[str]] = {}  # by first letter, so that a search tries few phrases at each word
    for phrase in sorted(set(phrases), key=lambda phrase: (-len(phrase), phrase)):
        endings.setdefault(phrase[0], []).append(re.escape(phrase[1:]).replace(r"\ …\ ", rf"\b{_GAP}\b"))
    choices = "|".join(f"{re.escape(first)}(?:{'|'.join(rests)})" for first, rests in endings.items())
    return rf"(?<![a-z])(?:{choices or '(?!)'})(?![a-z])"


class Lexicon:
    """One file of word lists. A list is a text with commas, or a table of such texts by what they mean."""

    def __init__(self, name: str) -> None:
        self._name = name

    def words(self, key: str) -> tuple[str, ...]:
        return _words(self._name, key)

    def meanings(self, key: str) -> Mapping[str, str]:
        """Each word of a table, with the key that it stands under."""
        return _meanings(self._name, key)

    def pattern(self, source: str) -> re.Pattern[str]:
        """A pattern for lower-case text, in which <name> stands for any word of that list."""
        return _pattern(self._name, source)


@definitions.cached
def _meanings(name: str, key: str) -> Mapping[str, str]:
    return {word: meaning for meaning, words in term_lists(name)[key].items() for word in listed(words)}


@definitions.cached
def _words(name: str, key: str) -> tuple[str, ...]:
    found = term_lists(name)[key]
    return tuple(listed(found) if isinstance(found, str) else _meanings(name, key))


@definitions.cached
def _pattern(name: str, source: str) -> re.Pattern[str]:
    return re.compile(_LIST_NAME.sub(lambda key: f"(?:{any_phrase(_words(name, key[1]))})", source))


DATES, PLACES, PROSE = Lexicon("english-dates"), Lexicon("english-places"), Lexicon("english")
