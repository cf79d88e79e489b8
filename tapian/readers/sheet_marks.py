"""What calamine does not tell of xlsx and ods sheets: errors, zeros that a format adds, links, and what is hidden."""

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
_HYPERLINK = re.compile(r'(?:of:)?=?HYPERLINK\(\s*"([^"]*)"\s*(?:[,;]\s*(?:"([^"]*)"|[^"]*)\s*)?\)', re.I)
_MOST_REPEATS = 1000
_YES = ("1", "true")


@dataclass
class Marks:
    errors: dict[int, dict[int, str]] = field(default_factory=dict)  # by row and column
    padding: dict[Cell, tuple[str, int]] = field(default_factory=dict)  # the prefix and least digits of a number
    merges: list[tuple[Cell, Cell]] = field(default_factory=list)
    links: dict[int, dict[int, str]] = field(default_factory=dict)  # by row and column
    texts: dict[int, dict[int, str]] = field(default_factory=dict)  # that formulas never computed would show
    struck: dict[int, list[int]] = field(default_factory=dict)  # columns, by row
    hidden_rows: set[int] = field(default_factory=set)
    hidden_columns: list[range] = field(default_factory=list)
    extras: set[str] = field(default_factory=set)  # what lies over the cells: pictures, comments

    def add_link(self, row: int, column: int, target: str) -> None:
        self.links.setdefault(row, {})[column] = target

    def add_formula(self, row: int, column: int, formula: str) -> None:
        """A target that is computed cannot be known, so the formula stands for it."""
        if "HYPERLINK(" in formula.upper():
            self.add_link(row, column, link[1] if (link := _HYPERLINK.fullmatch(formula)) else formula)


def marks_of(archive: zipfile.ZipFile) -> dict[str, Marks]:
    """The marks of each sheet, by its name."""
    names = archive.namelist()
    if "content.xml" in names:
        tables = _OdsTables()
        _parse(archive, "content.xml", tables.start, tables.end, tables.text.append)
        return tables.marks
    if "xl/workbook.xml" not in names:
        return {}
    targets = _targets(archive, "xl/workbook.xml")
    struck = _struck_styles(archive) if "xl/styles.xml" in names else set()
    padding = _padding_by_style(archive) if "xl/styles.xml" in names else {}
    marks = {}
    for name, sheet in _elements(archive, "xl/workbook.xml"):
        if name == "sheet" and (part := str(PurePosixPath("/xl", targets.get(_link_id(sheet), "")))[1:]) in names:
            cells = _XlsxCells(padding, struck, _targets(archive, part))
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


def _targets(archive: zipfile.ZipFile, part: str) -> dict[str, str]:
    """What a part refers to, by the id of each link."""
    folder, _, name = part.rpartition("/")
    if (links := f"{folder}/_rels/{name}.rels") not in archive.namelist():
        return {}
    return {link["Id"]: link.get("Target", "") for _, link in _elements(archive, links) if "Id" in link}


def _link_id(attributes: Attributes) -> str:
    return next((value for key, value in attributes.items() if key.endswith(":id")), "")


def _cell_at(reference: str) -> Cell | None:
    if not (place := _REFERENCE.fullmatch(reference)):
        return None
    column = sum((ord(letter) - 64) * 26**power for power, letter in enumerate(reversed(place[1])))
    return int(place[2]) - 1, column - 1


