"""The tables of a Word document (docx). Each goes to the table reader as a sheet, numbered from 1."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from itertools import islice
from xml.parsers import expat

from tapian.model.findings import Finding
from tapian.model.source import Location, Reading
from tapian.readers import limits, problems, table
from tapian.readers.cells import Cell, Line, with_merges
from tapian.readers.characters import excerpt, trim
from tapian.readers.limits import NoCatalogueError, UnreadableError

MAIN_PART = "word/document.xml"

_CHARACTERS = {"br": "\n", "cr": "\n", "tab": " ", "noBreakHyphen": "-"}
# Tracked changes are read as accepted. rt is the reading above a character, and Fallback repeats a drawing.
_UNSEEN = frozenset("del moveFrom tcPrChange trPrChange pPrChange rPrChange tblGridChange tabs rt Fallback".split())  # noqa: SIM905
_UNREAD = frozenset("drawing pict object sym footnoteReference endnoteReference numPr hyperlink".split())  # noqa: SIM905
_OFF = ("0", "false", "off")
_LONGEST_CAPTION = 40


@dataclass
class _Cell:
    span: int = 1
    continues: bool = False  # the cell above
    text: list[str] = field(default_factory=list)
    unread: list[str] = field(default_factory=list)

    @property
    def value(self) -> str:
        return trim("".join(self.text))

    @property
    def finding(self) -> Finding | None:
        # A link that shows its own address has lost nothing.
        unread = [name for name in dict.fromkeys(self.unread) if name != "hyperlink" or "://" not in self.value]
        return problems.LEFT_IN_DOCUMENT.found(excerpt(self.value), detail=" ".join(unread)) if unread else None


@dataclass
class _Table:
    number: int
    follows_table: bool  # with no text between them
    rows: list[list[_Cell]] = field(default_factory=list)

    @property
    def width(self) -> int:
        return max((sum(cell.span for cell in row) for row in self.rows), default=0)


def read(part: Iterator[bytes], file: str, is_header: Callable[[str], bool]) -> Iterator[Reading]:
    document = _Document()
    try:
        document.parse(part)
    except (expat.ExpatError, LookupError, ValueError):  # the last two for an encoding that expat lacks
        raise UnreadableError("the Word document is damaged; open it in Word and save it again") from None
    if not document.tables:
        raise NoCatalogueError("a Word document with no table in it; put the records in a table, one to a row")
    for text in document.paragraphs:
        problem = problems.TITLE_PASSED_OVER if len(text) <= _LONGEST_CAPTION else problems.TEXT_PASSED_OVER
        yield Reading(Location(file), None, (problem.found(excerpt(text)),))
    sheets: list[table.Worksheet] = []
    unknown: list[Reading] = []
    for one in _joined(document.tables, is_header):
        location = Location(file, "row", 0, str(one.number))
        if any(is_header(cell.value) for row in one.rows[: table.HEAD_ROWS] for cell in row):
            sheets.append(table.Worksheet(location, _lines(one)))
        elif text := " ".join(cell.value for row in one.rows for cell in row).strip():
            unknown.append(Reading(location, None, (problems.TEXT_PASSED_OVER.found(excerpt(text)),)))
    if unknown and not sheets:
        raise table.NoHeaderError(
            list(islice(_lines(max(document.tables, key=lambda one: len(one.rows))), table.HEAD_ROWS))
        )
    yield from table.read_sheets(sheets, is_header)
    yield from unknown


def _joined(tables: list[_Table], is_header: Callable[[str], bool]) -> list[_Table]:
    """A table that was split at the end of a page goes on without its header, and as wide as before."""
    joined: list[_Table] = []
    width = 0
    for one in tables:
        opening = [cell.value for row in one.rows[:1] for cell in row]
        if one.follows_table and joined and one.width == width and sum(map(is_header, opening)) * 3 < len(opening):
            joined[-1].rows += one.rows
        else:
            joined.append(one)
            width = one.width
    return joined


def _lines(one: _Table) -> Iterator[Line]:
    lines: list[Line] = []
    ends: dict[Cell, Cell] = {}  # the last place of each cell, by its first
    above: dict[int, Cell] = {}
    for number, row in enumerate(one.rows):
        texts: list[str] = []
        findings, starts = {}, {}
        for cell in row:
            column = len(texts)
            starts[column] = above[column] if cell.continues and column in above else (number, column)
            ends[starts[column]] = (number, column + cell.span - 1)
            texts += [cell.value, *[""] * (cell.span - 1)]
            if finding := cell.finding:
                findings[column] = finding
        above = starts
        lines.append(Line(number + 1, texts, findings if any(texts) else {}))
    return with_merges(iter(lines), [(first, last) for first, last in ends.items() if first != last])


class _Document:
    """Collects the tables, and the paragraphs outside them. A table within a cell is a table of its own."""

    def __init__(self) -> None:
        self.tables: list[_Table] = []
        self.paragraphs: list[str] = []
        self._path: list[str] = []
        self._open: list[_Table] = []
        self._cells = [_Cell()]  # the first takes what lies in no table
        self._unseen_depth = 0
        self._hidden = self._after_table = False

    def parse(self, part: Iterator[bytes]) -> None:
        parser = expat.ParserCreate()
        parser.buffer_text = True
        parser.StartElementHandler, parser.EndElementHandler = self._start, self._end
        parser.CharacterDataHandler = self._text
        parser.EntityDeclHandler = limits.refuse_entities
        for chunk in part:
            parser.Parse(chunk)
        parser.Parse(b"", True)

    def _start(self, qualified: str, attributes: dict[str, str]) -> None:
        name = qualified.rpartition(":")[2]
        self._path.append(name)
        limits.check_nesting(len(self._path))
        if self._unseen_depth or name in _UNSEEN:
            self._unseen_depth += 1
            return
        value = next((value for key, value in attributes.items() if key.endswith(":val")), "")
        cell = self._cells[-1]
        if name == "r":
            self._hidden = False
        elif name == "vanish":
            self._hidden = value not in _OFF
        elif name in _CHARACTERS:
            cell.text.append(_CHARACTERS[name])
        elif name in _UNREAD:
            cell.unread.append(name)
        else:
            self._lay_out(name, value)

    def _lay_out(self, name: str, value: str) -> None:
        row = self._open[-1].rows[-1] if self._open and self._open[-1].rows else None
        if name == "tbl":
            self._open.append(_Table(len(self.tables) + 1, self._after_table and not self._open))
            self.tables.append(self._open[-1])
        elif name == "tr" and self._open:
            self._open[-1].rows.append([])
        elif name == "tc":
            if row is None:
                raise expat.ExpatError
            row.append(_Cell())
            self._cells.append(row[-1])
        elif name == "vMerge":
            self._cells[-1].continues = value != "restart"
        elif name in ("gridSpan", "gridBefore") and row is not None and (span := _columns(value)):
            if name == "gridBefore":
                row.append(_Cell())
            (row[-1] if name == "gridBefore" else self._cells[-1]).span = span

    def _end(self, _: str) -> None:
        name = self._path.pop()
        if self._unseen_depth:
            self._unseen_depth -= 1
        elif name == "tc":
            self._cells.pop()
        elif name == "tbl":
            closed = self._open.pop()
            if closed.width > limits.DOCUMENT_COLUMNS:
                raise UnreadableError(
                    "table {number} has more than the limit of {document_columns} columns",
                    number=closed.number,
                    document_columns=limits.DOCUMENT_COLUMNS,
                )
            self._after_table = not self._open
        elif name == "p" and len(self._cells) > 1:
            self._cells[-1].text.append("\n")
        elif name == "p":
            if text := self._cells[0].value:
                self.paragraphs.append(text)
                self._after_table = False
            self._cells[0] = _Cell()

    def _text(self, text: str) -> None:
        if self._path[-1] != "t" or self._unseen_depth:
            return
        if self._hidden:
            self._cells[-1].unread.append("vanish")
        else:
            self._cells[-1].text.append(text)


def _columns(value: str) -> int:
    return int(value[:9]) if value.isascii() and value.isdigit() else 0
