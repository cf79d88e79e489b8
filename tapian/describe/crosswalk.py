"""Reads and checks the crosswalk tables under mapping/."""

import re
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, TypeVar

from tapian import definitions
from tapian.checking import unknown
from tapian.definitions import is_local
from tapian.describe.entries import COMPANIONS, IGNORE, known_elements
from tapian.errors import TapianError
from tapian.model.elements import Relation
from tapian.translation import Message

SUBJECTS = ("rubbing", "facsimile", "colophon", "publication")

LANGUAGE_TAG = re.compile(r"[a-z]{2,3}(-[a-z]{4})?(-[a-z]{2}|-[0-9]{3})?(-[a-z0-9]{5,8})*")

_FIELD = re.compile(r"LDR|[0-9A-Z]{3}( \$[0-9a-zA-Z])*")


@dataclass(frozen=True, kw_only=True, eq=False)
class Rule:
    file: Path
    element: str = IGNORE
    skip: str = ""  # why nothing is read
    note: str = ""
    language: str = ""
    example: str = ""
    expect: Mapping[str, Any] = field(default_factory=dict)


@dataclass(frozen=True, kw_only=True, eq=False)
class FieldRule(Rule):
    """Reads some subfields of a MARC field, or all of it if it names none."""

    source: str = ""
    label: str = ""
    parser: str = "each"
    indicators: str = ".."  # a dot is any, # a blank
    having: str = ""  # the code of a subfield without which the rule does not apply
    only: Collection[str] = SUBJECTS

    @property
    def tag(self) -> str:
        return self.source[:3]

    @property
    def codes(self) -> str:
        return self.source[5::3]


@dataclass(frozen=True, kw_only=True, eq=False)
class ColumnRule(Rule):
    """Reads a column under any of its headers. The first Chinese and the first English one are its names."""

    headers: Collection[str] = ()
    role: str = ""  # the 责任方式, or a date's basis, that the header itself gives: 书者, 葬年
    template: bool = False
    scheme: str = ""  # the vocabulary for the template's drop-down list
    beside: Mapping[str, str] = field(default_factory=dict)  # the example's other cells


R = TypeVar("R", bound=Rule)

_TYPES = {"expect": dict, "beside": dict, "only": list, "headers": list, "template": bool}


def _fault(table: Mapping[str, Any], kind: type[Rule], parsers: Collection[str]) -> str:
    keys = kind.__dataclass_fields__.keys() - {"file"}
    for key, value in table.items():
        if key not in keys:
            return unknown(Message("key"), key, keys)
        if not isinstance(value, wanted := _TYPES.get(key, str)):
            return Message("{key} must be a {name}", key=key, name=wanted.__name__)
        if isinstance(value, list) and not all(isinstance(item, str) and item for item in value):
            return Message("{key} must be a list of texts", key=key)
    elements = known_elements() if kind is FieldRule else known_elements() | COMPANIONS.keys()
    if ("element" in table) == ("skip" in table):
        return Message("give either an element or, under skip, the reason for reading nothing")
    if table.get("element", IGNORE) not in elements:
        return unknown(Message("element"), table["element"], elements)
    if not LANGUAGE_TAG.fullmatch(table.get("language", "zh").lower()):
        return Message("language must be a language tag such as en")
    if kind is ColumnRule:
        return "" if table.get("headers") else Message("headers are missing")
    if not _FIELD.fullmatch(table.get("source", "")):
        return Message("source must be a tag and its subfields, such as '200 $a $e'")
    if table.get("parser", "each") not in parsers:
        return unknown(Message("parser"), table["parser"], parsers)
    if table.get("parser", "").endswith("link") and table.get("element") not in tuple(Relation):
        return Message("the parser {parser} needs a relation as its element", parser=table["parser"])
    if len(table.get("having", "t")) != 1:
        return Message("having must be the code of one subfield")
    if len(table.get("indicators", "..")) != 2:
        return Message("indicators must be two characters")
    return next(
        (unknown(Message("subject"), name, SUBJECTS) for name in table.get("only", ()) if name not in SUBJECTS), ""
    )


def read_rules(folder: str, kind: type[R], parsers: Collection[str] = ()) -> list[R]:
    """The rules of a folder such as ``cnmarc``, those of a site's own files last."""
    rules = []
    files = definitions.files(f"mapping/{folder}/*.toml")
    for file in sorted(files, key=is_local):
        content = definitions.read_toml(file)
        tables = content.get("rule", [])
        if content.keys() - {"topic", "rule"} or not isinstance(tables, list):
            raise TapianError("{file}: a crosswalk holds only a topic and [[rule]] tables", file=file)
        for number, table in enumerate(tables, 1):
            if not isinstance(table, dict):
                raise TapianError("{file}: rule {number}: not a [[rule]] table", file=file, number=number)
            if fault := _fault(table, kind, parsers):
                raise TapianError(
                    "{file}: rule {number} ({value}): {fault}",
                    file=file,
                    number=number,
                    value=table.get("source") or table.get("headers"),
                    fault=fault,
                )
            rules.append(kind(file=file, **table))
    return rules
