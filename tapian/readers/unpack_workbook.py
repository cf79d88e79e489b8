"""A program that reads a workbook's cells with calamine: `python unpack_workbook.py FILE MEMORY > PICKLES`.

calamine lays out every cell up to the last used one, and ends its process when memory fails. A damaged or sparse
workbook would take Tapian with it, so this runs apart, under a limit. It imports nothing of Tapian, to start quickly.

For each sheet it writes a tuple (name, visible, merges, marks), then a list (row, first column, values) for each row.
"""

import contextlib
import io
import pickle
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from python_calamine import CalamineWorkbook, PasswordError, SheetTypeEnum, SheetVisibleEnum

LOCKED = 3  # the exit status for a workbook with a password
COMPOUND_FILE = b"\xd0\xcf\x11\xe0"


def _items(data: bytes) -> Iterator[object]:
    book = CalamineWorkbook.from_filelike(io.BytesIO(data))
    xls_sheets = _xls_sheets(data) if data.startswith(COMPOUND_FILE) else {}
    for metadata in book.sheets_metadata:
        if metadata.typ != SheetTypeEnum.WorkSheet:
            continue
        sheet = book.get_sheet_by_name(metadata.name)
        xls = xls_sheets.get(metadata.name)
        visible = metadata.visible == SheetVisibleEnum.Visible
        yield metadata.name, visible, sheet.merged_cell_ranges or [], _xls_marks(xls) if xls else {}
        if sheet.start is None or sheet.end is None:
            continue
        first_column = sheet.start[1]
        for row, values in enumerate(sheet.iter_rows()):
            for column, error in _xls_errors(xls, row) if xls else ():
                if 0 <= column - first_column < len(values):
                    values[column - first_column] = error
            if values.count("") < len(values):
                yield [row, first_column, values]


def _xls_sheets(data: bytes) -> dict[str, Any]:
    """xlrd tells what calamine does not: error values, links, and what is hidden."""
    import xlrd  # only this format needs it

    for formats in (True, False):
        with contextlib.suppress(Exception):  # it is stricter than calamine, which has the last word
            log = io.StringIO()
            book = xlrd.open_workbook(file_contents=data, logfile=log, ragged_rows=True, formatting_info=formats)
            return {sheet.name: sheet for sheet in book.sheets()}
    return {}


def _xls_errors(sheet: Any, row: int) -> Iterator[tuple[int, str]]:
    import xlrd

    for column, kind in enumerate(sheet.row_types(row) if row < sheet.nrows else ()):
        if kind == xlrd.XL_CELL_ERROR:
            yield column, xlrd.error_text_from_code.get(sheet.cell_value(row, column), "#N/A")


def _xls_marks(sheet: Any) -> dict[str, object]:
    """The arguments for a `Marks`."""
    links: dict[int, dict[int, str]] = {}
    for (row, column), link in sheet.hyperlink_map.items():
        if target := link.url_or_path:
            links.setdefault(row, {})[column] = target.decode(errors="replace") if isinstance(target, bytes) else target
    return {
        "links": links,
        "hidden_rows": {row for row, about in sheet.rowinfo_map.items() if about.hidden},
        "hidden_columns": [range(column, column + 1) for column, about in sheet.colinfo_map.items() if about.hidden],
        "extras": {"note"} if sheet.cell_note_map else set(),
    }


def _limit_memory(size: int) -> None:
    if sys.platform != "win32":
        import resource

        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        with contextlib.suppress(ValueError, OSError):  # macOS refuses, and a lower limit may stand already
            resource.setrlimit(resource.RLIMIT_AS, (size, size))


if __name__ == "__main__":
    _limit_memory(int(sys.argv[2]))
    try:
        for item in _items(Path(sys.argv[1]).read_bytes()):
            pickle.dump(item, sys.stdout.buffer)
    except PasswordError:
        sys.exit(LOCKED)
