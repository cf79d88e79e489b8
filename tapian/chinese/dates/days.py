"""Finds the days that a year, month and day stand for, and checks their stems and branches."""

from tapian.chinese.dates import problems
from tapian.chinese.dates.calendars import CYCLE, Days, LunarYear, calendar, cycle_of_day, gregorian_month
from tapian.chinese.dates.mentions import DateMention
from tapian.chinese.dates.options import Option
from tapian.chinese.dates.tokens import Months


def add_lunar_days(option: Option, mention: DateMention, year: int, calendar_name: str) -> None:
    """Where the tables do not know the year or the month, the option keeps its year and gets no days."""
    table = calendar(calendar_name).year(year) if calendar_name else None
    months = mention.months
    if months and not (1 <= months.first <= 12 or (months.leap and not months.first)):
        option.add(problems.NO_SUCH_MONTH)
    elif mention.days and mention.days[0] > 30:
        option.add(problems.NO_SUCH_DAY)
    elif table and months is None:
        option.start_day, option.end_day = table.days
    elif table and months:
        if days := _lunar_months(table, months):
            _add_days(option, mention, days, one_month=months.first == months.last)
        elif months.leap or not table.reformed:
            option.add(problems.NO_SUCH_MONTH, " ".join(f"閏{number}月" for number, leap in table.months if leap))


def add_solar_days(option: Option, mention: DateMention, year: int) -> None:
    months = mention.months
    if months and (months.leap or not 1 <= months.first <= 12):
        option.add(problems.NO_SUCH_MONTH)
    elif months and months.first == months.last:
        _add_days(option, mention, gregorian_month(year, months.first), one_month=True)
    else:  # a season has no fixed months here
        option.start_day, option.end_day = gregorian_month(year, 1).first, gregorian_month(year, 12).last


def _lunar_months(table: LunarYear, months: Months) -> Days | None:
    if not months.first:
        return next((days for (_, leap), days in table.months.items() if leap), None)
    if months.first == months.last:
        return table.months.get((months.under_wu, months.leap)) or table.months.get((months.first, months.leap))
    if table.reformed:
        return None
    last = table.months.get((months.last, True)) or table.months[months.last, False]
    return Days(table.months[months.first, False].first, last.last)


def _add_days(option: Option, mention: DateMention, month: Days, one_month: bool) -> None:
    first, last = month
    if one_month and mention.new_moon_cycle not in (None, cycle_of_day(first)):
        option.add(problems.CYCLE, f"{CYCLE[cycle_of_day(first)]}朔")
    if one_month and mention.days:
        first, last = (month.last if day < 0 else month.first + day - 1 for day in mention.days)
        if not month.first <= first <= month.last:
            option.add(problems.NO_SUCH_DAY, f"1~{month.last - month.first + 1}")
            return
    elif one_month and mention.new_moon_cycle is not None and mention.day_cycle is None:
        last = first
    if one_month and mention.day_cycle is not None:
        day = first + (mention.day_cycle - cycle_of_day(first)) % 60
        if day <= last:
            first = last = day
        else:
            option.add(problems.CYCLE, "~".join(dict.fromkeys(CYCLE[cycle_of_day(each)] for each in (first, last))))
    option.start_day, option.end_day = first, last
