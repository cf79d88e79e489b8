"""Takes an English or romanised date apart into its names and numbers."""

import re
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import NamedTuple

from tapian import definitions
from tapian.chinese.dates.calendars import CYCLE
from tapian.chinese.dates.names import LAST_YEAR, lexicon
from tapian.chinese.dates.options import part_of
from tapian.chinese.folding import fold
from tapian.chinese.vocabulary import lineage
from tapian.english.dates.names import PeriodName, period_name, period_name_in_characters
from tapian.english.romanisation import Romanised
from tapian.english.words import DATES, HAN_WORD

_LONGEST_DATE = 200
_LONGEST_NAME = 5  # in words: Five Dynasties and Ten Kingdoms
LONGEST_ERA = 64
_DIGITS = {"yi": 1, "er": 2, "san": 3, "si": 4, "wu": 5, "liu": 6, "qi": 7, "ba": 8, "jiu": 9}
_DIGIT = "|".join(_DIGITS)
_NUMERAL = rf"\d{{1,2}}|yuan|zheng|(?:(?:{_DIGIT}) ?)?shi(?: ?(?:{_DIGIT}))?|{_DIGIT}"
_ORDINAL = r"\d{1,2}(?:st|nd|rd|th|d)\b\.?|(?:(?:twenty|thirty|forty|fifty)[- ])?<ordinals>"
_TENS = {"twenty": 20, "thirty": 30, "forty": 40, "fifty": 50}
_UNITS = {"y": "year", "nian": "year", "nien": "year", "zai": "year", "m": "month", "yue": "month", "yueh": "month"}
_UNITS |= {"d": "day", "ri": "day", "jih": "day"}
_BETWEEN = re.compile(r"[ ,.()\[\]=・]*")
_WORDS = re.compile(rf"[a-z][a-z']*(?:\.? [a-z][a-z']*|-[a-z][a-z']*){{0,{_LONGEST_NAME - 1}}}")
_TWO_NAMES = re.compile("[A-Z][a-z']+[- ][A-Z][a-z']+")
_WORD_END = re.compile("[a-z](?![a-z'])")


class Years(NamedTuple):
    start: int
    end: int
    century: tuple[int, int] | None = None  # the whole centuries, of which `start` and `end` may be a phase


@dataclass(slots=True)
class DateParts:
    end: int  # where the last word that belongs to the date ends
    names: list[PeriodName] = field(default_factory=list)
    years: list[Years] = field(default_factory=list)
    counts: dict[str, int] = field(default_factory=dict)  # the year of the era, the month and the day
    cycle: str = ""
    leap: bool = False
    phase: tuple[int, int] | None = None
    bound: str = ""
    is_approximate: bool = False
    is_questioned: bool = False
    is_named_a_period: bool = False  # by "dynasty" or "era"

    @property
    def says_a_time(self) -> bool:
        return bool(self.names or self.years)


def _number(words: str) -> int:
    """6, 6th., sixth, twenty-first, er shi san, yuan."""
    if digits := re.match(r"\d+", words):
        return int(digits[0])
    *tens, last = re.split("[- ]", words)
    if last in DATES.words("ordinals"):
        return DATES.words("ordinals").index(last) + 1 + (_TENS[tens[0]] if tens else 0)
    before, ten, after = words.replace(" ", "").partition("shi")
    return _DIGITS.get(before, 1) * 10 + _DIGITS.get(after, 0) if ten else _DIGITS.get(before, 1)


def _phase(word: str | None) -> tuple[int, int] | None:
    chinese = DATES.meanings("phases").get(word or "")
    return next(((span[0], span[1]) for words, span in lexicon()["phases"].items() if chinese in words.split()), None)


def _count(parts: DateParts, found: re.Match[str]) -> bool:
    unit = _UNITS.get(found["unit"]) or _UNITS[found["unit"][0]]
    parts.leap = parts.leap or bool(found.groupdict().get("leap"))
    return parts.counts.setdefault(unit, _number(found["number"])) == _number(found["number"])


def _year_after_era(parts: DateParts, found: re.Match[str]) -> bool:
    """Tianbao 11. After the name of a dynasty alone, a small number is a year of the common era: Eastern Han, 56."""
    if not (parts.names and parts.names[-1].eras) or "year" in parts.counts or int(found[0]) > LONGEST_ERA:
        return False
    if parts.is_named_a_period and not parts.names[-1].dynasties and _could_be_in(int(found[0]), parts.names[-1]):
        return False
    parts.counts["year"] = int(found[0])
    return True


def _could_be_in(year: int, name: PeriodName) -> bool:
    return any(era.start <= year <= era.end for era in name.eras)


