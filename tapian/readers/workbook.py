"""Workbooks: xlsx, xlsb, xls and ods. Each visible sheet with a known header is read."""

import itertools
import pickle
import re
import subprocess
import sys
import tempfile
import zipfile
import zlib
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path
from typing import IO, Any
from xml.parsers import expat

from tapian.errors import system_cause
from tapian.model.source import Location, Reading
from tapian.readers import limits, problems, table, unpack_workbook
from tapian.readers.cells import Cell, Line, typed_text, with_merges
from tapian.readers.characters import excerpt
from tapian.readers.limits import UnreadableError
from tapian.readers.sheet_marks import Marks, marks_of
from tapian.readers.stream import Stream
from tapian.translation import Message

_ZIP = (b"PK\x03\x04", b"PK\x05\x06")
_MAIN_PARTS = {"xl/workbook.xml", "xl/workbook.bin", "content.xml"}
_DAMAGED = Message("the workbook is damaged or cut off; open it in a spreadsheet and save it again")
_LOCKED = Message("the workbook has a password; save a copy without one")
_TOO_LARGE = re.compile(rb"(?i)memory|cell limit")  # some versions of calamine refuse before they allocate
_ZIP_FAULTS = (
    zipfile.BadZipFile,
    zlib.error,
    expat.ExpatError,
    EOFError,
    LookupError,
    ValueError,
    RuntimeError,
    OSError,
)


def recognizes(head: bytes) -> bool:
    return head.startswith((*_ZIP, unpack_workbook.COMPOUND_FILE))


def read(stream: Stream, file: str, is_header: Callable[[str], bool]) -> Iterator[Reading]:
    try:
        with tempfile.TemporaryDirectory(prefix="tapian-") as folder, Path(folder, "cells").open("w+b") as cells:
            copy = Path(folder, "workbook")
            with copy.open("wb") as target:
                for chunk in stream:
                    target.write(chunk)
                    limits.check_workbook_size(target.tell())
            marks = _inspect(copy) if stream.head.startswith(_ZIP) else {}
            _unpack(copy, cells)
            yield from table.read_sheets(_sheets(cells, marks, file), is_header)
    except OSError as error:
        raise UnreadableError(
            "cannot be unpacked in the temporary folder ({cause})", cause=system_cause(error)
        ) from None


def _inspect(copy: Path) -> dict[str, Marks]:
    try:
        with zipfile.ZipFile(copy) as archive:
            if _MAIN_PARTS.isdisjoint(archive.namelist()):
                raise UnreadableError("a zip archive or a document, not a workbook; unpack it or export a spreadsheet")
            # zipfile reads no more than the stated size; calamine, which may, runs under a limit of memory.
            size = sum(part.file_size for part in archive.infolist())
            limits.check_expansion(copy.stat().st_size, size)
            limits.check_workbook_size(size)
            if archive.testzip():
                raise UnreadableError(_DAMAGED)
            return marks_of(archive)
    except _ZIP_FAULTS:
        raise UnreadableError(_DAMAGED) from None


def _unpack(copy: Path, cells: IO[bytes]) -> None:
    # -P keeps this package's folder off the program's path, where `encodings` would hide Python's own.
    command = [sys.executable, "-P", unpack_workbook.__file__, str(copy), str(limits.WORKBOOK_MEMORY)]
    try:
        run = subprocess.run(
            command, stdin=subprocess.DEVNULL, stdout=cells, stderr=subprocess.PIPE, timeout=limits.WORKBOOK_TIME_S
        )
    except subprocess.TimeoutExpired:
        raise UnreadableError(
            "the workbook takes over the limit of {workbook_time_s} s; save it as CSV",
            workbook_time_s=limits.WORKBOOK_TIME_S,
        ) from None
    if run.returncode == unpack_workbook.LOCKED:
        raise UnreadableError(_LOCKED)
    if _TOO_LARGE.search(run.stderr):
        raise UnreadableError(
            "the workbook needs more than the limit of {workbook_memory} MB of memory; delete any stray "
            "cell far from the table, or save it as CSV",
            workbook_memory=limits.WORKBOOK_MEMORY // limits.MEGABYTE,
        )
    if run.returncode:
        raise UnreadableError(_DAMAGED)
    cells.seek(0)


def _sheets(cells: IO[bytes], marks: dict[str, Marks], file: str) -> Iterator[table.Worksheet]:
    name, visible = "", True
    merges: list[tuple[Cell, Cell]] = []
    xls_marks: dict[str, Any] = {}
    for is_row, items in itertools.groupby(_unpickled(cells), lambda item: isinstance(item, list)):
        if is_row:
            own = marks.get(name) or Marks(**xls_marks)
            lines = with_merges(_lines(items, own), [*merges, *own.merges])
            extras = [problems.EXTRAS_PASSED_OVER.found(excerpt(name))] if own.extras else []
            yield table.Worksheet(Location(file, "row", 0, excerpt(name)), lines, visible, extras, own.hidden_columns)
        else:
            *_, (name, visible, merges, xls_marks) = items  # the others are empty


def _unpickled(cells: IO[bytes]) -> Iterator[Any]:
    while True:
        try:
            yield pickle.load(cells)
        except EOFError:
            return


def _lines(rows: Iterable[Any], marks: Marks) -> Iterator[Line]:
    errors = sorted(marks.errors, reverse=True)
    for row, first_column, values in rows:
        while errors and errors[-1] <= row:
            if (only_errors := errors.pop()) < row:
                yield _line(only_errors, [], marks)
        yield _line(row, [""] * first_column + values, marks)
    yield from (_line(row, [], marks) for row in reversed(errors))


def _line(row: int, values: list[object], marks: Marks) -> Line:
    errors = marks.errors.get(row, {})
    findings = {column: problems.ERROR_VALUE.found(excerpt(error)) for column, error in errors.items()}
    for column, shown in marks.texts.get(row, {}).items():
        if column < limits.COLUMNS:
            values += [""] * (column + 1 - len(values))
            values[column] = shown
    cells = []
    for column, value in enumerate(values):
        text, finding = typed_text(value) if value != "" and column not in errors else ("", None)
        if finding:
            findings[column] = finding
        elif isinstance(value, int | float) and text.isdigit() and (padding := marks.padding.get((row, column))):
            text = padding[0] + text.zfill(padding[1])
        cells.append(text)
    hidden, struck = row in marks.hidden_rows, marks.struck.get(row, ())
    return Line(row + 1, cells, findings, links=marks.links.get(row, {}), hidden=hidden, struck=struck)
