"""CSV and TSV. The csv module would let one stray quotation mark swallow the rows that follow, so it is not used."""

import functools
import itertools
import re
from collections.abc import Callable, Iterator
from typing import NamedTuple

from tapian.chinese.characters import HAN_RANGES
from tapian.model.findings import Finding
from tapian.model.source import Location, Reading
from tapian.readers import encodings, limits, problems, table
from tapian.readers.cells import Line
from tapian.readers.characters import excerpt, trim
from tapian.readers.limits import UnreadableError
from tapian.readers.stream import Stream, Window

_DELIMITERS = ",\t;|，；"
_DECLARATION = re.compile(r'"?sep=([^ "\n])"?[,;\t]*\n', re.I)
_QUOTED = re.compile(r' *+"((?:[^"]++|"")*+)(" *+)?')
_MARK_AMONG_HAN = re.compile(rf"[{HAN_RANGES}]\?(?![)）\]])|\?[{HAN_RANGES}]")


class _Row(NamedTuple):
    number: int
    cells: list[str]
    findings: dict[int, Finding]
    text: str


def read(window: Window, stream: Stream, file: str, is_header: Callable[[str], bool]) -> Iterator[Reading]:
    head = window.head()
    if declaration := _DECLARATION.match(head):
        delimiter = declaration[1]
        window.take(window.start + declaration.end())
    else:
        delimiter = max(_DELIMITERS, key=lambda delimiter: _known_cells(head, delimiter, is_header))
    return table.read(_lines(window, delimiter, stream), Location(file, "row"), is_header, counted=True)


def _known_cells(head: str, delimiter: str, is_header: Callable[[str], bool]) -> tuple[int, int]:
    """How many known names a delimiter brings out; and, to break a tie, how many of them have a neighbour."""
    if delimiter not in head and delimiter != _DELIMITERS[0]:
        return 0, 0
    rows = itertools.islice(_rows(Window(iter([head])), delimiter), table.HEAD_ROWS)
    known = [(trim(cell), len(row.cells) > 1) for row in rows for cell in row.cells if is_header(trim(cell))]
    return len({cell for cell, beside in known if beside}), len(known)


def _lines(window: Window, delimiter: str, stream: Stream) -> Iterator[Line]:
    width = 0
    rows_at_width = 0
    for number, cells, findings, text in _rows(window, delimiter):
        if len(cells) > limits.COLUMNS:
            raise UnreadableError(
                "row {number} has more than the limit of {columns:,} columns", number=number, columns=limits.COLUMNS
            )
        for column, cell in enumerate(cells):
            if "\n" in cell and _holds_rows(cell, text, delimiter, width):
                findings[column] = problems.ROWS_IN_QUOTES.found(excerpt(cell))
            elif "?" in cell and stream.encoding != encodings.UTF8 and _MARK_AMONG_HAN.search(cell):
                # Excel writes ? for each character that the code page lacks.
                findings.setdefault(column, problems.LOST_CHARACTERS.found(excerpt(cell)))
        if not text.endswith("\n") and len(cells) < width and rows_at_width > 2 and len(cells) > 1:
            findings[len(cells) - 1] = problems.CUT_OFF.found(excerpt(text))
        if len(cells) > 1:
            rows_at_width = rows_at_width + 1 if len(cells) == width else 1
            width = len(cells)
        yield Line(number, [trim(cell) for cell in cells], findings, raw=stream.bytes_of(text))


def _holds_rows(cell: str, text: str, delimiter: str, width: int) -> bool:
    """Whether a cell of several lines is better explained as whole rows between two stray quotation marks."""
    inside = cell.count(delimiter) - cell.count(delimiter + " ")
    lines = [line for line in text.split("\n") if line.strip()]
    full = all(line.count(delimiter) >= width - 1 for line in lines)
    return width > 1 and len(lines) > 1 and full and inside > 0


def _rows(window: Window, delimiter: str) -> Iterator[_Row]:
    more, number = True, 1
    while window.pending or window.widen():
        found = _row(window.text, window.start, delimiter, final=not more or window.pending > limits.RECORD_SIZE)
        if found is None:
            more = window.widen()
            continue
        cells, findings, end = found
        yield _Row(number, cells, findings, window.take(end))
        number += 1 if any(map(trim, cells)) else 1 + window.skip(_blank_rows(delimiter))


def _row(text: str, start: int, delimiter: str, *, final: bool) -> tuple[list[str], dict[int, Finding], int] | None:
    """The cells of the row at `start` and its end, or None if that depends on text still to come."""
    end = text.find("\n", start)
    if end >= 0 and '"' not in (line := text[start:end]):
        return line.split(delimiter), {}, end + 1
    cells: list[str] = []
    findings: dict[int, Finding] = {}
    boundary = _boundary(delimiter)
    while len(cells) <= limits.COLUMNS:
        quoted = _QUOTED.match(text, start)
        closed = boundary.match(text, quoted.end()) if quoted and quoted[2] else None
        ending = closed or boundary.search(text, start)
        assert ending
        if not final and (not ending[1] or (quoted and quoted.end() == len(text))):
            return None
        if quoted and closed:
            cells.append(quoted[1].replace('""', '"'))
        else:
            cells.append(text[start : ending.start()])
            if quoted and (not quoted[2] or quoted.end() > ending.start()):
                # A file that ends within quotes, and not at the end of a line, was cut there.
                cut = not quoted[2] and not text.endswith("\n") and _fits_one_cell(quoted[1], delimiter)
                findings[len(cells) - 1] = (problems.CUT_OFF if cut else problems.STRAY_QUOTE).found(excerpt(cells[-1]))
                if cut:
                    return cells, findings, len(text)
        start = ending.end()
        if ending[1] != delimiter:
            break
    return cells, findings, start


def _fits_one_cell(text: str, delimiter: str) -> bool:
    """Whether the text after an open quotation mark has no further line that could be a row."""
    return delimiter not in text.partition("\n")[2]


@functools.cache
def _boundary(delimiter: str) -> re.Pattern[str]:
    return re.compile(rf"({re.escape(delimiter)}|\n|\Z)")


@functools.cache
def _blank_rows(delimiter: str) -> re.Pattern[str]:
    mark = re.escape(delimiter)
    cell = rf'(?: *+" *+" *+|(?:(?!{mark})[^\S\n])*+)'
    return re.compile(rf"(?:[\s{mark}]*\n|{cell}(?:{mark}{cell})*+\n)*+")
