"""Sheets whose names run down the side: the rules' own layout (附录 A), and one record a column."""

import re
from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple

from tapian.model.findings import Finding
from tapian.model.source import Location, Reading
from tapian.readers import problems
from tapian.readers.cells import Line, row_reading
from tapian.readers.characters import excerpt

_CONTINUED = re.compile(
    r"[(（]?(?:[续續](?:[上前表\s\d]|[实實]例|[)）]|$)|continued\b).*|.*[(（](?:[续續]|continued)[)）]", re.I
)
_NUMBERED = re.compile(r"(?:[实實示]?例|[记記][录錄]|example|record)\s*[\d一二三四五六七八九十百]+\b.*", re.I)
_CAPTION = re.compile(r"元素名?[称稱]?|著[录錄][项項]目?|[项項]目|字段名?|欄位|element|field", re.I)


class _ElementRow(NamedTuple):
    element: str
    name: str  # the qualifier if there is one, else the element
    line: Line


def name_columns(head: list[Line], most_in_a_row: int, is_header: Callable[[str], bool]) -> range | None:
    """The column of elements and any column of qualifiers, if more names run down than across."""
    first = next((column for column in range(3) if any(is_header(line.cell(column)) for line in head)), None)
    if first is None:
        return None
    rows = [line for line in head if len(line.filled) > 1 and not _CAPTION.fullmatch(line.cell(first))]
    if not rows or all(map(is_header, rows[0].filled)) or any(_is_header_row(line, is_header) for line in rows):
        return None
    seconds = [line.cell(first + 1) for line in rows if line.cell(first + 1)]
    columns = range(first, first + (2 if sum(map(is_header, seconds)) * 2 >= len(seconds) else 1))
    # A row of headers holds no value, so however often it is repeated it does not count here.
    valued = [line for line in rows if any(cell and not is_header(cell) for cell in line.cells[columns.stop :])]
    named = [names for line in valued if (names := tuple(filter(is_header, map(line.cell, columns))))]
    down = len({names[-1] for names in named})
    return columns if down >= max(2, most_in_a_row) and len(named) * 3 >= len(valued) else None


def _is_header_row(line: Line, is_header: Callable[[str], bool]) -> bool:
    """An upright row has two names at most."""
    return len(set(filter(is_header, line.filled))) > max(2, len(line.filled) // 2)


def read(lines: Iterable[Line], columns: range, sheet: Location, is_header: Callable[[str], bool]) -> Iterator[Reading]:
    blocks: list[tuple[str, list[_ElementRow]]] = []  # runs of rows, each with the caption above it
    caption = element = name = ""
    previous = -1
    for line in lines:
        written = line.cell(columns[0])
        qualifier = line.cell(columns[1]) if len(columns) > 1 else ""
        alone = len(line.filled) == 1 and bool(written) and not line.findings
        if _CAPTION.fullmatch(written) and not is_header(written):
            continue
        if alone and not is_header(written):
            if _CONTINUED.fullmatch(written) or _NUMBERED.fullmatch(written):
                caption = written
                continue
            if not blocks:
                yield Reading(
                    sheet._replace(number=line.number), None, (problems.TITLE_PASSED_OVER.found(excerpt(written)),)
                )
                continue
            yield Reading(
                sheet._replace(number=line.number), None, (problems.TEXT_PASSED_OVER.found(excerpt(written)),)
            )
        if qualifier and not is_header(qualifier) and not any(line.cells[columns.stop :]):
            # The value was typed straight after its element.
            line.cells, qualifier = [*line.cells[: columns[1]], "", qualifier], ""
        if written and blocks and _CONTINUED.fullmatch(written):
            caption = "" if line.number == previous + 1 else written
            if not qualifier:
                _extend(blocks[-1][1][-1].line, line, columns.stop)
                previous = line.number
                continue
            written = ""
        element, name = written or element, qualifier or written or name
        if caption or line.number > previous + 1 or not blocks:
            blocks.append((caption, []))
        blocks[-1][1].append(_ElementRow(element, name or f"(row {line.number})", line))
        caption, previous = "", line.number
    for entries in _records(blocks, columns.stop):
        yield from _readings(entries, columns.stop, sheet)


def _extend(line: Line, continuation: Line, start: int) -> None:
    width = max(len(line.cells), len(continuation.cells))
    line.cells = [line.cell(n) + (continuation.cell(n) if n >= start else "") for n in range(width)]
    line.findings = {**line.findings, **continuation.findings}


def _records(blocks: list[tuple[str, list[_ElementRow]]], start: int) -> Iterator[list[_ElementRow]]:
    """A record ends at a numbered caption, or where the names that opened it come round again."""
    record: list[_ElementRow] = []
    opening: list[str] = []  # its first two elements
    numbered = False
    for caption, block in blocks:
        if not _CONTINUED.fullmatch(caption):
            again = len(opening) > 1 and block[0].element != record[-1].element and not numbered
            if record and (caption or (again and any(entry.name in opening for entry in block[:2]))):
                yield record
                record, opening = [], []
            numbered = bool(caption) or (numbered and bool(record))
        side_by_side = any(sum(map(bool, entry.line.cells[start:])) > 1 for entry in block)
        for entry in block:
            if not (numbered or side_by_side) and record and entry.name == opening[0] != record[-1].element:
                yield record
                record, opening = [], []
            if len(opening) < 2 and entry.element not in opening:
                opening.append(entry.element)
            record.append(entry)
    if record:
        yield record


def _readings(entries: list[_ElementRow], start: int, sheet: Location) -> Iterator[Reading]:
    """One record for each column that has values."""
    columns = sorted({n for entry in entries for n, cell in enumerate(entry.line.cells) if cell and n >= start})
    # An element that only stands over its qualifiers is no cell.
    cell_entries = [
        entry
        for entry, below in zip(entries, [*entries[1:], None], strict=True)
        if any(entry.line.cells[start:])
        or entry.line.findings
        or not (below and entry.name == below.element != below.name)
    ]
    for column in columns:
        findings: list[Finding] = []
        cells: list[tuple[str, str]] = []
        links = []
        for _, name, line in cell_entries:
            if column in line.findings:
                findings.append(line.findings[column].in_field(excerpt(name)))
            shared = line.merged_left.get(column, "") if any(line.cells[start:column]) else ""
            if shared:
                findings.append(problems.MERGED_CELL.found(excerpt(shared), field=excerpt(name)))
            if column in line.links:
                links.append((len(cells), line.links[column]))
            if line.cell(column) and (line.hidden or line.struck):
                findings += line.part(slice(column, column + 1)).marks()
            cells.append((name, line.cell(column) or shared))
        if len(columns) == 1:
            location = sheet._replace(number=entries[0].line.number)
        else:
            location = sheet._replace(unit="column", number=column + 1)
        yield row_reading(location, cells, findings, b"".join(entry.line.raw for entry in entries), links)
