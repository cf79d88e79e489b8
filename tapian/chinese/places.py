"""Reads 金石所在地 and 地點: where an artifact stood, was dug up and has been kept, and by whom."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

from tapian import definitions
from tapian.chinese.characters import HAN_RANGES
from tapian.chinese.dates import parse_dates
from tapian.chinese.dates.phrases import as_range, date_length
from tapian.chinese.dynasties import dynasty_names
from tapian.chinese.folding import fold, match_key
from tapian.chinese.losses import read_loss, run_on_loss
from tapian.chinese.place_names import PlaceName, is_known_name, known_names, read_place
from tapian.chinese.term_lists import any_term, pieces, says_unknown, term_lists, without_translation
from tapian.model.findings import Finding, Parsed, Problem
from tapian.model.values import Agent, HistoricalDate, Place, Stay, Whereabouts

UNREAD_PLACE = Problem.named("unread-place")

_MOVED = "moved"
_KEEPING = (Stay.KEPT, Stay.FORMERLY_KEPT, _MOVED)
_LONGEST_CLAUSE = 120
_MODERN_NAMES_FROM = 1368  # 南京 in the Song is not today's
_BRACKETED = r"\([^()]{0,60}\)"
# An ASCII comma between Latin words parts the levels of one name.
_CLAUSE = re.compile(rf"(?:{_BRACKETED}|(?<=[a-z]),(?= ?[a-z])|[^,;。|\n])+")
_LISTED = re.compile(rf"(?:{_BRACKETED}|[^、])+")
_FINAL_DATE = re.compile(r"\(([^()]*)\)$|(?<=..出土)于?(.+年.*)$")
_PERSON = re.compile(rf"(?:\([{HAN_RANGES}]{{1,4}}\))?([{HAN_RANGES}]{{2,4}}?)(?:家|处)?")


class _Grammar(NamedTuple):
    before: re.Pattern[str]
    after: re.Pattern[str]
    next_stay: re.Pattern[str]
    filler: re.Pattern[str]
    aside: re.Pattern[str]
    lost: re.Pattern[str]
    not_a_place: re.Pattern[str]
    doubt: re.Pattern[str]
    organization: re.Pattern[str]
    owning: re.Pattern[str]
    stays_before: Mapping[str, str]
    stays_after: Mapping[str, str]


class _Clause(NamedTuple):
    """A clause taken apart: 1971年 + 移置 + 陝西漢中市博物館."""

    date: str
    stay: str  # empty where no word gives one
    names: str
    of_person: bool  # 歸 and 舊藏 take an owner, rather than a place


@definitions.cached
def _grammar() -> _Grammar:
    words = term_lists("whereabouts")
    before, after = (
        {word: stay for stay, found in words[table].items() for word in found} for table in ("before", "after")
    )
    later = (word for word, stay in before.items() if stay in _KEEPING and word[0] in "曾现今后又")
    doubts = any_term(words["doubts"] + words["prose"])
    not_cue, named_yu = any_term(words["not_cues"]), any_term(words["named_yu"])
    return _Grammar(
        re.compile(rf"(?!{not_cue})({any_term(before)})(?:(?!{named_yu})[于在至])?[: ]*今?"),
        re.compile(rf"(?!(?<=西)藏){any_term(after)}$"),  # 西藏 is a name
        # 、 parts clauses in Japanese: 西安出土、碑林博物館蔵.
        re.compile(rf"(?<=[^曾后又])(?={any_term(later)})|(?<=出土、|旧藏、|发现、)|(?<=出土 )"),
        re.compile(rf"{any_term(words['fillers'])} *"),
        re.compile(rf"{any_term(words['asides'])}[于在]?"),
        re.compile(any_term(words["lost"])),
        re.compile(rf"{any_term(words['not_places'])}$"),
        re.compile(rf"(?!{any_term(words['doubtless'])}){doubts}|[0-9]{{3}}(?![0-9]? ?[号窟龛米])|[《“「]"),
        re.compile(any_term(words["organizations"])),
        re.compile(any_term(words["owning"])),
        before,
        after,
    )


def _clauses(text: str) -> Iterator[tuple[str, str]]:
    text = without_translation(text)
    for written, clause in pieces(_CLAUSE, text, fold(text)):
        cuts = {cut.start() for cut in _grammar().next_stay.finditer(clause) if cut.start() > 3}
        for start, end in pairwise(sorted({0, *cuts, run_on_loss(clause), len(clause)})):
            length = len(clause[start:end].rstrip(" 、"))
            yield written[start : start + length], clause[start : start + length]


def _final_date(written: str, clause: str, start: int, end: int) -> tuple[str, int]:
    """The date that ends 孟縣出土（1755） or 洛陽出土於1925年, and where the rest of the clause ends."""
    note = _FINAL_DATE.search(clause, start, end)
    if note and (words := note[note.lastindex or 0]) and date_length(words) == len(words) and not is_known_name(words):
        return written[slice(*note.span(note.lastindex or 0))], note.start()
    return "", end


def _after_date(clause: str, position: int, end: int) -> int:
    """Pass over the season of 1973年冬河南偃師出土."""
    rest = clause[position:end].lstrip()
    if rest.startswith(tuple("春夏秋冬")) and (rest[1:2] in "于在出" or read_place(rest[1:]).area):
        rest = rest[1:]
    return end - len(rest)


def _take_apart(written: str, clause: str) -> _Clause:
    grammar = _grammar()
    start, end = 0, len(clause.rstrip(" .?"))
    if clause.startswith("[") and clause.find("]") == end - 1:
        start, end = 1, len(clause[: end - 1].rstrip("?"))
    stay = cue = ""
    date, end = _final_date(written, clause, start, end)
    position = start
    while position < end:
        if not date and (length := date_length(clause[position:end], bare=False)):
            date = written[position : position + length]
            start = position = _after_date(clause, position + length, end)
        elif word := grammar.aside.match(clause, position, end):
            start = position = word.end()
        elif not cue and (word := grammar.before.match(clause, position, end)):
            cue, stay = word[1], grammar.stays_before[word[1]]
            start = position = word.end()
        elif not cue and (word := grammar.filler.match(clause, position, end)):
            # 石 and 後 are fillers only before a cue or a date: 石門 is a name.
            position = word.end()
            start = position if word[0].rstrip().endswith((":", "传")) or (date and word[0] == "于") else start
        else:
            break
    stay = "" if stay == Stay.UNSPECIFIED else stay
    word = grammar.after.search(clause, start, end)
    if word and (not stay or stay in _KEEPING or len(word[0]) > 1):
        # The 所 of 研究所藏 is the institute's, and a museum's 藏石 is still there, unlike a collector's.
        bodies = [body.end() for body in grammar.organization.finditer(clause, start, end)]
        is_site = clause.endswith(tuple(term_lists("whereabouts")["keeping_sites"]), start, word.start())
        still_kept = (word.start() in bodies or is_site) and word[0].startswith("藏")
        cue, stay = cue or word[0], stay or (Stay.KEPT if still_kept else grammar.stays_after[word[0]])
        end = word.start() + (word.start() + 1 in bodies)
    return _Clause(date, stay, written[start:end].strip(), cue == "藏" or bool(grammar.owning.search(cue)))


def _is_site(folded: str) -> bool:
    return folded[-1] in term_lists("whereabouts")["sites"]


def _keeping(name: str, found: PlaceName, of_person: bool) -> tuple[Place | None, Agent | None]:
    """A keeper's name as an organisation with its place, a person, or a place; nothing where that is unclear."""
    if _grammar().organization.search(fold(name)):
        return found.area, Agent(found.local, organization=True)
    # The place before a person's name is where he came from: 洛陽張鈁.
    own = found.rest if found.area else name
    if of_person and len(own) == 4 and fold(own[:2]) in known_names() and not _is_site(fold(own)):  # 武進陶湘
        own = own[2:]
    folded = fold(own)
    if len(folded) < 2 or is_known_name(folded):
        return found.place, None
    may_be_studio = folded[-1] in term_lists("whereabouts")["studios"] and of_person and not found.area
    person = _PERSON.fullmatch(folded)
    is_owner = of_person or folded.endswith(("氏", "家", "处"))
    if person and is_owner and (not _is_site(folded) or (may_be_studio and len(folded) < 4)):
        return None, Agent(own[person.start(1) : person.end(1)])
    is_place = (_is_site(folded) and not may_be_studio) or (found.area and not of_person)
    return (found.place if is_place else None), None


