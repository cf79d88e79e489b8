"""The date that an English clause gives the stone, as against those of people, events and other texts."""

import re
from collections.abc import Iterator

from tapian.english.artifacts import opening_type
from tapian.english.clauses import FINITE_VERB, Clause, verbs_before
from tapian.english.date_claims import date_claim
from tapian.english.dates.reading import FoundDate, date_at
from tapian.english.words import DATES, PROSE
from tapian.model.claims import Claim
from tapian.model.values import HistoricalDate

_CUE = re.compile(
    r"\b(?:(?:dated|dating|dates?|datable)(?: back)?(?: to)? "
    r"|(?=(?:in|during|on|between|before|after|ca?\.?|circa|about) )|(?<=ed )(?=\d{3})|(?<=cast )(?=\d{3})"
    r"|(?:(?<=^inscription )|(?<=^inscriptions ))(?=from )"
    r"|(?<=with a )|(?<=^of )|(?<= of )(?=[a-z ]{3,30} date\b))|, (?!(?:in|during|on|dat[a-z]+) )(?=[a-z0-9])"
)
_ENDS = re.compile(
    r"$|[,.:)\]]| ?\(|(?<=[)\]])"
    r"| (?:date|by|at|in|on|and|for|to|from|with|as|under|near|while|when|after|during|through)\b"
)
_WITH_SPOUSE = re.compile(r"(?:together )?with (?:his wife|her husband) ")
_BURIED = re.compile(
    rf"(?:^|\bdied\b[^;]{{0,80}}? and (?:was )?)(?P<verb>buried|interred) (?:{_WITH_SPOUSE.pattern})?(?=in |on |\d)"
)
_ON_A_VESSEL = r"inscriptions? (?:cast )?(?:in|inside|on|from) an? bronze <vessel_words>"
_DATED = "dated"
_OF_A_PERSON = r"<commemorating> (?:of|for) |\b(?:portrait|image|stele) of "
_OF_A_PART = r"\bon (?:the|its) (?:verso|reverse|back|sides?)\b|\b(?:text|calligraphy|poems?|preface),? (?:is )?$"
_LATE_ENOUGH_FOR_A_RUBBING = 1368


def _ends_phrase(clause: Clause, found: FoundDate) -> bool:
    """There is no date in "in Tang Taizong's hand" or "in 20 lines"."""
    years = found.parts.years
    is_count = not found.parts.names and years and 0 < years[0].end < 100 and not years[0].century
    has_era_mark = re.search(r"a\.d|c\.e|\bad\b|\bce\b", clause.passage.lower[max(found.end - 10, 0) : found.end])
    is_described = found.parts.is_named_a_period and clause.bare.startswith(" of ", found.end)
    return bool(is_described or _ENDS.match(clause.bare, found.end)) and not (is_count and not has_era_mark)


def _is_plainly_a_time(found: FoundDate) -> bool:
    """A bare Song or Yongping may be a person or a place."""
    return bool(found.parts.years or found.parts.is_named_a_period or found.parts.counts)


def _is_a_date(clause: Clause, cue: re.Match[str], found: FoundDate) -> bool:
    if cue[0] == ", ":
        return _closes_title(clause, cue, found)
    is_weak = re.match(r"(?:in|on) (?!the )|from ", clause.bare[cue.start() :])
    return _is_plainly_a_time(found) or not is_weak


def _basis(clause: Clause, cue: re.Match[str], found: FoundDate) -> str | None:
    """What was done at a date, by the nearest verb: `dated` if nothing says. None if it was not done to the stone."""
    start = cue.end() if cue[0].startswith(("dat", ",")) else cue.start()
    verbs = verbs_before(clause, start)
    if verbs is None or clause.bare.startswith(" date", found.end):
        return None if verbs is None else _DATED
    basis = PROSE.meanings("dating").get(verbs[-1]) if verbs else _DATED
    if start > clause.topic:
        is_of_works = PROSE.pattern("<works>").search(clause.bare, clause.topic, start)
        return _DATED if is_of_works or (verbs and basis) else None
    has_person = PROSE.pattern(_OF_A_PERSON).search(clause.bare, 0, start)
    if not verbs and ((has_person and cue[0] != ", ") or FINITE_VERB.search(clause.bare, 0, start)):
        return None
    return None if basis == "buried" and not has_person else basis  # a stone too may be buried, to hide it


def _may_date_another_thing(clause: Clause, start: int, date: HistoricalDate, basis: str, is_monument: bool) -> bool:
    before = clause.bare[:start]
    if start > clause.topic or PROSE.pattern(_OF_A_PART).search(before):
        return True
    if basis in ("written", "composed"):
        # A text may be far older than its stone, unless it was written on the spot or written out for the monument.
        return not (PROSE.pattern("<visits>").search(clause.bare) or (is_monument and basis == "written"))
    # In "Rubbing of a stele, 19th century" the date may be either's.
    is_late = (date.start_year or 0) >= _LATE_ENOUGH_FOR_A_RUBBING
    return is_late and basis in (_DATED, "made") and bool(re.match(r"(?:\w+ )?rubbing", before))


