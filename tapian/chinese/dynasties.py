"""Dynasties by name and by year, and what the opening of a title says about one."""

import re
from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from tapian import definitions
from tapian.chinese.folding import fold
from tapian.chinese.term_lists import any_of, term_lists
from tapian.chinese.vocabulary import lineage, scheme
from tapian.model.values import ConceptId, HistoricalDate

_LONGEST_NAME = 12
_SUFFIX = re.compile("时代|时期|[代朝](?![宗州])")  # 代宗 is a ruler, and 代州 a place
_OPENING_MARKS = " [(〔【《「"


class Period(NamedTuple):
    """A year is None where the period has no fixed beginning, or has not ended."""

    start: int | None
    end: int | None
    lineage: tuple[ConceptId, ...]

    def overlaps(self, start: int, end: int) -> bool:
        return (self.start is None or self.start <= end) and (self.end is None or start <= self.end)


class DynastyName(NamedTuple):
    usual: tuple[ConceptId, ...]
    possible: tuple[ConceptId, ...]  # with those that need an era or a year to confirm them
    alone: tuple[ConceptId, ...]  # what it means as a whole date


class TitleHint(NamedTuple):
    name: DynastyName
    conclusive: bool


@definitions.cached
def periods() -> Mapping[ConceptId, Period]:
    def year(values: list[str]) -> int | None:
        return int(values[0]) if values else None

    return {
        each.id: Period(year(each.values("tp:startYear")), year(each.values("tp:endYear")), lineage(each.id))
        for each in scheme("dynasty")
    }


@definitions.cached
def dynasty_names() -> Mapping[str, DynastyName]:
    """Every Chinese name of a dynasty, folded."""
    lexicon = term_lists("dynasties")
    usual = {
        label: tuple(each.id for each in found)
        for label, found in scheme("dynasty").by_label.items()
        if label[0] > "\u2e7f"
    }
    confirmed = {name: [f"dynasty/{slug}" for slug in slugs] for name, slugs in lexicon["confirmed"].items()}
    alone = {name: (f"dynasty/{slug}",) for name, slug in lexicon["alone"].items()}
    return {
        name: DynastyName(ids := usual.get(name, ()), (*ids, *confirmed.get(name, ())), alone.get(name, ids))
        for name in (*usual, *confirmed)
    }


def split_dynasty(text: str) -> tuple[tuple[ConceptId, ...], str]:
    """The dynasties that a leading name may mean, and the rest: 清高宗 is the Qing and 高宗.

    The caller must know that a dynasty is to be expected here, for many of the names are surnames too.
    """
    name, length = _leading_name(fold(text[: _LONGEST_NAME + 3]))
    return (name.usual, text[length:]) if name and name.usual else ((), text)


def whole_dynasty_name(text: str) -> DynastyName | None:
    """The name that the whole text is: 唐, 北魏, 江戶時代."""
    folded = fold(text.strip())
    name, length = _leading_name(folded[: _LONGEST_NAME + 3])
    return name if length == len(folded) else None


def common_dynasty(dynasties: Iterable[ConceptId]) -> ConceptId | None:
    """The narrowest dynasty that holds all of these."""
    lineages = [lineage(each) for each in dynasties]
    return next((each for each in lineages[0] if all(each in other for other in lineages)), None) if lineages else None


def dynasty_of_title(title: str, dates: Sequence[HistoricalDate]) -> ConceptId | None:
    """The dynasty that a title opens with, if the stone's years bear it out or the title can mean nothing else."""
    hint = title_hint(title)
    if hint is None:
        return None
    dated = [date for date in dates if None not in (date.start_year, date.end_year) and not date.of_rubbing]
    if dated:
        found = [each for each in hint.name.usual if any(_bears_out(date, each, hint) for date in dated)]
    else:
        found = list(hint.name.usual) if hint.conclusive else []
    return found[0] if len(found) == 1 else None


def _bears_out(date: HistoricalDate, dynasty: ConceptId, hint: TitleHint) -> bool:
    """Years that run on into another dynasty do so only for a plain title, and never if the date says 晉唐."""
    period, start, end = periods()[dynasty], date.start_year or 0, date.end_year or 0
    if period.overlaps(start, start) and period.overlaps(end, end):
        return True
    spans_dynasties = not date.dynasty and bool(split_dynasty(date.text.lstrip(_OPENING_MARKS))[0])
    return period.overlaps(start, end) and (hint.conclusive or bool(date.dynasty)) and not spans_dynasties


