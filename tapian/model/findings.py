"""What Tapian tells a cataloguer about a record. Problems are values: no stage raises over one record."""

import functools
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from enum import IntEnum
from typing import Any, Generic, NamedTuple, Self, TypeVar

from tapian import definitions
from tapian.translation import SIMPLIFIED, Message, translate

T = TypeVar("T")


class Severity(IntEnum):
    INFO = 0
    WARNING = 1
    VIOLATION = 2  # the record is held back


class Bilingual(NamedTuple):
    """A message as the reports give it: in English and in simplified Chinese."""

    en: str
    zh: str

    @classmethod
    def of(cls, message: Message) -> Self:
        return cls(message, translate(message, SIMPLIFIED))

    @classmethod
    def written(cls, key: str, words: str | Mapping[str, str]) -> Self:
        """An entry of a file in service/: our English, or a site's own table of `en` and `zh`."""
        return cls.of(Message.in_context(key, words)) if isinstance(words, str) else cls(**words)

    @property
    def message(self) -> Message:
        """The same words in every language that has them."""
        return self.en if isinstance(self.en, Message) else Message.in_chinese_too(self.en, self.zh)


@functools.cache
def _wordings() -> dict[str, Any]:
    """Problems are constants, made when their modules are imported, so a site's overlay does not apply."""
    files = (definitions.BUILT_IN / "service/problems").glob("*.toml")
    return {code: words for file in files for code, words in definitions.read_toml(file).items()}


@dataclass(frozen=True, slots=True)
class Problem:
    """A kind of finding, worded in English in service/problems/."""

    code: str
    severity: Severity
    cause: Bilingual
    remedy: Bilingual
    dangerous: bool = False  # something was lost, withdrawn, replaced, withheld or possibly misread

    @classmethod
    def named(cls, code: str) -> Self:
        words = _wordings()[code]
        cause, remedy = (Bilingual.written(code, words[part]) for part in ("cause", "remedy"))
        return cls(code, Severity[words["severity"].upper()], cause, remedy, words.get("dangerous", False))

    def found(self, value: str = "", *, field: str = "", detail: str = "") -> "Finding":
        return Finding(self, value, field, detail)


@dataclass(frozen=True, slots=True)
class Finding:
    problem: Problem
    value: str = ""  # the text at fault, as written
    field: str = ""  # `200 $f`, or a column's header
    detail: str = ""  # a Message, or what reads alike in every language: candidates, numbers, the nearest header

    def in_field(self, field: str) -> "Finding":
        return replace(self, field=field)


@dataclass(frozen=True, slots=True)
class Parsed(Generic[T]):
    """What a parser read from a text, and what it has to say about it."""

    values: tuple[T, ...] = ()
    findings: tuple[Finding, ...] = ()


def as_strict(finding: Finding) -> Finding:
    if finding.problem.severity is not Severity.WARNING:
        return finding
    return replace(finding, problem=replace(finding.problem, severity=Severity.VIOLATION))


def holds_back(findings: Iterable[Finding]) -> bool:
    return any(finding.problem.severity is Severity.VIOLATION for finding in findings)
