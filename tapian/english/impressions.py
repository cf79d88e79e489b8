"""When and how an English text says that a rubbing was taken: "Ming rubbing", "Minguo ta ben", "in vermilion"."""

import re
from collections.abc import Iterator
from dataclasses import replace

from tapian.chinese.impressions import UNREAD_IMPRESSION
from tapian.english.clauses import FINITE_VERB, Clause, clause_of, clauses
from tapian.english.date_claims import rubbing_claim
from tapian.english.dates.reading import date_at, in_capitals, whole_date
from tapian.english.words import DATES, PROSE, Passage
from tapian.model.claims import Claim
from tapian.model.findings import Parsed
from tapian.model.values import HistoricalDate, Impression

_THIS = r"(?:(?:this|these|the|an?) )?(?:(?:is|are) (?:an? )?)?"
# "By Zhou Xiding", "for sale". After another verb, the date would be that verb's.
_CIRCUMSTANCE = r"(?: (?:by|for|at)(?: (?![a-z]+ed\b|<irregular_verbs>|<dating>|<topics>)[^ ,]+){1,6}?(?! to ))?"
_TAKEN = (
    rf" (?:made|taken|produced|executed|done|dated|dates?|dating){_CIRCUMSTANCE}"
    r"(?= (?:in|during|between|from|to|ca|c|circa|about|before|after|<doubt>|\d+)\b)"
)
_OF_A_TIME = r"(?= (?:from|of) (?:the )?[^,]*(?:century|cent|dynasty|period|era)$)"
_BEFORE_DATE = (
    rf"{_THIS}(?:(?:ink )?(?:rubbings?|impression)(?: was| were| is)?(?: <doubt>)?(?:{_TAKEN}|{_OF_A_TIME}|,)"
    rf"|(?:<doubt> )?rubbed(?:{_CIRCUMSTANCE}(?= (?:in|ca?\.) ))?)(?: to)? "
)
_ENDS_DATE = re.compile(r"$|[,.:)\]]| (?:by|from|at|in|for|on|and|when|with)\b")
_BEFORE_ADJECTIVE = rf"(?:<doubt> )?{_THIS}(?:<doubt> )?(?:an? )?(?:fine |old |rare )?"
_AFTER_ADJECTIVE = (
    r"[ -](?:(?:ink|old|first|fine|red|vermilion) )?<rubbing>"
    r"(?:(?P<of> of )|(?=[,.:?]|$| ?\(| (?:in|with|from|by|on|mounted)\b))"
)
_DATE_FOR = re.compile(r"\ban? ([a-z0-9 -]{3,40}) date for th(?:is|e) rubbing")
_INK = r"(?:(?:rubbed|rubbing|printed) )?in <inks>(?:,? (?:and )?<inks>){0,3}(?: ink)?|<inks>(?: ink)? rubbing"


def rubbing_date(clause: Clause) -> tuple[list[Claim], int]:
    """The date of the rubbing that a clause gives, and where the rest of the clause begins."""
    passage, bare = clause.passage, clause.bare
    if not DATES.pattern("<rubbing>").search(bare):
        return [], 0
    opening = PROSE.pattern(_BEFORE_DATE).match(bare)  # rubbing made in 1907
    if opening and (found := date_at(passage, opening.end())) and _ENDS_DATE.match(bare, found.end):
        return list(rubbing_claim(found, clause, clause.words(0, found.end))), len(bare)
    if guess := _DATE_FOR.search(bare):  # a mid-Qing date for this rubbing
        found = whole_date(passage.cut(*guess.span(1)))
        words = clause.words(guess.start(1), guess.end())
        return list(rubbing_claim(found._replace(end=guess.end(1)), clause, words)) if found else [], len(bare)
    return _date_as_adjective(clause)


def _date_as_adjective(clause: Clause) -> tuple[list[Claim], int]:
    """A Ming rubbing. With a verb after it, the clause tells of another copy."""
    opening = PROSE.pattern(_BEFORE_ADJECTIVE).match(clause.bare)
    found = date_at(clause.passage, opening.end()) if opening else None
    noun = DATES.pattern(_AFTER_ADJECTIVE).match(clause.bare, found.end) if found else None
    if not (opening and found and noun):
        return [], 0
    if not noun["of"] and FINITE_VERB.search(clause.bare, noun.end()):
        return [], len(clause.bare)
    words = clause.words(opening.end(), noun.end()).removesuffix(" of")
    return list(rubbing_claim(found, clause, words)), noun.end()


def ink_claims(clause: Clause) -> Iterator[Claim]:
    if found := PROSE.pattern(_INK).fullmatch(clause.bare):
        inks = {PROSE.meanings("inks")[name] for name in PROSE.pattern("<inks>").findall(found[0])}
        mixed = "vermilion-and-black" if inks == {"vermilion", "black"} else "polychrome"
        yield Claim(f"ink/{mixed if len(inks) > 1 else inks.pop()}", clause.words(*found.span()))


def parse_english_impression(text: str) -> Parsed[Impression]:
    """Reads a cell that says when a rubbing was taken, as `parse_impression` reads a Chinese one."""
    claims: list[Claim] = []
    findings = []
    for each in clauses(Passage.of(text)):
        label = DATES.pattern("<rubbing_labels> ?: *").match(each.bare)
        clause = clause_of(in_capitals(each.passage.cut(label.end() if label else 0)))
        whole = whole_date(clause.passage)
        is_of_stone = whole and whole.date and whole.date.basis and not whole.date.of_rubbing
        found = list(rubbing_claim(whole, clause, "")) if whole and not is_of_stone else rubbing_date(clause)[0]
        found += ink_claims(clause)
        claims += found
        if not found and not DATES.pattern(r"[ \[]*<unknown>[ .\]]*").fullmatch(clause.passage.lower):
            findings.append(UNREAD_IMPRESSION.found(each.passage.written))
    dates = tuple(
        replace(claim.value, doubtful=claim.value.doubtful or claim.doubtful)
        for claim in claims
        if isinstance(claim.value, HistoricalDate)
    )
    inks = tuple(claim.value for claim in claims if isinstance(claim.value, str))
    return Parsed((Impression(dates, inks=inks),) if claims else (), tuple(findings))
