"""Cuts a folded statement into the words and numbers of dates, in one pass from left to right."""

import functools
import re
from collections import defaultdict
from collections.abc import Iterator, Mapping
from enum import IntEnum, auto
from typing import Any, NamedTuple

from tapian import definitions
from tapian.chinese.dates.calendars import CYCLE
from tapian.chinese.dates.names import LAST_YEAR, lexicon, names
from tapian.chinese.folding import fold
from tapian.chinese.numerals import read_integer
from tapian.chinese.vocabulary import scheme


class TokenKind(IntEnum):
    NAME = auto()  # a Name
    YEAR = auto()  # of an era
    NUMBER = auto()  # small, and without a unit
    RELATIVE_YEAR = auto()
    COMMON = auto()  # a TextSpan of the common era
    DECADE = auto()  # of a century
    ABBREVIATION = auto()  # the folded text that it stands for
    CYCLE = auto()  # 0 is 甲子
    MONTH = auto()  # a Months
    DAY = auto()  # first and last
    FESTIVAL = auto()  # month and day
    PHASE = auto()  # from and to, in hundredths
    BASIS = auto()  # a concept
    OPEN = auto()  # whether the bracket is square
    CLOSE = auto()
    PAUSE = auto()
    STOP = auto()
    NOISE = auto()  # any other text
    # The word lists of vocab/lexicon/dates.toml
    RANGE = auto()
    DURING = auto()
    BEFORE = auto()
    AFTER = auto()
    NOT_AFTER = auto()
    NOT_BEFORE = auto()
    DOUBT = auto()
    ABOUT = auto()
    OR = auto()
    SOLAR = auto()
    LUNAR = auto()
    ORIGINAL = auto()
    INTRODUCES = auto()
    DETAIL = auto()
    BIRTH = auto()
    LATER = auto()
    IGNORED = auto()


class TextSpan(NamedTuple):
    start: int
    end: int
    rough: bool = False  # centuries, of which a dynasty beside them takes its part


class Months(NamedTuple):
    first: int  # 0 with `leap` is the year's leap month, whichever it is
    last: int
    leap: bool = False
    under_wu: int = 0  # the number that the tables give to this name in the years of Empress Wu


Word = tuple[TokenKind, Any]
Token = tuple[TokenKind, Any, int, int]  # with its start and end; plain tuples, since a catalogue has millions

_UNDER_WU = {"腊月": 13, "一月": 14}
_MARKS: dict[str, Word] = {
    **dict.fromkeys("(〈", (TokenKind.OPEN, False)),
    **dict.fromkeys("[〔【", (TokenKind.OPEN, True)),
    **dict.fromkeys(")]〕】〉", (TokenKind.CLOSE, None)),
    **dict.fromkeys(",、", (TokenKind.PAUSE, None)),
    **dict.fromkeys(";。\n|" + "".join(map(chr, range(ord("①"), ord("⑳") + 1))), (TokenKind.STOP, None)),
    **dict.fromkeys(" \t\r.\"'“”「」\u200b\ufeff", (TokenKind.IGNORED, None)),
}
_NOISE: Word = (TokenKind.NOISE, None)

_NUMERALS = "〇零○一二三四五六七八九十廿卅丗卌百千壹贰叁肆伍陆柒捌玖拾□"
_PATTERN = re.compile(
    r"(?P<iso>(?P<year>[12][0-9]{3})(?:(?P<mark>[-./])(?P<month>[0-9]{1,2})(?:(?P=mark)(?P<day>[0-9]{1,2}))?"
    r"|(?P<month8>[01][0-9])(?P<day8>[0-3][0-9]))(?![0-9年])(?:[t ][0-9]{2}:[0-9:.]{2,15}z?)?)"
    r"|(?P<blanks>[12][0-9](?:[0-9][-ux](?![-0-9 ]{0,2}[0-9])|--(?![0-9])|uu|xx))"
    r"|[0-9]++\.[0-9]++"
    r"|(?P<counted>(?P<prefix>(?:公元|西元|西历|纪元)前? ?|前 ?(?=[0-9])|前(?=[^年]{1,5}[年世])"
    r"|(?:^|(?<=[-~〜—–至]))后(?=[0-9])|闰|初|^-|a\.?d\.? ?|b\.?c\.? ?)?"
    rf"(?P<number>[0-9]++|[{_NUMERALS}]++(?:[有又][{_NUMERALS}]++)?|[元正](?=[年载月](?![间中])))"
    r"(?: ?(?P<unit>年代|[年载祀月日号]|世纪|(?:st|nd|rd|th)(?: cent(?:ury|uries)?)?|b\.?c\.?e?|[cs](?![a-z])))?)"
    r"|(?P<latin>not (?:after|before)|[a-z][a-z']*+)"
)


