"""Cards, on which a row has several names, each before its value: 年代 | 唐 | 尺寸 | 60×60."""

import itertools
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace

from tapian.readers.cells import Line

_MOST_COLUMNS = 16


def name_columns(head: list[Line], is_header: Callable[[str], bool]) -> list[int]:
    """The columns in which the names stand, if these lines are cards."""

    def is_name(text: str) -> bool:  # 高63 is a header too, as 責任者2 is, but on a card it is a value
        return bool(text) and not any(map(str.isdigit, text)) and is_header(text)

    rows = [line for line in head if len(line.filled) > 1]
    if not rows or any(len(line.cells) > _MOST_COLUMNS for line in rows):
        return []
    if any(is_name(a) and is_name(b) for line in rows for a, b in itertools.pairwise(line.cells)):
        return []  # a row of headers
    known = [[line.cell(at) for line in rows if is_name(line.cell(at))] for at in range(_MOST_COLUMNS)]
    filled = [sum(bool(line.cell(at)) for line in rows) for at in range(_MOST_COLUMNS)]
    columns = [at for at, names in enumerate(known) if names and len(names) * 3 >= filled[at]]
    have_room = all(following - at > 1 for at, following in itertools.pairwise(columns))
    return columns if len(columns) > 1 and have_room and len(set(known[columns[0]])) > 1 else []


def unfolded(lines: Iterable[Line], columns: list[int], passed_over: list[Line]) -> Iterator[Line]:
    """A line for each name and its value. What stands beside them, such as a photograph's place, is passed over."""
    for line in lines:
        starts = [0, *(at for at in columns[1:] if line.cell(at))]
        for start, stop in zip(starts, [*starts[1:], len(line.cells)], strict=True):
            first = start or columns[0]
            value = next((at for at in range(first + 1, stop) if line.cell(at)), first + 1)
            value = value if all(at in line.merged_left for at in range(first + 1, value)) else first + 1
            if any(beside := [*line.cells[start:first], *line.cells[value + 1 : stop]]):
                passed_over.append(Line(line.number, beside))
            pair = line.part(slice(value - 1, value + 1))
            if line.cell(first) or line.cell(value):
                yield replace(pair, cells=[line.cell(first), line.cell(value)], merged_left={}, merged_above={})
