"""Reads 金石年代, a publication's date, and 时空范围."""

import re
from dataclasses import replace

from tapian.chinese.dates import parse_dates
from tapian.chinese.dynasties import split_dynasty
from tapian.chinese.enclosures import clauses
from tapian.describe.elements.builder import DescriptionBuilder, extend
from tapian.describe.elements.cached_parsers import parse_places
from tapian.describe.entries import Entry
from tapian.model.elements import Element
from tapian.model.values import HistoricalDate

_YEAR = re.compile("[年載载](?![間间代初末中])")
_ONE_YEAR = re.compile(r"(?:前\s*)?\d+")
_CALENDAR_YEAR = re.compile(r"(?<!\d)(?:1[4-9]|20)\d\d(?!\d)")


def _display(text: str, stated: str) -> str:
    """年号纪年 and 公元纪年 as the rules show them: 北魏孝昌二年（526）正月十八日立."""
    if not text or not stated or re.search(rf"(?<!\d){re.escape(stated)}(?!\d)", text):
        return text or stated
    years = list(_YEAR.finditer(text))
    cut = years[0].end() if len(years) == 1 and _ONE_YEAR.fullmatch(stated) else len(text)
    return f"{text[:cut]}（{stated}）{text[cut:]}"


def _pairs(entry: Entry) -> list[tuple[str, str]]:
    if entry.stated_year and entry.text:
        texts, years = clauses(entry.text, ";；"), clauses(entry.stated_year, ";；")
        if len(texts) == len(years) > 1:
            return list(zip(texts, years, strict=True))
        return [(entry.text, entry.stated_year)]
    return [(entry.text or entry.stated_year, "")]


def _dates(builder: DescriptionBuilder, entry: Entry, *, in_context: bool) -> list[HistoricalDate]:
    made = builder.description
    title, dynasty = (made.title, made.dynasty) if in_context else ("", None)
    dates: list[HistoricalDate] = []
    shown = []
    for text, stated in _pairs(entry):
        shown.append(_display(text, stated))
        reading = parse_dates(text, title=title, dynasty=dynasty, stated=stated)
        if reading.findings:
            builder.note(reading.findings, entry)
        dates += [replace(reading.dates[0], text=shown[-1])] if stated and len(reading.dates) == 1 else reading.dates
    builder.keep(entry.part(entry.element, "；".join(shown)))
    return dates


def read_date(builder: DescriptionBuilder, entry: Entry) -> None:
    made = builder.description
    for date in _dates(builder, entry, in_context=True):
        dates = made.publication_dates if builder.of_book else made.impression_dates if date.of_rubbing else made.dates
        extend(dates, [date])


def read_dynasty(builder: DescriptionBuilder, entry: Entry) -> None:
    """A 朝代 column gives the dates their context."""
    dynasties, rest = split_dynasty(entry.text)
    if len(dynasties) == 1 and not rest.strip("代朝") and builder.description.dynasty is None:
        builder.description.dynasty = dynasties[0]
    builder.keep(entry, Element.DATE)


def read_imprint(builder: DescriptionBuilder, entry: Entry) -> None:
    """Keeps 出版发行 or 影印版本说明, and takes the last of its clauses that is a date."""
    builder.keep(entry)
    for clause in reversed(clauses(entry.text, ",，;；:：")):
        if "年" in clause or _CALENDAR_YEAR.search(clause):
            dates = [date for date in parse_dates(clause).dates if date.start_year is not None]
            years = _CALENDAR_YEAR.findall(clause)
            if not dates and len(years) == 1:
                dates = [HistoricalDate(clause, int(years[0]), int(years[0]), inferred="[" in clause)]
            if dates:
                extend(builder.description.publication_dates, dates)
                return


def read_covered_time(builder: DescriptionBuilder, entry: Entry) -> None:
    extend(builder.description.covered_times, _dates(builder, entry, in_context=False))


def read_covered_place(builder: DescriptionBuilder, entry: Entry) -> None:
    builder.keep(entry)
    extend(builder.description.covered_places, builder.take(parse_places(entry.text), entry))


def read_coverage(builder: DescriptionBuilder, entry: Entry) -> None:
    """时空范围 in one cell: 唐朝（618-907）；太原[山西省]."""
    parts = clauses(entry.text, ";；。\n")
    if len(parts) != 1:
        builder.keep(entry)
    for part in parts:
        if any(date.start_year is not None for date in parse_dates(part).dates):
            read_covered_time(builder, entry.part(Element.COVERED_TIME, part))
        else:
            read_covered_place(builder, entry.part(Element.COVERED_PLACE, part))
