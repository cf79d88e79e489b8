"""What a spreadsheet's row means beyond its cells' texts: dittos, placeholders, hyperlinks, and a heading's dynasty."""

import re
import unicodedata

from tapian.chinese.characters import HAN
from tapian.chinese.dates import DateStatus, parse_dates
from tapian.chinese.dynasties import title_hint
from tapian.describe import problems
from tapian.describe.elements.titles import is_pinyin
from tapian.describe.entries import DYNASTY, IDENTIFIER, IGNORE, IMPRESSION_DATE, PRICE, PRIVATE_NOTE, UNMAPPED, Entry
from tapian.describe.headers import Column
from tapian.describe.measure_columns import Cells, with_measures
from tapian.describe.profiles import Profile
from tapian.describe.rows import PLACES, columns_of, row_entries
from tapian.model.elements import Element, TitleKind
from tapian.model.findings import Finding
from tapian.model.source import Row
from tapian.model.values import WebResourceKind
from tapian.readers.sheet_words import after_ditto, says

_UNPUBLISHED = (IGNORE, UNMAPPED, PRICE, PRIVATE_NOTE)
_NUMBERS = (IDENTIFIER, Element.SHELFMARK, Element.ACCESSION_NUMBER, Element.OTHER_IDENTIFIER)
_STATES = (Element.SURVIVAL, "conservation_note")  # 缺 and 不明 say something here
_STATED = (
    Element.DATE,
    Element.CARVING,
    Element.COMMEMORATED,
    *PLACES,
)  # 不詳 makes nothing here, and the rules' examples write it
_PROSE = (Element.NOTE, Element.ARTIFACT_NOTE, Element.RUBBING_NOTE, Element.SUMMARY, Element.CITATIONS)
_STONE_DATES = frozenset({Element.DATE, Element.COVERED_TIME, DYNASTY, "stated_year"})
_WEB = tuple(WebResourceKind)
_ADDRESS = re.compile(r"https?://", re.I)
_FORMULA = re.compile(r'=HYPERLINK\(\s*"([^"]*)"\s*(?:[,;]\s*"([^"]*)"\s*)?\)', re.I)  # as CSV may keep it
_LONGEST_MARK = 16


def sheet_entries(row: Row, profile: Profile, findings: list[Finding]) -> list[Entry]:
    """The entries of a row. Each cell that is not read as written is added to `findings`."""
    columns = columns_of([header for header, _ in row.cells], profile)
    above, targets = dict(row.dittos), dict(row.links)
    cells, pages = [], []
    for at, ((header, text), column) in enumerate(zip(row.cells, columns, strict=True)):
        target = targets.get(at, "")
        if column.element not in _UNPUBLISHED and (text or target):
            if formula := _FORMULA.fullmatch(text):
                target, text = formula[1], formula[2] or formula[1]
            text = _meant(header, text, column, above.get(at, ""), findings)
            if target:
                text, page = _linked(header, text, column, target, findings)
                pages += [Entry(WebResourceKind.PAGE, page, header)] if page else []
        cells.append((header, text))
    cells = _with_only_date(cells, columns, findings)
    cells, sizes = with_measures(cells, columns)
    entries = _with_chinese_title(row_entries(cells, profile)) + sizes + pages
    if entries and not any(entry.element in tuple(TitleKind) for entry in entries):
        entries += _placeholder_title(row, columns)
    if row.dynasty and _needs_dynasty(entries, row.dynasty):
        findings.append(problems.DYNASTY_FROM_HEADING.found(row.dynasty))
        entries.append(Entry(DYNASTY, row.dynasty, "朝代"))
    return entries


def _meant(header: str, text: str, column: Column, above: str, findings: list[Finding]) -> str:
    if after_ditto(text) is not None or (len(text) == 2 and says(text, "ditto_sideways")):
        above = "" if column.element in _NUMBERS else above
        problem = problems.DITTO_READ if above else problems.DITTO_UNREAD
        findings.append(problem.found(text, field=header, detail=above))
        text = above or (text if column.element in _PROSE else "")
    if "(" in text and says(text, "picture"):
        findings.append(problems.PICTURE_IN_CELL.found(text, field=header))
        return ""
    if len(text) > _LONGEST_MARK or not says(text, "placeholder"):
        return text
    if (column.element in _STATES and HAN.search(text)) or (column.element in _STATED and says(text, "not_known")):
        return text
    findings.append(problems.PLACEHOLDER.found(text, field=header))
    return ""


