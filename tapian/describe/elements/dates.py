"""Reads 金石年代, a publication's date, and 时空范围."""

import re
from dataclasses import replace

from tapian.chinese.dates import DateReading, DateStatus, parse_dates
from tapian.chinese.dynasties import whole_dynasty_name
from tapian.chinese.enclosures import clauses
from tapian.chinese.folding import fold
from tapian.chinese.numerals import HAN_INTEGER
from tapian.describe.cell_parsers import is_english, parse_cell_dates
from tapian.describe.elements.builder import DescriptionBuilder, extend
from tapian.describe.elements.cached_parsers import parse_places
from tapian.describe.entries import Entry
from tapian.describe.problems import DATE_OF_STONE_OR_RUBBING
from tapian.model.claims import Claim
from tapian.model.description import Description
from tapian.model.elements import Element
from tapian.model.values import HistoricalDate, Origin

_YEAR = re.compile("[年載载](?![間间代初末中])")
_ONE_YEAR = re.compile(r"(?:前\s*)?\d+")
_OF_A_LIFE = ("date-basis/died", "date-basis/buried")  # 卒年 settles the era in 葬年
_AGE = re.compile(
    rf"(?:享?年)?(?:[0-9]{{1,2}}|(?=.{{1,3}}岁?$){HAN_INTEGER})岁?"
)  # 卒年 may also head the age at death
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


def _with_basis(text: str, word: str) -> str:
    """A cell of the column 葬年 as the rules would write it: 開元三年二月葬."""
    dates = parse_dates(text).dates if word else ()
    return text.rstrip("。 ") + word if len(dates) == 1 and dates[0].basis is None else text


def _in_context(made: Description, text: str, stated: str) -> DateReading:
    """A 朝代 column may hold a name that several dynasties share, such as 魏. It is then tried before the date."""
    dynasty = made.dynasty or next((date.dynasty for date in made.dates if date.basis in _OF_A_LIFE), None)
    reading = parse_cell_dates(text, title=made.title, dynasty=dynasty, stated=stated)
    if reading.status is not DateStatus.AMBIGUOUS or not (column := _dynasty_column(made)):
        return reading
    again = parse_dates(f"{column} {text}", title=made.title, stated=stated)
    if again.status is not DateStatus.OK or len(again.dates) != len(reading.dates):
        return reading
    dates = (replace(date, text=own.text) for date, own in zip(again.dates, reading.dates, strict=True))
    return replace(again, dates=tuple(dates))


def _dynasty_column(made: Description) -> str:
    return next((text for text in made.text(Element.DATE)[:1] if whole_dynasty_name(text)), "")


def _dates(builder: DescriptionBuilder, entry: Entry, *, in_context: bool) -> list[HistoricalDate]:
    dates: list[HistoricalDate] = []
    shown = []
    for written, stated in _pairs(entry):
        text = _with_basis(written, entry.role)
        shown.append(_display(text, stated))
        reading = (
            _in_context(builder.description, text, stated) if in_context else parse_cell_dates(text, stated=stated)
        )
        if reading.findings:
            builder.note(reading.findings, entry)
        dates += [replace(reading.dates[0], text=shown[-1])] if stated and len(reading.dates) == 1 else reading.dates
    builder.keep(entry.part(entry.element, "；".join(shown)))
    return dates


def read_date(builder: DescriptionBuilder, entry: Entry) -> None:
    made = builder.description
    if entry.role and _AGE.fullmatch(fold(entry.text)):
        builder.keep(entry.part(Element.NOTE, f"{entry.field}：{entry.text}"))
        return
    found = _dates(builder, entry, in_context=True)
    if ";" in entry.text or ". " in entry.text or not found:
        builder.claim_english(entry)
    column = _dynasty_column(made)
    if column and not (found or made.dates):  # the date itself says 不詳
        found = list(parse_dates(column).dates)
    for date in found:
        dates = made.publication_dates if builder.of_book else made.impression_dates if date.of_rubbing else made.dates
        extend(dates, [date])
    if column and made.dynasty:
        _correct_dynasty(made, column)


def _correct_dynasty(made: Description, column: str) -> None:
    """宋 in a 朝代 column is the Liu Song if the date is 元嘉二年."""
    name = whole_dynasty_name(column)
    if name and made.dates and (dynasty := made.dates[0].dynasty) in name.possible and dynasty not in name.usual:
        made.dynasty = dynasty


def read_dynasty(builder: DescriptionBuilder, entry: Entry) -> None:
    """A 朝代 column gives the dates their context."""
    name = whole_dynasty_name(entry.text)
    if name and len(name.usual) == 1 and builder.description.dynasty is None:
        builder.description.dynasty = name.usual[0]
    elif is_english(entry.text) and len(dates := parse_cell_dates(entry.text).dates) == 1:
        builder.description.dynasty = builder.description.dynasty or dates[0].dynasty
    builder.keep(entry, Element.DATE)


def read_impression_date(builder: DescriptionBuilder, entry: Entry) -> None:
    """A date that is known to be the rubbing's, though it does not say 拓."""
    dates = _dates(builder, entry.part(Element.IMPRESSION, entry.text), in_context=False)
    rubbed = (replace(date, basis="date-basis/rubbed", of_rubbing=True) for date in dates)
    known = builder.description.impression_dates
    for date in rubbed:  # a note often repeats the field in other words
        if all((one.start_year, one.end_year) != (date.start_year, date.end_year) for one in known):
            known.append(date)


def read_undecided_date(builder: DescriptionBuilder, entry: Entry) -> None:
    builder.keep(entry, Element.IMPRINT)
    reading = parse_cell_dates(entry.text)
    builder.note(reading.findings, entry)
    if reading.dates:
        builder.report(DATE_OF_STONE_OR_RUBBING, entry)


def read_stone_period(builder: DescriptionBuilder, entry: Entry) -> None:
    """A period that does not end before the rubbing was taken may be the rubbing's own."""
    taken = [date.start_year for date in builder.description.impression_dates if date.start_year is not None]
    for date in parse_cell_dates(entry.text).dates:
        if date.end_year is not None and taken and date.end_year < min(taken):
            builder.claims.append((Origin.NOTE, Claim(date, entry.text)))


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
