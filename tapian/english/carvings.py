"""What an English clause says of the carving: that it is the original, a recut or a forgery, or that it is lost."""

import re
from collections.abc import Iterator

from tapian.english.clauses import Clause
from tapian.english.date_claims import date_claim
from tapian.english.dates.reading import FoundDate, date_at, whole_date
from tapian.english.words import PROSE
from tapian.model.claims import Claim
from tapian.model.values import Loss

RECUT, FORGED, ORIGINAL = "carving/recut", "carving/forged", "carving/original"

_STONE = (
    r"(?:(?:the|this) )?(?:(?:original|present|extant|existing|current) )?"
    r"(?:<stones>|inscription|engraving|carving|text|it|this)"
)
_COPY = r"(?:(?:this|these|the) )?(?:(?:is |are )?(?:an? )?rubbings?|copy|album|set)?"
_IS = (
    r"(?: ?\b(?:is|are|was|were|has been|has|now|later|since|subsequently|afterwards|long|<doubt>|to be|be|as"
    r"|generally|widely|in fact)\b){0,6}"
)
# The noun that a clause calls the stone: "a Song dynasty recarving", "this rubbing taken from a later engraving".
_CALLED = (
    rf"(?:(?P<source>{_COPY}{_IS} ?(?:(?:taken|made|rubbed) )?(?:from|of) )"
    rf"|(?:{_STONE}|this rubbing)?{_IS} ?|[^:]*, (?:<doubt> )*(?=an? ))"
    r"(?:an? |the )?(?P<before>(?:(?!(?:of|from|by|with|in|on|the|not|no|a|and|is|are|was|were|been)\b)[^ ,:]+ ){0,6}?)"
)
_NOUN = (
    r"(?P<noun>(?P<forged><forgery>)|(?P<recut><recutting>|<recut>(?= <engraving>))"
    r"|<engraving>|(?<=original )inscription|original)"
)
_AFTER_NOUN = r"(?= ?$|[,?]| ?\(| <after_carving>)"
_VERB = rf"(?:^|, |\band )(?:{_STONE})?{_IS} ?(?:(?P<recut><recut>)|(?P<forged><forged>)){_AFTER_NOUN}"
_BEFORE_DATE = re.compile(
    r"(?: (?:stone|version|edition|copy))?,?(?: made| executed| cut| carved| engraved)?(?: (?:by|at) [^,]{1,40}?)? "
    r"(?=(?:in|during|dated|dating|between) |of \d)"
)
_MODEL = re.compile(  # "based on the original", "of a Tang copy of the Dingwu version"
    r" (?:\(?based on|after|copied from|of) [^,]{0,40}?\b(?:original|the \w+(?: \([\d-]+\))? version)\b"
)
_LOST = (
    r"(?:^(?:(?:the|this) )?(?:original )?<stones>(?: itself)?"
    + _IS
    + r" |<stones>,(?: which)?"
    + _IS
    + r" |^(?:now |since )(?=<lost>)|^(?:it |the <stones> )?stood [^,]{1,60}(?:, [a-z' ]{1,30},?)? until (?:it was )?)"
    r"<lost>(?= ?$|[,?]| (?:in|during|by|since|long|and|before|after)\b)"
)
_A_COPY = r"(?<=stone is )an? (?:[a-z-]+ ){0,3}copy\b|\bcopy of the (?:lost )?original\b"
# Of another stone, of a part of this one, or of a smith's work.
_HARMLESS = re.compile(
    r"\b(?:exists?|stands?|survives?|circulates?|also|other|another|several|many|see|characters?|partly|partially"
    r"|portions?|parts?|iron|bell|sword|colophons?|seals|not in doubt|undisputed)\b"
)


def _date_after(clause: Clause, position: int) -> FoundDate | None:
    """The date of "in 1573", "of 1573" or "by Cai Guiyi during the Wanli era"."""

    cue = _BEFORE_DATE.match(clause.bare, position)
    found = date_at(clause.passage, cue.end()) if cue else None
    return (
        found if found and re.match(r"$|[,.]| (?:by|from|after|at|on|and|based)\b", clause.bare[found.end :]) else None
    )


def _date_before(clause: Clause, start: int, end: int) -> FoundDate | None:
    """The date among the words that qualify a noun: "a later Song dynasty"."""
    plain = re.compile(r"(?:(?:slightly |much )?later |\()?").match(clause.bare, start)
    found = whole_date(clause.passage.cut(plain.end(), end)) if plain and plain.end() < end else None
    return found._replace(end=end) if found else None


def _recut(clause: Clause, start: int, end: int, date: FoundDate | None) -> Iterator[Claim]:
    yield Claim(RECUT, clause.words(start, end), clause.doubts(end))
    if date:
        yield from date_claim(date, clause, clause.words(start, max(end, date.end)), basis="date-basis/recut")


