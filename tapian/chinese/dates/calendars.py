"""The month tables of vocab/calendar/, the sexagenary cycle, and the Western calendars, all in Julian day numbers."""

import datetime
from collections.abc import Iterator, Mapping
from typing import NamedTuple

from tapian import definitions
from tapian.errors import TapianError

CYCLE = tuple("甲乙丙丁戊己庚辛壬癸"[at % 10] + "子丑寅卯辰巳午未申酉戌亥"[at % 12] for at in range(60))

ORDINAL_ZERO = 1_721_425  # the day before 1 January of year 1, Gregorian
_GREGORIAN_REFORM = 2_299_161  # 15 October 1582


class Days(NamedTuple):
    first: int
    last: int


class LunarYear(NamedTuple):
    days: Days
    months: Mapping[tuple[int, bool], Days]  # by number and leap; without a number that the year had twice
    reformed: bool  # its months did not run from 1 to 12


class Calendar:
    """One regime's months. A year's line is read when it is first asked for."""

    def __init__(self, name: str) -> None:
        self._name = name
        self._lines = {row[0]: row for row in table_rows(name)}
        self._years: dict[int, LunarYear] = {}

    def year(self, year: int) -> LunarYear | None:
        if year not in self._years and (row := self._lines.get(str(year))):
            try:
                self._years[year] = _read_year(*row[1:])
            except (TypeError, ValueError):
                raise TapianError(
                    "vocab/calendar/{name}.tsv: the line for {year} is not as its header says",
                    name=self._name,
                    year=year,
                ) from None
        return self._years.get(year)


@definitions.cached
def calendar(name: str) -> Calendar:
    return Calendar(name)


def table_rows(name: str) -> Iterator[list[str]]:
    file = definitions.path(f"vocab/calendar/{name}.tsv")
    try:
        lines = file.read_text(encoding="utf-8-sig").splitlines()
    except (OSError, UnicodeDecodeError):
        raise TapianError("{file}: missing, or not UTF-8", file=file) from None
    return (line.split("\t") for line in lines if line and not line.startswith("#"))


def _read_year(first_day: str, lengths: str, numbers: str = "") -> LunarYear:
    reformed = " " in numbers
    if reformed:
        names = [(int(number.rstrip("+")), number.endswith("+")) for number in numbers.split()]
    else:
        names = sorted([(number, False) for number in range(1, 13)] + ([(int(numbers), True)] if numbers else []))
    months, day = {}, int(first_day)
    for name, digit in zip(names, lengths, strict=True):
        length = 20 + (int(digit) or 10)
        if names.count(name) == 1:
            months[name] = Days(day, day + length - 1)
        day += length
    return LunarYear(Days(int(first_day), day - 1), months, reformed)


def gregorian_month(year: int, month: int) -> Days:
    first = datetime.date(year, month, 1)
    following = datetime.date(year + month // 12, month % 12 + 1, 1)
    return Days(first.toordinal() + ORDINAL_ZERO, following.toordinal() + ORDINAL_ZERO - 1)


def western_date(day: int) -> tuple[int, int, int]:
    """Year, month and day: Julian until October 1582 and Gregorian from then, as historians give them."""
    if day >= _GREGORIAN_REFORM:
        date = datetime.date.fromordinal(day - ORDINAL_ZERO)
        return date.year, date.month, date.day
    years, rest = divmod(4 * (day + 32_082) + 3, 1461)  # counted from March of -4800
    months, rest = divmod(5 * (rest // 4) + 2, 153)
    return years - 4800 + months // 10, (months + 2) % 12 + 1, rest // 5 + 1


def cycle_of_year(year: int) -> int:
    return (year - 4) % 60


def cycle_of_day(day: int) -> int:
    return (day + 49) % 60


def show_year(year: int) -> str:
    """An astronomical year as catalogues write it: -218 is 前219."""
    return str(year) if year > 0 else f"前{1 - year}"


def show_years(start: int, end: int) -> str:
    return show_year(start) if start == end else f"{show_year(start)}~{show_year(end)}"


def show_day(day: int) -> str:
    """A Julian day number as a Western date, such as 526-02-15."""
    year, month, day_of_month = western_date(day)
    return f"{show_year(year)}-{month:02}-{day_of_month:02}"
