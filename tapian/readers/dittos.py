"""Gives each ditto mark the value of the record above it."""

from collections import Counter
from dataclasses import replace

from tapian.model.source import Reading, Row
from tapian.readers.sheet_words import says

_LONGEST_MARK = 8


class Dittos:
    """Follows the records of one table."""

    def __init__(self) -> None:
        self._above = Row(())

    def resolved(self, reading: Reading) -> Reading:
        row = reading.record
        if not isinstance(row, Row):
            self._above = Row(())  # what a lost record held is unknown
            return reading
        marks = [at for at, (_, text) in enumerate(row.cells) if 0 < len(text) <= _LONGEST_MARK and says(text, "ditto")]
        if marks:
            meant = dict(self._above.dittos)
            above = {
                column: meant.get(at, "" if says(text, "ditto") else text)
                for at, (column, (_, text)) in enumerate(zip(_columns(self._above), self._above.cells, strict=True))
            }
            columns = _columns(row)
            row = row._replace(dittos=tuple((at, value) for at in marks if (value := above.get(columns[at]))))
            reading = replace(reading, record=row)
        self._above = row
        return reading


def _columns(row: Row) -> list[tuple[str, int]]:
    """Each cell's header, and which of that name it is."""
    seen = Counter[str]()
    columns = []
    for header, _ in row.cells:
        seen[header] += 1
        columns.append((header, seen[header]))
    return columns
