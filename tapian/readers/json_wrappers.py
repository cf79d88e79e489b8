"""Finds the records in JSON that wraps them, such as {"data": {"total": 2, "list": [...]}}."""

import itertools
import json
from collections.abc import Callable, Iterator
from typing import NamedTuple

from tapian.readers import limits, problems
from tapian.readers.characters import excerpt
from tapian.readers.sheet_words import is_stone_title, says

IsHeader = Callable[[str], bool]

_SAMPLE = 20  # members by which a list is judged


class JsonObject(list[tuple[str, object]]):
    """An object's members in order, with any repeated names."""


class OneValue(NamedTuple):
    labels: list[str]
    value: object


def one_value(value: JsonObject) -> OneValue | None:
    """What an object holds that only wraps a value, with any names that it gives it."""
    held = [member for name, member in value if says(name, "value_member")]
    if len(held) != 1 or _objects_in(held[0]):
        return None
    if not all(says(name, "value_member", "label_member", "value_note") for name, _ in value):
        return None
    labels = [member for name, member in value if says(name, "label_member") and isinstance(member, str) and member]
    return OneValue(labels, held[0])


def as_text(value: object) -> str:
    return json.dumps(value, ensure_ascii=False)


def is_marc(value: JsonObject) -> bool:
    members = dict(value)
    if "fields" not in members or "leader" in members:
        return "fields" in members
    fields = _objects_in(members["fields"]) if type(members["fields"]) is list else []
    return any(len(name) == 3 and name.isdigit() for field in fields for name, _ in field)


def unwrapped(value: object, is_header: IsHeader, depth: int = 0) -> Iterator[object]:
    """The value itself or, if it is a wrapper, its records and a `Finding` for what else it holds."""
    limits.check_nesting(depth)
    if type(value) is list and depth:
        for member in value:
            yield from unwrapped(member, is_header, depth + 1)
    elif not isinstance(value, JsonObject) or is_marc(value):
        yield value
    elif rows := _rows_of_columns(value):
        yield from rows
    elif holders := _holders(value, is_header, depth):
        rest = [(name, member) for at, (name, member) in enumerate(value) if at not in holders and member]
        if rest:
            matters = any(is_header(name) or _objects_in(member) for name, member in rest)
            problem = problems.TEXT_PASSED_OVER if matters else problems.WRAPPER_PASSED_OVER
            yield problem.found(excerpt(as_text(dict(rest))))
        for at in holders:
            yield from unwrapped(_members(value[at][1]) or value[at][1], is_header, depth + 1)
    elif _is_keyed_list(value) and all(is_titled(member) for member in _objects_in(value)[:_SAMPLE]):
        yield from unwrapped(_objects_in(value), is_header, depth + 1)
    else:
        yield value


def may_be_several(value: JsonObject) -> bool:
    """Whether one record holds a list that looks like a list of records."""
    lists = (member for _, member in value if isinstance(member, list) and any(isinstance(one, list) for one in member))
    return any(
        sum(map(is_stone_title, _titles(member, "data"))) > 1 or sum(map(_has_title, _objects_in(member))) > 1
        for member in lists
    )


def _has_title(value: JsonObject) -> bool:
    return any(_is_title(name) for name, _ in value)


def _is_title(name: str) -> bool:
    """A bare "name" may as well be a person's."""
    return says(name, "name_header") and not says(name, "bare_name")


def _titles(value: object, name: str = "") -> Iterator[str]:
    if isinstance(value, JsonObject):
        for key, member in value:
            yield from _titles(member, key)
    elif isinstance(value, list):
        for member in value:
            yield from _titles(member, name)
    elif isinstance(value, str) and says(name, "name_header", "record_list"):
        yield value


def _objects_in(value: object) -> list[JsonObject]:
    members = [member for _, member in value] if isinstance(value, JsonObject) else value
    return [member for member in members if isinstance(member, JsonObject)] if isinstance(members, list) else []


