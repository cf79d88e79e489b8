"""Finds the element that a column's header, or a note's label, names."""

import re
from difflib import get_close_matches
from typing import NamedTuple

from tapian import definitions
from tapian.chinese.characters import HAN
from tapian.chinese.folding import fold, match_key
from tapian.describe.crosswalk import ColumnRule, read_rules
from tapian.describe.entries import (
    AGENT_NAME,
    COMPANIONS,
    DYNASTY,
    IMPRESSION_DATE,
    MEASURE,
    PRICE,
    STONE_SIZE,
    UNMAPPED,
)
from tapian.describe.signs import shows
from tapian.model.elements import Element
from tapian.model.values import WebResourceKind
from tapian.readers.sheet_words import says

_SEGMENT = re.compile(r"[:/|()\[\]【】>.\n—-]+")
_NUMBERED = re.compile(r"(.*?\D)(\d{1,2}|[一二三四五六七八九])")
_ASIDES = re.compile(r"[,;、]")
_LATIN_UNIT = re.compile(r"(?<=[^a-z(/])(?=(?:cm|mm|厘米|公分|毫米)\)?$)")
_LANGUAGE = re.compile(r"(?<=\w)[_ ](?=(?:zh|cn|chinese)$)")
# The number of a form's question, and what a repository writes around a Dublin Core name: dc.title[zh_HK].
_DRESS = re.compile(r"^\d{1,2}[、.] ?(?=\D)|^dc(?:terms)?[.:]|\[[a-z]{2}(?:[_-][a-z]{2,4})?\]$")
_BILINGUAL = re.compile(r"([^a-z]*[^\Wa-z]) ([a-z][a-z ]+)")
_LONGEST_GROUP = 3
_LONGEST_HEADER = 80
_MEASURED = (Element.SIZE, STONE_SIZE, MEASURE, Element.EXTENT, Element.CHARACTER_COUNT)
_GROUP_ENDING = re.compile("(?:信息|情况|资料)$")
_TIMES = (Element.DATE, Element.COVERED_TIME, DYNASTY)
# Under these, a time or a place means what it always does.
_OPEN_PARENTS = (*_TIMES, Element.COVERAGE, Element.LOCATION, Element.COVERED_PLACE)
_OF_THE_STONE: dict[str, str] = {
    Element.COVERED_TIME: Element.DATE,
    Element.COVERED_PLACE: Element.LOCATION,
    Element.HOLDER: Element.KEPT_AT,
    **dict.fromkeys((Element.SHELFMARK, Element.EXTENT, Element.ACQUISITION, "conservation_note"), UNMAPPED),
}
_WEB = tuple(WebResourceKind)
_PEOPLE = (Element.RESPONSIBILITY, AGENT_NAME)


class Column(NamedTuple):
    element: str  # or a companion
    owner: str = ""  # the element that a companion says it completes: 额题拼音
    number: str = ""  # 责任者2
    language: str = ""
    role: str = ""  # for a measure, its word: 高
    unit: str = ""  # 數量（張）, 高/cm
    order: str = ""  # of a size's measures: 寬×高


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
    if child.element == MEASURE and parent.element in (Element.SIZE, STONE_SIZE):
        return child._replace(element=STONE_SIZE if parent.element == STONE_SIZE else MEASURE, unit=parent.unit)
    if parent.element == child.element == Element.RESPONSIBILITY and parent.role:  # 撰者/書者 is either
        return child._replace(role="")
    if parent.element in _WEB and child.element not in _WEB:  # image：width
        return Column(UNMAPPED)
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
    folded = fold(header).strip()
    if (bare := _DRESS.sub("", folded)) != folded and (found := column_of(bare)):
        return found
    if (both := _BILINGUAL.fullmatch(folded)) and (found := _in_parts(folded) or column_of(both[1])):
        return found
    return _in_parts(folded) or _after_group(folded) or (Column(PRICE) if shows("price_header", folded) else None)


def _after_group(folded: str) -> Column | None:
    """原碑所在地 is 原碑：所在地."""
    cuts = (cut for cut in range(2, _LONGEST_GROUP + 1) if says(folded[:cut], "stone_group", "copy_group"))
    column = next(filter(None, (_of_group(folded[:cut], folded[cut:]) for cut in cuts if folded[cut:])), None)
    return column if column and column.element != UNMAPPED else None


def _in_parts(folded: str) -> Column | None:
    found = None
    parts = _SEGMENT.split(_LANGUAGE.sub(":", _LATIN_UNIT.sub(":", folded)))
    segments = [piece.strip() for part in parts for piece in _ASIDES.split(part) if match_key(piece)]
    if len(segments) > 1 and (grouped := _of_group(segments[0], ":".join(segments[1:]))):
        return grouped
    previous = ""
    for segment in segments:
        key = match_key(segment)
        if found and found.element in _MEASURED and (measured := _with_unit(found, segment)):
            found = measured
        elif shows("remark", key):
            continue
        elif found and key.isdecimal():
            found = found._replace(number=key)
        elif not (found := _under(found, previous, key)):
            return None
        previous = key
    return found


def _with_unit(column: Column, aside: str) -> Column | None:
    if shows("size_order", aside):
        return column._replace(order=aside)
    if shows("length_unit" if column.element in _MEASURED[:3] else "count_unit", aside):
        return column._replace(unit=column.unit or aside)
    return column if shows("unit_label", aside) else None


def _under(parent: Column | None, parent_key: str, key: str) -> Column | None:
    """What a name means after those before it, which mean `parent`."""
    child = _single(key)
    if parent is None:
        return child
    if says(key, "bare_name"):  # 收藏单位：名称
        return parent
    if child and shows("vague_header", key) and parent.element not in _OPEN_PARENTS:
        return _exact(parent_key + key) or _vague_under(parent, child)
    if child:
        return _qualified(parent, child)
    # 题名：英文 is 英文题名, and 责任者：撰 is 撰者.
    return _exact(key + parent_key) or (_exact(key + parent_key[-1]) if parent.element in _PEOPLE else None)


def _vague_under(parent: Column, child: Column) -> Column:
    """A time or a place under 版本 or 来源 is not the stone's."""
    if parent.element in _PEOPLE and child.element in (DYNASTY, Element.COVERED_TIME):
        return Column("agent_note", number=parent.number)
    if parent.element in (Element.IMPRESSION, Element.EDITION) and child.element in _TIMES:
        return Column(IMPRESSION_DATE)
    return Column(UNMAPPED)


def _of_group(group: str, name: str) -> Column | None:
    """What a name means under a word that is no header itself: 原石：尺寸, 拓片：年代, 出土信息：地点."""
    of_stone, of_copy = says(group, "stone_group"), says(group, "copy_group")
    if not (of_stone or of_copy):
        bare = _GROUP_ENDING.sub("", group)
        return (_exact(match_key(bare + name)) or column_of(f"{bare}:{name}")) if bare not in (group, "") else None
    if (column := column_of(name)) is None:
        return None
    if of_copy:
        if column.element in _TIMES:
            return Column(IMPRESSION_DATE)
        return Column(UNMAPPED) if column.element in (Element.COVERED_PLACE, Element.LOCATION) else column
    if column.element in (Element.SIZE, MEASURE):
        return column._replace(element=STONE_SIZE)
    return column._replace(element=_OF_THE_STONE.get(column.element, column.element))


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
