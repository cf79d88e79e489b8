"""Gives numbers the units of their headers, and makes one size of the columns 高 and 寬."""

import re
from collections.abc import Sequence

from tapian.chinese.folding import fold
from tapian.describe.entries import MEASURE, STONE_SIZE, UNMAPPED, Entry
from tapian.describe.headers import Column
from tapian.describe.signs import shows
from tapian.model.elements import Element

Cells = list[tuple[str, str]]

_TIMES = re.compile(r"\s*[xX×*＊]\s*")
_LAST_NUMBER = re.compile(r"(?<=\d)(?=\s*(?:$|[;；+(（]))")
_COUNTED = re.compile("[張张件冊册幅](?=\\s*[數数]$)")
_ASSUMED_UNITS = ("cm", "厘米", "公分")
_STONE_LABEL = "原石尺寸："


def with_measures(cells: Cells, columns: Sequence[Column]) -> tuple[Cells, list[Entry]]:
    """The cells with their units and without the measures, and the entries that the measures make."""
    kept = list(cells)
    sizes: dict[tuple[str, str], list[list[Entry]]] = {}  # the measures of each size, by its element and number
    row_unit = _length_unit(cells, columns)
    for at, ((header, text), column) in enumerate(zip(cells, columns, strict=True)):
        if not text:
            continue
        if row_unit and not column.unit and column.element in (MEASURE, STONE_SIZE, Element.SIZE):
            column = column._replace(unit=row_unit)
        if column.element in (MEASURE, STONE_SIZE):
            runs = sizes.setdefault((column.element, column.number), [[]])
            if any(entry.role == column.role for entry in runs[-1]):
                runs.append([])
            runs[-1].append(Entry(column.element, column.role + _sized(text, column), header, role=column.role))
            kept[at] = header, ""
        elif column.element == Element.SIZE and (column.order or column.unit not in ("", *_ASSUMED_UNITS)):
            kept[at] = header, _sized(text, column)
        elif column.element == Element.EXTENT and text.isdecimal():
            following = cells[at + 1] if at + 1 < len(cells) else ("", "")
            if column.unit:
                kept[at] = header, text + _as_written(column.unit, header)
            elif counted := _COUNTED.search(header):
                kept[at] = header, text + counted[0]
            elif shows("unit_label", following[0]) and shows("count_unit", following[1]):
                kept[at : at + 2] = (header, text + following[1]), (following[0], "")
    return kept, [_size(run) for runs in sizes.values() for run in runs]


def _length_unit(cells: Cells, columns: Sequence[Column]) -> str:
    """The unit that a column of its own gives to the measures: 高 | 寬 | 單位."""
    unknown = (cell for cell, column in zip(cells, columns, strict=True) if column.element == UNMAPPED and cell[1])
    return next((text for header, text in unknown if shows("unit_label", header) and shows("length_unit", text)), "")


def _as_written(unit: str, header: str) -> str:
    """A folded unit in the script of its header."""
    return next((letter for letter in reversed(header) if fold(letter) == unit), unit)


def _sized(text: str, column: Column) -> str:
    numbers, words = _TIMES.split(text), _TIMES.split(column.order)
    if len(numbers) == len(words) > 1 and all(number[:1].isdigit() for number in numbers):
        named = (_as_measure(word, number, column.unit) for word, number in zip(words, numbers, strict=True))
        return "，".join(named)
    return _LAST_NUMBER.sub(column.unit, text)


def _as_measure(word: str, number: str, unit: str) -> str:
    return word + _LAST_NUMBER.sub(unit, number)


def _size(measures: list[Entry]) -> Entry:
    text, field = "，".join(entry.text for entry in measures), ", ".join(entry.field for entry in measures)
    if measures[0].element == STONE_SIZE:
        return Entry(Element.ARTIFACT_NOTE, _STONE_LABEL + text, field)
    return Entry(Element.SIZE, text, field)
