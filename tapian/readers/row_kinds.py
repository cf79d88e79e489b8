"""Tells the rows of a table that are no records. A row that could be either stays a record, and is in doubt."""

import itertools
import re

from tapian.readers.cells import Line
from tapian.readers.sheet_words import caption, is_stone_title, says

_CAPTION_COLUMNS = 3  # further right, a value alone is the rest of a record
_LABELLED = re.compile(r"[^:：]{1,10}[:：].*", re.S)
_NUMBERED_NOTE = re.compile(r"[(（]?\d{1,2}[.、．)）]\D")
_LONGEST_NAME = 4


def is_total(values: list[str]) -> bool:
    if not any(says(value, "total") for value in values[:2]):
        return False
    if len(values) == 2 and values[0].isdigit():  # a record's number, and no sum
        return False
    return all(says(value, "total", "count", "placeholder", "signature", "footnote") for value in values)


def is_footer(values: list[str], *, after_footer: bool) -> bool:
    """A note under the table, or the line on which its makers sign."""
    if after_footer and len(values) == 1 and (_NUMBERED_NOTE.match(values[0]) or says(values[0], "day")):
        return not is_stone_title(values[0])
    return says(values[0], "signature", "footnote") and all(
        says(value, "signature", "footnote", "day")
        or _LABELLED.fullmatch(value)
        or (says(before, "signature") and len(value) <= _LONGEST_NAME and not is_stone_title(value))
        or before.endswith((":", "："))
        for before, value in itertools.pairwise(values)
    )


def is_hint(line: Line, headers: list[str]) -> bool:
    """Advice on filling in the table, or its sample row."""
    cells = [(header, text) for header, text in itertools.zip_longest(headers, line.cells, fillvalue="") if text]
    # 拓片的編號 explains its header, but one 某某題名 under 題名 is a title.
    explains = [len(cells) > 1 and len(header) > 1 and header in text for header, text in cells]
    others = [text for (_, text), echo in zip(cells, explains, strict=True) if not (echo or says(text, "hint"))]
    mostly = len(others) * 2 < len(cells) and not any(map(is_stone_title, others))
    return mostly or any(says(text, "example_label") for _, text in cells)


def is_caption(line: Line, headers: list[str]) -> bool:
    values = line.filled
    if len(set(values)) > 1 or line.merged_above or sum(map(bool, headers)) < 2:
        return False
    if says(values[0], "placeholder", "ditto"):
        return False
    column = line.cells.index(values[0])
    covered = {headers[at] for at in (column, *line.merged_left) if at < len(headers)}
    if len(covered) > 1 or len(values) > 2:  # it lies across the row
        return not is_stone_title(values[0]) and (column < _CAPTION_COLUMNS or caption(values[0]) is not None)
    found = caption(values[0])
    if found is None or column >= _CAPTION_COLUMNS or len(values) > 1:
        return False
    if column < len(headers) and says(headers[column], "name_header"):
        return found.marked and (bool(found.dynasty) or not _NUMBERED_NOTE.match(values[0]))
    return True


def is_numbered_blank(line: Line, headers: list[str]) -> bool:
    values = line.filled
    if len(values) > 1 or not values[0].isdigit() or line.findings or line.merged_above:
        return False
    return (column := line.cells.index(values[0])) < len(headers) and says(headers[column], "row_number_header")


def is_count(values: list[str]) -> bool:
    """Whether a row only counts a kind of stone or a dynasty: 墓誌, 12張."""
    labels = [value for value in values if not says(value, "count", "placeholder")]
    return 0 < len(labels) < len(values) and all(map(caption, labels))


def has_count(values: list[str]) -> bool:
    return any(says(value, "count") for value in values) and not any(map(is_stone_title, values))


def is_doubtful(line: Line, headers: list[str]) -> bool:
    """Whether a row that is kept as a record has the look of a caption, a total or a hint."""
    values = line.filled
    if says(values[0], "total", "signature", "footnote", "hint", "example_label", "sample_title"):
        return True
    if len(values) > 1 and says(values[1], "total", "hint", "example_label", "sample_title"):
        return not is_stone_title(values[0])
    width = len(headers) - headers.count("")
    if len(values) * 2 > width or line.merged_above:
        return False
    if len(values) == 1:
        unlike_a_title = not is_stone_title(values[0]) or says(values[0], "face")
        return bool(line.merged_left) or caption(values[0]) is not None or (unlike_a_title and width > 2)
    return is_count(values)


def kind_column(headers: list[str], rows: list[list[str]]) -> int | None:
    """The column in which a museum's register says 拓片 of its rubbings, and something else of its other objects."""
    kinds = (at for at, header in enumerate(headers) if header and says(header, "kind_header"))
    return next((at for at in kinds if any(at < len(row) and says(row[at], "rubbing_kind") for row in rows)), None)
