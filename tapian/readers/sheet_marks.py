"""What calamine does not tell of xlsx and ods sheets: error values, zeros that a format adds, and merges in ods."""

import re
import zipfile
from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import PurePosixPath
from xml.parsers import expat

from tapian.readers import limits
from tapian.readers.cells import Cell
from tapian.readers.limits import UnreadableError

Attributes = dict[str, str]

_ZEROS = re.compile(r'(?:"([^"]*)"|\\(.))?(0+)(?:_.|;@)?')
_REFERENCE = re.compile(r"([A-Z]{1,3})(\d{1,7})")
_MOST_REPEATS = 1000


@dataclass
class Marks:
    errors: dict[int, dict[int, str]] = field(default_factory=dict)  # by row and column
    padding: dict[Cell, tuple[str, int]] = field(default_factory=dict)  # the prefix and least digits of a number
    merges: list[tuple[Cell, Cell]] = field(default_factory=list)


def marks_of(archive: zipfile.ZipFile) -> dict[str, Marks]:
    """The marks of each sheet, by its name."""
    names = archive.namelist()
    if "content.xml" in names:
        tables = _OdsTables()
        _parse(archive, "content.xml", tables.start, tables.end, tables.text.append)
        return tables.marks
    if "xl/workbook.xml" not in names:
        return {}
    targets = {link.get("Id"): link.get("Target", "") for _, link in _elements(archive, "xl/_rels/workbook.xml.rels")}
    padding = _padding_by_style(archive) if "xl/styles.xml" in names else {}
    marks = {}
    for name, sheet in _elements(archive, "xl/workbook.xml"):
        link = next((value for key, value in sheet.items() if key.endswith(":id")), None)
        if name == "sheet" and (part := str(PurePosixPath("/xl", targets.get(link, "")))[1:]) in names:
            cells = _XlsxCells(padding)
            _parse(archive, part, cells.start, cells.end, cells.text.append)
            marks[sheet.get("name", "")] = cells.marks
    return marks


def _parse(
    archive: zipfile.ZipFile,
    part: str,
    start: Callable[[str, Attributes], None],
    end: Callable[[str], None] = lambda _: None,
    text: Callable[[str], None] | None = None,
) -> None:
    depth = 0

    def opened(name: str, attributes: Attributes) -> None:
        nonlocal depth
        depth += 1
        limits.check_nesting(depth)
        start(name.rpartition(":")[2], attributes)

    def closed(name: str) -> None:
        nonlocal depth
        depth -= 1
        end(name.rpartition(":")[2])

    def refuse(*_: object) -> None:
        raise UnreadableError("the workbook declares XML entities, which are never resolved; save it again")

    parser = expat.ParserCreate()
    parser.buffer_text = True
    parser.StartElementHandler, parser.EndElementHandler, parser.CharacterDataHandler = opened, closed, text
    parser.EntityDeclHandler = refuse
    with archive.open(part) as file:
        parser.ParseFile(file)


def _elements(archive: zipfile.ZipFile, part: str) -> list[tuple[str, Attributes]]:
    elements: list[tuple[str, Attributes]] = []
    _parse(archive, part, lambda name, attributes: elements.append((name, attributes)))
    return elements


def _padding_by_style(archive: zipfile.ZipFile) -> dict[str, tuple[str, int]]:
    """A shelfmark 000123 is often the number 123 in the format 000000."""
    codes: dict[str | None, str] = {}
    styles: list[str] = []
    for name, attributes in _elements(archive, "xl/styles.xml"):
        if name == "numFmt":
            codes.setdefault(attributes.get("numFmtId"), attributes.get("formatCode", ""))
        elif name == "cellXfs":
            styles.clear()  # those before it were the named styles
        elif name == "xf":
            styles.append(codes.get(attributes.get("numFmtId"), ""))
    matches = {str(index): _ZEROS.fullmatch(code) for index, code in enumerate(styles)}
    return {style: (match[1] or match[2] or "", len(match[3])) for style, match in matches.items() if match}


class _XlsxCells:
    def __init__(self, padding: dict[str, tuple[str, int]]) -> None:
        self.marks = Marks()
        self.text: list[str] = []
        self._padding = padding
        self._cell: Attributes = {}
        self._parts: dict[str, str] = {}

    def start(self, name: str, attributes: Attributes) -> None:
        self.text.clear()
        if name == "c":
            self._cell, self._parts = attributes, {}

    def end(self, name: str) -> None:
        if name in ("f", "v"):
            self._parts[name] = "".join(self.text)
        elif name == "c":
            kind, value = self._cell.get("t"), self._parts.get("v")
            uncomputed = "f" in self._parts and not value and kind not in ("str", "inlineStr")
            padding = self._padding.get(self._cell.get("s", "")) if value else None
            if (kind == "e" or uncomputed or padding) and (place := _REFERENCE.fullmatch(self._cell.get("r", ""))):
                row = int(place[2]) - 1
                column = sum((ord(letter) - 64) * 26**power for power, letter in enumerate(reversed(place[1]))) - 1
                if padding and kind != "e":
                    self.marks.padding[row, column] = padding
                else:
                    self.marks.errors.setdefault(row, {})[column] = value or "=" + self._parts.get("f", "")


class _OdsTables:
    def __init__(self) -> None:
        self.marks: dict[str, Marks] = {}
        self.text: list[str] = []
        self._sheet = Marks()
        self._row = self._column = self._rows = 0
        self._cell: Attributes = {}

    def start(self, name: str, attributes: Attributes) -> None:
        if name == "table":
            self._sheet = self.marks[attributes.get("table:name", "")] = Marks()
            self._row = 0
        elif name == "table-row":
            self._column, self._rows = 0, int(attributes.get("table:number-rows-repeated", 1))
        elif name.endswith("table-cell"):
            self._cell = attributes
            self.text.clear()

    def end(self, name: str) -> None:
        if name == "table-row":
            self._row += self._rows
        elif name.endswith("table-cell"):
            repeats = int(self._cell.get("table:number-columns-repeated", 1))
            rows, columns = (int(self._cell.get(f"table:number-{way}-spanned", 1)) for way in ("rows", "columns"))
            if rows * columns > 1:
                corner = (self._row + rows - 1, self._column + columns - 1)
                self._sheet.merges.append(((self._row, self._column), corner))
            if shown := "".join(self.text).strip():
                for column in range(self._column, self._column + min(repeats, _MOST_REPEATS)):
                    self._mark(column, shown)
            self._column += repeats

    def _mark(self, column: int, shown: str) -> None:
        if self._cell.get("calcext:value-type") == "error":
            self._sheet.errors.setdefault(self._row, {})[column] = shown
        elif "office:value" in self._cell and (zeros := re.fullmatch(r"([^\d\s.,-]*)(0\d+)", shown)):
            self._sheet.padding[self._row, column] = (zeros[1], len(zeros[2]))
