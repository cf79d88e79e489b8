"""Records as a library's file holds them: decoded, but not yet interpreted."""

from dataclasses import dataclass
from typing import Literal, NamedTuple

from tapian.model.findings import Finding
from tapian.translation import Message, joined


class Field(NamedTuple):
    """A control field has `data`; any other has indicators and (code, value) subfields. A blank is a space."""

    tag: str
    indicators: str = "  "
    subfields: tuple[tuple[str, str], ...] = ()
    data: str = ""


class MarcRecord(NamedTuple):
    """CNMARC or MARC 21. The leader has 24 characters; its lengths are zero, since they vary with the encoding."""

    leader: str
    fields: tuple[Field, ...]


class Row(NamedTuple):
    """The (header, value) cells of one record of a spreadsheet, in order and as written. Headers may repeat."""

    cells: tuple[tuple[str, str], ...]
    dittos: tuple[tuple[int, str], ...] = ()  # the value above each 同上, by the position of its cell
    links: tuple[tuple[int, str], ...] = ()  # the target of each hyperlink, likewise
    dynasty: str = ""  # that the sheet's name, or the caption above the row, gives


SourceRecord = MarcRecord | Row


STANDARD_INPUT = "standard input"  # in place of a file's name
_UNITS = {
    "record": Message("record {number}"),
    "row": Message("row {number}"),
    "line": Message("line {number}"),
    "column": Message("column {number}"),
}


class Location(NamedTuple):
    """Where a cataloguer finds a record again. Numbers count from 1; 0 means the file as a whole."""

    file: str
    unit: Literal["record", "row", "line", "column"] = "record"
    number: int = 0
    sheet: str = ""

    @property
    def in_file(self) -> str:
        return _UNITS[self.unit].format(number=self.number)

    def __str__(self) -> str:
        sheet = [Message("sheet {name}", name=self.sheet)] if self.sheet else []
        unit = [self.in_file] if self.number else []
        file = Message("standard input") if self.file == STANDARD_INPUT else self.file
        return joined([file, *sheet, *unit])


@dataclass(frozen=True, slots=True)
class Reading:
    """One step of a reader. Without a record it is a remark on the file or, with a violation, a lost record."""

    location: Location
    record: SourceRecord | None
    findings: tuple[Finding, ...] = ()
    damaged: bytes = b""  # what could not be read, for the catalogue to keep
