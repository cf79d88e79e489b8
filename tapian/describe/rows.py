"""Turns the cells of a row into entries, joining the columns that complete each other."""

import re
from bisect import bisect
from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from tapian import definitions
from tapian.chinese.dates import DateStatus, parse_dates
from tapian.chinese.dynasties import whole_dynasty_name
from tapian.describe.entries import AGENT_NAME, COMPANIONS, DYNASTY, IDENTIFIER, IGNORE, UNMAPPED, Entry
from tapian.describe.headers import Column, column_of
from tapian.describe.profiles import Profile
from tapian.describe.signs import shows
from tapian.model.elements import Element, TitleKind

# What a companion means in a table that has no column for it to complete.
_ALONE = {"stated_year": Element.DATE, "link_identifier": IDENTIFIER}
_STATEMENT = {AGENT_NAME: Element.RESPONSIBILITY}
PLACES = (Element.LOCATION, Element.ERECTED_AT, Element.UNEARTHED_AT, Element.KEPT_AT)
_CALENDAR = re.compile(r"\s*((?:年[號号]|公元)[紀纪]年)\s*[:：]")


class _Group(NamedTuple):
    """A column, and the positions of those that complete it."""

    position: int
    column: Column
    companions: dict[str, int]


def columns_of(headers: Sequence[str], profile: Profile) -> list[Column]:
    return [profile.column(header) or column_of(header) or Column(UNMAPPED) for header in headers]


def _in_everyday_sense(headers: Sequence[str], columns: list[Column], profile: Profile) -> list[Column]:
    """In the rules, 时代 and 地点 are what a text speaks of. Alone in a table, they are the stone's date and place."""
    elements = {column.element for column in columns}
    senses = {}
    if Element.DATE not in elements:
        senses["period_header"] = Column(Element.DATE)
    if elements.isdisjoint(PLACES):
        senses["place_header"] = Column(Element.LOCATION)
    return [
        next((sense for sign, sense in senses.items() if shows(sign, header) and not profile.column(header)), column)
        for header, column in zip(headers, columns, strict=True)
    ]


def _with_period(entry: Entry, dates: Sequence[str], has_rules_date: bool, profile: Profile) -> Entry:
    """时代 beside 年代 is the stone's. Beside the rules' own 金石年代 it is so only where it settles the era."""
    if not shows("period_header", entry.field) or profile.column(entry.field):
        return entry
    is_dynasty = whole_dynasty_name(entry.text) is not None
    if not has_rules_date:
        return entry._replace(element=DYNASTY if is_dynasty and not entry.stated_year else Element.DATE)
    settles = is_dynasty and any(_settles(entry.text, date) for date in dates)
    return entry._replace(element=DYNASTY) if settles else entry


def _settles(dynasty: str, date: str) -> bool:
    return parse_dates(date).status is DateStatus.AMBIGUOUS and parse_dates(dynasty + date).status is DateStatus.OK


def _heads(column: Column, count: int, groups: Sequence[_Group]) -> list[_Group]:
    """The groups that a companion could complete, where `count` columns have its header."""
    heads = [group for group in groups if group.column.element in COMPANIONS[column.element]]
    if column.owner == TitleKind.TITLE and count > 1:  # the rules put 题名拼音 after a title of any kind
        heads = [group for group in heads if group.column.element in tuple(TitleKind)]
    elif column.owner:
        heads = [
            group for group in heads if column.owner in (group.column.element, _STATEMENT.get(group.column.element))
        ]
    return [group for group in heads if (group.column.number or "1") == (column.number or "1")] or heads


def _nearest(position: int, column: Column, heads: Sequence[_Group]) -> _Group | None:
    """The group beside a companion, unless another completes it already."""
    cut = bisect(heads, position, key=lambda group: group.position)
    before, after = [*heads[max(cut - 1, 0) : cut]], [*heads[cut : cut + 1]]
    nearest = after + before if column.element == "agent_note" else before or after  # the rules put 责任者说明 first
    return next((group for group in nearest if column.element not in group.companions), None)


@definitions.cached
def _groups(headers: tuple[str, ...], profile: Profile, labelled: bool) -> list[_Group]:
    columns = columns_of(headers, profile)
    if not labelled:
        columns = _in_everyday_sense(headers, columns, profile)
    groups = [_Group(index, column, {}) for index, column in enumerate(columns) if column.element not in COMPANIONS]
    counts = Counter(column for column in columns if column.element in COMPANIONS)
    heads = {column: _heads(column, count, groups) for column, count in counts.items()}
    in_turn = {column: iter(heads[column]) for column, count in counts.items() if count == len(heads[column])}
    alone = []
    for index, column in enumerate(columns):
        if column.element in COMPANIONS:
            if head := next(in_turn[column]) if column in in_turn else _nearest(index, column, heads[column]):
                head.companions[column.element] = index
            else:
                alone.append(_Group(index, _alone(column), {}))
    return [group for group in groups + alone if group.column.element != IGNORE]


def _alone(companion: Column) -> Column:
    if companion.element not in _ALONE:
        return Column(UNMAPPED)
    return Column(companion.owner or _ALONE[companion.element])


def _calendar_in_header(header: str, text: str) -> tuple[str, str]:
    """The rules' examples name the calendar in the value: 金石年代 | 公元紀年：526."""
    if (calendar := _CALENDAR.match(text)) and column_of(named := f"{header}：{calendar[1]}"):
        return named, text[calendar.end() :]
    return header, text


def row_entries(cells: Sequence[tuple[str, str]], profile: Profile, *, labelled: bool = False) -> list[Entry]:
    """The entries of a row, or of the `labelled` parts of a note."""
    entries = []
    cells = [_calendar_in_header(*cell) if "年" in cell[1] else cell for cell in cells]
    headers = tuple(header for header, _ in cells)
    for position, column, companions in _groups(headers, profile, labelled):
        header, text = cells[position][0], cells[position][1].strip()
        beside = {name: cells[at][1].strip() for name, at in companions.items() if cells[at][1].strip()}
        if text or beside:
            entry = Entry(column.element, text, header, column.language, role=column.role)
            entries.append(entry._replace(**beside) if beside else entry)  # type: ignore[arg-type]
    if labelled or all(entry.element != Element.COVERED_TIME for entry in entries):
        return entries
    dates = [entry.text for entry in entries if entry.element == Element.DATE and not entry.stated_year]
    has_rules_date = any(shows("rules_date_header", header) for header in headers)
    return [
        _with_period(entry, dates, has_rules_date, profile) if entry.element == Element.COVERED_TIME else entry
        for entry in entries
    ]
