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
_LONGEST_ERA = 5  # with its dynasty
_HEDGES = "约传疑"
# A bracket that holds a year stays with its date; any other is a clause of its own.
_CLAUSE = re.compile(r'(?:\((?:公元|西元)?[0-9]{3,4}[^()]{0,8}\)|[^,;。()"“”「」『』+\n])+')
# Between a date and 拓 there is room for the maker's name, but not for 以前 or 之後.
_MAKER = re.compile(rf"(?:(?![前后非或])[{HAN_RANGES}]){{2,6}}")

# A later clause that compares this copy with another: 與宋拓同, 翻刻本“之”字不損.
_COMPARED = re.compile(r'(?<=[,;。])(?:[与较比][^,;。]*|(?![此是该])[^,;。"“「]{1,12}本["“「][^,;。]{1,12}字)')
_BOUND = re.compile(r"([以之]?[前后]|以来|以降)(?:所|的|[旧精初])?拓")
_EVENT = re.compile(rf"[{HAN_RANGES}]{{0,5}}(?:[跋断毁火移剜]|出土|洗碑)")


class Statement(NamedTuple):
    written: str
    folded: str
    doubtful: bool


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
    opening: re.Pattern[str]
    correction: re.Pattern[str]
    elsewhere_before: re.Pattern[str]
    elsewhere_after: re.Pattern[str]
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
        re.compile(
            rf"(?P<hearsay>{any_term(words['hearsay'])}[为作]?)|{any_term(words['subjects'])}?{any_term(words['corrections'])}?"
            rf"(?P<guess>{any_term(words['guesses'])})?{any_term(words['copulas'])}|此(?!拓)"
        ),
        re.compile(rf"{any_term(words['corrections'])}{any_term(words['copulas'])}"),
        re.compile(rf"(?!{any_term(words['not_elsewhere'])}){any_term(words['elsewhere_before'])}"),
        re.compile(
            rf"(?:{any_term(labels('technique'))}|[本印的之甚颇极较]){{0,4}}{any_term(words['elsewhere_after'])}"
        ),
        {**labels("technique"), **labels("ink")},
    )


def statements(text: str) -> Iterator[Statement]:
    """The clauses that the cataloguer stands by, without their opening words. 實為 takes back what came before it."""
    grammar, folded = _grammar(), fold(text)
    start = max((found.start() for found in grammar.correction.finditer(folded)), default=0)
    is_hearsay = False
    compared = _COMPARED.sub(lambda found: "," * len(found[0]), folded[start:])
    for written, clause in pieces(_CLAUSE, text[start:], compared):
        opening = grammar.opening.match(clause)
        end = opening.end() if opening else 0
        follows_hearsay, is_hearsay = is_hearsay, bool(opening and opening["hearsay"])
        if not (is_hearsay or follows_hearsay):
            yield Statement(written[end:], clause[end:], bool(opening and opening["guess"]))
        is_hearsay &= end == len(clause)  # 舊題“宋拓”


def is_of_another_copy(clause: str, start: int, end: int) -> bool:
    """Whether the reproduction or recut that a folded clause names here is only spoken of: 有影印本行世."""
    grammar = _grammar()
    before = grammar.elsewhere_before.search(clause, max(0, start - _LONGEST_CLAUSE), end)
    return bool((before and before.start() < start) or grammar.elsewhere_after.match(clause, end))


def _phrases(clause: str) -> Iterator[slice]:
    """The stretches of a clause that each speak of one impression."""
    start = 0
    for joint in _grammar().joint.finditer(clause):
        before = clause[max(start, joint.start() - _LONGEST_DATE) : joint.start()]
        is_within_date = joint[0] == "、" and date_length(before) == len(before)  # 康熙、雍正間拓
        if not before or "拓" in before[-4:] or (joint[0] == "、" and not is_within_date):
            yield slice(start, joint.start())
            start = joint.end()
    yield slice(start, len(clause))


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


def _era_before_maker(words: str) -> int:
    """The length of 清康熙 in 清康熙內府. Without its dynasty, an era is told from a name only in the Ming and Qing."""
    for end in range(min(len(words) - 2, _LONGEST_ERA), 1, -1):
        if words[end - 2 : end] in scheme("era").by_label and date_length(words[:end]) == end:
            reading = parse_dates(words[:end])
            date = reading.dates[0] if len(reading.dates) == 1 and not reading.findings else None
            if date and date.start_year and (end > 2 or date.dynasty in ("dynasty/ming", "dynasty/qing")):
                return end
    return 0


