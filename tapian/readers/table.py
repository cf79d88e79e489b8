"""Finds the layout of a sheet, and reads the usual one: a row of headers, then one record a row."""

import functools
import itertools
import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from tapian.model.findings import Finding, Problem
from tapian.model.source import Location, Reading, Row
from tapian.readers import cards, column_guesses, header_rows, problems, row_kinds, upright
from tapian.readers.cells import Line, column_name, row_reading
from tapian.readers.characters import excerpt
from tapian.readers.dittos import Dittos
from tapian.readers.limits import UnreadableError
from tapian.readers.sheet_words import caption, is_stone_title, says
from tapian.translation import Message

HEAD_ROWS = 100

_HIDDEN_HEAD_ROWS = 5
_RULE = re.compile(r":?-{2,}:?|```")


class NoHeaderError(UnreadableError):
    def __init__(self, head: list[Line]) -> None:
        first_line = " ".join(head[0].filled) if head else ""
        table = list(itertools.dropwhile(lambda line: len(line.filled) < 2, head))
        headed = table and not any(map(is_stone_title, table[0].filled))
        rows = [list(zip(table[0].cells, line.cells, strict=False)) for line in table[1:]] if headed else []
        self.holds_titles = sum(any(map(is_stone_title, line.filled)) for line in head) * 2 >= max(len(head), 1)
        super().__init__(
            Message(
                'no MARC record and no known column header (it begins "{first_line}"); use a header such as 题名 '
                "or title, map yours with --profile, or check --encoding",
                first_line=excerpt(first_line[:60]),
            )
            + column_guesses.advice(rows)
        )


class Worksheet(NamedTuple):
    location: Location
    lines: Iterable[Line]
    visible: bool = True
    findings: Sequence[Finding] = ()  # on the sheet as a whole, to be given if it is read
    hidden_columns: Sequence[range] = ()


def read_sheets(sheets: Iterable[Worksheet], is_header: Callable[[str], bool]) -> Iterator[Reading]:
    """A sheet without a known header is passed over, unless no sheet has one."""
    refusals = []
    any_read = False
    for sheet in sheets:
        name = sheet.location.sheet
        if not sheet.visible:
            # One that only feeds drop-down lists is not worth a remark.
            head = itertools.islice(sheet.lines, _HIDDEN_HEAD_ROWS)
            if any(header_rows.mostly_known(line, is_header) for line in head):
                yield Reading(sheet.location, None, (problems.SHEET_HIDDEN.found(name),))
            continue
        hidden: dict[int, list[str]] = {}
        lines = _noting_hidden(sheet, hidden) if sheet.hidden_columns else sheet.lines
        try:
            yield from read(lines, sheet.location, is_header, counted=False)
            any_read = True
        except NoHeaderError as refusal:
            refusals.append(refusal)
            problem = problems.SHEET_UNREAD if refusal.holds_titles else problems.SHEET_PASSED_OVER
            yield Reading(sheet.location, None, (problem.found(name),))
            continue
        doubts = [problems.SHEET_IN_DOUBT.found(name)] if says(name, "withdrawn_sheet") else []
        for column, texts in sorted(hidden.items()):
            if len(texts) > 1:  # more than a header
                doubts.append(problems.COLUMN_HIDDEN.found(texts[1], field=texts[0], detail=column_name(column)))
        if sheet.findings or doubts:
            yield Reading(sheet.location, None, (*sheet.findings, *doubts))
    if refusals and not any_read:
        raise max(refusals, key=lambda refusal: refusal.holds_titles)


def _noting_hidden(sheet: Worksheet, hidden: dict[int, list[str]]) -> Iterator[Line]:
    """The lines of a sheet. The first two texts of each hidden column are added to `hidden`."""
    is_hidden = functools.cache(lambda column: any(column in columns for columns in sheet.hidden_columns))
    for line in sheet.lines:
        for column, text in enumerate(line.cells):
            if text and is_hidden(column) and len(texts := hidden.setdefault(column, [])) < 2:
                texts.append(excerpt(text))
        yield line