def _placeholder_title(row: Row, columns: list[Column]) -> list[Entry]:
    """A rubbing that is catalogued as 无 or － is real, and without any title it could not be published."""
    cells = (cell for cell, column in zip(row.cells, columns, strict=True) if column.element == TitleKind.TITLE)
    return [Entry(TitleKind.TITLE, text, header) for header, text in cells if text and says(text, "placeholder")][:1]


def _linked(header: str, text: str, column: Column, target: str, findings: list[Finding]) -> tuple[str, str]:
    """The text to read for a cell with a hyperlink, and any page of the record that the link gives besides."""
    if target.rstrip("/") == text.rstrip("/"):
        return text, ""
    is_web = column.element in _WEB
    takes_link = not _ADDRESS.match(text) if is_web else column.element in (TitleKind.TITLE, *_NUMBERS)
    if takes_link and _ADDRESS.match(target):
        findings.append(problems.LINK_READ.found(text, field=header, detail=target))
        return (target.replace(" ", "%20"), "") if is_web else (text, target.replace(" ", "%20"))
    findings.append(problems.LINK_PASSED_OVER.found(text, field=header, detail=target))
    return "" if is_web and "." not in text else text, ""  # 查看 is no address


def _with_only_date(cells: Cells, columns: list[Column], findings: list[Finding]) -> Cells:
    """拓片 may head all that describes a rubbing. Its 年代 is the copy's only beside a date for the stone."""
    elements = [column.element for column in columns]
    if IMPRESSION_DATE not in elements or not _STONE_DATES.isdisjoint(elements):
        return cells
    read = list(cells)
    for at, (header, text) in enumerate(cells):
        group, _, name = header.partition("：")
        if text and elements[at] == IMPRESSION_DATE and says(group, "copy_group"):
            findings.append(problems.DATE_TAKEN_FOR_STONES.found(text, field=header))
            read[at] = name, text
    return read


def _with_chinese_title(entries: list[Entry]) -> list[Entry]:
    """Of two titles proper, the one in Latin letters is the other's pinyin or its translation."""
    titles = [entry for entry in entries if entry.element == TitleKind.TITLE and entry.text]
    chinese = next((entry for entry in titles if HAN.search(entry.text)), None)
    latin = [entry for entry in titles if not HAN.search(entry.text)]
    if chinese is None or not latin:
        return entries
    pinyin = next((entry for entry in latin if is_pinyin(_without_tones(entry.text))), None)
    changed = {entry: entry._replace(element=TitleKind.PARALLEL_TITLE, pinyin="") for entry in latin}
    spellings = (chinese.pinyin, *(entry.pinyin for entry in latin), pinyin.text if pinyin else "")
    changed[chinese] = chinese._replace(pinyin=next(filter(None, spellings), ""))
    return [changed.get(entry, entry) for entry in entries if entry is not pinyin or any(spellings[:-1])]


def _without_tones(text: str) -> str:
    return "".join(letter for letter in unicodedata.normalize("NFD", text.lower()) if not unicodedata.combining(letter))


def _needs_dynasty(entries: list[Entry], dynasty: str) -> bool:
    """A heading yields to whatever the row says of its own date."""
    if any(entry.element == DYNASTY for entry in entries):
        return False
    dates = [entry for entry in entries if entry.element == Element.DATE and not says(entry.text, "not_known")]
    if not dates:
        hints = (title_hint(entry.text) for entry in entries if entry.element == TitleKind.TITLE)
        return not any(hint and hint.conclusive for hint in hints)
    return all(
        date.text
        and parse_dates(date.text, stated=date.stated_year).status is not DateStatus.OK
        and parse_dates(dynasty + date.text, stated=date.stated_year).status in (DateStatus.OK, DateStatus.AMBIGUOUS)
        for date in dates
    )
