"""Finds the element that a column's header, or a note's label, names."""

import re
from difflib import get_close_matches
from typing import NamedTuple

from tapian import definitions
from tapian.chinese.characters import HAN
from tapian.chinese.folding import fold, match_key
from tapian.describe.crosswalk import ColumnRule, read_rules
from tapian.describe.entries import COMPANIONS
from tapian.describe.signs import shows
from tapian.model.elements import Element

_SEGMENT = re.compile(r"[:/|()\[\]【】>.\n—-]+")
_NUMBERED = re.compile(r"(.*?\D)(\d{1,2}|[一二三四五六七八九])")
_LONGEST_HEADER = 80


class Column(NamedTuple):
    element: str  # or a companion
    owner: str = ""  # the element that a companion says it completes: 额题拼音
    number: str = ""  # 责任者2
    language: str = ""
    role: str = ""


class TemplateColumn(NamedTuple):
    """A column of the blank workbook. `scheme` names the vocabulary for its drop-down list, if it has one."""

    chinese: str
    english: str
    scheme: str | None = None
    example: str = ""


@definitions.cached
def column_rules() -> list[ColumnRule]:
    return read_rules("spreadsheet", ColumnRule)


@definitions.cached
def _known() -> dict[str, tuple[str, Column]]:
    return {
        match_key(header): (header, Column(rule.element, language=rule.language, role=rule.role))
        for rule in column_rules()
        for header in rule.headers
    }


def _exact(key: str) -> Column | None:
    return found[1] if (found := _known().get(key)) else None


def _qualified(parent: Column, child: Column) -> Column | None:
    """What a header means under another: 金石年代：公元纪年, 时代（年号纪年）, 额题拼音."""
    if child.element in COMPANIONS:
        owner = parent.element if parent.element in COMPANIONS[child.element] else ""
        return child._replace(owner=owner, number=child.number or parent.number)
    if parent.element in (Element.COVERAGE, Element.COVERED_TIME) and child.element == Element.DATE:
        return Column(Element.COVERED_TIME)
    if parent.element == Element.LOCATION and child.element == Element.COVERED_PLACE:
        return parent
    return child._replace(number=child.number or parent.number)


def _single(key: str) -> Column | None:
    if found := _exact(key):
        return found
    if (numbered := _NUMBERED.fullmatch(key)) and (found := _single(numbered[1])):
        return found._replace(number=numbered[2])
    for cut in range(2, len(key) - 1):
        child = _exact(key[cut:])
        parent = _single(key[:cut]) if child and child.element in COMPANIONS else None
        if child and parent and parent.element in COMPANIONS[child.element]:
            return _qualified(parent, child)
    return None


@definitions.cached
def column_of(header: str) -> Column | None:
    """The column that a header names in either script or in English, whatever its case, spacing and punctuation."""
    if len(header) > _LONGEST_HEADER:
        return None
    if found := _single(match_key(header)):
        return found
    segments = [key for part in _SEGMENT.split(fold(header)) if (key := match_key(part)) and not shows("remark", key)]
    for key in segments:
        if found and key.isdecimal():
            found = found._replace(number=key)
        elif child := _single(key):
            found = _qualified(found, child) if found else child
        else:
            return None
    return found


@definitions.cached
def nearest_header(header: str) -> str:
    """The known header that is most like this one, or nothing if none is much like it."""
    nearest = get_close_matches(match_key(header[:_LONGEST_HEADER]), _known(), n=1, cutoff=0.5)
    return _known()[nearest[0]][0] if nearest else ""


def template_columns() -> list[TemplateColumn]:
    """The columns of the blank workbook, in the order of the rules' elements."""
    columns = []
    for rule in column_rules():
        if rule.template:
            names = list(rule.headers)
            chinese = next((name for name in names if HAN.search(name)), names[0])
            english = next((name for name in names if name.isascii()), names[0])
            columns.append(TemplateColumn(chinese, english, rule.scheme or None, rule.example))
    return columns