def _locate(name: str, stay: str, of_person: bool = False, modern: bool = True) -> tuple[Place | None, Agent | None]:
    found = read_place(name, modern=modern)
    if _grammar().not_a_place.search(fold(name)) and (found.rest or not found.area):
        return None, None
    if stay in _KEEPING:
        return _keeping(name, found, of_person)
    if found.area and _grammar().organization.search(fold(found.rest)):  # 北京大學 is not a place called 大學
        return Place(found.local, match_key(found.local), found.area), None
    return found.place, None


def _is_plainly_a_place(name: str, alone: bool) -> bool:
    """Whether words without a cue are a name, and not a remark."""
    folded = fold(name)
    if read_place(name).area or _grammar().organization.search(folded):
        return True
    return (len(folded) <= 20 and _is_site(folded)) or (alone and len(folded) <= (40 if folded.isascii() else 14))


def _is_only_a_dynasty(folded: str) -> bool:
    return folded in dynasty_names() and not read_place(folded).area


def _is_a_family(name: str) -> bool:
    """濰縣陳氏 is a collector, who may have had the stone from anywhere."""
    found = read_place(name)
    return bool(found.area) and 1 < len(found.rest) < 5 and fold(found.rest).endswith(("氏", "氏家"))


def _without_today(name: str) -> str:
    """北京市 of 現北京市."""
    return name[1:] if fold(name)[0] in "今现" and read_place(name[1:]).area else name