# 二十[一]年 is read as [二十一年], which is as long.
_SUPPLIED_DIGITS = re.compile(
    rf"([{_NUMERALS}]{{0,3}})\[([{_NUMERALS}元正]{{1,3}}|[0-9]{{1,2}})\]([{_NUMERALS}]{{0,3}}[年载月日])"
)


_SECOND_MONTH = re.compile(f"(?<=年)[后又](?=[{_NUMERALS}正]{{1,2}}月)")  # 後九月 and 又五月 are leap months


class _Dictionary(NamedTuple):
    words: Mapping[str, Word]
    by_opening: Mapping[str, list[tuple[str, Word]]]  # by two characters, the longest word first


def tokenize(text: str) -> list[Token]:
    """The tokens of a folded text. Spaces and other ignored words leave none."""
    if "[" in text:
        text = _SUPPLIED_DIGITS.sub(r"[\1\2\3]", text)
    if "年后" in text or "年又" in text:
        text = _SECOND_MONTH.sub("闰", text)
    words, by_opening = _dictionary()
    tokens: list[Token] = []
    at, length, ignored, noise = 0, len(text), TokenKind.IGNORED, TokenKind.NOISE
    while at < length:
        for spelling, meaning in by_opening.get(text[at : at + 2], ()):
            if text.startswith(spelling, at) and not text.startswith("世纪", at + 1):  # 二世 is a ruler
                (kind, value), end = meaning, at + len(spelling)
                break
        else:
            if match := _PATTERN.match(text, at):
                end = match.end()
                if match.lastgroup == "iso":
                    tokens += [(*each, at, end) for each in _iso_date(match)]
                    at = end
                    continue
                kind, value = words.get(match[0], _NOISE) if match.lastgroup == "latin" else _numeric(match[0], at == 0)
            else:
                end = at + 1
                kind, value = words.get(text[at], _NOISE)
                if kind is noise and tokens and _starts_sooner(tokens, text, at):
                    at -= 1
                    continue
        if kind is not ignored:
            tokens.append((kind, value, at, end))
        at = end
    return tokens


def _starts_sooner(tokens: list[Token], text: str, at: int) -> bool:
    """元延祐 is not the era 元延 and a stray 祐. In such a case the last token gives up its second character."""
    words, by_opening = _dictionary()
    kind, _, start, end = tokens[-1]
    if kind is not TokenKind.NAME or (start, end) != (at - 2, at):
        return False
    if not any(text.startswith(each, at - 1) for each, _ in by_opening.get(text[at - 1 : at + 1], ())):
        return False
    kind, value = words.get(text[start], _NOISE)
    tokens[-1:] = [] if kind is TokenKind.IGNORED else [(kind, value, start, start + 1)]
    return True


def word(text: str) -> Word:
    return _dictionary().words.get(text, _NOISE)


def _iso_date(match: re.Match[str]) -> Iterator[Word]:
    year, month, day = int(match["year"]), int(match["month"] or match["month8"]), match["day"] or match["day8"]
    if year > LAST_YEAR:
        yield _NOISE
    elif not day and match["mark"] != "." and month > year % 100 and len(match["month"]) == 2:
        yield TokenKind.COMMON, TextSpan(year, year - year % 100 + month)  # 1920-38; 1908-10 holds October 1908 too
    else:
        yield TokenKind.COMMON, TextSpan(year, year)
        yield TokenKind.SOLAR, None
        if month or (day and int(day)):  # zeros stand for what is unknown
            yield TokenKind.MONTH, Months(month, month)
        if day and int(day):
            yield TokenKind.DAY, (int(day), int(day))


