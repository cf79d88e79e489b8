"""Reads a date where it begins in a text, and a whole cell of dates."""

import re
from dataclasses import replace
from typing import NamedTuple

from tapian.chinese.dates import DateReading, DateStatus, problems
from tapian.chinese.dynasties import common_dynasty, periods
from tapian.english.dates.scanning import DateParts, scan_date
from tapian.english.dates.settling import meanings
from tapian.english.words import DATES, Passage, plain
from tapian.model.findings import Finding
from tapian.model.values import ConceptId, HistoricalDate

_STATEMENT = re.compile(r"[^;|\n]+")
RUBBED = "date-basis/rubbed"


class FoundDate(NamedTuple):
    candidates: tuple[HistoricalDate, ...]  # one, unless the date is ambiguous or impossible
    end: int
    parts: DateParts

    @property
    def date(self) -> HistoricalDate | None:
        return self.candidates[0] if len(self.candidates) == 1 else None


def date_at(passage: Passage, start: int) -> FoundDate | None:
    """The date or the range that begins at `start`."""
    written, text, lower = passage
    parts = scan_date(text, lower, start)
    if not parts.says_a_time:
        return None
    found, end = meanings(parts), parts.end
    joint = DATES.pattern(r"[)\]]? ?(?:-|/|<until>) ?").match(lower, end)
    if joint and (last := scan_date(text, lower, joint.end())).says_a_time:
        found, end = _ranges(found, parts, last), last.end
        parts.is_questioned |= last.is_questioned
        parts.is_named_a_period |= last.is_named_a_period
    if lower[end : end + 1] in (")", "]") and any(mark in lower[start:end] for mark in "(["):
        end += 1
    doubtful = parts.is_approximate or parts.is_questioned
    words = written[start:end].strip()
    dates = (replace(_bounded(date, parts.bound), text=words, doubtful=date.doubtful or doubtful) for date in found)
    return FoundDate(tuple(dates), end, parts)


def _ranges(starts: list[HistoricalDate], first: DateParts, last: DateParts) -> list[HistoricalDate]:
    """Late Ming to early Qing. Years after the second name may be those of the whole range."""
    ends = meanings(last) or meanings(replace(last, names=[*first.names, *last.names]))
    if not first.years and last.years and last.names and any(_opens(date, last) for date in starts):
        years = last.years[-1]
        ends = [replace(date, start_year=years.start, end_year=years.end) for date in ends]
        starts = [replace(date, start_year=years.start) for date in starts if _opens(date, last)]
    return [
        HistoricalDate(
            "",
            one.start_year,
            other.end_year,
            dynasty=common_dynasty([one.dynasty, other.dynasty]) if one.dynasty and other.dynasty else None,
            era=one.era if one.era == other.era else None,
            doubtful=one.doubtful or other.doubtful,
        )
        for one in starts
        for other in ends
        if one.start_year is not None and other.end_year is not None and one.start_year <= other.end_year
    ]


def _opens(date: HistoricalDate, last: DateParts) -> bool:
    return date.start_year is not None and date.start_year <= last.years[-1].start < (date.end_year or 0)


def _bounded(date: HistoricalDate, bound: str) -> HistoricalDate:
    if bound == "before":
        return HistoricalDate("", None, date.end_year if date.era or not date.dynasty else date.start_year)
    return HistoricalDate("", date.start_year, None) if bound else date


def whole_date(passage: Passage) -> FoundDate | None:
    """A date that is the whole text, but for a word that says what was done: "carved 632", "632 ke", "(rubbing)"."""
    written, text, lower = passage
    opening = DATES.pattern(r"[ \[]*(?:(<basis>|<rubbing>(?: made| taken)?),? )?").match(lower)
    found = date_at(passage, opening.end() if opening else 0)
    closing = found and DATES.pattern(r"[ ,.()\[\]]*(<basis>|<rubbing>)?[ .()\[\]?]*").fullmatch(lower, found.end)
    if not (opening and found and closing):
        return None
    act = closing[1] or opening[1]
    basis = f"date-basis/{DATES.meanings('basis').get(act, 'rubbed')}" if act else None
    words = written.strip().removesuffix(".") if not lower.rstrip().endswith((".c.", ".d.", ".e.")) else written.strip()
    inferred = words.startswith("[") and words.find("]") == len(words) - 1
    dates = (
        replace(date, text=words, basis=basis, of_rubbing=basis == RUBBED, inferred=inferred)
        for date in found.candidates
    )
    return found._replace(candidates=tuple(dates), end=len(text))