def opening_date_length(words: str) -> int:
    """The length of the date that folded words open with, where a maker's name may follow it."""
    length = date_length(words)
    return length if length == len(words) else max(length, _era_before_maker(words)) or _dynasty_before_maker(words)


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
    date_end = start + opening_date_length(phrase[start:end])
    return (start, date_end) if date_end == end or _MAKER.fullmatch(phrase, date_end, end) else (0, 0)


def _bounded_date(written: str, phrase: str) -> list[HistoricalDate]:
    """A span with one end: 道光以後拓, 道光七年阮元跋後拓, 乾隆以前拓. The period that is named lies within it."""
    bound = _BOUND.search(phrase)
    words = phrase[: bound.start()] if bound else ""
    length = opening_date_length(words)
    if not bound or not length or not (length == len(words) or _EVENT.fullmatch(words, length)):
        return []
    label, is_before = written[: bound.end()], "前" in bound[1]
    return [
        HistoricalDate(
            label,
            None if is_before else date.start_year,
            date.end_year if is_before else None,
            basis="date-basis/rubbed",
            doubtful=date.doubtful or "?" in phrase,
            of_rubbing=True,
        )
        for date in parse_dates(as_range(written[:length])).dates
        if (date.end_year or 0) >= term_lists("impressions")["earliest_year"]
    ]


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


def _dates(written: str, phrase: str, is_all: bool) -> tuple[list[HistoricalDate], tuple[Finding, ...]]:
    """The dates of one phrase. A date without 拓 counts only if it is all of the statement."""
    if len(phrase) > _LONGEST_CLAUSE:
        return [], ()
    if bounded := _bounded_date(written, phrase):
        return bounded, ()
    is_all_date = is_all and date_length(phrase) == len(phrase)
    start, end = (0, len(phrase)) if is_all_date else _date_span(phrase, _terms(phrase))
    return _read_date(written, phrase, start, end) if end > start else ([], ())


def reproduces(technique: ConceptId) -> bool:
    return "technique/reproduction" in lineage(technique)


def _concepts(clause: str, phrase: slice) -> Iterator[ConceptId]:
    """The techniques and inks of this copy that a phrase names."""
    concepts, terms = _grammar().concepts, _terms(clause[phrase])
    if not terms and clause[phrase] in concepts:
        yield concepts[clause[phrase]]
    for term in terms:
        start, end = phrase.start + term.start(), phrase.start + term.end()
        is_rubbed = term[0] in term_lists("impressions")["rubbed_objects"] and clause.startswith("拓", end)
        if not (reproduces(concepts[term[0]]) and (is_rubbed or is_of_another_copy(clause, start, end))):
            yield concepts[term[0]]


def only_mentions_reproduction(text: str) -> bool:
    """Whether a text names reproductions, and none of them is this copy: 曾經石印, 附照片."""
    grammar = _grammar()
    named = (grammar.concepts[term[0]] for term in grammar.term.finditer(fold(text)))
    own = (technique for impression in parse_impression(text).values for technique in impression.techniques)
    return any(map(reproduces, named)) and not any(map(reproduces, own))


def parse_impression(text: str) -> Parsed[Impression]:
    """The one Impression that a statement describes, if it names a date, a technique or an ink."""
    folded = fold(text).strip()
    if says_unknown(folded):
        return Parsed()
    dates: dict[HistoricalDate, None] = {}
    concepts: dict[ConceptId, None] = {}
    findings: list[Finding] = []
    is_disputed = _grammar().rival.search(folded)
    for written, clause, doubtful in statements(text):
        for phrase in _phrases(clause):
            concepts.update(dict.fromkeys(_concepts(clause, phrase)))
            if not is_disputed:
                found, remarks = _dates(written[phrase], clause[phrase], clause[phrase] == folded)
                dates.update((replace(date, doubtful=date.doubtful or doubtful), None) for date in found)
                findings += remarks
    if not dates and not concepts:
        is_only_a_form = folded in labels("form") or folded in labels("carving")
        return Parsed((), () if is_only_a_form else (UNREAD_IMPRESSION.found(text),))
    techniques, inks = (tuple(each for each in concepts if each.startswith(name)) for name in ("technique/", "ink/"))
    return Parsed((Impression(tuple(dates), techniques, inks),), tuple(findings))
