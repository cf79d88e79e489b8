"""The cells of a spreadsheet as text: what was typed where that is certain, and a finding where it is not."""

import datetime
import functools
import re
import sys
from collections.abc import Collection, Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from decimal import Decimal
from typing import TypeVar

from tapian.model.findings import Finding
from tapian.model.source import Location, Reading, Row
from tapian.readers import limits, problems
from tapian.readers.characters import clean, excerpt, reading, trim

T = TypeVar("T")
Cell = tuple[int, int]  # row and column, from 0

_EXACT_DIGITS = 15  # all that a spreadsheet keeps of a number
_MONTH = "(?:Jan|Feb|Mar|Apr|May|Jun|Jul|Aug|Sep|Oct|Nov|Dec)"
_RETYPED = re.compile(
    r"(?P<error>#(?:N/A|REF!|VALUE!|DIV/0!|NAME\?|NUM!|NULL!|SPILL!|CALC!|#{3,})|Err:\d{3})"
    r"|(?P<rounded>\d(?:[.,]\d+)?[Ee]\+\d\d)"
    rf"|(?P<date>\d\d?-{_MONTH}(?:-\d\d)?|{_MONTH}-\d\d|\d\d?月\d\d?日|\d+:\d\d:00(?: [AP]M)?|\d\d?:0\d)"
    r'|="(?P<guarded>[^"]*)"',
    re.ASCII,
)
_QUESTION_MARKS = re.compile(r"(?<![\d?])\?\?+(?![\d?])")  # 19?? is a date


@dataclass(slots=True)
class Line:
    """One row of a sheet before its layout is known. Columns count from 0."""

    number: int
    cells: list[str]
    findings: Mapping[int, Finding] = field(default_factory=dict)  # by column
    merged_above: Mapping[int, str] = field(default_factory=dict)  # values that reach this row from a merged cell
    merged_left: Mapping[int, str] = field(default_factory=dict)
    raw: bytes = b""
    links: Mapping[int, str] = field(default_factory=dict)  # the targets of hyperlinks
    hidden: bool = False
    struck: Collection[int] = ()  # the columns whose text is struck through

    def cell(self, column: int) -> str:
        return self.cells[column] if column < len(self.cells) else ""

    @property
    def filled(self) -> list[str]:
        return [cell for cell in self.cells if cell]

    def part(self, columns: slice) -> "Line":
        """Some of the columns, counted from 0 again."""
        cells = self.cells[columns]

        def within(values: Mapping[int, T]) -> dict[int, T]:
            stop = columns.stop or sys.maxsize
            return {at - columns.start: value for at, value in values.items() if columns.start <= at < stop}

        merges = within(self.merged_above), within(self.merged_left)
        struck = within(dict.fromkeys(self.struck))
        return Line(
            self.number, cells, within(self.findings), *merges, self.raw, within(self.links), self.hidden, struck
        )

    def marks(self) -> list[Finding]:
        """Warnings that the row's keeper may not mean it to be published."""
        struck = " ".join(filter(None, map(self.cell, self.struck)))
        hidden = [problems.ROW_HIDDEN.found(excerpt(" ".join(self.filled)))] if self.hidden else []
        return hidden + ([problems.STRUCK_THROUGH.found(excerpt(struck))] if struck else [])


def with_merges(lines: Iterator[Line], merges: list[tuple[Cell, Cell]]) -> Iterator[Line]:
    """Each line with the values that merged cells bring to it, from above and from the left."""
    waiting = sorted(merges, reverse=True)
    active: list[tuple[int, int, str]] = []  # last row, column, value
    for line in lines:
        row = line.number - 1
        active = [merge for merge in active if merge[0] >= row]
        line.merged_above = {column: value for _, column, value in active if not line.cell(column)}
        left: dict[int, str] = {}
        while waiting and waiting[-1][0][0] <= row:
            (top, column), (bottom, last_column) = waiting.pop()
            if top == row and (value := line.cell(column)):
                active.append((bottom, column, value))
                left |= dict.fromkeys(range(column + 1, min(last_column + 1, len(line.cells))), value)
        line.merged_left = left
        yield line


def column_name(column: int) -> str:
    """A, B, ... Z, AA, as spreadsheets count from column 0."""
    before, last = divmod(column, 26)
    return (column_name(before - 1) if before else "") + chr(ord("A") + last)


def typed_text(value: object) -> tuple[str, Finding | None]:
    """The text of a workbook's cell, whatever type the spreadsheet gave it."""
    match value:
        case bool():
            return str(value).upper(), None
        case int() | float():
            text = format(Decimal(f"{value:.{_EXACT_DIGITS}g}"), "f")
            return text, problems.DIGITS_LOST.found(text) if abs(value) >= 10**_EXACT_DIGITS else None
        case datetime.datetime():
            text = value.isoformat(" ", "seconds").removesuffix(" 00:00:00")
        case datetime.date():
            text = value.isoformat()
        case datetime.time():
            text = _clock(value.hour * 3600 + value.minute * 60 + value.second + value.microsecond / 1e6)
        case datetime.timedelta():
            text = _clock(value.total_seconds())
        case _:
            return trim(str(value)), None
    return text, problems.RETYPED_AS_DATE.found(text)


def row_reading(
    location: Location,
    cells: Iterable[tuple[str, str]],
    findings: list[Finding],
    raw: bytes,
    links: Iterable[tuple[int, str]] = (),
) -> Reading:
    """Empty cells stay, since columns that complete each other are paired by their positions."""
    kept, cells = [], list(cells)
    if sum(bool(written) for _, written in cells) > limits.VALUES:
        raise limits.UnreadableError(
            "{unit} has more than the limit of {values:,} values; give each record a row of its "
            "own, and put a list of parts into one cell",
            unit=location.in_file,
            values=limits.VALUES,
        )
    for written_header, written in cells:
        header, header_findings = _header(written_header)
        if written:
            findings += header_findings
        kept.append((header, written and _checked(trim(clean(written, header, findings)), header, findings)))
    raw = raw or "\t".join(value for _, value in kept).encode(errors="backslashreplace")
    targets = tuple((at, trim(clean(target, kept[at][0], findings))) for at, target in links)
    return reading(
        location, Row(tuple(kept), links=targets) if any(value for _, value in kept) else None, findings, raw
    )


@functools.lru_cache(maxsize=1024)
def _header(written: str) -> tuple[str, tuple[Finding, ...]]:
    findings: list[Finding] = []
    return trim(clean(written, excerpt(written), findings)), tuple(findings)


def _clock(seconds: float) -> str:
    minutes, second = divmod(round(seconds), 60)
    return f"{minutes // 60}:{minutes % 60:02}" + (f":{second:02}" if second else "")


def _checked(value: str, header: str, findings: list[Finding]) -> str:
    """A CSV file keeps what the spreadsheet showed, so retyped values are known there by their look."""
    if "??" in value and _QUESTION_MARKS.search(value):
        findings.append(problems.LOST_CHARACTERS.found(excerpt(value), field=header))
    if not (retyped := _RETYPED.fullmatch(value)):
        return value
    if retyped["guarded"] is not None:
        return retyped["guarded"].strip()
    kinds = {"error": problems.ERROR_VALUE, "rounded": problems.DIGITS_LOST, "date": problems.RETYPED_AS_DATE}
    findings.append(kinds[str(retyped.lastgroup)].found(value, field=header))
    return "" if retyped["error"] else value
