"""Reign dates, periods and years of the common era, read to the day. docs/dates.md has the forms and conventions.

A statement passes through `idioms` and `tokens` (its words), `grammar` (the dates that they spell), `reigns` or `spans`
(what each may mean), `forms` (which of them are one date) and `reading` (the verdict).
"""

from tapian.chinese.dates.calendars import show_day, show_year
from tapian.chinese.dates.reading import DateReading, DateStatus, parse_dates

__all__ = ["DateReading", "DateStatus", "parse_dates", "show_day", "show_year"]
