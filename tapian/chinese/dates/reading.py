"""The verdict on a statement: its dates, their candidates where they are in doubt, and what to tell the cataloguer."""

from dataclasses import dataclass, replace
from enum import StrEnum, auto

from tapian.chinese.dates import problems
from tapian.chinese.dates.forms import chinese_forms, join_forms, most_exact, with_copies_as_recuts
from tapian.chinese.dates.grammar import find_mentions
from tapian.chinese.dates.mentions import RUBBED, DateMention
from tapian.chinese.dates.names import lexicon, regimes
from tapian.chinese.dates.neighbours import by_neighbours
from tapian.chinese.dates.options import Context, Option, prefer
from tapian.chinese.dates.reigns import reign_options
from tapian.chinese.dates.spans import span_options
from tapian.chinese.dates.tokens import TextSpan, TokenKind
from tapian.chinese.dynasties import common_dynasty, periods
from tapian.chinese.folding import fold
from tapian.chinese.term_lists import KANA_OR_HANGUL
from tapian.chinese.vocabulary import concept
from tapian.model.findings import Finding
from tapian.model.values import ConceptId, HistoricalDate

_FIRST_RUBBINGS = 500  # none is thought to be older
_SHORTEST_BOUNDED_YEARS = 30
_OPENING, _CLOSING = "([〔【（［", ")]〕】）］"


class DateStatus(StrEnum):
    """Of a statement with several dates, the status is that of the worst."""

    OK = auto()
    AMBIGUOUS = auto()
    IMPOSSIBLE = auto()
    UNPARSED = auto()


@dataclass(frozen=True, slots=True)
class DateReading:
    status: DateStatus
    dates: tuple[HistoricalDate, ...] = ()  # an ambiguous or impossible one has its text and no year
    candidates: tuple[HistoricalDate, ...] = ()  # what the ambiguous ones may mean
    findings: tuple[Finding, ...] = ()


def parse_dates(text: str, *, title: str = "", dynasty: ConceptId | None = None, stated: str = "") -> DateReading:
    """Reads a statement of one or more dates.

    The record's title and dynasty choose among the meanings of a repeated era name. `stated` is a separate value in
    years of the common era (公元纪年), which both chooses and is checked.
    """
    folded = chinese_forms(fold(text))
    mentions = join_forms(find_mentions(folded), folded)
    years = _stated_years(stated) if stated else ()
    if years and not mentions:
        reading = parse_dates(stated, dynasty=dynasty)
        return replace(reading, findings=_unreadable(text) + reading.findings)
    loose = _share_out(years, mentions) if years else ()
    abroad = (len(mentions) > 1 and any(map(_is_foreign, mentions))) or bool(title and KANA_OR_HANGUL.search(title))
    context = Context(title, dynasty, loose, abroad)
    verdict = _Verdict()
    meanings = by_neighbours(mentions, [_options(mention, context) for mention in mentions])
    for mention, options in zip(mentions, meanings, strict=True):
        if not mention.of_birth:
            verdict.add(mention, options, _written(text, mention))
    if not verdict.dates:
        return DateReading(DateStatus.UNPARSED, findings=tuple(verdict.findings) or _unreadable(text))
    if stated and not years:
        verdict.findings += _unreadable(stated)
    for span in loose:
        verdict.check(span, stated)
    if len(verdict.dates) > 1:
        verdict.dates = with_copies_as_recuts(most_exact(verdict.dates))
    return DateReading(verdict.status, tuple(verdict.dates), tuple(verdict.candidates), tuple(verdict.findings))


class _Verdict:
    def __init__(self) -> None:
        self.status = DateStatus.OK
        self.dates: list[HistoricalDate] = []
        self.candidates: list[HistoricalDate] = []
        self.findings: list[Finding] = []

    def add(self, mention: DateMention, options: list[Option], text: str) -> None:
        if len(options) == 1 and not options[0].flaws:
            self.dates.append(_date(text, mention, options[0]))
        elif not options:
            if mention.year is not None:
                self.findings.append(problems.UNKNOWN_ERA.found(text))
        elif len(options) == 1 and not options[0].impossible:
            self.dates.append(_date(text, mention, options[0]))
            self.findings += [flaw.problem.found(text, detail=flaw.detail) for flaw in options[0].flaws]
        else:
            self.add_unsettled(mention, options, text)

    def add_unsettled(self, mention: DateMention, options: list[Option], text: str) -> None:
        possible = [option for option in options if not option.impossible]
        dynasties = [option.dynasty for option in options if option.dynasty]
        contradicted = any(flaw.problem is problems.FOREIGN_ERA for flaw in options[0].flaws)
        dynasty = common_dynasty(dynasties) if len(dynasties) == len(options) and not contradicted else None
        self.dates.append(_date(text, mention, Option(None, None, dynasty)))
        if possible:
            self.status = DateStatus.AMBIGUOUS if self.status is DateStatus.OK else self.status
            self.candidates += [_date(text, mention, option) for option in possible]
            self.findings.append(problems.AMBIGUOUS.found(text, detail="; ".join(map(_describe, possible))))
        else:
            self.status = DateStatus.IMPOSSIBLE
        flaws = [flaw for option in options for flaw in option.flaws if option.impossible or len(possible) > 1]
        for problem in dict.fromkeys(flaw.problem for flaw in flaws):
            details = dict.fromkeys(flaw.detail for flaw in flaws if flaw.problem is problem and flaw.detail)
            self.findings.append(problem.found(text, detail="; ".join(details)))

    def check(self, span: TextSpan, stated: str) -> None:
        dated = [Option(date.start_year, date.end_year) for date in self.dates]
        if not any(option.overlaps(span.start, span.end) for option in dated):
            detail = "; ".join(option.years() for option in dated[:5])
            self.findings.append(problems.STATED_YEAR.found(stated, detail=detail))


