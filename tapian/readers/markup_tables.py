"""The two kinds of text that library systems save under the name .xls: an HTML table, and Excel 2003 XML."""

import re
from collections.abc import Callable, Iterator
from html.parser import HTMLParser

from tapian.model.source import Location, Reading
from tapian.readers import limits, problems, table
from tapian.readers.cells import Cell, Line, with_merges
from tapian.readers.characters import excerpt, trim
from tapian.readers.limits import UnreadableError
from tapian.readers.stream import Window

_OPENING = re.compile(r"<(?:!doctype html|html|table|(?:\w+:)?workbook)[\s>]", re.I)
_UNDISPLAYED = re.compile(r"display\s*:\s*none", re.I)
_CELLS = ("td", "th", "cell")
_UNSEEN = ("style", "script", "comment")


def recognizes(head: str) -> bool:
    return bool(_OPENING.search(head)) and not re.search(r"<(?:\w+:)?subfield\b", head)


def read(window: Window, file: str, is_header: Callable[[str], bool]) -> Iterator[Reading]:
    tables = _Tables()
    size = 0
    try:
        while window.pending or window.widen():
            size += window.pending
            limits.check_workbook_size(size)
            tables.feed(window.take(len(window.text)))
            limits.check_record_size(len(tables.rawdata))
    except AssertionError:  # how html.parser refuses a malformed declaration
        raise UnreadableError("the markup is damaged; open it in a spreadsheet and save it as xlsx") from None
    if tables.open:
        raise UnreadableError("the table is cut off; export or copy the file again")
    if not tables.done:
        raise UnreadableError("a web page with no table in it")
    sheets = (
        table.Worksheet(
            Location(file, "row", 0, grid.name),
            with_merges(iter(grid.lines), grid.merges),
            grid.visible,
            hidden_columns=grid.hidden_columns,
        )
        for grid in tables.done
    )
    yield from table.read_sheets(sheets, is_header)


class _Grid:
    def __init__(self, name: str) -> None:
        self.name = name
        self.lines: list[Line] = []
        self.merges: list[tuple[Cell, Cell]] = []
        self._reaching: list[tuple[Cell, Cell]] = []  # merges that cover cells of the current row
        self._column = self._spanned = 0
        self.text: list[str] | None = None  # of the open cell
        self.retyped = False
        self.visible = True
        self.hidden_columns: list[range] = []
        self._declared = 0  # columns

    def declare_columns(self, index: int, count: int, *, hidden: bool) -> None:
        first = max(self._declared, index - 1)
        self._declared = first + count
        if hidden:
            self.hidden_columns.append(range(first, self._declared))

    def mark_cell(self, target: str, *, hidden: bool = False) -> None:
        """Notes the open cell's hyperlink, and whether the cell is hidden."""
        if self.text is not None and target and not target.startswith(("#", "javascript:")):
            self.lines[-1].links = {self._column: target, **self.lines[-1].links}
        if hidden and (column := range(self._column, self._column + 1)) not in self.hidden_columns:
            self.hidden_columns.append(column)

    def start_row(self, index: int) -> None:
        self.end_cell()
        self.lines.append(Line(max(index, self.lines[-1].number + 1 if self.lines else 1), []))
        self._reaching = [merge for merge in self._reaching if merge[1][0] >= self.lines[-1].number - 1]

    def start_cell(self, index: int, more_rows: int, more_columns: int) -> None:
        self.end_cell()
        if not self.lines:
            self.start_row(0)
        line = self.lines[-1]
        column = max(len(line.cells), index - 1)
        for (_, first), (_, last) in self._reaching:
            column = last + 1 if first <= column <= last else column
        if column + more_columns >= limits.COLUMNS:
            raise UnreadableError(
                "row {number} has more than the limit of {columns:,} columns",
                number=line.number,
                columns=limits.COLUMNS,
            )
        self._spanned += column + more_columns - len(line.cells) if more_columns or self._reaching else 0
        if self._spanned > limits.SPANNED_CELLS:
            raise UnreadableError(
                "merges cover over the limit of {spanned_cells:,} cells; save it as xlsx",
                spanned_cells=limits.SPANNED_CELLS,
            )
        line.cells += [""] * (column + more_columns + 1 - len(line.cells))
        self._column, self.text, self.retyped = column, [], False
        if more_rows or more_columns:
            self.merges.append(((line.number - 1, column), (line.number - 1 + more_rows, column + more_columns)))
            self._reaching = sorted([*self._reaching, self.merges[-1]], key=lambda merge: merge[0][1])

    def end_cell(self) -> None:
        if self.text is not None:
            line, text = self.lines[-1], trim("".join(self.text))
            if self.retyped:
                text = text.removesuffix(".000").removesuffix("T00:00:00").removeprefix("1899-12-31T")
                line.findings = {**line.findings, self._column: problems.RETYPED_AS_DATE.found(excerpt(text))}
            line.cells[self._column], self.text = text, None


