"""The month tables of scripts/derive_calendar.py: one line for each year whose months are beyond doubt."""

from collections import defaultdict
from itertools import pairwise
from typing import NamedTuple

from lunar_python import LunarYear

HEADER = (
    "# Year; Julian day number of its first day; the last digit of each month's length (9 is 29 days, 0 is 30);\n"
    "# the month that a leap month follows, or else the number of every month, where they do not run from 1 to 12.\n"
    "# There + marks a leap month, and 13 and 14 are the 臘月 and 一月 that followed 正月 under Empress Wu.\n"
)
LUNAR_PYTHON = 0
LAST_MONTH = 12
# Years that did not run from month 1 to 12, through a reform of the calendar.
REFORMED_YEARS = {*range(-245, -102), 8, 237, *range(689, 701)}


class Month(NamedTuple):
    first_day: int
    length: int
    year: int
    number: int
    leap: bool

    def __str__(self) -> str:
        return f"{self.number}{'+' * self.leap}"


def month_table(name: str, rows: list[dict[str, str]], runs: list[list[int]]) -> str:
    years: dict[int, list[Month]] = defaultdict(list)
    for stream, first, last in runs:
        if stream == LUNAR_PYTHON:
            years.update({year: _computed_year(year) for year in range(first, last + 1)})
            continue
        for month in _stream([row for row in rows if int(row["cal_stream"]) == stream]):
            if first <= month.year <= last:
                years[month.year].append(month)
    if name == "china":
        _restore_761(years)
    return HEADER + "".join(_line(months) for _, months in sorted(years.items()) if _is_sound(months))


def _stream(rows: list[dict[str, str]]) -> list[Month]:
    """The months in order, without the seams of the source: rows that repeat, stop short, or carry the wrong year."""
    months: list[Month] = []
    for row in sorted(rows, key=lambda row: float(row["nmd_jdn"])):
        first, year, number = int(float(row["nmd_jdn"]) + 0.5), int(row["ind_year"]), int(row["month"])
        month = Month(first, int(float(row["hui_jdn"]) + 1.5) - first, year, number, row["intercalary"] == "1")
        opens_year = bool(months) and months[-1].year == year - 1
        if opens_year and number == LAST_MONTH and year not in REFORMED_YEARS:
            month = month._replace(year=year - 1)
        gap = first - months[-1].first_day if months else 30
        if gap <= 1:  # a month that is given twice: the row of the incoming era is the later one
            months.pop()
        if gap <= 1 or gap >= 28:
            months.append(month)
    joined = [
        month._replace(length=length) if (length := following.first_day - month.first_day) <= 31 else month
        for month, following in pairwise(months)
    ]
    return [*joined, months[-1]]


def _restore_761(years: dict[int, list[Month]]) -> None:
    """For five months of 761-762 the months went by their branches (建子月). They get their usual numbers here."""
    months = years[761] + years[762]
    renumbered = [month._replace(year=761 + at // 12, number=at % 12 + 1) for at, month in enumerate(months)]
    years[761], years[762] = renumbered[:12], renumbered[12:]


def _computed_year(year: int) -> list[Month]:
    return [
        Month(int(month.getFirstJulianDay()), month.getDayCount(), year, abs(month.getMonth()), month.isLeap())
        for month in LunarYear.fromYear(year).getMonthsInYear()
    ]


def _is_regular(months: list[Month]) -> bool:
    ordinary = [month.number for month in months if not month.leap]
    leaps_follow = all(month.number == before.number for before, month in pairwise(months) if month.leap)
    return ordinary == list(range(1, LAST_MONTH + 1)) and leaps_follow and len(months) <= 13 and not months[0].leap


def _is_sound(months: list[Month]) -> bool:
    unbroken = all(month.first_day + month.length == following.first_day for month, following in pairwise(months))
    numbered = _is_regular(months) or months[0].year in REFORMED_YEARS
    return unbroken and numbered and all(28 <= month.length <= 30 for month in months)


def _line(months: list[Month]) -> str:
    lengths = "".join(str(month.length % 10) for month in months)
    leap = "".join(str(month.number) for month in months if month.leap)
    numbers = leap if _is_regular(months) else " ".join(map(str, months))
    return f"{months[0].year}\t{months[0].first_day}\t{lengths}\t{numbers}".rstrip() + "\n"
