"""What Tapian tells a cataloguer about a record. Problems are values: no stage raises over one record."""

from dataclasses import dataclass, replace
from enum import IntEnum
from typing import Generic, NamedTuple, TypeVar

T = TypeVar("T")


class Severity(IntEnum):
    INFO = 0
    WARNING = 1
    VIOLATION = 2  # the record is held back


class Bilingual(NamedTuple):
    en: str
    zh: str


@dataclass(frozen=True, slots=True)
class Problem:
    """A kind of finding, declared once as a constant in the package that can find it."""

    code: str
    severity: Severity
    cause: Bilingual
    remedy: Bilingual

    def found(self, value: str = "", *, field: str = "", detail: str = "") -> "Finding":
        return Finding(self, value, field, detail)


@dataclass(frozen=True, slots=True)
class Finding:
    problem: Problem
    value: str = ""  # the text at fault, as written
    field: str = ""  # `200 $f`, or a column's header
    detail: str = ""  # what reads alike in both languages: candidates, numbers, the nearest header

    def in_field(self, field: str) -> "Finding":
        return replace(self, field=field)


@dataclass(frozen=True, slots=True)
class Parsed(Generic[T]):
    """What a parser read from a text, and what it has to say about it."""

    values: tuple[T, ...] = ()
    findings: tuple[Finding, ...] = ()