@functools.lru_cache(maxsize=4096)
def _numeric(text: str, opens: bool) -> Word:
    """What a number with its prefix and unit means. Only a statement that `opens` so can be a negative year."""
    if len(text) == 4 and text[:2].isdigit() and text[-1] in "-ux":
        return TokenKind.COMMON, TextSpan(int(re.sub("[-ux]", "0", text)), int(re.sub("[-ux]", "9", text)), rough=True)
    match = _PATTERN.fullmatch(text) or _PATTERN.match(text + "年")
    if not match or not match["counted"]:
        return _NOISE
    prefix, digits, unit = (match["prefix"] or "").strip(), match["number"], match["unit"] or ""
    if "□" in digits:
        return (TokenKind.DURING if unit in ("年", "载") else TokenKind.DETAIL, None) if unit else _NOISE
    number = 1 if digits in ("元", "正") else read_integer(re.sub("[有又]", "", digits))
    if number is None or number > LAST_YEAR or (prefix == "-" and not opens):
        return _NOISE
    if unit == "月":
        return TokenKind.MONTH, Months(number, number, prefix == "闰", _UNDER_WU.get(text, 0))
    if unit in ("日", "号") or (prefix == "初" and not unit):
        return (TokenKind.DAY, (number, number)) if number < 100 else _NOISE
    return _year(prefix, number, unit, spelled=digits.isascii() or not re.search("[十百千廿卅]", digits))


def _year(prefix: str, number: int, unit: str, spelled: bool) -> Word:
    before = prefix.endswith(("前", "-")) or prefix.startswith("b") or unit.startswith("b")
    if unit in ("世纪", "c") or unit[:2] in ("st", "nd", "rd", "th"):
        if not 0 < number <= 21:
            return _NOISE
        start = 1 - 100 * number if before else 100 * number - 99
        return TokenKind.COMMON, TextSpan(start, start + 99, rough=True)
    if unit in ("年代", "s"):
        if number % 10:
            return _NOISE
        return (
            (TokenKind.COMMON, TextSpan(number, number + 9, rough=True))
            if number >= 100
            else (TokenKind.DECADE, number)
        )
    if prefix not in ("", "初", "闰") or before or (number >= 100 and spelled):
        year = 1 - number if before else number
        return (TokenKind.COMMON, TextSpan(year, year)) if number else _NOISE
    return TokenKind.YEAR if unit else TokenKind.NUMBER, number


@definitions.cached
def _dictionary() -> _Dictionary:
    words = {fold(text): meaning for text, meaning in _lexicon_words()}
    words |= {
        label: (TokenKind.BASIS, found[0].id)
        for label, found in scheme("date-basis").by_label.items()
        if not label.isascii()
    }
    words |= {text: (TokenKind.NAME, name) for text, name in names().items() if not (text.isascii() and text in words)}
    by_opening = defaultdict(list)
    for text in sorted(words, key=len, reverse=True):
        if len(text) > 1 and not text.isascii():
            by_opening[text[:2]].append((text, words[text]))
    return _Dictionary(words, dict(by_opening))


def _lexicon_words() -> Iterator[tuple[str, Word]]:
    def table(name: str) -> Iterator[tuple[str, Any]]:
        return ((text, value) for texts, value in lexicon()[name].items() for text in texts.split())

    yield from _MARKS.items()
    for name, texts in (*lexicon()["words"].items(), *lexicon()["more_words"].items()):
        if name.upper() in TokenKind.__members__:
            yield from ((text, (TokenKind[name.upper()], None)) for text in texts)
    yield from ((text, (TokenKind.CYCLE, number)) for number, text in enumerate(CYCLE))
    yield from ((text, (TokenKind.RELATIVE_YEAR, years)) for text, years in table("relative_years"))
    yield from ((text, (TokenKind.PHASE, tuple(part))) for text, part in table("phases"))
    yield from ((text, (TokenKind.MONTH, Months(*months))) for text, months in table("seasons"))
    yield from ((text, (TokenKind.DAY, tuple(days))) for text, days in table("days"))
    yield from ((text, (TokenKind.FESTIVAL, tuple(day))) for text, day in table("festivals"))
    yield from ((text, (TokenKind.ABBREVIATION, fold(whole))) for text, whole in table("abbreviations"))
    yield "闰月", (TokenKind.MONTH, Months(0, 0, leap=True))
    for text, number in table("months"):
        yield text, (TokenKind.MONTH, Months(number, number, under_wu=_UNDER_WU.get(fold(text), 0)))
        yield f"闰{text}", (TokenKind.MONTH, Months(number, number, leap=True))