def read(
    lines: Iterable[Line], sheet: Location, is_header: Callable[[str], bool], *, counted: bool
) -> Iterator[Reading]:
    """`counted` says that every row should have as many cells as the header, as in CSV."""
    filled = (line for line in lines if any(line.cells) or line.findings)
    head = list(itertools.islice(filled, HEAD_ROWS))
    known = [len(set(filter(is_header, line.filled))) for line in head]
    if not any(known):
        raise NoHeaderError(head)
    if says(sheet.sheet, "guide_sheet"):
        yield Reading(sheet, None, (problems.GUIDE_PASSED_OVER.found(sheet.sheet),))
        return
    if names := cards.name_columns(head, is_header):
        beside: list[Line] = []
        yield from upright.read(
            cards.unfolded(itertools.chain(head, filled), names, beside), range(1), sheet, is_header
        )
        yield from (_remark(sheet, line, problems.TEXT_PASSED_OVER) for line in beside)
        return
    if columns := upright.name_columns(head, max(known), is_header):
        yield from upright.read(itertools.chain(head, filled), columns, sheet, is_header)
        return
    first, last = header_rows.find(head, known, is_header)
    for line in head[:first]:
        is_title = len(line.filled) <= 2 and not (len(line.filled) == 2 and any(map(is_stone_title, line.filled)))
        yield _remark(sheet, line, problems.TITLE_PASSED_OVER if is_title else problems.TEXT_PASSED_OVER)
    # Some programs end every row but the header with a delimiter.
    widths = Counter(len(line.cells) for line in head[last + 1 :]).most_common(1)
    body = _Body(sheet, is_header, head, first, widths[0][0] if counted and widths else None)
    yield from body.read(head[first : last + 1], itertools.chain(head[last + 1 :], filled))


def _remark(sheet: Location, line: Line, problem: Problem) -> Reading:
    return Reading(sheet._replace(number=line.number), None, (problem.found(excerpt(" ".join(line.filled))),))


def _dynasty_in(texts: Iterable[str]) -> str:
    return next((found.dynasty for text in texts if (found := caption(text)) and found.dynasty), "")


class _Body:
    """A sheet from its first header on. Further headers may open further tables."""

    def __init__(
        self, sheet: Location, is_header: Callable[[str], bool], head: list[Line], first: int, usual_width: int | None
    ) -> None:
        self._sheet, self._is_header, self._usual_width = sheet, is_header, usual_width
        self._head, self._titles = head, head[:first]
        self._header: list[Line] = []
        self._headers: list[str] = []
        self._tables: list[_Table] = []

    def read(self, opening: list[Line], lines: Iterable[Line]) -> Iterator[Reading]:
        """`opening` holds the rows of a header for as long as it may go on."""
        yield from (_remark(self._sheet, line, problems.HEADER_ROW) for line in opening[1:])
        for line in lines:
            if opening and header_rows.continues(opening, line, self._is_header):
                opening.append(line)
                yield _remark(self._sheet, line, problems.HEADER_ROW)
                continue
            if opening:
                self._open(opening)
                opening = []
            values = line.filled
            if values and all(map(_RULE.fullmatch, values)):
                continue
            if self._is_another_header(line):
                opening = [line]
                yield _remark(self._sheet, line, problems.HEADER_ROW)
            elif values and any(values == other.filled for other in (*self._titles, *self._header)):
                for table in self._tables:
                    table.note_title(line)
                yield _remark(self._sheet, line, problems.HEADER_ROW)
            else:
                usual = self._usual_width
                ragged = usual is not None and _is_ragged(line, len(self._headers), usual)
                for table in self._tables:
                    yield from table.read(line, ragged=ragged)

    def _is_another_header(self, line: Line) -> bool:
        values = line.filled
        if values == self._header[0].filled:
            return len(self._header) == 1
        known = set(filter(self._is_header, values))
        if not known or any(values == other.filled for other in self._header):
            return False
        if len(known) > 1 and all(map(self._is_header, values)) and len(values) * 2 > len(self._headers):
            return True
        titled = any(says(name, "name_header") for name in known) and not any(map(is_stone_title, values))
        return (titled and len(known) > 1 and len(known) * 2 >= len(values)) or header_rows.is_statistical(values)

    def _open(self, header: list[Line]) -> None:
        self._header, self._headers = header, header_rows.names(header, self._is_header)
        self._headers = header_rows.with_unit(self._headers, self._titles)
        starts = header_rows.table_starts(self._headers)
        before = {table.columns.start: table for table in self._tables}
        below = [line for line in self._head if line.number > header[-1].number]
        self._tables = []
        for start, stop in zip(starts, [*starts[1:], None], strict=True):
            table = _Table(self._sheet, slice(start, stop), self._headers[start:stop], below)
            if start in before:
                table.dynasty, table.dittos = before[start].dynasty, before[start].dittos
            elif not before:
                for title in self._titles:
                    table.note_title(title)
            self._tables.append(table)


