"""Checks a table of TOML against a dataclass, and words the fault for whoever edits the file."""

import functools
from collections.abc import Collection, Mapping
from dataclasses import fields
from difflib import get_close_matches
from typing import Any, TypeVar, cast

from tapian.errors import TapianError
from tapian.translation import ENGLISH, Message, joined

T = TypeVar("T")

_KEY = Message("key")
_IN_PLAIN_WORDS = {
    "string_type": Message("a text in quotes"),
    "int_type": Message("a whole number"),
    "float_type": Message("a number"),
    "tuple_type": Message("a list"),
    "bool_type": Message("true or false"),
}


def unknown(what: str, name: str, known: Collection[str]) -> str:
    """The words that refuse a name, with the likeliest of those that are known."""
    nearest = get_close_matches(name, known, n=1)
    return Message("unknown {what} {name!r}", what=what, name=name) + (
        Message("; did you mean {nearest!r}?", nearest=str(nearest[0])) if nearest else ""
    )


@functools.cache
def _adapter(kind: Any) -> Any:
    from pydantic import TypeAdapter

    return TypeAdapter(kind)


def checked(kind: type[T], values: Mapping[str, Any], place: str = "", keys: str = _KEY) -> T:
    """The values as that dataclass. A validator's ValueError goes on from the key's name: "must be ..."."""
    from pydantic import ValidationError  # slow to import

    try:
        return cast(T, _adapter(cast(Any, kind)).validate_python(values, extra="forbid"))
    except ValidationError as invalid:
        error = invalid.errors()[0]
    name, fault = ".".join(part for part in error["loc"] if isinstance(part, str)), error["type"]
    if fault == "unexpected_keyword_argument":
        raise TapianError(place + unknown(keys, name, [field.name for field in fields(kind)]))  # type: ignore[arg-type]
    if fault == "missing":
        raise TapianError("{place}{name} is missing", place=place, name=name)
    if fault == "value_error":  # a validator decides itself whether to repeat a value, which may hold a password
        raise TapianError("{place}{name} {cause}", place=place, name=name, cause=error["ctx"]["error"])
    raise TapianError(
        "{place}{name} {cause}, not {value!r}", place=place, name=name, cause=_demand(error), value=error["input"]
    )


def _demand(error: Mapping[str, Any]) -> str:
    """What pydantic asks of a value, in our words where we have them."""
    fault, bounds = error["type"], error.get("ctx", {})
    if fault in _IN_PLAIN_WORDS:
        return Message("must be {wanted}", wanted=_IN_PLAIN_WORDS[fault])
    if fault in ("enum", "literal_error"):
        return Message("must be {wanted}", wanted=joined(bounds["expected"].split(" or "), Message(" or ")))
    if fault == "greater_than":
        return Message("must be greater than {bound:g}", bound=bounds["gt"])
    if fault == "greater_than_equal":
        return Message("must be greater than or equal to {bound:g}", bound=bounds["ge"])
    english = error["msg"].replace("Input should", "must")
    return Message.of({**Message("must be a value of another kind").texts, ENGLISH: english})
