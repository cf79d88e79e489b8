"""Which rows of a sheet are its header, what they name each column, and where tables stand side by side."""

import itertools
import re
from collections.abc import Callable

from tapian.chinese.characters import HAN
from tapian.readers.cells import Line
from tapian.readers.sheet_words import caption, is_stone_title, says

IsHeader = Callable[[str], bool]

_MOST_ROWS = 4
_GROUP = re.compile(r"[^\d:：]{1,24}")  # 填報單位：某館 above a header is none
_DIGIT = re.compile(r"\d")
_WORD = re.compile(r"[(（]?[^\W\d]\D*")
_UNIT = re.compile(r"[单單]位\s*[:：为為]\s*(\w+)")
_FIELD_NAME = re.compile(r"[a-z_]+|[A-Z_]+")


def mostly_known(line: Line, is_header: IsHeader) -> bool:
    return sum(map(is_header, line.filled)) * 2 > len(line.filled)


def find(head: list[Line], known: list[int], is_header: IsHeader) -> tuple[int, int]:
    """The first row of the header, and the last that is certain. `known` counts the known names in each row."""
    # A later table may have more columns; the first row that is plainly a header opens the sheet.
    plain = (index for index, count in enumerate(known) if count > 1 and mostly_known(head[index], is_header))
    best = min(known.index(max(known)), next(plain, len(head)))
    if max(known) == 1:  # a title may be a known word too, but it stands alone
        near = range(best, min(best + 3, len(head)))
        best = next((index for index in near if known[index] and len(head[index].filled) > 1), best)
    first = best
    while first and best - first < _MOST_ROWS - 1 and _stands_over(head[first - 1], head[first], is_header):
        first -= 1
    return first, best


def _stands_over(upper: Line, lower: Line, is_header: IsHeader) -> bool:
    if upper.filled == lower.filled or len(lower.filled) < 2:
        return False
    if len(upper.filled) > 1 and mostly_known(upper, is_header):
        return continues([upper], lower, is_header)
    if upper.number + 1 != lower.number or not all(map(_GROUP.fullmatch, upper.filled)):
        return False
    if len(upper.filled) < 2 and not any(lower.cells[: upper.cells.index(upper.filled[0])] if upper.filled else ()):
        return False  # the title of the whole table
    pairs = ((group, name) for group, name in zip(_spread(upper, lower), lower.cells, strict=False) if group)
    qualifies = any(says(name, "dependent_header") and is_header(f"{group}：{name}") for group, name in pairs)
    return qualifies or (len(upper.filled) > 1 and bool(upper.merged_left))


def continues(header: list[Line], line: Line, is_header: IsHeader) -> bool:
    """Whether a line is a further row of this header."""
    upper, values = header[-1], line.filled
    if len(header) == _MOST_ROWS or len(header[0].filled) < 2 or not values or values == upper.filled:
        return False
    if any(is_stone_title(name) and not is_header(name) for name in values) and not line.merged_above:
        return False
    groups = _spread(upper, line)
    known = sum(
        is_header(name) or (_WORD.fullmatch(name) is not None and is_header(f"{group}：{name}"))
        for group, name in zip(groups, line.cells, strict=False)
        if name
    )
    titles = [name for group, name in zip(upper.cells, line.cells, strict=False) if name and says(group, "name_header")]
    untitled = all(is_header(name) or is_header(f"title：{name}") for name in titles)
    if len(values) > 1 and known * 2 > len(values) and untitled:
        return True
    if any(map(_DIGIT.search, values)):
        return False
    if line.merged_above:  # cells of the header reach down into it
        return True
    opening = next(column for column, name in enumerate(header[0].cells) if name)
    fills_gaps = any(name and not upper.cell(column) for column, name in enumerate(line.cells))
    return (known > 0 and fills_gaps and not line.cell(opening)) or _translates(upper, line, known)