def opens_with_other_word(folded: str) -> bool:
    """Whether a text only looks as if it began with a dynasty: 清涼寺, 金石."""
    return bool(_title_rules().other_word.match(folded))


def title_hint(title: str) -> TitleHint | None:
    """The dynasty's name that a title seems to open with; None for 周公祠碑, 元楨墓誌 or 金剛經."""
    rules = _title_rules()
    text = fold(title[:40]).lstrip(_OPENING_MARKS)
    name, length = _leading_name(text)
    start = int(name is None and text[:1] in rules.honorifics)
    if start:
        name, length = _leading_name(text[1:])
    end = start + length
    other = rules.other_word.match(text)
    if name is None or (other and other.end() >= end) or rules.ending.match(text, end):
        return None
    if _opens_with_era(text[end:], name):
        return TitleHint(name, conclusive=True)
    if _names_a_dynasty(text, start, end):
        namesake = rules.namesakes.get(text[start:end])
        return TitleHint(name, conclusive=not (namesake and namesake.search(text)))
    personal = rules.full_name if text[start] in rules.surnames else rules.short_name
    return None if len(text) - end < 3 or personal.match(text, end) else TitleHint(name, conclusive=False)


def _names_a_dynasty(text: str, start: int, end: int) -> bool:
    """Whether the name at this place, with any honorific before it, can be nothing but a dynasty's."""
    rules = _title_rules()
    if text[start:end] in rules.also_other_names:
        return text[:end] in rules.honoured or text.startswith("故", end)
    return end - start > 1 or text[:end] in rules.honoured or bool(rules.sign.match(text, end))


def _leading_name(folded: str) -> tuple[DynastyName | None, int]:
    names = dynasty_names()
    for length in range(min(len(folded), _LONGEST_NAME), 0, -1):
        if name := names.get(folded[:length]):
            suffix = _SUFFIX.match(folded, length)
            return name, suffix.end() if suffix else length
    return None, 0


def _opens_with_era(text: str, name: DynastyName) -> bool:
    """唐開元十年…: the year is needed, since 宋太平 could be a person."""
    dated = _title_rules().reign_year.match(text)
    eras = scheme("era").by_label.get(dated[1], []) if dated else []
    return any(set(lineage(each)) & set(name.usual) for era in eras for each in era.values("tp:dynasty"))


class _TitleRules(NamedTuple):
    honorifics: frozenset[str]
    surnames: frozenset[str]
    honoured: frozenset[str]
    also_other_names: frozenset[str]
    namesakes: Mapping[str, re.Pattern[str]]
    other_word: re.Pattern[str]
    ending: re.Pattern[str]
    sign: re.Pattern[str]
    short_name: re.Pattern[str]
    full_name: re.Pattern[str]
    reign_year: re.Pattern[str]


@definitions.cached
def _title_rules() -> _TitleRules:
    words, false = term_lists("dynasties")["titles"], term_lists("false-dynasties")
    after_surname, after_given_name = any_of(words["after_surnames"]), any_of(words["after_names"])
    after_name = f"(?:{after_surname}|{after_given_name})"
    of_a_person = any_of(false["after_offices"])
    return _TitleRules(
        honorifics=frozenset(words["honorifics"]),
        surnames=frozenset(words["surnames"]),
        honoured=frozenset(false["honoured"]),
        also_other_names=frozenset(false["also_other_names"]),
        namesakes={name: re.compile(any_of(signs)) for name, signs in false["namesakes"].items()},
        other_word=re.compile(any_of([*words["other_words"], *false["words"]])),
        ending=re.compile(f"{any_of(false['endings'])}|(?<=..){any_of(false['scripts'])}"),
        # 魏鄭公 and 陳將軍廟 name people, so an office needs its place or rank before it, and a person after it.
        sign=re.compile(
            f"{any_of(words['signs'])}(?!{after_name}|{of_a_person}).."
            f"|..{any_of(words['offices'])}(?![墓碑]|{of_a_person})..."
        ),
        short_name=re.compile(f"{after_surname}|.?{after_given_name}"),
        full_name=re.compile(f".{{0,2}}{after_name}"),
        reign_year=re.compile("(.{2,6}?)(?:元|[一二三四五六七八九十廿卅0-9]{1,3})[年载]"),
    )