def _dynasty_of_works(clause: Clause, start: int, found: FoundDate) -> Iterator[Claim]:
    """A stele that commemorates a repair in a named era is of that dynasty, though it may be some years later."""
    told = PROSE.pattern(r"commemorating (?:(?:the|an?|successful|[a-z]+'s) )*<recent_works>")
    is_recent = told.match(clause.bare, clause.topic, start) and not PROSE.pattern("<recalling>").search(clause.bare)
    if is_recent and (date := found.date) and date.era and date.dynasty and not date.doubtful:
        yield Claim(date.dynasty, clause.words(start, found.end), clause.doubts(found.end))


def _closes_title(clause: Clause, cue: re.Match[str], found: FoundDate) -> bool:
    """As in "Epitaph of Wang Ren, Tang dynasty, 632". The first words must be a time, for Chang'an is an era too."""
    first = re.split(",| during | in ", clause.bare[cue.end() : found.end])[0]
    is_last = not clause.bare[found.end : clause.end].strip(" )")
    has_dynasty = found.parts.names and found.parts.names[0].dynasties and found.parts.years
    return is_last and bool(has_dynasty or DATES.pattern("<period>|<century>").search(first))


def _adjective(clause: Clause) -> Iterator[Claim]:
    """A Northern Wei epitaph. Before a name, a dynasty needs the word "dynasty": Tang Gong stele."""
    opening = PROSE.pattern(r"(?:(?:[a-z]+ ){0,2}rubbings? (?:of|from) )?(?:(?:an?|the) )?").match(clause.bare)
    found = date_at(clause.passage, opening.end()) if opening else None
    kind = opening_type(clause) if found else None
    if opening and found and kind and found.end < kind[1] and found.parts.names:
        between = clause.passage.text[found.end : kind[1]]
        is_two_words = " " in clause.bare[opening.end() : found.end] and found.parts.names[0].dynasties
        is_sure = _is_plainly_a_time(found) or ("ern " in clause.bare[: found.end] and is_two_words)
        is_indefinite = re.search(r"\ban? $", opening[0]) and found.parts.names[0].dynasties
        if is_sure or (is_indefinite and not between.strip()):
            yield from date_claim(found, clause, clause.words(opening.end(), found.end))


def _after_type(clause: Clause) -> Iterator[Claim]:
    """Reads "Stele of the Tang dynasty" and "Tomb tile, Western Han dynasty, from Luoyang"."""
    names_period = "rubbing" not in clause.bare and DATES.pattern("<period>").search(clause.bare)
    kind = opening_type(clause) if names_period else None
    vessel = PROSE.pattern(_ON_A_VESSEL).match(clause.bare) if names_period else None
    end = kind[2] if kind else vessel.end() if vessel else 0
    joint = re.compile(", | (?:of|from) (?=the )").match(clause.bare, end) if end else None
    found = date_at(clause.passage, joint.end()) if joint else None
    if joint and found and found.parts.is_named_a_period and _ENDS.match(clause.bare, found.end):
        yield from date_claim(found, clause, clause.words(joint.end(), found.end))


def burial_claims(clause: Clause, text: str) -> list[Claim]:
    """On a grave's stone: "who died in 517 and was buried in 520", "interred 684". `text` is the whole note."""
    cue = _BURIED.search(clause.bare, 0, clause.end)
    found = date_at(clause.passage, cue.end()) if cue else None
    if not (cue and found and found.date and _ends_phrase(clause, found) and _is_plainly_a_time(found)):
        return []
    # A relative, or a second grave, may have the date.
    has_other = PROSE.pattern("<kin>|whose|<reburial>").search(_WITH_SPOUSE.sub("", text))
    if has_other or len(re.findall("buried|interred", text)) > 1:
        return []
    return list(date_claim(found, clause, clause.words(cue.start("verb"), found.end), "date-basis/buried"))


def stone_date_claims(clause: Clause, *, is_monument: bool) -> Iterator[Claim]:
    """`is_monument` says that the text calls the stone a tomb stele, an epitaph or a cliff."""
    yield from _adjective(clause)
    yield from _after_type(clause)
    done = 0
    for cue in _CUE.finditer(clause.bare, 0, clause.end):
        found = date_at(clause.passage, cue.end()) if cue.end() >= done else None
        if not (found and found.date and _ends_phrase(clause, found) and _is_a_date(clause, cue, found)):
            continue
        done = found.end
        if basis := _basis(clause, cue, found):
            is_unsure = _may_date_another_thing(clause, cue.start(), found.date, basis, is_monument)
            concept = None if basis == _DATED else f"date-basis/{basis}"
            for claim in date_claim(found, clause, clause.words(cue.start(), found.end), concept):
                yield claim._replace(doubtful=claim.doubtful or is_unsure)
            yield from _dynasty_of_works(clause, cue.start(), found)
