"""`tapian date`: reads statements of dates, from the arguments or one a line from standard input."""

import argparse
import json
import sys
from collections.abc import Iterable, Iterator
from typing import Any

from tapian.chinese.dates import DateReading, DateStatus, parse_dates, show_day, show_year
from tapian.chinese.vocabulary import concept
from tapian.cli.language import shown, spoken
from tapian.errors import TapianError
from tapian.model.findings import Finding
from tapian.model.values import HistoricalDate
from tapian.translation import ENGLISH, TRADITIONAL, Message

_STATUSES = {
    DateStatus.AMBIGUOUS: Message("ambiguous"),
    DateStatus.IMPOSSIBLE: Message("impossible"),
    DateStatus.UNPARSED: Message("unparsed"),
}


def run(arguments: argparse.Namespace) -> int:
    """Every statement gets an answer, so that line N of the JSON belongs to line N of the input."""
    statements: Iterable[str] = arguments.text or _input_lines()
    for text in statements:
        reading = parse_dates(text)
        lines = (
            [json.dumps(_as_json(text, reading), ensure_ascii=False)] if arguments.json else _as_lines(text, reading)
        )
        # An argument that is not in the locale's encoding holds surrogates, which no stream accepts.
        print("\n".join(lines).encode(errors="replace").decode(), flush=True)
    return 0


def _input_lines() -> Iterator[str]:
    try:
        for number, line in enumerate(sys.stdin, start=1):
            line.encode()
            yield line.removeprefix("\ufeff" * (number == 1)).rstrip("\r\n")
    except UnicodeError:
        raise TapianError(
            "standard input is not {encoding}; convert it first, as with iconv", encoding=sys.stdin.encoding
        ) from None


def _as_json(text: str, reading: DateReading) -> dict[str, Any]:
    return {
        "text": text,
        "status": reading.status,
        "dates": [_date_as_json(date) for date in reading.dates],
        "candidates": [_date_as_json(date) for date in reading.candidates],
        "warnings": [_finding_as_json(finding) for finding in reading.findings],
    }


def _date_as_json(date: HistoricalDate) -> dict[str, Any]:
    return {
        "text": date.text,
        "start_year": date.start_year,
        "end_year": date.end_year,
        "start_jdn": date.start_day,
        "end_jdn": date.end_day,
        "dynasty": date.dynasty,
        "era": date.era,
        "basis": date.basis,
        "inferred": date.inferred,
        "doubtful": date.doubtful,
        "of_rubbing": date.of_rubbing,
    }


def _finding_as_json(finding: Finding) -> dict[str, Any]:
    problem = finding.problem
    return {
        "code": problem.code,
        "value": finding.value,
        "detail": finding.detail,
        "cause": problem.cause._asdict(),
        "remedy": problem.remedy._asdict(),
    }


def _as_lines(text: str, reading: DateReading) -> list[str]:
    lines = [text if reading.status is DateStatus.OK else shown(text + Message(": ") + _STATUSES[reading.status])]
    lines += [f"  {_describe(date)}" for date in reading.dates if (date.start_year, date.end_year) != (None, None)]
    lines += [f"  ? {_describe(date)}" for date in reading.candidates]
    for finding in reading.findings:
        cause, remedy = finding.problem.cause.message, finding.problem.remedy.message
        detail = Message(" ({detail})", detail=finding.detail) if finding.detail else ""
        lines.append("  ! " + shown(Message("{cause} {remedy}", cause=cause + detail, remedy=remedy)))
    return lines


def _describe(date: HistoricalDate) -> str:
    years = dict.fromkeys("" if year is None else show_year(year) for year in (date.start_year, date.end_year))
    days = dict.fromkeys("" if day is None else show_day(day) for day in (date.start_day, date.end_day))
    concepts = [concept(each).preferred for each in (date.dynasty, date.era, date.basis) if each]
    labels = [next(filter(None, map(each.get, (spoken(), ENGLISH, TRADITIONAL))), "") for each in concepts]
    marks = {
        Message("inferred"): date.inferred,
        Message("doubtful"): date.doubtful,
        Message("of the rubbing"): date.of_rubbing,
    }
    parts = ["~".join(years), " ~ ".join(days), *labels, *(shown(mark) for mark, holds in marks.items() if holds)]
    return " | ".join(filter(None, parts))
