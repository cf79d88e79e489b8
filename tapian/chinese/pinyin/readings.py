"""The pinyin lexicon: each character's usual reading, and the words and places in which it is read otherwise."""

import json
import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache
from importlib.util import find_spec
from pathlib import Path
from typing import Any, NamedTuple

from tapian import definitions
from tapian.chinese.folding import fold, lexicon_lines
from tapian.errors import TapianError

START, END = "^", "$"


def toneless(text: str) -> str:
    """Lǚ becomes Lv. The letters that libraries use as apostrophes become apostrophes."""
    if text.isascii():
        return text
    letters = unicodedata.normalize("NFD", re.sub("[ʻʼ]", "'", text)).replace("u\u0308", "v").replace("U\u0308", "V")
    return unicodedata.normalize("NFC", re.sub("[\u0300-\u036f]", "", letters))


def pypinyin_data(name: str) -> Any:
    """One of pypinyin's data files. Importing the package would load its phrases too, and take ten times as long."""
    package = find_spec("pypinyin")
    if package is None or package.origin is None:
        raise TapianError("pypinyin is not installed; run: pip install pypinyin")
    return json.loads(Path(package.origin).with_name(f"{name}.json").read_text(encoding="utf-8"))


@cache
def _dictionary() -> dict[str, str]:
    readings: dict[str, str] = pypinyin_data("pinyin_dict")
    return readings


def dictionary_readings(character: str) -> list[str]:
    """The readings that pypinyin knows, the commonest first."""
    return toneless(_dictionary().get(str(ord(character)), "")).replace(",", " ").split()


class UsualReadings(dict[str, str]):
    """A variant is read as its standard form is. A character with no known reading has an empty one."""

    def __missing__(self, character: str) -> str:
        standard = fold(character)
        inherited = self[standard] if standard != character else ""
        reading = self[character] = inherited or next(iter(dictionary_readings(character)), "")
        return reading


class Words(NamedTuple):
    """The words that have one character at the same place, each with that character's reading."""

    before: int
    after: int
    general: bool
    readings: dict[str, str]


@dataclass(frozen=True)
class Surnames:
    in_titles: dict[str, str]
    in_names: dict[str, str]
    openings: frozenset[str]
    preceding: tuple[str, ...]
    following: tuple[str, ...]


@dataclass(frozen=True)
class Lexicon:
    usual: UsualReadings
    words: dict[str, list[Words]]
    """By folded character, in the order in which to try them."""
    surnames: Surnames
    never_surnames: frozenset[str]
    """Characters listed as written, apart from the one that they fold into: 種 is not the surname 种."""
    changeable: re.Pattern[str]
    """Matches a folded character whose reading depends on its neighbours."""


@definitions.cached
def lexicon() -> Lexicon:
    usual = UsualReadings()
    shapes: defaultdict[tuple[str, int, int, bool], dict[str, str]] = defaultdict(dict)
    general = definitions.path("vocab/lexicon/general-readings.txt")
    for file in (general, *definitions.files("vocab/lexicon/readings*.txt")):
        is_general = file == general
        for character, reading, words in _entries(file):
            if not words:
                usual[character] = reading
            standard = fold(character)
            for word in words:
                before = word.index(standard)
                shapes[standard, before, len(word) - before - 1, is_general][word] = reading
    by_character: dict[str, list[Words]] = {}
    for (character, before, after, is_general), readings in shapes.items():
        by_character.setdefault(character, []).append(Words(before, after, is_general, readings))
    for groups in by_character.values():
        groups.sort(key=_precedence)
    surnames = _surnames()
    changeable = re.compile(f"[{re.escape(''.join([*by_character, *surnames.in_names]))}]")
    never_surnames = frozenset(character for character in usual if fold(character) != character)
    return Lexicon(usual, by_character, surnames, never_surnames, changeable)


def _precedence(words: Words) -> tuple[int, bool, int]:
    """The longer word, then the field's, then the one that runs on: 縣長安 has 長安, not 縣長."""
    return -(words.before + words.after), words.general, words.before


def _entries(file: Path) -> Iterable[tuple[str, str, list[str]]]:
    for number, (character, *rest) in lexicon_lines(file):
        if len(character) != 1 or not rest or not re.fullmatch("[a-z]+", rest[0]):
            raise TapianError(
                "{file}, line {number}: write one character, its reading in a-z, then any words",
                file=file,
                number=number,
            )
        standard, *words = fold(" ".join([character, *rest[1:]])).split()
        if stray := [word for word in words if standard not in word]:
            raise TapianError(
                "{file}, line {number}: {stray} does not contain {character}",
                file=file,
                number=number,
                stray=stray[0],
                character=character,
            )
        yield character, rest[0], words


def _surnames() -> Surnames:
    table = definitions.read_toml(definitions.path("vocab/lexicon/surnames.toml"))

    def words(key: str) -> tuple[str, ...]:
        return tuple(fold(table.get(key, "")).split())

    def readings(key: str) -> dict[str, str]:
        return {fold(character): reading for character, reading in table.get(key, {}).items()}

    dynasties = [qualifier + dynasty for qualifier in ("", *words("qualifiers")) for dynasty in words("dynasties")]
    return Surnames(
        in_titles=readings("in_titles"),
        in_names=readings("in_titles") | readings("in_names"),
        openings=frozenset(START + opening for opening in ("", *dynasties)),
        preceding=words("preceding"),
        following=words("following"),
    )
