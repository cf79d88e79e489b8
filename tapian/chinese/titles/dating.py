"""The date that a title gives its stone."""

import re
from dataclasses import replace
from typing import NamedTuple

from tapian.chinese.dates import DateStatus, parse_dates
from tapian.chinese.dynasties import dynasty_names, periods
from tapian.chinese.folding import fold
from tapian.chinese.place_names import known_names
from tapian.chinese.titles.dynasty import dynasty_length
from tapian.chinese.titles.stretch import Stretch
from tapian.chinese.titles.words import NUMERAL, ending, listed, opening, pattern
from tapian.chinese.vocabulary import concept, lineage, scheme
from tapian.model.claims import Claim, TextContext
from tapian.model.values import ConceptId, HistoricalDate

_CYCLE = "[甲乙丙丁戊己庚辛壬癸][子丑寅卯辰巳午未申酉戌亥]"
_YEAR = re.compile(
    rf"(?:(?:元|{NUMERAL})[年载](?:岁次)?(?:{_CYCLE})?|{_CYCLE}年?)"
    rf"(?:闰?(?:{NUMERAL}|[正腊])月(?:初?{NUMERAL}日)?)?"
)
_COMMON_ERA = re.compile("(?:公元|西元)?(1[0-9]{3}|20[0-2][0-9])年")
_LONGEST_ERA = 6


class DateWords(NamedTuple):
    start: int
    end: int
    date: HistoricalDate | None  # None if the words may mean several years


def _start_of_date(folded: str, year_start: int) -> int | None:
    """Where the era before a year begins, with its dynasty and its ruler."""
    era = ending(folded[:year_start], scheme("era").by_label, _LONGEST_ERA)
    if len(era) < 2:
        return None
    start = year_start - len(era)
    rest = folded[dynasty_length(folded) : start].strip()
    if dynasty_length(folded) and re.fullmatch("|.[宗祖帝]|孝.帝|武则天|武后|后", rest):
        return 0
    dynasty = ending(folded[:start], dynasty_names())
    return start - len(dynasty)


def _read(name: Stretch, start: int, end: int, context: TextContext) -> HistoricalDate | None:
    """The one date that some words of a name mean in this record."""
    words = name[start:end].plain.replace(" ", "")
    reading = parse_dates(words, title=context.title, dynasty=context.dynasty)
    meanings = {one.start_year: one for one in (*reading.dates, *reading.candidates) if one.start_year is not None}
    if japanese := _in_japan(words, name.folded, context):
        if pattern("japanese_things").search(name.folded) or meanings.keys() <= {japanese.start_year}:
            return japanese
        meanings[japanese.start_year or 0] = japanese
    elif reading.status is DateStatus.OK and len(reading.dates) == 1:
        return reading.dates[0]
    fitting = [one for one in meanings.values() if any(_overlap(one, other) for other in context.dates)]
    return fitting[0] if len(fitting) == 1 else None


def _in_japan(words: str, name: str, context: TextContext) -> HistoricalDate | None:
    """What a date without a dynasty means as a Japanese one, if anything in the record suggests Japan."""
    is_suggested = context.han_language == "ja" or "在铭" in name or pattern("japanese_things").search(name)
    if not is_suggested or len(opening(fold(words), scheme("era").by_label)) < 2:
        return None
    dates = parse_dates(f"日本{words}").dates
    return replace(dates[0], text=words) if len(dates) == 1 and dates[0].start_year is not None else None


def _overlap(one: HistoricalDate, other: HistoricalDate) -> bool:
    if one.start_year is None or other.start_year is None or other.end_year is None:
        return False
    return other.start_year <= one.start_year <= other.end_year


def find_date(name: Stretch, context: TextContext) -> DateWords | None:
    """The first date that is said of the stone: one at either end of the name, or with a dynasty or a mark."""
    text = name.unquoted
    if (found := _COMMON_ERA.match(text)) and not _dates_another_event(text[found.end() :]):
        return DateWords(0, found.end(), _read(name, 0, found.end(), context))
    for found in _YEAR.finditer(text):
        start, after = _start_of_date(text, found.start()), text[found.end() :].lstrip()
        if start is None or _dates_another_event(after):
            continue
        is_marked = not after or opening(after, listed("date_marks", "recuts")) or text[start - 1 : start] == " "
        if start == 0 or is_marked or len(opening(text[start:], dynasty_names())) > 1:
            return DateWords(start, found.end(), _read(name, start, found.end(), context))
    return _find_era(name, context)


def _dates_another_event(after: str) -> bool:
    """Whether the words after a year make it that of the rubbing, or of the find: 1952年西安出土."""
    return bool(opening(after.removeprefix("所"), listed("other_events")) or pattern("unearthed").search(after))


def _find_era(name: Stretch, context: TextContext) -> DateWords | None:
    """An era without a year, at the start of a name: 清乾隆重修某廟碑."""
    text, eras = name.unquoted, scheme("era").by_label
    for start in dict.fromkeys((dynasty_length(text), 0)):
        era = opening(text[start:], eras, _LONGEST_ERA)
        end = start + len(era)
        if len(era) < 2 or era[-1] in "祖宗帝皇王公" or opening(text[end:], listed("other_events")):
            continue
        mark = opening(text[end:], listed("era_marks"))
        if mark or (start and len(text) - end > 2 and not _is_namesake(era, text[end:], text[:start])):
            end += len(mark) if mark.endswith(("间", "年")) else 0
            date = _read(name, 0, end, context)
            return DateWords(0, end, date) if date and date.era and _is_of(date.era, text[:start]) else None
    return None


def _is_of(era: ConceptId, dynasty: str) -> bool:
    """Whether an era is of the dynasty before it. 天祿 in 後漢天祿辟邪字 is a beast, and an era of the Liao."""
    name = ending(dynasty.rstrip("代朝"), dynasty_names())
    owners = {one for owner in concept(era).values("tp:dynasty") for one in lineage(owner)}
    return not name or not owners.isdisjoint(dynasty_names()[name].usual)


def _is_namesake(era: str, after: str, dynasty: str) -> bool:
    """The eras of the Ming and the Qing are seldom anything else. Earlier ones name many places and temples."""
    namesake = pattern("era_namesakes").search(after[:1] if dynasty[-1] in "明清" else after[:4])
    return bool(namesake) or era in known_names()


def _has_dynasty(date: str) -> bool:
    """元 opens both 元至正二年 and 元祿二年."""
    length = dynasty_length(date)
    return length > 0 and len(opening(date[length:].lstrip(), scheme("era").by_label)) > 1


def date_claim(name: Stretch, words: DateWords) -> Claim | None:
    if not words.date:
        return None
    after = name.folded[words.end :]
    is_plain = opening(after, listed("date_marks")) or _has_dynasty(name.folded[words.start :])
    is_of_event = pattern("events").search(after) and not is_plain
    doubtful = bool(is_of_event or pattern("examinations").search(after[:5])) or after.startswith("?")
    date = replace(words.date, basis="date-basis/re-erected") if after.startswith("重立") else words.date
    return Claim(date, name[words.start : words.end].written, doubtful)


def last_year(dynasty: ConceptId | None, dates: tuple[HistoricalDate, ...]) -> int | None:
    """The latest year in which a record lets its stone be made."""
    years = [date.end_year for date in dates if date.end_year is not None and not date.of_rubbing]
    return max(years) if years else periods()[dynasty].end if dynasty else None