def _is_in_doubt(folded: str) -> bool:
    return bool(_grammar().doubt.search(re.sub(_BRACKETED, "", folded)))


def parse_whereabouts(text: str, stay: Stay = Stay.UNSPECIFIED) -> Parsed[Whereabouts]:
    """Each stay that a statement tells of. `stay` is that of the column, for a name that has no word of its own."""
    stays: list[Whereabouts] = []
    findings: list[Finding] = []
    moves: list[int] = []  # the last move is where the artifact is, until the statement says otherwise
    clauses = list(_clauses(text))
    carried: HistoricalDate | None = None
    for written, clause in clauses:
        if says_unknown(clause):
            continue
        parts = _take_apart(written, clause) if len(clause) <= _LONGEST_CLAUSE else None
        is_gone = bool(read_loss(written))
        is_lost = is_gone or bool(_grammar().lost.search(re.sub(_BRACKETED, "", clause)))  # or its lid, or its temple
        if is_gone or (parts and parts.stay in (Stay.KEPT, _MOVED)):
            for index in moves:
                stays[index] = replace(stays[index], stay=Stay.FORMERLY_KEPT)
            moves = []
        if is_lost or (parts and not parts.date and says_unknown(fold(parts.names))):
            continue
        if parts is None or _is_in_doubt(fold(parts.names)):
            findings.append(UNREAD_PLACE.found(written))
            continue
        date, carried = carried, None
        if parts.date:
            reading = parse_dates(as_range(parts.date))
            date = reading.dates[0] if reading.dates else None
            findings += reading.findings if date else ()
        if not parts.names:
            if parts.stay and date:
                stays.append(Whereabouts(written, Stay(parts.stay.replace(_MOVED, Stay.KEPT)), date=date))
            else:
                carried = date
            continue
        modern = not date or date.end_year is None or date.end_year >= _MODERN_NAMES_FROM
        for name, folded in pieces(_LISTED, parts.names, fold(parts.names)):
            if folded in term_lists("whereabouts")["nobody"] or _is_only_a_dynasty(folded):
                continue
            name = _without_today(name)
            kind = parts.stay or stay
            if kind == Stay.UNSPECIFIED and _is_a_family(name):
                kind = Stay.FORMERLY_KEPT
            is_alone = len(clauses) == 1 or (kind in _KEEPING and len(folded) < 4)
            readable = parts.stay or _is_plainly_a_place(name, is_alone)
            place, keeper = _locate(name, kind, parts.of_person, modern) if readable else (None, None)
            if not (place or keeper):
                findings.append(UNREAD_PLACE.found(name))
            elif kind == _MOVED and keeper and not keeper.organization:
                stays.append(Whereabouts(written, Stay.FORMERLY_KEPT, place, keeper, date))
            else:
                moves += [len(stays)] * (kind == _MOVED)
                stays.append(Whereabouts(written, Stay.KEPT if kind == _MOVED else Stay(kind), place, keeper, date))
    return Parsed(tuple(stays), tuple(findings))


def parse_places(text: str) -> Parsed[Place]:
    """The places of a list: 江陰[江蘇省]，錢塘[浙江省]."""
    places: dict[Place, None] = {}
    findings = []
    for written, clause in _clauses(text):
        for name, folded in pieces(_LISTED, written, clause):
            if says_unknown(folded):
                continue
            is_name = len(name) <= _LONGEST_CLAUSE and not _is_in_doubt(folded)
            bare = name[1:-1] if folded[0] == "[" and folded.find("]") == len(folded) - 1 else name
            if is_name and (place := _locate(bare.rstrip(" .?？"), Stay.UNSPECIFIED)[0]):
                places[place] = None
            else:
                findings.append(UNREAD_PLACE.found(name))
    return Parsed(tuple(places), tuple(findings))
