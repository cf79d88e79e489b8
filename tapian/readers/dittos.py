"""Gives each ditto mark the value of the record above it."""

from collections import Counter
from dataclasses import replace

from tapian.model.source import Reading, Row
from tapian.readers.sheet_words import after_ditto


class Dittos:
    """Follows the records of one table."""

    def __init__(self) -> None:
        self._above = Row(())

    def resolved(self, reading: Reading) -> Reading:
        row = reading.record
        if not isinstance(row, Row):
            self._above = Row(())  # what a lost record held is unknown
            return reading
        marks = {at: rest for at, (_, text) in enumerate(row.cells) if text and (rest := after_ditto(text)) is not None}
        if marks:
            meant = dict(self._above.dittos)
            above = {
                column: text if after_ditto(text) is None else meant.get(at, "")
                for at, (column, (_, text)) in enumerate(zip(_columns(self._above), self._above.cells, strict=True))
            }
            columns = _columns(row)
            dittos = ((at, value + rest) for at, rest in marks.items() if (value := above.get(columns[at])))
            row = row._replace(dittos=tuple(dittos))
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
