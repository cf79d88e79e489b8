"""A program that reads a workbook's cells with calamine: `python unpack_workbook.py FILE MEMORY > PICKLES`.

calamine lays out every cell up to the last used one, and ends its process when memory fails. A damaged or sparse
workbook would take Tapian with it, so this runs apart, under a limit. It imports nothing of Tapian, to start quickly.

For each sheet it writes a tuple (name, visible, merged ranges), then a list (row, first column, values) for each row.
"""

import contextlib
import io
import pickle
import sys
from collections.abc import Iterator
from pathlib import Path

from python_calamine import CalamineWorkbook, PasswordError, SheetTypeEnum, SheetVisibleEnum

LOCKED = 3  # the exit status for a workbook with a password
COMPOUND_FILE = b"\xd0\xcf\x11\xe0"


def _items(data: bytes) -> Iterator[object]:
    book = CalamineWorkbook.from_filelike(io.BytesIO(data))
    errors = _xls_errors(data) if data.startswith(COMPOUND_FILE) else {}
    for metadata in book.sheets_metadata:
        if metadata.typ != SheetTypeEnum.WorkSheet:
            continue
        sheet = book.get_sheet_by_name(metadata.name)
        yield metadata.name, metadata.visible == SheetVisibleEnum.Visible, sheet.merged_cell_ranges or []
        if sheet.start is None or sheet.end is None:
            continue
        first_column = sheet.start[1]
        for row, values in enumerate(sheet.iter_rows()):
            for column, error in errors.get((metadata.name, row), ()):
                if 0 <= column - first_column < len(values):
                    values[column - first_column] = error
            if values.count("") < len(values):
                yield [row, first_column, values]


def _xls_errors(data: bytes) -> dict[tuple[str, int], list[tuple[int, str]]]:
    """calamine gives an error value as an empty cell; xlrd tells them apart."""
    import xlrd  # only this format needs it

    errors: dict[tuple[str, int], list[tuple[int, str]]] = {}
    with contextlib.suppress(Exception):  # it is stricter than calamine, which has the last word
        for sheet in xlrd.open_workbook(file_contents=data, logfile=io.StringIO(), ragged_rows=True).sheets():
            for row in range(sheet.nrows):
                for column, kind in enumerate(sheet.row_types(row)):
                    if kind == xlrd.XL_CELL_ERROR:
                        text = xlrd.error_text_from_code[int(sheet.cell_value(row, column))]
                        errors.setdefault((sheet.name, row), []).append((column, text))
    return errors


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
