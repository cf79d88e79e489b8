"""The quality report for a spreadsheet program: a workbook with a sheet for each table, or one CSV table."""

import csv
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from itertools import islice
from pathlib import Path
from typing import Any, NamedTuple

import xlsxwriter

from tapian.model.findings import Problem
from tapian.model.spreadsheet_text import csv_cell
from tapian.reporting.overview import Overview
from tapian.reporting.words import both, field_name, visible, word
from tapian.reporting.workbooks import HEADING, LAST_ROW, LONGEST_CELL, TEXT, write_text

FINDINGS_IN_A_WORKBOOK = 50_000

Cells = Mapping[str, str | int | None]

_RED = "#9C2F1F"
_PLACE = ("file", "sheet", "unit", "number", "identifier", "title")
_ADVICE = ("cause_zh", "remedy_zh", "cause_en", "remedy_en")
_CSV_COLUMNS = ("section", "severity", "kind", "count", *_PLACE, "field", "value", "detail", *_ADVICE)
_WIDTHS = dict.fromkeys(_ADVICE, 56) | dict.fromkeys(("value", "detail", "values", "titles", "words"), 36)
_WIDTHS |= dict.fromkeys(("kind", "file", "title", "field", "element"), 26)
# The CSV file has one set of columns, in which those of the small tables find a place.
_IN_CSV = {"element": "field", "written": "count", "code": "value", "values": "value", "titles": "title"}
_IN_CSV_DETAIL = ("obligation", "parsed", "from_title", "from_note", "from_register", "nearest_header", "words")


class Table(NamedTuple):
    name: str
    columns: tuple[str, ...]
    rows: Iterable[Cells]


def _kind(problem: Problem) -> dict[str, str]:
    advice = (problem.cause.zh, problem.remedy.zh, problem.cause.en, problem.remedy.en)
    severity = both(word(problem.severity.name.lower()))
    return {"severity": severity, "kind": problem.code, **dict(zip(_ADVICE, advice, strict=True))}


def _kinds(overview: Overview, shares: Mapping[Problem, int]) -> Table:
    rows: list[Cells] = [{**_kind(kind), "count": overview.kinds[kind], "listed": shares[kind]} for kind in shares]
    return Table("kinds", ("severity", "kind", "count", "listed", *_ADVICE), rows)


def _findings(overview: Overview, shares: Mapping[Problem, int], *, dangerous: bool = False) -> Table:
    def rows() -> Iterator[Cells]:
        units = {unit: both(word(unit)) for unit in ("record", "row", "line", "column")}
        for problem in overview.dangerous if dangerous else overview.ordinary:
            kind = _kind(problem)
            for at, key, title, found in islice(overview.remarks(problem), shares[problem]):
                yield {
                    **kind,
                    "file": at.file,
                    "sheet": at.sheet,
                    "unit": units[at.unit] if at.number else "",
                    "number": at.number or None,
                    "identifier": key,
                    "title": title,
                    "field": field_name(found.field),
                    "value": found.value,
                    "detail": found.detail,
                }

    columns = ("severity", "kind", *_PLACE, "field", "value", "detail", *_ADVICE)
    return Table("dangerous" if dangerous else "findings", columns, rows())


def _dangerous(overview: Overview, shares: Mapping[Problem, int]) -> list[Table]:
    """There only when it has rows, so that it is noticed."""
    return [_findings(overview, shares, dangerous=True)] if overview.dangerous else []


def _lacking(overview: Overview) -> Table:
    rows: list[Cells] = [
        {
            **_kind(replace(lack.problem, cause=word("lacked"), remedy=lack.remedy)),
            "file": lack.file.file,
            "sheet": lack.file.sheet,
            "element": both(lack.element),
            "count": lack.findings,
        }
        for lack in overview.lacking
    ]
    return Table("lacking", ("severity", "kind", "file", "sheet", "element", "count", *_ADVICE), rows)