def _centuries(parts: DateParts, found: re.Match[str]) -> bool:
    def span(ordinal: str, bce: bool) -> tuple[int, int]:
        number = _number(ordinal)
        return (1 - number * 100, 100 - number * 100) if bce else (number * 100 - 99, number * 100)

    last = span(found["last"], bool(found["bce"]))
    first = span(found["first"], bool(found["first_bce"] or found["bce"])) if found["first"] else last
    start = part_of(*first, _phase(found["first_phase"] if found["first"] else found["phase"]))[0]
    end = part_of(*last, _phase(found["phase"]))[1]
    parts.years.append(Years(start, end, (first[0], last[1])))
    return start <= end <= LAST_YEAR


def _decade(parts: DateParts, found: re.Match[str]) -> bool:
    """1920s, and the library forms 192- and 19--. The 1800s are a century."""
    known = found["known"].removesuffix("0") if found[0].endswith("s") else found["known"]
    parts.years.append(Years(int(known.ljust(4, "0")), int(known.ljust(4, "9"))))
    return True


def _years(parts: DateParts, found: re.Match[str]) -> bool:
    first, last = found["first"], found["last"] or found["first"]
    if found["joint"] == " and " and not found["between"]:
        return False
    if found["bce"]:
        start, end = 1 - int(first), 1 - int(last)
    elif found["first_bce"]:
        start, end = 1 - int(first), int(last) if found["last"] else 1 - int(first)
    else:  # 520-25
        start, end = int(first), int(first[: max(len(first) - len(last), 0)] + last)
    if start > end or end > LAST_YEAR or not int(first):
        return False
    if found["or"] and parts.years:  # 674-76 or 760-61
        other = parts.years.pop()
        start, end = min(start, other.start), max(end, other.end)
    parts.years.append(Years(start, end))
    parts.is_questioned = parts.is_questioned or "?" in found[0]
    return True


def _characters(parts: DateParts, found: re.Match[str]) -> bool:
    """Characters beside a romanised name say the same, and choose among its homophones."""
    name = period_name_in_characters(fold(found[0].replace(" ", "")))
    if name and parts.names and any(set(new) & set(old) for new, old in zip(name, parts.names[-1], strict=True)):
        parts.names[-1] = name
    elif name:
        parts.names.append(name)
    return bool(name)


def _set_phase(parts: DateParts, found: re.Match[str]) -> bool:
    parts.phase = _phase(found[1])
    return True


def _setting(name: str, value: object) -> "_Step":
    def step(parts: DateParts, _: re.Match[str]) -> bool:
        setattr(parts, name, value)
        return True

    return step


_Step = Callable[[DateParts, re.Match[str]], bool]
_CENTURY = (
    rf"(?:(?:(?P<first_phase><phases>)[- ](?:the )?)?(?P<first>{_ORDINAL})(?:[- ]?<century>)?(?P<first_bce> <bce>)?"
    rf" ?(?:-|/|<until>) ?(?:the )?)?(?:(?P<phase><phases>)[- ](?:the )?)?(?P<last>{_ORDINAL})[- ]?<century>"
    r"(?P<bce>,? <bce>)?(?: <ce>)?"
)
_YEARS = (
    r"(?P<or>or )?(?P<between>between )?(?:<ce> ?)?(?P<first>\d{1,4})\??(?: ?(?:(?P<first_bce><bce>)|<ce>))?"
    r"(?:(?P<joint> ?[-/] ?| to | and )(?:<circa> ?)?(?:<ce> ?)?(?P<last>\d{1,4})(?: ?(?:(?P<bce><bce>)|<ce>))?)?"
    r"(?![\da-z]|[.,]\d| ?(?:cm|mm|x|lines|characters|columns|parts|sheets|leaves|pieces|vol|juan)\b)"
)
# Tried in order. A date may end after one of these.
_NUMBERS: tuple[tuple[str, _Step], ...] = (
    (_CENTURY, _centuries),
    (rf"(?P<number>{_ORDINAL}) (?P<leap>intercalary |leap )?(?:lunar )?(?P<unit>year|yr|month|mo|day)\b", _count),
    (rf"(?P<leap>run )?(?P<number>{_NUMERAL}) ?(?P<unit>nian|nien|zai|yueh|yue|ri|jih)\b", _count),
    (r"(?P<unit>year|yr|month|day)\.? (?P<number>\d{1,2})\b", _count),
    (r"(?P<known>1\d\d|20\d)(?:0'?s\b|[-u](?![-\w]| \w))", _decade),
    (r"(?P<known>1\d|20)(?:--|uu)", _decade),
    (r"(?P<known>1\d{3}|20\d\d)-[01]\d-[0-3]\d\b", _decade),
    (r"(?:\d{1,2} )?<western_months>(?: \d{1,2}(?:st|nd|rd|th)?\b)?(?=,? \d{4})", lambda parts, found: True),
    (r"\d{1,2}(?![\da-z]| ?[-/] ?\d| <bce>| <ce>)", _year_after_era),
    (_YEARS, _years),
)
_CLOSING: tuple[tuple[str, _Step], ...] = (
    (
        r"reign of (?:the )?(?:emperor |king |\w+ \w*(?:wang|zong|di)\b)[^(),;.]{0,40}\((?:r\. ?)?(?=\d)",
        lambda *_: True,
    ),
    (r"<period>", _setting("is_named_a_period", True)),
    (r"\?", _setting("is_questioned", True)),
    (HAN_WORD, _characters),
    (r"(<phases>)(?![- ]+[a-z\d])", _set_phase),
    (r"<seasons>", lambda parts, found: "year" in parts.counts),
)
# A date never ends with one of these.
_OPENING: tuple[tuple[str, _Step], ...] = (
    (r"(<phases>)-?", _set_phase),
    (r"<linking>|r\.", lambda *_: True),
    (r"<circa>", _setting("is_approximate", True)),
    (r"<doubt>", _setting("is_questioned", True)),
    (r"<before>", _setting("bound", "before")),
    (r"<after>", _setting("bound", "after")),
)