def in_capitals(cell: Passage) -> Passage:
    """Names need their capitals, which a cell typed all in lower case lacks."""
    return cell._replace(text=cell.text.upper()) if cell.text.islower() and cell.text.isascii() else cell


def _without_label(written: str) -> tuple[str, str]:
    """What a statement says that it dates, and the rest."""
    source = (
        r" *(?:(?P<rubbing><rubbing_labels>) ?:|(?P<original>original)(?: ?:| (?=dated))"
        r"|(?P<stone><stone_labels>) ?:|(?:stele|stone)(?= (?:\d|dated|<basis>))) *"
    )
    label = DATES.pattern(source).match(plain(written).lower())
    return (label.lastgroup or "", written[label.end() :]) if label else ("", written)


def _dynasty_and_remark(passage: Passage) -> FoundDate | None:
    """Reads "Northern Wei, undated" and "Qing dynasty, stone carved 1764"."""
    if undated := DATES.pattern(r"(?:, | \()(?:undated|n\.d\.|no date)\)?\.?$").search(passage.lower):
        return whole_date(passage.cut(0, undated.start()))
    act = DATES.pattern(r", (?:stone |stele )?(<basis>) (?:in )?(?=\d{3,4}\.?$)").search(passage.lower)
    if not act or act[1] not in ("carved", "engraved", "erected", "cast", "made", "completed"):
        return None
    found = whole_date(Passage.of(f"{passage.written[: act.start()]}, {passage.written[act.end() :]}"))
    if not (found and found.date) or found.date.doubtful:
        return None
    basis = f"date-basis/{DATES.meanings('basis')[act[1]]}"
    return found._replace(candidates=(replace(found.date, text=passage.written, basis=basis),))


def _settled(found: FoundDate, dynasty: ConceptId | None) -> tuple[HistoricalDate, ...]:
    of_dynasty = tuple(date for date in found.candidates if date.dynasty and dynasty in periods()[date.dynasty].lineage)
    return of_dynasty or found.candidates


def _unsettled(written: str, candidates: tuple[HistoricalDate, ...]) -> tuple[HistoricalDate, Finding]:
    dynasties = [date.dynasty for date in candidates if date.dynasty]
    date = HistoricalDate(
        written,
        dynasty=common_dynasty(dynasties) if len(dynasties) == len(candidates) else None,
        basis=candidates[0].basis,
        of_rubbing=candidates[0].of_rubbing,
    )
    detail = "; ".join(f"{each.start_year}~{each.end_year}" for each in candidates)
    return date, problems.AMBIGUOUS.found(written, detail=detail)


def parse_english_dates(text: str, *, dynasty: ConceptId | None = None) -> DateReading:
    """Reads a cell of English or romanised dates, as `parse_dates` reads a Chinese one.

    The record's dynasty chooses among eras that sound alike. Beside a date of the "original", one without a label is
    the rubbing's.
    """
    statements = [_without_label(each.strip()) for each in _STATEMENT.findall(text)]
    has_original = any(label == "original" for label, _ in statements)
    dates: list[HistoricalDate] = []
    candidates: list[HistoricalDate] = []
    findings: list[Finding] = []
    for label, written in statements:
        passage = in_capitals(Passage.of(written))
        found = whole_date(passage) or _dynasty_and_remark(passage)
        options = _settled(found, dynasty) if found else ()
        if label == "rubbing" or (has_original and not label):
            options = tuple(replace(date, of_rubbing=True) for date in options)
        if len(options) > 1:
            date, finding = _unsettled(written, options)
            dates, candidates, findings = [*dates, date], [*candidates, *options], [*findings, finding]
        elif options:
            dates += options
        elif not DATES.pattern(r"[ \[]*<unknown>?[ .\]]*").fullmatch(passage.lower):
            findings.append(problems.UNREADABLE.found(written))
    status = DateStatus.AMBIGUOUS if candidates else DateStatus.OK if dates else DateStatus.UNPARSED
    return DateReading(status, tuple(dates), tuple(candidates), tuple(findings))
