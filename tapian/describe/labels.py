"""Sends a note that begins with an element's label (额题：…) to that element."""

import re
from collections.abc import Iterable, Iterator

from tapian import definitions
from tapian.chinese.enclosures import masked
from tapian.chinese.notes import is_summary, read_note
from tapian.chinese.responsibility import is_responsibility
from tapian.describe.cell_parsers import bare_english_names, is_english
from tapian.describe.entries import IDENTIFIER, IGNORE, MEASURE, REVISED, SEALS, STONE_SIZE, UNMAPPED, Entry
from tapian.describe.headers import column_of
from tapian.describe.profiles import NO_PROFILE
from tapian.describe.rows import row_entries
from tapian.describe.signs import shows
from tapian.english import read_english
from tapian.model.claims import TextContext
from tapian.model.elements import Element, TitleKind
from tapian.model.values import WebResourceKind

# The elements whose text may hold another's.
_CARRIERS = frozenset(
    {
        *(Element.NOTE, Element.ARTIFACT_NOTE, Element.RUBBING_NOTE, Element.RELATED_RESOURCE),
        *(Element.EDITION, Element.IMPRESSION_NOTE, Element.PHYSICAL_DESCRIPTION, Element.CALLIGRAPHY),
        *(Element.PROVENANCE, Element.ACQUISITION, Element.COLLECTORS, Element.LOCATION, Element.COVERAGE),
        *(Element.CITATIONS, Element.CONTENTS, Element.TRANSCRIPTION, Element.SUMMARY, Element.HOLDER),
        TitleKind.OTHER_TITLE,
    }
)
# A note cannot rename or rekey its record, and 钤印： is a part of the prose that it stands in.
_NO_LABELS = frozenset({TitleKind.TITLE, IDENTIFIER, REVISED, IGNORE, SEALS, UNMAPPED, MEASURE, STONE_SIZE})
_RUNNING_TEXTS = (Element.TRANSCRIPTION, Element.CONTENTS, Element.SUMMARY)
_NOTES = (Element.NOTE, Element.ARTIFACT_NOTE, Element.RUBBING_NOTE)
# The elements whose value is a name or a term, and seldom has a second sentence.
_SHORT_VALUES = frozenset({*TitleKind, Element.SCRIPT, Element.MATERIAL, Element.ARTIFACT_TYPE, Element.LANGUAGE})

_NAME = r"[^:：;；。，,\n]{1,30}"
_LABEL = re.compile(rf"\s*({_NAME})[:：](?:({_NAME})[:：])?")
_COLON = re.compile("[:：]")
_BREAK = re.compile(r"[;；。\n]")
_ENGLISH_SENTENCE_END = re.compile(r"(?<=[a-z\d]{2}[a-z\d)]\.)(?= [A-Z][a-z ])")
_SENTENCE_END = re.compile(f"(?<=[。;；])|{_ENGLISH_SENTENCE_END.pattern}")
_FIRST_CLAUSE = re.compile("[,，]")
_WEB = tuple(WebResourceKind)


@definitions.cached
def _element_labelled(label: str) -> str:
    column = None if shows("prose_label", label) else column_of(label)
    return column.element if column and column.element not in _NO_LABELS else ""


def _label_at(text: str, start: int) -> tuple[str, int] | None:
    """The label that starts here, and where its value starts."""
    if match := _LABEL.match(text, start):
        for group in (2, 1):
            label = text[start : match.end(group)].strip()
            if match[group] and (element := _element_labelled(label)):
                value_start = match.end(group) + 1
                if element not in _WEB or text[value_start:].lstrip().startswith("http"):
                    return label, value_start
    return None


def _cells(text: str) -> list[tuple[str, str]]:
    """The (label, value) parts of a text that starts with a label."""
    if not (first := _label_at(text, 0)):
        return []
    cells, (label, start) = [], first
    for stop in _BREAK.finditer(text):
        if (column := column_of(label)) and column.element in _RUNNING_TEXTS:
            break
        if stop.start() >= start and (following := _label_at(text, stop.end())):
            cells.append((label, text[start : stop.start()]))
            label, start = following
    return [*cells, (label, text[start:])]