def _options(mention: DateMention, context: Context) -> list[Option]:
    until = mention.until
    if until and until.stated and not mention.stated and until.stated.start != until.stated.end:
        mention.stated = until.stated  # 正光六年至武定元年（525—543）
    options = reign_options(mention, context) if mention.eras else span_options(mention, context)
    if until is None or not (ends := _options(until, context)):
        return options
    pairs = [_range(first, last) for first in options for last in ends]
    pairs = prefer(pairs, lambda option: not option.impossible)
    return prefer(prefer(pairs, lambda option: option.era), lambda option: option.dynasty)


def _range(first: Option, last: Option) -> Option:
    dynasty = common_dynasty([first.dynasty, last.dynasty]) if first.dynasty and last.dynasty else None
    era = first.era if first.era == last.era else None
    option = Option(first.start_year, last.end_year, dynasty, era, flaws=tuple(dict.fromkeys(first.flaws + last.flaws)))
    if first.start_day is not None and last.end_day is not None:
        option.start_day, option.end_day = first.start_day, last.end_day
    for start, end in ((option.start_year, option.end_year), (option.start_day, option.end_day)):
        if start is not None and end is not None and start > end:
            return option.add(problems.BACKWARDS)
    return option


def _date(text: str, mention: DateMention, option: Option) -> HistoricalDate:
    last = mention.until or mention
    basis = last.basis or mention.basis
    if basis == RUBBED and option.end_year is not None and option.end_year < _FIRST_RUBBINGS:
        basis = None  # 西周晚期 某人拓 dates the vessel
    doubtful = mention.doubtful or last.doubtful
    if option.flaws:
        doubtful = doubtful or any(flaw.problem.code in problems.DOUBTFUL for flaw in option.flaws)
    if (bound := last.bound or mention.bound) and not (last.phase and not last.eras and not last.stated):
        option = _within_dynasty(option, bound) if mention.dynasty and mention.has_year else _open_ended(option, bound)
    return HistoricalDate(
        text,
        option.start_year,
        option.end_year,
        option.start_day,
        option.end_day,
        option.dynasty,
        option.era.id if option.era else None,
        basis,
        mention.inferred or last.inferred,
        doubtful,
        mention.of_rubbing or basis == RUBBED,
    )


def _within_dynasty(option: Option, bound: TokenKind) -> Option:
    """南宋淳熙五年之前 is in the Southern Song. A year near the dynasty's end may be meant to point beyond it."""
    bounded = _open_ended(option, bound)
    start, end, _ = periods()[option.dynasty] if option.dynasty else (None, None, ())
    if start is None or end is None or option.start_year is None or option.end_year is None:
        return bounded
    first, last = (start, option.end_year) if bound is TokenKind.BEFORE else (option.start_year, end)
    return Option(first, last, option.dynasty) if last - first >= _SHORTEST_BOUNDED_YEARS else bounded


def _open_ended(option: Option, bound: TokenKind) -> Option:
    if bound is TokenKind.BEFORE:
        return Option(None, option.end_year, end_day=option.end_day)
    return Option(option.start_year, None, start_day=option.start_day)


def _describe(option: Option) -> str:
    return f"{concept(option.dynasty).preferred.get('zh-hant', '') if option.dynasty else ''} {option.years()}".strip()


def _written(text: str, mention: DateMention) -> str:
    """The mention's own words, with the brackets that they open or close."""
    start, end = mention.start, (mention.until or mention).end
    if start == 0 and end == len(text):
        return text
    unclosed = sum((character in _OPENING) - (character in _CLOSING) for character in text[start:end])
    if unclosed < 0 and start and text[start - 1] in _OPENING:
        start -= 1
    elif unclosed < 0 and text[end - 1] in _CLOSING:
        end -= 1
    return text[start:end].strip()


def _unreadable(text: str) -> tuple[Finding, ...]:
    plain = fold(text).strip().strip("[]()。 ")
    known = not plain or plain in map(fold, lexicon()["words"]["unknown"])
    return () if known else (problems.UNREADABLE.found(text),)


def _stated_years(stated: str) -> tuple[TextSpan, ...]:
    mentions = find_mentions(fold(stated))
    return tuple(
        TextSpan(each.stated.start, last.end, each.stated.rough)
        for each in mentions[:16]
        if each.stated and (last := (each.until or each).stated)
    )


def _share_out(years: tuple[TextSpan, ...], mentions: list[DateMention]) -> tuple[TextSpan, ...]:
    """Gives each date its stated year if they pair off, and returns those that are left over."""
    if len(years) != len(mentions):
        return years
    left = []
    for mention, span in zip(mentions, years, strict=True):
        last = mention.until or mention
        if last.stated or (mention.until and span.start == span.end):
            left.append(span)
        else:
            last.stated = span
    return tuple(left)


def _is_foreign(mention: DateMention) -> bool:
    if mention.dynasty and mention.dynasty.usual:
        return all(regimes()[each].foreign for each in mention.dynasty.usual)
    return bool(mention.eras) and all(era.regime.foreign for era in mention.eras)
