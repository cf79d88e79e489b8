"""Reads 版本 and 影印版本: when a rubbing was taken, by what technique, and in what ink."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import NamedTuple

from tapian import definitions
from tapian.chinese.characters import HAN_RANGES
from tapian.chinese.dates import parse_dates
from tapian.chinese.dates.phrases import as_range, date_length
from tapian.chinese.dynasties import dynasty_names, opens_with_other_word, split_dynasty
from tapian.chinese.folding import fold
from tapian.chinese.responsibility.descriptions import name_words
from tapian.chinese.term_lists import any_term, labels, pieces, says_unknown, term_lists
from tapian.chinese.vocabulary import lineage, scheme
from tapian.model.findings import Finding, Parsed, Problem
from tapian.model.values import ConceptId, HistoricalDate, Impression

UNREAD_IMPRESSION = Problem.named("unread-impression")

_LONGEST_CLAUSE = 120
_LONGEST_DATE = 20
_HEDGES = "约传疑"
# A bracket that holds a year stays with its date; any other is a clause of its own.
_CLAUSE = re.compile(r'(?:\((?:公元|西元)?[0-9]{3,4}[^()]{0,8}\)|[^,;。()"“”「」『』+\n])+')
# Between a date and 拓 there is room for the maker's name, but not for 以前 or 之後.
_MAKER = re.compile(rf"(?:(?![前后非或])[{HAN_RANGES}]){{2,6}}")


class _Grammar(NamedTuple):
    term: re.Pattern[str]
    joint: re.Pattern[str]
    other_event: re.Pattern[str]
    manner: re.Pattern[str]
    state: re.Pattern[str]
    stone: re.Pattern[str]
    rival: re.Pattern[str]
    date_follows: re.Pattern[str]
    denial: re.Pattern[str]
    recut: re.Pattern[str]
    concepts: Mapping[str, ConceptId]


@definitions.cached
def _grammar() -> _Grammar:
    words = term_lists("impressions")
    # 朱, 紅色 and "red" are inks only in a phrase about rubbing; elsewhere they are names, or the colour of seals.
    inks = [label for label in labels("ink") if "拓" in label or label.endswith(" ink")]
    colours = any_term(label for label in labels("ink") if len(label) > 1)
    term = rf"{any_term([*labels('technique'), *inks])}|{colours}(?=拓| rubbing)"
    return _Grammar(
        re.compile(term),
        re.compile(any_term([*words["joints"], "、"])),
        re.compile(rf"{any_term(words['other_events'])}(?<!日本)"),
        re.compile(rf"(?:{any_term(words['manners'])}|[\s\]?]){{0,4}}$"),
        re.compile(any_term(words["states"])),
        re.compile(any_term([*labels("carving"), *words["other_events"], *_HEDGES])),
        re.compile(any_term(words["rivals"])),
        re.compile(rf"{any_term(words['date_follows'])} ?"),
        re.compile(rf"{any_term(term_lists('terms')['denials'])} ?$"),
        re.compile(any_term(words["recuts"])),
        {**labels("technique"), **labels("ink")},
    )


def _phrases(text: str, folded: str) -> Iterator[tuple[str, str]]:
    """The clauses, cut again so that each speaks of one impression."""
    for written, clause in pieces(_CLAUSE, text, folded):
        start = 0
        for joint in _grammar().joint.finditer(clause):
            before = clause[max(start, joint.start() - _LONGEST_DATE) : joint.start()]
            is_within_date = joint[0] == "、" and date_length(before) == len(before)  # 康熙、雍正間拓
            if not before or "拓" in before[-4:] or (joint[0] == "、" and not is_within_date):
                yield written[start : joint.start()], clause[start : joint.start()]
                start = joint.end()
        yield written[start:], clause[start:]


def _terms(phrase: str) -> list[re.Match[str]]:
    """The techniques and inks of a phrase. In 明初拓 and 乾隆初拓, 初 goes with the date."""
    grammar, found, position = _grammar(), [], 0
    while term := grammar.term.search(phrase, position):
        before = phrase[max(0, term.start() - 4) : term.start()]
        if term[0] == "初拓" and (before.endswith(("世纪", "年代", "民")) or _final_name(before)):
            position = term.start() + 1
            continue
        if not (grammar.denial.search(before) or _ends_name(phrase, term)):
            found.append(term)
        position = term.end()
    return found


def _ends_name(phrase: str, term: re.Match[str]) -> bool:
    """唐蘭拓 and 王朱拓 name the maker, and no ink."""
    words, name = name_words(), phrase[: term.end() - 1]
    surname = term.start() == 1 and len(name) == 2 and name[0] in words.telling and name[0] not in dynasty_names()
    return term.start() > 0 and (surname or name in words.known)


def _dynasty_before_maker(words: str) -> int:
    """The length of 清 in 清端方. A dynasty that is a surname too needs a whole name after it: 宋伯魯 is a man."""
    (dynasties, maker), names = split_dynasty(words), name_words()
    if not dynasties or opens_with_other_word(words) or not 2 <= len(maker) <= 4 or words in names.known:
        return 0
    dynasty = words[: -len(maker)]
    if dynasty in names.surnames or dynasty in term_lists("dynasties")["titles"]["surnames"]:
        return len(dynasty) if maker in names.known or (len(maker) == 3 and maker[0] in names.telling) else 0
    return 0 if maker[-1] in term_lists("impressions")["not_makers"] else len(dynasty)


def _is_of_model(phrase: str, start: int, end: int, date: HistoricalDate) -> bool:
    """In 明翻宋拓本 and 宋拓本翻刻 the Song rubbing is what was copied; in 宋翻明拓 the Ming one is this."""
    recut = _grammar().recut
    if recut.match(phrase[end:].removeprefix("拓").removeprefix("本")):
        return True
    word = next((found for found in recut.finditer(phrase, 0, start) if found.end() == start), None)
    if word is None:
        return False
    cut = [each.start_year for each in parse_dates(phrase[: word.start()]).dates if each.start_year is not None]
    return not cut or (date.start_year or 0) < cut[0]


def _final_name(folded: str) -> str:
    """The name of a dynasty or an era that these words end with."""
    endings = (folded.removesuffix("代").removesuffix("朝")[-length:] for length in (4, 3, 2, 1))
    return next((name for name in endings if name in dynasty_names() or name in scheme("era").by_label), "")


def _before_rubbing(phrase: str, terms: list[re.Match[str]]) -> tuple[int, int]:
    """The words that lead up to 拓, without its technique, and without what tells of the stone or an owner."""
    grammar = _grammar()
    start, end = 0, max(0, phrase.find("拓"))
    for term in terms:
        if term.start() <= end and "technique/reproduction" in lineage(grammar.concepts[term[0]]):
            start = term.end()
        elif term.start() <= end and term[0] != "石拓":  # 唐原石拓本 is from the Tang stone, and of any age
            end = term.start()
    if end == 3 and phrase[0].isalpha() and phrase[0] not in dynasty_names() and not grammar.stone.match(phrase):
        return 0, end  # three characters are a date as a whole, or else a name: 王立明拓
    start = max((event.end() for event in grammar.other_event.finditer(phrase, start, end)), default=start)
    words = phrase[start:end].lstrip(_HEDGES + "[ :")
    manner = grammar.manner.search(words)
    return end - len(words), end - (len(manner[0]) if manner else 0)


def _date_span(phrase: str, terms: list[re.Match[str]]) -> tuple[int, int]:
    """Where the date of the rubbing stands in a phrase; an empty span if it gives none."""
    grammar = _grammar()
    if follows := grammar.date_follows.search(phrase):
        return follows.end(), follows.end() + date_length(phrase[follows.end() :])
    start, end = _before_rubbing(phrase, terms)
    if state := grammar.state.search(phrase, start, end):
        end = state.start()
    date_end = start + (date_length(phrase[start:end]) or _dynasty_before_maker(phrase[start:end]))
    return (start, date_end) if date_end == end or _MAKER.fullmatch(phrase, date_end, end) else (0, 0)


def _read_date(written: str, phrase: str, start: int, end: int) -> tuple[list[HistoricalDate], tuple[Finding, ...]]:
    words, label = written[start:end], written[start : end + phrase.startswith("拓", end)]
    name = _final_name(phrase[start : end - 1]) if phrase.startswith("初拓", end - 1) else ""
    if name and name not in dynasty_names():
        words = words[:-1]  # 乾隆初拓 is early in the era, or a first rubbing at any time in it
    reading = parse_dates(as_range(words))
    earliest = term_lists("impressions")["earliest_year"]
    may_be_a_name = not date_length(phrase[start:end], bare=False)  # 周康元 is a dynasty and an era, but a man
    dates = [
        replace(
            date,
            text=label,
            basis="date-basis/rubbed",
            of_rubbing=True,
            inferred=date.inferred or "[" in phrase[:start],
            doubtful=date.doubtful or "?" in phrase or phrase.endswith(tuple(_HEDGES), 0, start),
        )
        for date in reading.dates
        if (not may_be_a_name if date.end_year is None else date.end_year >= earliest)
        and not _is_of_model(phrase, start, end, date)
    ]
    return dates, tuple(reading.findings) if dates else ()


def parse_impression(text: str) -> Parsed[Impression]:
    """The one Impression that a statement describes, if it names a date, a technique or an ink."""
    folded, grammar = fold(text), _grammar()
    if says_unknown(folded):
        return Parsed()
    dates: dict[HistoricalDate, None] = {}
    concepts: dict[ConceptId, None] = {}
    findings: list[Finding] = []
    is_disputed = grammar.rival.search(folded)
    for written, phrase in _phrases(text, folded):
        terms = _terms(phrase)
        names = [term[0] for term in terms] or [phrase]
        concepts.update((grammar.concepts[name], None) for name in names if name in grammar.concepts)
        if is_disputed or len(phrase) > _LONGEST_CLAUSE:
            continue
        is_all_date = phrase == folded.strip() and date_length(phrase) == len(phrase)
        start, end = (0, len(phrase)) if is_all_date else _date_span(phrase, terms)
        if end > start:
            found, remarks = _read_date(written, phrase, start, end)
            dates.update(dict.fromkeys(found))
            findings += remarks
    if not dates and not concepts:
        is_only_a_form = folded.strip() in labels("form") or folded.strip() in labels("carving")
        return Parsed((), () if is_only_a_form else (UNREAD_IMPRESSION.found(text),))
    techniques, inks = (tuple(each for each in concepts if each.startswith(name)) for name in ("technique/", "ink/"))
    return Parsed((Impression(tuple(dates), techniques, inks),), tuple(findings))