def _without_prose(part: Entry, carrier: Entry) -> Iterator[Entry]:
    """In 額題：某某之碑。1952年西安出土 the second sentence is a note again, and no part of the title."""
    if carrier.element in _NOTES and part.element not in _RUNNING_TEXTS and is_english(part.text):
        first, *others = _ENGLISH_SENTENCE_END.split(part.text, maxsplit=1)
        if others and len(others[0].split()) > 2 and read_english(others[0], TextContext(element=carrier.element)):
            yield from (part._replace(text=first), carrier.part(carrier.element, others[0].strip()))
            return
    stop = masked(part.text).find("。") if part.element in _SHORT_VALUES and carrier.element in _NOTES else -1
    rest = part.text[stop + 1 :].strip() if stop > 0 else ""
    if rest and read_note(rest, TextContext(element=carrier.element)):
        yield from (part._replace(text=part.text[:stop]), carrier.part(carrier.element, rest))
    else:
        yield part


def _with_author_role(part: Entry) -> Entry:
    """As a column, "author" heads every maker. As the label of a note with a bare name, it is that person's role."""
    if part.element != Element.RESPONSIBILITY or part.field.strip().lower() != "author":
        return part
    if not is_english(part.text):
        return part if is_responsibility(part.text) else part._replace(role="撰")
    return part._replace(role="author") if bare_english_names(part.text) else part


def _is_summary_for_full_text(entry: Entry) -> bool:
    """CNMARC's 330 is the full text in the rubbing manual, but the summary in the general format."""
    return entry.element == Element.TRANSCRIPTION and entry.field.startswith("330") and is_summary(entry.text)


def _tells_of_stone(sentence: str, entry: Entry) -> bool:
    """Where a thing is kept now is no source of acquisition, so in 541 it is said of the stone."""
    if shows("acquisition", _FIRST_CLAUSE.split(sentence)[0]) or shows("of_the_copy", sentence):
        return False
    return shows("stone_history", sentence) or (entry.field.startswith("541") and shows("kept_now", sentence))


def _with_stone_history(entries: Iterable[Entry]) -> Iterator[Entry]:
    """Some libraries tell where the stone was found and is kept in the fields for the history of the copy."""
    for entry in entries:
        is_history = entry.element in (Element.ACQUISITION, Element.PROVENANCE)
        sentences = _SENTENCE_END.split(entry.text) if is_history else []
        of_stone = [one for one in sentences if _tells_of_stone(one, entry)]
        if not of_stone:
            yield entry
            continue
        yield entry.part(Element.ARTIFACT_NOTE, "".join(of_stone).strip())
        if rest := "".join(one for one in sentences if one not in of_stone).strip():
            yield entry._replace(text=rest)


def relabelled(entries: Iterable[Entry]) -> Iterator[Entry]:
    return _with_stone_history(_by_label(entries))


def _by_label(entries: Iterable[Entry]) -> Iterator[Entry]:
    for entry in entries:
        if _is_summary_for_full_text(entry):
            yield entry._replace(element=Element.SUMMARY)
            continue
        if entry.element not in _CARRIERS or not _COLON.search(entry.text):
            yield entry
            continue
        cells = _cells(entry.text)
        if entry.element == Element.HOLDER and not cells:  # 北京大學圖書館；典藏號：D304：11
            cells = _cells(f"{Element.HOLDER}:{entry.text}")
        found = row_entries(cells, NO_PROFILE, labelled=True) if cells else []
        if not found or any(part.element in _NO_LABELS for part in found):
            yield entry
            continue
        if entry.element == Element.RUBBING_NOTE and found[0].element == TitleKind.COVER_TITLE:
            yield entry  # the rules keep 签题 in 拓片附注
        for part in map(_with_author_role, found):
            pinyin = part.pinyin or (entry.pinyin if len(found) == 1 else "")
            yield from _without_prose(part._replace(field=entry.field, pinyin=pinyin), entry)
