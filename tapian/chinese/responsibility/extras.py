"""The dates, languages and scripts that old catalogues write in one cell with the makers: 李翰撰 張誼正書 元和九."""

import re
from collections.abc import Iterator
from enum import Enum, auto
from typing import NamedTuple

from tapian import definitions
from tapian.chinese.calligraphy import parse_calligraphy
from tapian.chinese.dates import parse_dates
from tapian.chinese.dynasties import dynasty_names
from tapian.chinese.enclosures import HIDDEN, masked
from tapian.chinese.folding import fold
from tapian.chinese.numerals import INTEGER
from tapian.chinese.responsibility.problems import UNREAD
from tapian.chinese.responsibility.roles import role_words
from tapian.chinese.term_lists import WordLists, any_of
from tapian.chinese.vocabulary import lineage, scheme
from tapian.model.claims import Claim, TextContext
from tapian.model.findings import Parsed
from tapian.model.values import Writing

_BREAK = r"\s,;。、/|:"
_CYCLE = "[甲乙丙丁戊己庚辛壬癸][子丑寅卯辰巳午未申酉戌亥]"
_MONTH_AND_DAY = rf"[春夏秋冬]?(?:闰?(?:{INTEGER}|[正腊元])月(?:初?{INTEGER}日?|[朔望晦]日?|吉[日旦])?)?"
_LONGEST_DYNASTY, _LONGEST_ERA = 4, 6


class Sort(Enum):
    DATE = auto()
    LANGUAGE = auto()
    SCRIPT = auto()


class Extra(NamedTuple):
    sort: Sort
    start: int
    end: int
    part: str = ""  # as written
    word: str = ""  # folded: the language, or what was done at the date


class _Grammar:
    def __init__(self) -> None:
        lists = WordLists("statement-extras")
        self.eras = scheme("era").by_label
        self.dynasty = re.compile(f"[大皇]?{any_of(dynasty_names())}$")
        self.languages = _pairs(lists, "languages")
        self.national = _pairs(lists, "national_languages")
        self.career = re.compile(lists.pattern("career"))
        self.later_work = re.compile(lists.pattern("later_work"))
        ends, verb = f"(?=[{_BREAK}]|$)", lists.pattern("date_verbs")
        aside = rf"(?:\({HIDDEN}{{1,12}}\))?"
        year = f"(?:{INTEGER}|元)[年载]{aside}(?:(?:岁[次在])?{_CYCLE})?|{_CYCLE}年?{aside}"
        # Without 年, the words could open a name, so nothing more may follow them.
        loose = f"(?:{INTEGER}|元|{lists.pattern('within_era')})(?={verb}?{ends})(?!/| +(?:年|{INTEGER}年))"
        after = f"{_MONTH_AND_DAY}{aside}(?: ?(?P<verb>{verb}){ends})?"
        self.after_era = re.compile(f"(?:{year}|{loose}){after}")
        self.common_era = re.compile(rf"(?<![^{_BREAK}])(?:公元|西元)?前?\d{{3,4}}年{after}")
        part = f"(?P<part>{any_of(lists.words('parts') | WordLists('responsibility').words('parts'))})"
        language = f"(?P<language>{any_of([*self.languages, *lists.words('national')])})"
        self.language = re.compile(f"(?:(?<![^{_BREAK}]){part}?|(?<=..[书写译])){language}(?=[{_BREAK}并]|$)")
        writings = [
            f"{part}[^{_BREAK}]{{2,4}}",
            f"[凡共满]?行?{INTEGER}[行字][^{_BREAK}]{{0,12}}",
            "[汉蒙满藏梵]{2,4}文?(?:合璧)?",
            any_of(label for label in scheme("writing-feature").by_label if len(label) > 1),
        ]
        self.script = re.compile(f"(?<![^{_BREAK}])(?:{'|'.join(writings)}){ends}")


def _pairs(lists: WordLists, key: str) -> dict[str, str]:
    return {word: f"language/{slug}" for word, _, slug in (pair.partition("=") for pair in lists.words(key))}


@definitions.cached
def _grammar() -> _Grammar:
    return _Grammar()


@definitions.cached
def find_extras(text: str) -> tuple[Extra, ...]:
    """The stretches of a statement that name no maker, in order. What stands in brackets belongs to a name."""
    hidden = masked(text)
    extras: list[Extra] = []
    for extra in sorted([*_dates(hidden), *_writings(text, hidden)], key=lambda one: one.start):
        if not extras or extra.start >= extras[-1].end:
            extras.append(extra)
    return tuple(extras)