def _engraving(clause: Clause, found: re.Match[str]) -> Iterator[Claim]:
    """A rubbing "from a later engraving" is from a recut. "From a Song engraving" alone may be from the first."""
    start, end = found.start("before"), found.end()
    is_cut_copy = found["noun"] == "copy" and re.match(r" (?:cut|carved|engraved)\b", clause.bare[end:])
    date = _date_before(clause, *found.span("before")) or _date_after(clause, end)
    model = _MODEL.match(clause.passage.lower, end)
    if found["before"].strip() == "original":
        yield Claim(ORIGINAL, clause.words(start, end), clause.doubts(end))
    elif found["noun"] in ("copy", "version", "edition") and not (
        "from" in found["source"] or "stone" in clause.bare[end:]
    ):
        return
    elif model or is_cut_copy or re.search(r"\b(?:later|modern|new|replacement)\b", found["before"]):
        yield from _recut(clause, start, model.end() if model else end, date)
    elif date and found["noun"] in ("engraving", "carving"):
        yield from date_claim(date, clause, clause.words(start, max(end, date.end)), basis="date-basis/carved")


def _by_noun(clause: Clause) -> Iterator[Claim]:

    if not PROSE.pattern(r"<forgery>|<recutting>|<recut>|\b(?:from|of) .*(?:<engraving>|original)").search(clause.bare):
        return
    found = PROSE.pattern(_CALLED + _NOUN + _AFTER_NOUN).match(clause.bare)
    if not found or found.end() > clause.end or found.start("noun") > clause.topic:
        return
    start, end = found.start("before"), found.end()
    # "A recarving of it stands in Xi'an" tells of another stone.
    is_elsewhere = not found["source"] and re.search(
        r"\b(?:is|are|was|were|exists?|stands?|survives?|also)\b", clause.bare[end:]
    )
    if found["forged"] and not is_elsewhere:
        yield Claim(FORGED, clause.words(start, end), clause.doubts(end))
    elif found["recut"] and not is_elsewhere:
        is_of_rubbing = found["noun"] == "replica" and "rubbing" in clause.bare[end:]
        date = _date_before(clause, *found.span("before")) or _date_after(clause, end)
        yield from () if is_of_rubbing else _recut(clause, start, end, date)
    elif found["source"] and found["noun"] == "original":
        yield Claim(ORIGINAL, clause.words(start, end), clause.doubts(end))
    elif found["source"]:
        yield from _engraving(clause, found)


def _by_verb(clause: Clause) -> Iterator[Claim]:
    if not PROSE.pattern("<recut>|<forged>").search(clause.bare):
        return
    found = PROSE.pattern(_VERB).search(clause.bare, 0, clause.topic)
    is_partial = re.search(
        r"\b(?:characters?|partly|partially|portions?|parts?|several times|many times)\b", clause.bare
    )
    if found and found["forged"]:
        if re.search(r"\b(?:iron|bell|sword)\b", clause.bare):  # a smith's forging
            return
        yield Claim(FORGED, clause.words(*found.span("forged")), clause.doubts(found.end()))
    elif found and not is_partial:
        yield from _recut(clause, *found.span("recut"), _date_after(clause, found.end()))


def carving_claims(clause: Clause) -> list[Claim]:
    return [*_by_noun(clause)] or [*_by_verb(clause)]


def unread_carving_claims(clause: Clause) -> list[Claim]:
    """For a clause that gave no carving: a question, if it has a word of forgery or recutting all the same."""
    words = r"(?P<forged><forgery>|<forged>|<forgery_hints>)|<recutting>|<recut>|<recut_hints>|" + _A_COPY
    found = PROSE.pattern(words).search(clause.bare)
    if not found or (_HARMLESS.search(clause.bare) and not re.match(r"(?:(?:this|it) is )?one of ", clause.bare)):
        return []
    is_denied = re.search(r"\b(?:not|never|no|nor|than|unlike)\b", clause.bare[: found.start()])
    is_of_event = re.search(r"\b(?:commemorat|record|concern|recount|describ)[a-z]+ ", clause.bare[: found.start()])
    if is_denied or (is_of_event and not found["forged"]):
        return []
    return [Claim(FORGED if found["forged"] else RECUT, clause.words(*found.span()), True)]


def loss_claims(clause: Clause) -> Iterator[Claim]:
    found = PROSE.pattern("<lost>").search(clause.bare) and PROSE.pattern(_LOST).search(clause.bare, 0, clause.end)
    if found and not re.search(r"\b(?:part|half|portion|top|corner|base|head)s? of\b", clause.bare[: found.end()]):
        date = _date_after(clause, found.end())
        yield Claim(Loss(date.date if date else None), clause.words(*found.span()), clause.doubts(found.end()))
