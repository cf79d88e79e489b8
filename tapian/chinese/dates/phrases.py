"""Finds how much of a phrase is its opening date, where names of people and places may follow without a break."""

import re
from collections.abc import Mapping

from tapian import definitions
from tapian.chinese.dynasties import dynasty_names
from tapian.chinese.folding import fold
from tapian.chinese.numerals import INTEGER
from tapian.chinese.term_lists import term_lists
from tapian.chinese.vocabulary import scheme

_LONGEST = 60
_CYCLE = "[甲乙丙丁戊己庚辛壬癸][子丑寅卯辰巳午未申酉戌亥]"
_STATED_YEAR = r"\((?:公元|西元)?[0-9]{3,4}年?(?: ?[-~—–至] ?[0-9]{2,4}年?)?\)"
_YEAR = rf"(?:公元|西元)?(?:{INTEGER} ?[-~—–至] ?)?(?:[0-9]{{3,4}}(?![0-9]) ?(?:年代|年)?|{INTEGER} ?(?:年代|年|世纪))"
# These words are seldom part of a name, so a date that ends in one is sure to be a date.
_CLOSING = re.compile(
    rf"(?:元|{INTEGER}) ?[年载]|{_YEAR}|闰?(?:正|腊|{INTEGER})月|初?{INTEGER}日|{_CYCLE}年?|{_STATED_YEAR}"
    r"|民初|年间|时期|时代|[早中晚前后初末]{1,2}[期叶年]|之[际交间]|[代朝间初末时顷]"
)
_OPENING = re.compile(_YEAR)
_LINK = re.compile(r"[-~—–至到、・· ]")


def _era_pairs() -> Mapping[str, str]:
    pairs: Mapping[str, str] = term_lists("impressions")["era_pairs"]
    return pairs


@definitions.cached
def _names() -> Mapping[str, list[str]]:
    """The names of dynasties and eras by their first character, the longest first."""
    found: dict[str, list[str]] = {}
    for name in sorted({*dynasty_names(), *scheme("era").by_label, *_era_pairs()}, key=len, reverse=True):
        if not name.isascii():
            found.setdefault(name[0], []).append(name)
    return found


def date_length(folded: str, *, bare: bool = True) -> int:
    """The length of the date that a phrase opens with, or 0.

    A bare name is a date only if it is the whole phrase, and `bare` is set: 周康元 is a man, and 大同華嚴寺 a place.
    """
    names = _names()
    position = sure = 0
    while position < min(len(folded), _LONGEST):
        if word := (_CLOSING if position else _OPENING).match(folded, position):
            position = sure = word.end()
        elif name := next((name for name in names.get(folded[position], ()) if folded.startswith(name, position)), ""):
            position += len(name)
        elif position and _LINK.match(folded, position):
            position += 1
        else:
            break
    return position if bare and position == len(folded) else sure


def as_range(words: str) -> str:
    """Spell out 清乾嘉間 and 康熙、雍正間 as ranges from one era to another."""
    folded = fold(words)
    start = int(folded.startswith("清")) + folded.startswith("清代")
    span, rest = _era_pairs().get(folded[start : start + 2]), folded[start + 2 :]
    if span and rest in ("", "间", "年间", "时", "时期", "之际", "之间"):
        return span
    return words.replace("、", "至") if folded.endswith(("间", "际")) else words