def without_extras(text: str) -> str:
    """The words that are left for the makers. 書漢文並篆額 stays one clause."""
    kept, start = [], 0
    for extra in find_extras(text):
        kept += [text[start : extra.start], "" if fold(text[extra.end : extra.end + 1]) == "并" else "；"]
        start = extra.end
    return "".join([*kept, text[start:]])


def _dates(hidden: str) -> Iterator[Extra]:
    grammar = _grammar()
    found = [(match.start(), match) for match in grammar.common_era.finditer(hidden)]
    for match in filter(None, (grammar.after_era.match(hidden, at) for at in range(2, len(hidden)))):
        if (start := _era_start(hidden, match.start())) is not None:
            found.append((start, match))
    for start, match in found:
        if not grammar.career.match(hidden, match.end()):
            yield Extra(Sort.DATE, start, match.end(), word=match["verb"] or "")


def _era_start(hidden: str, end: int) -> int | None:
    """Where an era's name that ends here begins, with its dynasty. It must not be the end of a personal name."""
    grammar = _grammar()
    for start in range(max(0, end - _LONGEST_ERA), end - 1):
        if hidden[start:end] in grammar.eras:
            dynasty = grammar.dynasty.search(hidden, max(0, start - _LONGEST_DYNASTY), start)
            begin = dynasty.start() if dynasty else start
            before = hidden[begin - 1 : begin]
            has_year = re.match(f"(?:{INTEGER}|元)[年载]", hidden[end : end + 6])
            if has_year or not before.isalpha() or before in role_words().characters:
                return begin
    return None


def _writings(text: str, hidden: str) -> Iterator[Extra]:
    grammar = _grammar()
    for found in grammar.language.finditer(hidden):
        part = text[slice(*found.span("part"))] if found["part"] else ""
        yield Extra(Sort.LANGUAGE, *found.span(), part, found["language"])
    for found in grammar.script.finditer(hidden):
        parsed = parse_calligraphy(found[0])
        is_role = found[0][0] != "额" and role_words().whole(found[0])
        if parsed.values and not parsed.findings and not is_role:
            yield Extra(Sort.SCRIPT, *found.span())


def read_extras(text: str, context: TextContext) -> Parsed[Claim]:
    """What a statement of responsibility says of the stone's date, language and layout."""
    claims, findings = [], []
    extras = find_extras(text)
    # 乾隆五年王澍跋 dates the colophon, and of two dates neither is known to be the stone's.
    unclear = sum(extra.sort is Sort.DATE for extra in extras) > 1 or bool(
        extras and _grammar().later_work.search(fold(without_extras(text)))
    )
    for extra in extras:
        words = text[extra.start : extra.end]
        if extra.sort is Sort.DATE:
            dates = parse_dates(words, title=context.title, dynasty=context.dynasty).dates
            doubtful = unclear and (not extra.word or _follows_later_work(text, extra))
            dated = [Claim(date, words, doubtful) for date in dates if date.start_year is not None]
            claims += dated
            findings += [] if dated else [UNREAD.found(words)]
        elif extra.sort is Sort.SCRIPT:
            claims += [Claim(writing, words) for writing in parse_calligraphy(words).values]
        elif language := _language(extra.word, context):
            claims.append(Claim(Writing(words, extra.part, languages=(language,)) if extra.part else language, words))
    return Parsed(tuple(claims), tuple(findings))


def _follows_later_work(text: str, date: Extra) -> bool:
    """In 錢泳重刻 嘉慶五年立 it was the recut that was set up."""
    later_work = _grammar().later_work
    return bool(later_work.search(fold(text[max(0, date.start - 4) : date.start])) and not later_work.search(date.word))


def _language(word: str, context: TextContext) -> str | None:
    """國書 is the language of whichever house was ruling."""
    grammar = _grammar()
    if word in grammar.languages:
        return grammar.languages[word]
    dynasties = {context.dynasty, *(date.dynasty for date in context.dates)}
    houses = {house.removeprefix("dynasty/") for one in dynasties if one for house in lineage(one)}
    languages = {grammar.national[house] for house in houses if house in grammar.national}
    return languages.pop() if len(languages) == 1 else None
