"""What the parts of a date mean together. The dynasty and the years choose among eras that sound alike."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from tapian import definitions
from tapian.chinese.dates import DateStatus, parse_dates
from tapian.chinese.dates.names import LAST_YEAR, Era, Ruler
from tapian.chinese.dates.options import part_of
from tapian.chinese.dynasties import DynastyName, common_dynasty, periods
from tapian.chinese.vocabulary import concept
from tapian.english.dates.names import PeriodName
from tapian.english.dates.scanning import LONGEST_ERA, DateParts, Years
from tapian.model.values import ConceptId, HistoricalDate

_SLACK = 1  # tables differ by a year on when a period began or ended


def meanings(parts: DateParts) -> list[HistoricalDate]:
    """What a date may mean, without its text: one meaning if it is settled, and none if it is impossible."""
    if len(parts.names) == 1 and _is_dynasty_and_other_era(name := parts.names[0]):
        senses = (name._replace(eras=()), name._replace(dynasties=()))
        found = [date for sense in senses for date in meanings(replace(parts, names=[sense]))]
        return [date for date in found if not date.doubtful] or found[:1]
    years = min(parts.years, key=lambda each: each.end - each.start, default=None)
    if years and not all(_overlap(years, other.start, other.end) for other in parts.years):
        return []
    dynasties, reign = _sort_names(parts)
    for reigns in (reign.eras, reign.rulers) if reign else ():
        if found := _of_reign(parts, reigns, dynasties, years):
            return [_stated(years, found)] if len(found) > 1 and years else found
    if years and reign and reign.eras and not reign.rulers:  # the era and the years disagree
        is_count = 0 < years.end <= LONGEST_ERA  # Yongping 6-9
        return [] if is_count else [replace(_in_years(years, dynasties, parts.phase), doubtful=True)]
    if years:
        return [_in_years(years, dynasties, parts.phase)]
    return [] if parts.counts or (reign and reign.eras) else _of_dynasty(dynasties, parts.phase)


def _is_dynasty_and_other_era(name: PeriodName) -> bool:
    """Dali is the state 大理 and the Tang era 大曆, but the Meiji period and the Meiji era are one."""
    keys = [key for dynasty in name.dynasties for key in dynasty.possible]
    return bool(keys and name.eras) and not any(_belongs(era, keys) for era in name.eras)


def _sort_names(parts: DateParts) -> tuple[Sequence[DynastyName], PeriodName | None]:
    """The narrowest dynasty that is named, and the era or else the ruler."""
    named = [name for name in parts.names if name.dynasties]
    others = [name for name in parts.names if not name.dynasties]
    counted = "year" in parts.counts
    if not others and named and named[-1].eras and (counted or len(named) > 1):  # Minguo 10, Jin Taiping
        others = [named[-1]]
        named = named[:-1] or named
    dynasty = _narrowest(named)
    eras = [name for name in others if name.eras]
    return dynasty, (eras or others)[-1] if others else None


def _narrowest(named: list[PeriodName]) -> Sequence[DynastyName]:
    """In "Three Kingdoms, Wei" the first name says which Wei is meant."""
    if len(named) < 2:
        return named[0].dynasties if named else ()
    outer, inner = ({key for each in name.dynasties for key in each.usual} for name in named[-2:])
    inside = tuple(sorted(key for key in inner if outer.intersection(periods()[key].lineage)))
    return [DynastyName(inside, inside, inside)] if inside else min(named, key=_length).dynasties


def _span(dynasty: ConceptId) -> tuple[int, int]:
    start, end, _ = periods()[dynasty]
    return -LAST_YEAR if start is None else start, LAST_YEAR if end is None else end


def _length(name: PeriodName) -> int:
    return max((_span(key)[1] - _span(key)[0] for each in name.dynasties for key in each.possible), default=0)


def _overlap(years: Years, start: int, end: int, slack: int = _SLACK) -> bool:
    return years.start <= end + slack and start - slack <= years.end


def _belongs(reign: Era | Ruler, dynasties: Iterable[ConceptId]) -> bool:
    """The eras of Japan run on through its periods."""
    return any(
        key in reign.regime.lineage
        or (reign.regime.id in periods()[key].lineage and periods()[key].overlaps(reign.start, reign.end))
        for key in dynasties
    )


def _of_reign(
    parts: DateParts, named: Sequence[Era | Ruler], dynasties: Sequence[DynastyName], years: Years | None
) -> list[HistoricalDate]:
    reigns = list(named)
    if dynasties:
        usual = [each for each in reigns if any(_belongs(each, dynasty.usual) for dynasty in dynasties)]
        possible = [each for each in reigns if any(_belongs(each, dynasty.possible) for dynasty in dynasties)]
        reigns = possible if years else usual or possible
    elif not years:  # a name alone is Chinese if it can be
        reigns = [each for each in reigns if not each.regime.foreign] or reigns
    dates = [date for reign in reigns if (date := _in_reign(parts, reign, years))]
    if years:
        dates = [date for date in dates if _overlap(years, date.start_year or 0, date.end_year or 0, 0)]
        whole = [each for each in reigns if max(abs(each.start - years.start), abs(each.end - years.end)) <= _SLACK]
        if len(dates) > 1 and len(whole) == 1 and (date := _in_reign(parts, whole[0], years)):
            return [date]
    return dates


def _in_reign(parts: DateParts, reign: Era | Ruler, years: Years | None) -> HistoricalDate | None:
    era = reign.id if isinstance(reign, Era) else None
    if era and ("year" in parts.counts or parts.cycle):
        return _reign_date(era, reign.regime.id, _in_chinese(parts))
    if "year" in parts.counts and not years:
        return None
    start, end = part_of(reign.start, reign.end, None if years else parts.phase)
    if years:
        start, end = max(start, years.start), min(end, years.end)
    dynasty = next((key for first, last, key in reign.regime.periods if first <= start and end <= last), None)
    return HistoricalDate("", start, end, dynasty=dynasty or reign.regime.id, era=era) if start <= end else None


def _in_chinese(parts: DateParts) -> str:
    year, month, day = (parts.counts.get(unit) for unit in ("year", "month", "day"))
    words = (f"{year}年" if year is not None else "") + parts.cycle
    return words + (f"{'閏' * parts.leap}{month}月" if month else "") + (f"{day}日" if month and day else "")


@definitions.cached
def _reign_date(era: ConceptId, dynasty: ConceptId, year: str) -> HistoricalDate | None:
    """The Chinese parser knows the calendar, and which years an era had."""
    reading = parse_dates("".join(concept(key).preferred.get("zh-hant", "") for key in (dynasty, era)) + year)
    found = reading.dates if reading.status is DateStatus.OK else reading.candidates
    return next((replace(date, text="") for date in found if date.era == era), None)


def _stated(years: Years, candidates: list[HistoricalDate]) -> HistoricalDate:
    dynasty = common_dynasty(date.dynasty for date in candidates if date.dynasty)
    return HistoricalDate("", years.start, years.end, dynasty=dynasty)


def _in_years(years: Years, dynasties: Sequence[DynastyName], phase: tuple[int, int] | None) -> HistoricalDate:
    wide = Years(*years.century) if years.century else years
    usual, possible = ([key for name in dynasties for key in name[kind]] for kind in (0, 1))
    for keys, slack in ((usual, 0), (usual, _SLACK), (possible, 0), (possible, _SLACK)):
        if found := [key for key in keys if _overlap(wide, *_span(key), slack)]:
            found = [key for key in found if _holds(key, years)] or found
            dynasty = common_dynasty(found)
            return HistoricalDate("", *_within(years, dynasty, phase), dynasty=dynasty)
    return HistoricalDate("", years.start, years.end, doubtful=bool(dynasties))


def _holds(dynasty: ConceptId, years: Years) -> bool:
    start, end = _span(dynasty)
    return start - _SLACK <= years.start and years.end <= end + _SLACK


def _within(years: Years, dynasty: ConceptId | None, phase: tuple[int, int] | None) -> tuple[int, int]:
    """A dynasty takes its part of a century. In "late Ming (1368-1644)" the years are those of the whole dynasty."""
    start, end = _span(dynasty) if dynasty else (years.start, years.end)
    if years.century:
        first, last = years[:2] if _overlap(years, start, end, 0) else years.century
        return (max(start, first), min(end, last)) if max(start, first) <= min(end, last) else (first, last)
    is_whole = dynasty and max(abs(start - years.start), abs(end - years.end)) <= _SLACK
    return part_of(years.start, years.end, phase if is_whole else None)


def _of_dynasty(dynasties: Sequence[DynastyName], phase: tuple[int, int] | None) -> list[HistoricalDate]:
    found = []
    for key in dict.fromkeys(key for name in dynasties for key in name.alone):
        start, end, _ = periods()[key]
        if start is not None and end is not None:
            start, end = part_of(start, end, phase)
        found.append(HistoricalDate("", start, end, dynasty=key))
    return found