class _Table:
    """The rows under one header, in some or all of a sheet's columns."""

    def __init__(self, sheet: Location, columns: slice, headers: list[str], sample: list[Line]) -> None:
        self.columns = columns
        self.dittos = Dittos()
        self.dynasty = self._sheet_dynasty = _dynasty_in([sheet.sheet])
        self._sheet, self._headers = sheet, headers
        self._shares_rows = columns != slice(0, None)
        self._statistical = header_rows.is_statistical(headers)
        # 名稱 and 數量 may also head a list of rubbings, one of which is called 墓誌.
        texts = (text for line in sample for text in line.cells[columns])
        is_named_so, has_titles = says(sheet.sheet, "statistics_sheet"), any(map(is_stone_title, texts))
        self._sums_up = is_named_so and not has_titles and any(says(name, "counting_header") for name in headers)
        self._only_counts = self._sums_up or (self._statistical and (is_named_so or not has_titles))
        self._kind_column = row_kinds.kind_column(headers, [line.cells[columns] for line in sample])
        self._untitled = not any(says(header, "name_header") for header in headers if header)
        self._any_record = self._after_footer = False

    def note_title(self, line: Line) -> None:
        self.dynasty = _dynasty_in(line.part(self.columns).filled) or self.dynasty

    def read(self, line: Line, *, ragged: bool) -> Iterator[Reading]:
        line = line.part(self.columns) if self._shares_rows else line
        if not line.filled and not line.findings:
            return
        problem = self._no_record(line) if line.filled else None
        self._after_footer = problem is problems.TEXT_PASSED_OVER
        if problem is problems.CAPTION_PASSED_OVER:
            self.dynasty = _dynasty_in(line.filled) or self._sheet_dynasty
        elif len(line.filled) == 1 and _dynasty_in(line.filled) and not problem:
            self.dynasty = ""  # it may be the next caption
        if problem:
            yield _remark(self._sheet, line, problem)
        else:
            yield self.dittos.resolved(self._record(line, ragged=ragged))
            self._any_record = True

    def _no_record(self, line: Line) -> Problem | None:
        values = line.filled
        if row_kinds.is_total(values) or row_kinds.is_footer(values, after_footer=self._after_footer):
            return problems.TEXT_PASSED_OVER
        if row_kinds.is_numbered_blank(line, self._headers):
            return problems.BLANK_ROW
        if not self._any_record and row_kinds.is_hint(line, self._headers):
            return problems.HINT_PASSED_OVER
        may_only_count = (self._untitled or self._sums_up) and row_kinds.has_count(values)
        if self._only_counts and (row_kinds.is_count(values) or may_only_count):
            return problems.STATISTICS_PASSED_OVER
        return problems.CAPTION_PASSED_OVER if row_kinds.is_caption(line, self._headers) else None

    def _header(self, column: int) -> str:
        name = self._headers[column] if column < len(self._headers) else ""
        return name or f"(column {column_name(self.columns.start + column)})"

    def _findings(self, line: Line, *, ragged: bool) -> list[Finding]:
        findings = [finding.in_field(excerpt(self._header(column))) for column, finding in line.findings.items()]
        if ragged:
            counts = f"{len(line.cells)} / {len(self._headers)}"
            findings.append(problems.RAGGED_ROW.found(excerpt(" | ".join(line.cells)), detail=counts))
        for column, value in line.merged_above.items():
            findings.append(problems.MERGED_CELL.found(excerpt(value), field=excerpt(self._header(column))))
        may_count = self._statistical and (
            row_kinds.is_count(line.filled) or says(self._sheet.sheet, "statistics_sheet")
        )
        if line.filled and (may_count or row_kinds.is_doubtful(line, self._headers)):
            findings.append(problems.ROW_IN_DOUBT.found(excerpt(" ".join(line.filled))))
        if self._kind_column is not None and says(kind := line.cell(self._kind_column), "other_object"):
            findings.append(problems.OTHER_OBJECT.found(kind, field=excerpt(self._header(self._kind_column))))
        if self.columns.start and not self._any_record:
            findings.append(problems.SIDE_BY_SIDE.found(column_name(self.columns.start)))
        return findings + line.marks()

    def _record(self, line: Line, *, ragged: bool) -> Reading:
        cells: list[tuple[str, str]] = []
        links = []
        for column in range(max(len(self._headers), len(line.cells))):
            value = line.cell(column) or line.merged_above.get(column, "")
            if value or (column < len(self._headers) and self._headers[column]):
                if column in line.links:
                    links.append((len(cells), line.links[column]))
                cells.append((self._header(column), value))
        location = self._sheet._replace(number=line.number)
        reading = row_reading(location, cells, self._findings(line, ragged=ragged), line.raw, links)
        if self.dynasty and isinstance(reading.record, Row):
            return replace(reading, record=reading.record._replace(dynasty=self.dynasty))
        return reading


def _is_ragged(line: Line, width: int, usual_width: int) -> bool:
    return len(line.cells) != width and not (len(line.cells) == usual_width > width and not any(line.cells[width:]))