def _translates(upper: Line, line: Line, known: int) -> bool:
    """Whether a line gives the same columns their English names, or their names in a database."""
    values = line.filled
    if len(values) != len(upper.filled) or not all(map(HAN.search, upper.filled)) or not "".join(values).isascii():
        return False
    return known > 0 or (len(values) > 2 and all(map(_FIELD_NAME.fullmatch, values)))


def _spread(upper: Line, lower: Line) -> list[str]:
    """The name over each column. A file without merges leaves blank the cells that a name covers."""
    groups: list[str] = []
    for column in range(max(len(upper.cells), len(lower.cells))):
        name = upper.cell(column) or upper.merged_left.get(column, "")
        if not name and not upper.merged_left and column and lower.cell(column) and lower.cell(column - 1):
            name = groups[-1]
        groups.append(name)
    return groups


def names(header: list[Line], is_header: IsHeader) -> list[str]:
    """The name of each column, such as 原石：尺寸 where the lower name alone would mislead."""
    lowest = header[-1]
    found = [lowest.cell(column) or lowest.merged_left.get(column, "") for column in range(len(lowest.cells))]
    for upper, lower in reversed(list(itertools.pairwise(header))):
        groups = _spread(upper, lower)
        found = [
            _joined(group, name, is_header, shared=group in (*groups[max(at - 1, 0) : at], *groups[at + 1 : at + 2]))
            for at, (group, name) in enumerate(itertools.zip_longest(groups, found, fillvalue=""))
        ]
    return found


def _joined(group: str, name: str, is_header: IsHeader, *, shared: bool) -> str:
    if not group or not name or group == name or says(group, "plain_group"):
        return name or group
    joined = f"{group}：{name}"
    if not is_header(name):
        return joined if is_header(joined) or (shared and is_header(group)) else group if is_header(group) else name
    if not shared and is_header(group) and says(group, "copy_date_header") and says(name, "dependent_header"):
        return group
    if says(group, "original_group") and says(name, "copy_header"):
        return joined
    if name in group and not is_header(joined):  # 年代與地點 over 年代
        return name
    depends = says(name.partition("：")[0], "dependent_header") and (shared or not is_header(group))
    return joined if depends else name


def with_unit(headers: list[str], titles: list[Line]) -> list[str]:
    """单位：米 above a table is the unit of each measure that names none."""
    stated = (_UNIT.search(text) for line in titles for text in line.filled)
    unit = next((found[1] for found in stated if found and says(found[1], "length_unit")), "")
    return [f"{name}（{unit}）" if unit and says(name, "measure_header") else name for name in headers]


def is_statistical(headers: list[str]) -> bool:
    named = [header for header in headers if header]
    counts = any(says(header, "counting_header") for header in named)
    return (
        counts
        and len(named) > 1
        and all(says(name, "counting_header", "grouping_header") or caption(name) for name in named)
    )


def table_starts(headers: list[str]) -> list[int]:
    """The first column of each table: where the headers come round again, or another table follows a gap."""
    titles = [column for column, header in enumerate(headers) if header and says(header, "name_header")]
    if not titles:
        return [0]
    opening = next(column for column, header in enumerate(headers) if header)
    starts = [0]
    again = [column - titles[0] + opening for column in titles[1:] if headers[column] == headers[titles[0]]]
    if again and all(headers[column] == headers[opening] for column in again):
        first = {header for header in headers[opening : again[0]] if header and not says(header, "pinyin_header")}
        starts += again if len(first) > 1 else []
    runs = [list(run) for named, run in itertools.groupby(range(len(headers)), lambda at: bool(headers[at])) if named]
    for run in runs:
        has_title = not set(run).isdisjoint(titles)
        if run[0] > titles[0] and len(run) > 1 and (has_title or _counts_by_group(headers[run[0] : run[-1] + 1])):
            starts.append(run[0])
    return sorted(set(starts))


def _counts_by_group(headers: list[str]) -> bool:
    return is_statistical(headers) and says(headers[0], "grouping_header")