def _is_keyed_list(value: object) -> bool:
    """Whether an object lists records under their numbers: {"A1": {...}, "A2": {...}}."""
    if not isinstance(value, JsonObject) or not value or len(_objects_in(value)) < len(value):
        return False
    return all(any(map(str.isdigit, name)) or is_stone_title(name) for name, _ in value[:_SAMPLE])


def _members(value: object) -> list[object]:
    """The items of a list of objects, or of rows under a row of headers. Any other value has none."""
    if _is_keyed_list(value):
        return list(_objects_in(value))
    if type(value) is not list or not value:
        return []
    if not all(type(member) is list for member in value):
        if all(one_value(member) for member in _objects_in(value)[:_SAMPLE]):  # the fields of one record
            return []
        return [member for member in value if member is not None] if _objects_in(value) else []
    headers, *rows = value
    if all(isinstance(name, str) for name in headers) and any(says(name, "name_header") for name in headers):
        return [JsonObject(zip(itertools.chain(headers, itertools.repeat("")), row, strict=False)) for row in rows]
    return [item for member in value for item in _members(member)]


def is_titled(value: JsonObject) -> bool:
    return any(says(name, "name_header") for name, _ in value)


def _names(value: object, depth: int) -> set[str]:
    """The names in the first few records of a list, at any depth."""
    limits.check_nesting(depth)
    if isinstance(value, JsonObject) and not _is_keyed_list(value):
        return {name for key, member in value for name in (key, *_names(member, depth + 1))}
    if type(value) is list and not _members(value):
        return {label for member in _objects_in(value) if (held := one_value(member)) for label in held.labels}
    return {name for member in _members(value)[:_SAMPLE] for name in _names(member, depth + 1)}


def _holders(value: JsonObject, is_header: IsHeader, depth: int) -> list[int]:
    """The positions of the members that hold records. A record's own lists, of people or of images, hold none."""
    lists = {
        at: _names(member, depth) for at, (_, member) in enumerate(value) if _leads_to_list(member, is_header, depth)
    }
    if not lists:
        return []
    own = {name for at, (name, _) in enumerate(value) if at not in lists and is_header(name)}
    names_a_stone = any(isinstance(text, str) and is_stone_title(text) for _, text in value)
    found = {}
    for at, names in lists.items():
        name, known = value[at][0], set(filter(is_header, names))
        titled = "leader" in names or any(says(one, "name_header") for one in names)
        richer = len(known) > len(own) or "leader" in names
        lists_stones = any(map(is_stone_title, _titles(value[at][1]))) and not names_a_stone
        if says(name, "record_list"):
            wraps = (richer or titled) if not names_a_stone else (richer and titled)
        elif is_header(name):  # creators, or parts
            wraps = lists_stones and not any(says(one, "name_header") for one in own)
        else:
            wraps = lists_stones or (not names_a_stone and (not own or (richer and any(map(_is_title, names)))))
        if wraps or not (own or names_a_stone or is_header(name)):
            found[at] = (titled, says(name, "record_list"), len(known))
    if not found:
        return []
    best = max(found, key=found.__getitem__)
    return [at for at in found if len(lists[at] & lists[best]) * 2 > len(lists[at]) or at == best]


def _leads_to_list(value: object, is_header: IsHeader, depth: int) -> bool:
    limits.check_nesting(depth)
    if _members(value):
        return True
    if isinstance(value, JsonObject):
        return is_marc(value) or bool(_holders(value, is_header, depth + 1))
    return False


def _rows_of_columns(value: JsonObject) -> list[JsonObject]:
    """The rows of a table that is written a column at a time: {"id": [1, 2], "title": ["甲碑", "乙碑"]}."""
    columns = [member for _, member in value if type(member) is list and not _objects_in(member)]
    if len(columns) < max(len(value), 2) or len({len(column) for column in columns}) > 1 or not is_titled(value):
        return []
    names = [name for name, _ in value]
    return [JsonObject(zip(names, row, strict=True)) for row in zip(*columns, strict=True)]
