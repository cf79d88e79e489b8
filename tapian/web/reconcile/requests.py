"""Reads the two JSON requests of the Reconciliation API: a batch of queries, and a request for data."""

import json
from collections.abc import Iterator
from typing import Any, NamedTuple, TypeVar

from tapian.authority import schema
from tapian.authority.questions import Question
from tapian.translation import Message, in_both

MOST_QUERIES = 100
MOST_IDS = 500
_MOST_HINTS = 50
_DEFAULT_LIMIT = 10

T = TypeVar("T")


class RefusalError(Exception):
    def __init__(self, message: str, status: int = 400) -> None:
        super().__init__(in_both(message))
        self.status = status


class RequestedProperty(NamedTuple):
    pid: str  # as the client wrote it
    limit: int | None
    as_text: bool


class Extension(NamedTuple):
    ids: list[str]
    columns: list[RequestedProperty]


def _expect(value: object, kind: type[T], place: str) -> T:
    if not isinstance(value, kind):
        wanted = {dict: Message("an object"), list: Message("a list"), str: Message("a text")}[kind]  # type: ignore[index]
        raise RefusalError(Message("{place} must be {wanted}.", place=place, wanted=wanted))
    return value


def _object(text: str, field: str) -> dict[str, Any]:
    try:
        return _expect(json.loads(text), dict, field)
    except (ValueError, RecursionError) as error:
        raise RefusalError(Message("{field} is not JSON ({error}).", field=field, error=error)) from None


def _at_most(count: int, most: int, field: str) -> None:
    if count > most:
        raise RefusalError(
            Message("{field} holds {count}; send at most {most} at a time.", field=field, count=count, most=most), 413
        )


def _text(value: object, place: str) -> str:
    """A cell may be empty, or hold a number."""
    text = "" if value is None else str(value) if isinstance(value, int | float) else _expect(value, str, place)
    return text.encode(errors="replace").decode()


def _count(value: object, place: str) -> int:
    """OpenRefine sends a setting as it was typed."""
    try:
        if isinstance(value, int | float | str) and (count := int(value)) >= 0:
            return count
    except (ValueError, OverflowError):
        pass
    raise RefusalError(Message("{place} must be a number, 0 or more.", place=place))


def _listed(value: object) -> list[Any]:
    return value if isinstance(value, list) else [] if value in (None, "") else [value]


def known_types(given: list[str]) -> list[str]:
    """With none given, all the classes. A type that we lack has no entities."""
    found = (schema.find(each, schema.types()) for each in given)
    return list(dict.fromkeys(filter(None, found))) if given else list(schema.classes())


def read_batch(text: str) -> dict[str, tuple[Question, int]]:
    """Each question, with how many candidates are wanted."""
    batch = _object(text, "queries")
    _at_most(len(batch), MOST_QUERIES, "queries")
    return {key: _query(_expect(query, dict, f"queries.{key}"), f"queries.{key}") for key, query in batch.items()}


def _query(query: dict[str, Any], place: str) -> tuple[Question, int]:
    given = [_text(each, f"{place}.type") for each in _listed(query.get("type"))]
    types = known_types(given)
    if query.get("type_strict") == "all" and len(given) > 1:
        # Only a scheme's concepts are of two types at once.
        narrowest = [each for each in types if each != schema.CONCEPT] or types
        together = len(narrowest) == 1 and len({*map(schema.class_of, types)}) == 1
        types = narrowest if together and all(known_types([each]) for each in given) else []
    hints = list(_hints(_expect(query.get("properties") or [], list, f"{place}.properties"), f"{place}.properties"))
    _at_most(len(hints), _MOST_HINTS, f"{place}.properties")
    limit = _count(query.get("limit") or _DEFAULT_LIMIT, f"{place}.limit")
    return Question(_text(query.get("query"), f"{place}.query"), types, hints), limit


def _hints(properties: list[Any], place: str) -> Iterator[tuple[str, str]]:
    for hint in properties:
        pid = schema.find(_text(_expect(hint, dict, f"{place}[]").get("pid"), f"{place}[].pid"), schema.properties())
        for value in _listed(hint.get("v")):
            # An entity of another service is known to us only by its name.
            texts = [value.get("id"), value.get("name")] if isinstance(value, dict) else [value]
            own = [text for text in (_text(each, f"{place}[].v") for each in texts) if text]
            if pid and own:
                yield pid, own[0] if "://" in own[0] else own[-1]


def read_extension(text: str) -> Extension:
    asked = _object(text, "extend")
    ids = [_text(each, "extend.ids[]") for each in _expect(asked.get("ids"), list, "extend.ids")]
    _at_most(len(ids), MOST_IDS, "extend.ids")
    columns = []
    for wanted in _expect(asked.get("properties"), list, "extend.properties"):
        pid = _expect(_expect(wanted, dict, "extend.properties[]").get("id"), str, "extend.properties[].id")
        settings = _expect(wanted.get("settings") or {}, dict, "extend.properties[].settings")
        limit = _count(settings.get("limit") or 0, "extend.properties[].settings.limit")
        columns.append(RequestedProperty(pid, limit or None, settings.get("content") == "literal"))
    _at_most(len(columns), _MOST_HINTS, "extend.properties")
    return Extension(ids, columns)