@definitions.cached
def _compiled() -> list[list[tuple[re.Pattern[str], _Step]]]:
    return [[(DATES.pattern(source), step) for source, step in steps] for steps in (_NUMBERS, _CLOSING, _OPENING)]


@definitions.cached
def _cycle() -> Romanised[str]:
    table: Romanised[str] = Romanised()
    for name in CYCLE:
        table.add(name, name)
    return table


def _step(steps: list[tuple[re.Pattern[str], _Step]], parts: DateParts, lower: str, position: int) -> int:
    for pattern, step in steps:
        if (found := pattern.match(lower, position)) and step(parts, found):
            return found.end()
    return 0


def _name(parts: DateParts, text: str, lower: str, position: int) -> int:
    """A name starts with a capital, which tells Song from song. The year of the cycle follows its era."""
    follows_era = bool(parts.names and parts.names[-1].eras)
    words = _WORDS.match(lower, position) if follows_era or text[position : position + 1].isupper() else None
    for end in reversed([word.end() for word in _WORD_END.finditer(lower, position, words.end())] if words else []):
        spelling = lower[position:end]
        if follows_era and len(cycle := _cycle().find(spelling)) == 1:
            parts.cycle = cycle[0]
            return end
        if text[position].isupper() and (name := period_name(spelling)):
            if not name.dynasties and _TWO_NAMES.fullmatch(text, position, end) and _are_dynasties(spelling):
                continue  # Ming-Qing is not the era Mingqing
            if len(parts.names) == 3 or (name.dynasties and not name.eras and _is_second_dynasty(parts, name)):
                return 0
            parts.names.append(name)
            return end
    return 0


def _are_dynasties(spelling: str) -> bool:
    return all((name := period_name(word)) and name.dynasties for word in re.split("[- ]", spelling))


def _is_second_dynasty(parts: DateParts, name: PeriodName) -> bool:
    """Song Yuan names two dynasties or a person, but "Three Kingdoms, Wei" names one time."""
    earlier = {key for each in parts.names for dynasty in each.dynasties for key in dynasty.usual}
    is_inside = any(earlier.intersection(lineage(key)) for dynasty in name.dynasties for key in dynasty.usual)
    return bool(earlier) and not (is_inside or parts.is_named_a_period or parts.years)


def scan_date(text: str, lower: str, start: int) -> DateParts:
    """The parts of the longest date that begins at `start`, in a plain text and its lower case."""
    numbers, closing, opening = _compiled()
    parts, position = DateParts(start), start
    waiting: list[int] = []  # where opening words stand that no name or number has followed yet
    while position - start < _LONGEST_DATE and (gap := _BETWEEN.match(lower, position)):
        here = gap.end()
        end = _step(numbers, parts, lower, here) or _name(parts, text, lower, here)
        end = end or _step(closing, parts, lower, here)
        if end:
            for opened in waiting:
                _step(opening, parts, lower, opened)
            parts.end, waiting = end, []
        elif end := _step(opening, DateParts(here), lower, here):
            waiting.append(here)
        else:
            break
        position = end
    return parts
