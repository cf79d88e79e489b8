"""One meaning that a mention may have, and the ways in which a record's context chooses among several."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

from tapian.chinese.dates import problems
from tapian.chinese.dates.calendars import show_years
from tapian.chinese.dates.names import Era
from tapian.chinese.dates.tokens import TextSpan
from tapian.chinese.dynasties import periods, title_hint
from tapian.model.findings import Problem
from tapian.model.values import ConceptId


class Flaw(NamedTuple):
    problem: Problem
    detail: str = ""


@dataclass(slots=True)
class Option:
    start_year: int | None
    end_year: int | None
    dynasty: ConceptId | None = None
    era: Era | None = None
    start_day: int | None = None
    end_day: int | None = None
    flaws: tuple[Flaw, ...] = ()

    @property
    def impossible(self) -> bool:
        return bool(self.flaws) and any(flaw.problem.code in problems.IMPOSSIBLE for flaw in self.flaws)

    def add(self, problem: Problem, detail: str = "") -> "Option":
        self.flaws += (Flaw(problem, detail),)
        return self

    def overlaps(self, start: int, end: int) -> bool:
        return (self.start_year is None or self.start_year <= end) and (self.end_year is None or start <= self.end_year)

    def is_of(self, dynasties: tuple[ConceptId, ...]) -> bool:
        return self.dynasty is not None and any(each in dynasties for each in periods()[self.dynasty].lineage)

    def years(self) -> str:
        return "" if self.start_year is None or self.end_year is None else show_years(self.start_year, self.end_year)


class Context(NamedTuple):
    """What the rest of the record says. It chooses among a date's meanings, and never overrules the date."""

    title: str = ""
    dynasty: ConceptId | None = None
    years: tuple[TextSpan, ...] = ()
    abroad: bool = False  # the statement is a Japanese or Korean catalogue's


def prefer(options: list[Option], test: Callable[[Option], object]) -> list[Option]:
    """The options that pass, unless none does."""
    return ([option for option in options if test(option)] or options) if len(options) > 1 else options


def by_record(options: list[Option], context: Context) -> list[Option]:
    if context.years:
        options = prefer(options, lambda option: any(option.overlaps(span.start, span.end) for span in context.years))
    if dynasty := context.dynasty:
        options = prefer(options, lambda option: option.is_of((dynasty,)))
    return options


def by_title(options: list[Option], context: Context) -> list[Option]:
    hint = title_hint(context.title) if len(options) > 1 and context.title else None
    if hint is None:
        return options
    chosen = prefer(options, lambda option: option.is_of(hint.name.possible))
    chosen = prefer(chosen, lambda option: option.is_of(hint.name.usual))
    if len(chosen) == 1 and not hint.conclusive:
        chosen[0].add(problems.SETTLED_BY_TITLE, chosen[0].years())
    return chosen


def part_of(start: int, end: int, phase: tuple[int, int] | None) -> tuple[int, int]:
    """The years of a phase such as 初 or 晚期, rounded outwards."""
    if phase is None:
        return start, end
    length = end - start + 1
    return start + length * phase[0] // 100, end - length * (100 - phase[1]) // 100