def _summaries(overview: Overview) -> list[Table]:
    totals: list[Cells] = [{"detail": both(word(name)), "count": count} for name, count in overview.totals.items()]
    completeness: list[Cells] = [
        {"element": both(name), "obligation": both(word("mandatory")) * needed, "written": written, "parsed": parsed}
        for _, name, needed, written, parsed in overview.completeness
    ]
    unmapped: list[Cells] = [
        {
            "field": one.field,
            "count": one.count,
            "values": " | ".join(one.samples),
            "nearest_header": one.nearest_header,
        }
        for one in overview.unmapped
    ]
    codes: list[Cells] = [
        {
            "field": one.field,
            "code": one.code,
            "count": one.count,
            "words": one.words_counted,
            "titles": "、".join(one.samples),
        }
        for one in overview.unknown_codes
    ]
    return [
        _lacking(overview),
        Table("totals", ("detail", "count"), totals),
        Table("completeness", ("element", "obligation", "written", "parsed"), completeness),
        Table(
            "read_values",
            ("element", "from_title", "from_note", "from_register"),
            [
                {"element": both(row.name), **{f"from_{origin}": count for origin, count in row.records.items()}}
                for row in overview.read_values
            ],
        ),
        Table("unmapped", ("field", "count", "nearest_header", "values"), unmapped),
        Table("unknown_codes", ("field", "code", "count", "words", "titles"), codes),
    ]


def _in_csv_columns(cells: Cells) -> Cells:
    details = [f"{both(word(name))}: {cells[name]}" for name in _IN_CSV_DETAIL if cells.get(name) not in (None, "")]
    return {"detail": "; ".join(details), **{_IN_CSV.get(name, name): value for name, value in cells.items()}}


def write_csv(overview: Overview, file: Path) -> None:
    """Every finding. The ordinary ones come last, so that the other sections survive if Excel runs out of rows."""
    summaries = [table._replace(rows=map(_in_csv_columns, table.rows)) for table in _summaries(overview)]
    with file.open("w", encoding="utf-8-sig", newline="") as output:
        writer = csv.writer(output)
        writer.writerow(both(word(name)) for name in _CSV_COLUMNS)
        whole = overview.kinds
        for table in (*_dangerous(overview, whole), _kinds(overview, whole), *summaries, _findings(overview, whole)):
            section = both(word(table.name))
            for cells in table.rows:
                values = map(cells.get, _CSV_COLUMNS[1:])
                writer.writerow([section, *(_for_csv(one) if one and type(one) is str else one for one in values)])


def _for_csv(text: str) -> str:
    return csv_cell(text if text.isprintable() else visible(text))


def write_workbook(overview: Overview, file: Path) -> None:
    shares = overview.shares(FINDINGS_IN_A_WORKBOOK)
    listed = sum(shares.values())
    notice = both(word("partial", shown=listed, total=overview.findings)) if listed < overview.findings else ""
    # Opened here, since XlsxWriter leaves its scratch files open when it cannot make the workbook.
    with file.open("wb") as output, xlsxwriter.Workbook(output, {"constant_memory": True}) as workbook:
        for table in (*_dangerous(overview, shares), _kinds(overview, shares), _findings(overview, shares)):
            _write_sheet(workbook, table, notice)
        for table in _summaries(overview):
            _write_sheet(workbook, table, "")


def _write_sheet(workbook: Any, table: Table, notice: str) -> None:
    sheet = workbook.add_worksheet(both(word(table.name)))
    if table.name == "dangerous":
        sheet.set_tab_color(_RED)
    heading, number = workbook.add_format(HEADING), workbook.add_format({"num_format": "#,##0", "valign": "top"})
    text = workbook.add_format(TEXT | {"text_wrap": table.name != "findings"})
    if notice:
        write_text(sheet, 0, 0, notice, workbook.add_format({"bold": True, "font_color": _RED}))
    top = row = 1 if notice else 0
    for column, name in enumerate(table.columns):
        sheet.set_column(column, column, _WIDTHS.get(name, 18))
        write_text(sheet, top, column, both(word(name)), heading)
    for row, cells in enumerate(islice(table.rows, LAST_ROW - top), top + 1):
        for column, value in enumerate(map(cells.get, table.columns)):
            if isinstance(value, int):
                sheet.write_number(row, column, value, number)
            elif value:
                # Excel counts a rare character as two.
                write_text(sheet, row, column, visible(value, LONGEST_CELL // 2), text)
    sheet.autofilter(top, 0, row, len(table.columns) - 1)
    sheet.freeze_panes(top + 1, 0)
