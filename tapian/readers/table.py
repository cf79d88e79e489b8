"""Finds the layout of a sheet, and reads the usual one: a row of headers, then one record a row."""

import itertools
import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple

from tapian.model.findings import Finding
from tapian.model.source import Location, Reading
from tapian.readers import problems, upright
from tapian.readers.cells import Line, column_name, row_reading
from tapian.readers.characters import excerpt
from tapian.readers.limits import UnreadableError

HEAD_ROWS = 100

_HIDDEN_HEAD_ROWS = 5
_TOTAL = re.compile(r"(?:[合总總共小][计計]|total)(?:[\s:：]*\d*\s*[条條件种種]?)|共\s*\d+\s*[条條件种種]", re.I)
_FOOTNOTE = re.compile(r"(?:[制製填]表(?:人|日期)?|[备備]?[注註]|[说說]明|notes?)\s*[:：]", re.I)
_RULE = re.compile(r":?-{2,}:?|```")


class NoHeaderError(UnreadableError):
    def __init__(self, first_line: str) -> None:
        super().__init__(
            f'no MARC record and no known column header (it begins "{excerpt(first_line[:60])}"); '
            "use a header such as 题名 or title, map yours with --profile, or check --encoding"
        )


class Worksheet(NamedTuple):
    location: Location
    lines: Iterable[Line]
    visible: bool = True


def read_sheets(sheets: Iterable[Worksheet], is_header: Callable[[str], bool]) -> Iterator[Reading]:
    """A sheet without a known header is passed over, unless no sheet has one."""
    refusals = []
    any_read = False
    for sheet in sheets:
        if not sheet.visible:
            # One that only feeds drop-down lists is not worth a remark.
            if any(_mostly_known(line, is_header) for line in itertools.islice(sheet.lines, _HIDDEN_HEAD_ROWS)):
                yield Reading(sheet.location, None, (problems.SHEET_HIDDEN.found(sheet.location.sheet),))
            continue
        try:
            yield from read(sheet.lines, sheet.location, is_header, counted=False)
            any_read = True
        except NoHeaderError as refusal:
            refusals.append(refusal)
            yield Reading(sheet.location, None, (problems.SHEET_PASSED_OVER.found(sheet.location.sheet),))
    if refusals and not any_read:
        raise refusals[0]


def read(
    lines: Iterable[Line], sheet: Location, is_header: Callable[[str], bool], *, counted: bool
) -> Iterator[Reading]:
    """`counted` says that every row should have as many cells as the header, as in CSV."""
    filled = (line for line in lines if any(line.cells) or line.findings)
    head = list(itertools.islice(filled, HEAD_ROWS))
    known = [len(set(filter(is_header, line.filled))) for line in head]
    if not any(known):
        raise NoHeaderError(" ".join(head[0].filled) if head else "")
    if columns := upright.name_columns(head, max(known), is_header):
        yield from upright.read(itertools.chain(head, filled), columns, sheet, is_header)
        return
    first, last = _header_rows(head, known, is_header)
    for line in head[:first]:
        problem = problems.TITLE_PASSED_OVER if len(line.filled) <= 2 else problems.TEXT_PASSED_OVER
        yield Reading(sheet._replace(number=line.number), None, (problem.found(excerpt(" ".join(line.filled))),))
    headers = _headers(head[first : last + 1], is_header)
    repeats = [line.filled for line in head[: last + 1]]
    # Some programs end every row but the header with a delimiter.
    padded = Counter(len(line.cells) for line in head[last + 1 :]).most_common(1)
    for line in itertools.chain(head[last + 1 :], filled):
        values = line.filled
        location = sheet._replace(number=line.number)
        if values == repeats[last] and first == last:
            headers = _headers([line], is_header)
        elif values and (values in repeats or all(map(_RULE.fullmatch, values))):
            continue
        elif len(set(values)) > 1 and all(map(is_header, values)) and len(values) * 2 > len(headers):
            headers = _headers([line], is_header)  # another table begins
        elif _is_footer(values):
            yield Reading(location, None, (problems.TEXT_PASSED_OVER.found(excerpt(" ".join(values))),))
        else:
            ragged = counted and _is_ragged(line, len(headers), padded[0][0] if padded else 0)
            yield _record(line, headers, location, ragged=ragged)


def _header_rows(head: list[Line], known: list[int], is_header: Callable[[str], bool]) -> tuple[int, int]:
    """The first and last row of the header, which has two where elements stand above their qualifiers."""

    def mostly_known(index: int) -> bool:
        return _mostly_known(head[index], is_header)

    def stacked(upper: int) -> bool:
        if upper < 0 or upper + 1 == len(head) or not (mostly_known(upper) and mostly_known(upper + 1)):
            return False
        above, below = head[upper], head[upper + 1]
        return len(above.filled) > 1 and len(below.filled) > 1 and above.filled != below.filled

    # A later table may have more columns; the first row that is plainly a header opens the sheet.
    plain = (index for index, count in enumerate(known) if count > 1 and mostly_known(index))
    best = min(known.index(max(known)), next(plain, len(head)))
    if max(known) == 1:  # a title may be a known word too, but it stands alone
        best = next((index for index in range(best, best + 3) if _is_wide_header(head, known, index)), best)
    return (best, best + 1) if stacked(best) else (best - 1, best) if stacked(best - 1) else (best, best)


def _mostly_known(line: Line, is_header: Callable[[str], bool]) -> bool:
    return sum(map(is_header, line.filled)) * 2 > len(line.filled)


def _is_wide_header(head: list[Line], known: list[int], index: int) -> bool:
    return index < len(head) and known[index] > 0 and len(head[index].filled) > 1


def _headers(lines: list[Line], is_header: Callable[[str], bool]) -> list[str]:
    headers = []
    for column in range(max(len(line.cells) for line in lines)):
        names = [name for line in reversed(lines) if (name := line.cell(column) or line.merged_left.get(column))]
        headers.append(names[0] if len(names) == 1 else next(filter(is_header, names), names[0] if names else ""))
    return headers


def _is_footer(values: list[str]) -> bool:
    total = bool(values and _TOTAL.fullmatch(values[0])) and all(value.isdigit() for value in values[1:])
    return total or (bool(values) and all(map(_FOOTNOTE.match, values)))


def _is_ragged(line: Line, width: int, usual_width: int) -> bool:
    return len(line.cells) != width and not (len(line.cells) == usual_width > width and not any(line.cells[width:]))


def _record(line: Line, headers: list[str], location: Location, *, ragged: bool) -> Reading:
    def header(column: int) -> str:
        return (headers[column] if column < len(headers) else "") or f"(column {column_name(column)})"

    findings: list[Finding] = [finding.in_field(excerpt(header(column))) for column, finding in line.findings.items()]
    if ragged:
        counts = f"{len(line.cells)} / {len(headers)}"
        findings.append(problems.RAGGED_ROW.found(excerpt(" | ".join(line.cells)), detail=counts))
    for column, value in line.merged_above.items():
        findings.append(problems.MERGED_CELL.found(excerpt(value), field=excerpt(header(column))))
    cells = []
    for column in range(max(len(headers), len(line.cells))):
        value = line.cell(column) or line.merged_above.get(column, "")
        if value or (column < len(headers) and headers[column]):
            cells.append((header(column), value))
    return row_reading(location, cells, findings, line.raw)