def _struck_styles(archive: zipfile.ZipFile) -> set[str]:
    fonts: list[bool] = []
    styles: list[str] = []  # the font of each
    for name, attributes in _elements(archive, "xl/styles.xml"):
        if name == "font":
            fonts.append(False)
        elif name == "strike" and fonts:
            fonts[-1] = attributes.get("val", "1") in _YES
        elif name == "cellXfs":
            styles.clear()
        elif name == "xf":
            styles.append(attributes.get("fontId", ""))
    struck = {str(index) for index, is_struck in enumerate(fonts) if is_struck}
    return {str(index) for index, font in enumerate(styles) if font in struck}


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
    def __init__(self, padding: dict[str, tuple[str, int]], struck: set[str], targets: dict[str, str]) -> None:
        self.marks = Marks()
        self.text: list[str] = []
        self._padding, self._struck, self._targets = padding, struck, targets
        self._row = 0
        self._linked_cells = 0
        self._cell: Attributes = {}
        self._parts: dict[str, str] = {}

    def start(self, name: str, attributes: Attributes) -> None:
        self.text.clear()
        if name == "c":
            self._cell, self._parts = attributes, {}
        elif name == "row":
            self._row = int(attributes.get("r", self._row + 1))
            if attributes.get("hidden") in _YES:
                self.marks.hidden_rows.add(self._row - 1)
        elif name == "col" and attributes.get("hidden") in _YES:
            self.marks.hidden_columns.append(range(int(attributes["min"]) - 1, int(attributes["max"])))
        elif name == "hyperlink" and (target := self._targets.get(_link_id(attributes))):
            fragment = attributes.get("location")
            self._link(attributes.get("ref", ""), f"{target}#{fragment}" if fragment else target)
        elif name in ("drawing", "legacyDrawing"):
            self.marks.extras.add(name)

    def _link(self, cells: str, target: str) -> None:
        first, last = _cell_at(cells.partition(":")[0]), _cell_at(cells.rpartition(":")[2])
        if first and last:
            rows = range(first[0], min(last[0] + 1, self._row))
            self._linked_cells += len(rows) - 1
            for row in rows if self._linked_cells <= limits.SPANNED_CELLS else rows[:1]:
                self.marks.add_link(row, first[1], target)

    def end(self, name: str) -> None:
        if name in ("f", "v"):
            self._parts[name] = "".join(self.text)
        elif name == "c":
            style = self._cell.get("s", "")
            notable = (
                "f" in self._parts or self._cell.get("t") == "e" or style in self._padding or style in self._struck
            )
            if notable and (place := _cell_at(self._cell.get("r", ""))):
                self._mark(*place, style)

    def _mark(self, row: int, column: int, style: str) -> None:
        kind, value, formula = self._cell.get("t"), self._parts.get("v"), self._parts.get("f", "")
        self.marks.add_formula(row, column, formula)
        if style in self._struck:
            self.marks.struck.setdefault(row, []).append(column)
        uncomputed = "f" in self._parts and not value and kind not in ("str", "inlineStr")
        if "DISPIMG(" in formula and not (value or "").startswith("="):
            self.marks.texts.setdefault(row, {})[column] = "=" + formula
        elif uncomputed and (link := _HYPERLINK.fullmatch(formula)):
            self.marks.texts.setdefault(row, {})[column] = link[2] or link[1]
        elif kind == "e" or uncomputed:
            self.marks.errors.setdefault(row, {})[column] = value or "=" + formula
        elif value and style in self._padding:
            self.marks.padding[row, column] = self._padding[style]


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
            self._row = self._column = 0
        elif name == "table-column":
            first = self._column
            self._column += int(attributes.get("table:number-columns-repeated", 1))
            if attributes.get("table:visibility", "visible") != "visible":
                self._sheet.hidden_columns.append(range(first, self._column))
        elif name == "a" and not attributes.get("xlink:href", "#").startswith("#"):
            self._sheet.add_link(self._row, self._column, attributes["xlink:href"])
        elif name in ("image", "annotation"):
            self._sheet.extras.add(name)
        elif name == "table-row":
            self._column, self._rows = 0, int(attributes.get("table:number-rows-repeated", 1))
            if attributes.get("table:visibility", "visible") != "visible":
                self._sheet.hidden_rows.add(self._row)
        elif name.endswith("table-cell"):
            self._cell = attributes
            self._sheet.add_formula(self._row, self._column, attributes.get("table:formula", ""))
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
