"""Follows a division through the table of changes since 1981 in yescallop/areacodes."""

import csv
from collections import defaultdict
from pathlib import Path
from typing import NamedTuple

from tapian.chinese.gazetteer import stem


class Period(NamedTuple):
    """The years in which a division had one code, name and parent."""

    code: str
    prefecture: str
    name: str
    is_county: bool
    began: str
    ended: str
    successors: tuple[str, ...]


def _period(row: dict[str, str]) -> Period:
    codes = list(filter(None, row["新代码"].split(";")))
    # A code with a year in brackets took only a part, before the division ended.
    successors = tuple(code for code in codes if "[" not in code)
    facts = row["名称"], row["级别"] == "县级", row["启用时间"], row["变更/弃用时间"]
    return Period(row["代码"], row["二级行政区"], *facts, successors)


class Changes:
    def __init__(self, table: Path) -> None:
        with table.open(encoding="utf-8-sig", newline="") as file:
            self.periods = list(map(_period, csv.DictReader(file)))
        self._by_code: dict[str, list[Period]] = defaultdict(list)
        self._earlier: dict[Period, list[Period]] = defaultdict(list)
        for period in self.periods:
            self._by_code[period.code].append(period)
        for period in self.periods:
            for later in self._later(period):
                self._earlier[later].append(period)

    def _later(self, period: Period) -> list[Period]:
        return [
            one
            for code in (period.successors if period.ended else ())
            for one in self._by_code[code]
            if one.began <= period.ended and (not one.ended or one.ended > period.ended)
        ]

    def heirs(self, period: Period) -> set[Period]:
        """The divisions of today that have its land."""
        return {heir for later in self._later(period) for heir in self.heirs(later)} if period.ended else {period}

    def same_today(self, period: Period) -> Period | None:
        """The division as it is now, if it changed only its name, rank or parent."""
        if not period.ended:
            return period
        if len(later := self._later(period)) != 1:
            return None
        is_new = later[0].began == period.ended and self._earlier[later[0]] == [period]
        return self.same_today(later[0]) if is_new or stem(later[0].name) == stem(period.name) else None
