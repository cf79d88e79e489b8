"""One date in several forms, as in 唐時代 | 8世紀 | 天宝3 | 744. The most exact form that agrees wins."""

import re
from dataclasses import replace

from tapian.chinese.characters import HAN
from tapian.chinese.dates.filing import DEATH, RECUT, STONE, event_of
from tapian.chinese.dates.mentions import DateMention
from tapian.chinese.folding import fold
from tapian.chinese.term_lists import term_lists
from tapian.chinese.vocabulary import lineage
from tapian.model.values import HistoricalDate

_MOST_FORMS = 8  # a longer list is of several stones
_NUMERIC = r" ?-?[0-9]{1,4}(?:-[0-9]{2}){0,2} ?"
_FIRST_AND_LAST = re.compile(rf"(?<![^|])({_NUMERIC})\|({_NUMERIC})$")
_WHOLE_YEAR = re.compile(r"(?<=[0-9]{4})-(?:01-01|12-31)(?![0-9])")
_ONLY_YEARS = re.compile(rf"{_NUMERIC}(?:\|{_NUMERIC})*")
_RECUT_AFTER_YEARS = 20
_OF_THE_TEXT = ("date-basis/written", "date-basis/composed", "date-basis/drawn")


def chinese_forms(folded: str) -> str:
    """The statement without its English translation. Two years at its end are its first and last."""
    original, bar, rest = folded.partition("|")
    if not bar:
        return folded
    if HAN.search(original) and not HAN.search(rest) and not _ONLY_YEARS.fullmatch(rest):
        return original
    folded = _FIRST_AND_LAST.sub(r"\1~\2", folded)
    return _WHOLE_YEAR.sub(lambda day: " " * len(day[0]), folded)  # databases fill in the day


def join_forms(mentions: list[DateMention], folded: str) -> list[DateMention]:
    """Where forms stand side by side, a year in digits is the stated year of the one form that is written out."""
    if not ("|" in folded or "元号:" in folded) or len(mentions) > _MOST_FORMS:
        return mentions
    numeric = [each for each in mentions if _is_numeric(each, folded)]
    written = [each for each in mentions if each not in numeric and _names_a_year(each)]
    if not numeric or len(written) != 1 or written[0].until:
        return mentions
    first, last = numeric[0].stated, (numeric[0].until or numeric[0]).stated
    if first and last and first.start <= last.end:
        written[0].stated = written[0].stated or first._replace(end=last.end)
    return [each for each in mentions if each not in numeric]


def _is_numeric(mention: DateMention, folded: str) -> bool:
    return mention.stated is not None and folded[mention.start : (mention.until or mention).end].isascii()


def _names_a_year(mention: DateMention) -> bool:
    if mention.eras:
        return mention.has_year
    return mention.stated is not None and mention.stated.start == mention.stated.end


def most_exact(dates: list[HistoricalDate]) -> list[HistoricalDate]:
    """Leaves out each date that only says another again, less exactly."""
    if len(dates) > _MOST_FORMS:
        return dates
    kept: dict[int, HistoricalDate] = {}  # by the place of its first form
    for place, date in enumerate(dates):
        first, exact = place, date
        for at, other in list(kept.items()):
            if joined := _as_one(other, exact) or _as_one(exact, other):
                first, exact = min(first, at), joined
                del kept[at]
        kept[first] = exact
    return [kept[place] for place in sorted(kept)]


def _as_one(exact: HistoricalDate, wide: HistoricalDate) -> HistoricalDate | None:
    """The exact date, with the dynasty and the bounds that the wide one adds; None if they are two dates."""
    if wide.start_year is None or wide.end_year is None or not _of_one_event(exact, wide):
        return None
    if wide.dynasty and not wide.era and not exact.era and not exact.dynasty:  # 北魏 | 6世紀, 唐（不晚於849年）
        exact = _clipped(exact, wide.start_year, wide.end_year)
    if not _lies_within(exact, wide) or (wide.era and not exact.era and _lies_within(wide, exact)):
        return None
    if exact.dynasty and wide.dynasty and lineage(exact.dynasty)[-1] != lineage(wide.dynasty)[-1]:
        return None
    narrower = wide.dynasty and (not exact.dynasty or exact.dynasty in lineage(wide.dynasty))
    return replace(exact, dynasty=wide.dynasty) if narrower else exact


def _of_one_event(exact: HistoricalDate, wide: HistoricalDate) -> bool:
    if exact.of_rubbing != wide.of_rubbing:
        return False
    heading = wide.basis is None and wide.start_year != wide.end_year and event_of(exact) in (STONE, DEATH)
    return exact.basis == wide.basis or heading


def _clipped(date: HistoricalDate, first: int, last: int) -> HistoricalDate:
    """The part of a span that lies between two years, if it has one."""
    start = first if date.start_year is None else max(first, date.start_year)
    end = last if date.end_year is None else min(last, date.end_year)
    if date.start_year == date.end_year or start >= end or (start, end) == (date.start_year, date.end_year):
        return date
    return replace(date, start_year=start, end_year=end, start_day=None, end_day=None)


def _lies_within(inner: HistoricalDate, outer: HistoricalDate) -> bool:
    years = (outer.start_year, inner.start_year, inner.end_year, outer.end_year)
    days = (outer.start_day, inner.start_day, inner.end_day, outer.end_day)
    return _in_order(years) and (outer.start_day is None or _in_order(days))


def _in_order(numbers: tuple[int | None, ...]) -> bool:
    known = [number for number in numbers if number is not None]
    return len(known) == len(numbers) and known == sorted(known)


def with_copies_as_recuts(dates: list[HistoricalDate]) -> list[HistoricalDate]:
    """摹刻 is the first carving of a piece of writing, but a recut where it follows the date of a stone."""
    ends = [
        date.end_year
        for date in dates
        if date.end_year is not None and event_of(date) == STONE and date.basis not in _OF_THE_TEXT
    ]
    copying = tuple(term_lists("date-phrases")["copying"])
    return [
        replace(date, basis=RECUT)
        if ends and (date.start_year or 0) > min(ends) + _RECUT_AFTER_YEARS and fold(date.text).endswith(copying)
        else date
        for date in dates
    ]
