"""Flattens one JSON object into the cells of a row."""

from collections.abc import Iterator

from tapian.readers import limits
from tapian.readers.json_wrappers import IsHeader, JsonObject, is_titled, one_value
from tapian.readers.sheet_words import says


def cells_of(record: JsonObject, is_header: IsHeader) -> list[tuple[str, str]]:
    """A list repeats its header. Within an object the innermost name counts, unless it would mislead."""
    titled = is_titled(record)

    def cells(header: str, value: object, depth: int) -> Iterator[tuple[str, str]]:
        limits.check_nesting(depth)
        if isinstance(value, JsonObject):
            for name, member in _as_one_cell(header, value, is_header) or _members(header, value, is_header, titled):
                yield from cells(name, member, depth + 1)
        elif isinstance(value, list):
            for member in value or [None]:
                yield from cells(header, member, depth + 1)
        elif value is None:
            yield header, ""
        else:
            yield header, str(value).upper() if isinstance(value, bool) else str(value)

    return list(cells("", record, 0))


def _members(header: str, value: JsonObject, is_header: IsHeader, titled: bool) -> Iterator[tuple[str, object]]:
    is_aside = says(header, "aside_object")
    is_other_element = is_header(header) and not says(header, "name_header", "record_list")
    for name, member in value:
        is_no_title = header and (titled or is_other_element) and says(name, "bare_name")
        is_its_own = is_aside and (says(name, "dependent_header", "name_header") or name == "id")
        yield f"{header}：{name}" if is_no_title or is_its_own else name, member


def _as_one_cell(header: str, value: JsonObject, is_header: IsHeader) -> list[tuple[str, object]]:
    """The cell that {"text": "某碑", "type": "text"} or {"label": "题名", "value": "某碑"} stands for."""
    held = one_value(value) if header else None
    if held is None or (held.labels and is_header(header)):  # under 责任者, a label may be a role or a name
        return []
    labels = held.labels[::-1] or [header]
    return [(next(filter(is_header, labels), labels[0]), held.value)]