class _Tables(HTMLParser):
    """Takes both vocabularies: table, tr and td; Table, Row and Cell."""

    def __init__(self) -> None:
        super().__init__()
        self.open: list[_Grid] = []
        self.done: list[_Grid] = []
        self._sheet = ""
        self._unseen = False

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        tag = tag.rpartition(":")[2]
        attributes = {name.rpartition(":")[2]: value or "" for name, value in attrs}

        def number(name: str) -> int:
            return int(attributes[name]) if re.fullmatch(r"\d{1,7}", attributes.get(name, "")) else 0

        hidden = attributes.get("hidden", "0") != "0" or bool(_UNDISPLAYED.search(attributes.get("style", "")))
        self._unseen = self._unseen or tag in _UNSEEN
        if tag == "worksheet":
            self._sheet = excerpt(attributes.get("name", ""))
        elif tag == "table":
            self.open.append(_Grid(self._sheet or (str(len(self.done) + 1) if self.done else "")))
            limits.check_nesting(len(self.open))
        elif not self.open or self._unseen:
            return
        elif tag in ("tr", "row"):
            self.open[-1].start_row(number("index"))
            self.open[-1].lines[-1].hidden = hidden
        elif tag in ("col", "column"):  # Excel's span counts the further columns, and HTML's counts all
            count = number("span") + 1 if tag == "column" else max(number("span"), 1)
            self.open[-1].declare_columns(number("index"), count, hidden=hidden)
        elif tag == "a":
            self.open[-1].mark_cell(attributes.get("href", ""))
        elif tag in _CELLS:
            more_rows = max(number("rowspan") - 1, number("mergedown"))
            self.open[-1].start_cell(number("index"), more_rows, max(number("colspan") - 1, number("mergeacross")))
            self.open[-1].mark_cell(attributes.get("href", ""), hidden=hidden)
        elif tag == "data":
            self.open[-1].retyped = attributes.get("type") == "DateTime"
        elif tag in ("br", "p", "div") and self.open[-1].text:
            self.open[-1].text.append("\n")

    def handle_endtag(self, tag: str) -> None:
        tag = tag.rpartition(":")[2]
        self._unseen = self._unseen and tag not in _UNSEEN
        if self.open and tag in (*_CELLS, "table"):
            self.open[-1].end_cell()
            if tag == "table":
                self.done.append(self.open.pop())

    def handle_data(self, data: str) -> None:
        if self._sheet and self.done and not self.open and data in ("SheetHidden", "SheetVeryHidden"):
            self.done[-1].visible = False
        if self.open and self.open[-1].text is not None and not self._unseen:
            self.open[-1].text.append(data if self._sheet else re.sub(r"[ \t\n]+", " ", data))

    def unknown_decl(self, data: str) -> None:
        if data.startswith("CDATA["):
            self.handle_data(data.removeprefix("CDATA["))
