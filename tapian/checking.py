"""Checks a table of TOML against a dataclass, and words the fault for whoever edits the file."""

import functools
from collections.abc import Collection, Mapping
from dataclasses import fields
from difflib import get_close_matches
from typing import Any, TypeVar, cast

from tapian.errors import TapianError

T = TypeVar("T")

_IN_PLAIN_WORDS = {
    "string_type": "a text in quotes",
    "int_type": "a whole number",
    "float_type": "a number",
    "tuple_type": "a list",
    "bool_type": "true or false",
}


def unknown(what: str, name: str, known: Collection[str]) -> str:
    """The words that refuse a name, with the likeliest of those that are known."""
    nearest = get_close_matches(name, known, n=1)
    return f"unknown {what} {name!r}" + (f"; did you mean {str(nearest[0])!r}?" if nearest else "")


@functools.cache
def _adapter(kind: Any) -> Any:
    from pydantic import TypeAdapter

    return TypeAdapter(kind)


def checked(kind: type[T], values: Mapping[str, Any], place: str = "", keys: str = "key") -> T:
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
        raise TapianError(f"{place}{name} is missing")
    cause = error["msg"].replace("Input should", "must").removeprefix("Value error, ")
    cause = f"must be {_IN_PLAIN_WORDS[fault]}" if fault in _IN_PLAIN_WORDS else cause
    # A validator decides itself whether to repeat a value, which may hold a password.
    raise TapianError(f"{place}{name} {cause}" + ("" if fault == "value_error" else f", not {error['input']!r}"))
