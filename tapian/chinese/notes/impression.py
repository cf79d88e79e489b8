"""What a note says of the copy: 明拓本, 據宋拓本影印, 烏金拓, 經折裝."""

from dataclasses import replace

from tapian.chinese.impressions import parse_impression
from tapian.chinese.notes.clauses import NoteClause
from tapian.chinese.notes.dates import opening_date
from tapian.chinese.notes.makers import read_makers
from tapian.chinese.notes.state import NoteState
from tapian.chinese.notes.topics import NO_TOPIC, THIS_STONE, NoteValue, Topic
from tapian.chinese.notes.words import pattern
from tapian.chinese.term_lists import labels
from tapian.model.values import Contribution, Impression

_FACSIMILE = (
    "(?:据|用|以)(?:.{0,12}藏)?(?P<model>.*?)(?:《.*》)?(?P<process>(?:珂罗版|原大|放大|缩小|[石胶]版)?[影景石缩]印)本?"
)
_IMPRESSION = (
    "(?:.{2,8}旧藏)?(?P<core>(?P<lead>.*?)(?P<state>未[^拓]{1,3}?)?(?P<verb>拓[本片印制]?|本))(?:一[册轴张纸幅份])?"
)


def read_impression(clause: NoteClause, state: NoteState) -> list[NoteValue]:
    found = _described(clause) if pattern("[拓印]").search(clause.folded) else Impression()
    if found == Impression():
        return []
    # A summary and a note on the stone list the rubbings that are known, and this may be none of them.
    is_sure = clause.subject is Topic.COPY or state.is_short or not (state.in_summary or state.in_stone_note)
    topics = THIS_STONE if is_sure else NO_TOPIC
    return [
        *(NoteValue(date, NO_TOPIC if date.doubtful else topics) for date in found.dates),
        *(NoteValue(term, topics) for term in (*found.techniques, *found.inks)),
        *_rubbing_makers(clause, state),
    ]


def read_mounting(clause: NoteClause, state: NoteState) -> list[NoteValue]:
    name = clause.folded.removesuffix("本")
    mounting = labels("mounting").get(name) if name.endswith(("装", "轴")) else None
    return [NoteValue(mounting, NO_TOPIC if state.in_summary else THIS_STONE)] if mounting else []


def _rubbing_makers(clause: NoteClause, state: NoteState) -> list[NoteValue]:
    date = opening_date(clause, state)
    makers = read_makers(clause.part(len(date.text) if date else 0), state)
    return [one for one in makers if isinstance(one.value, Contribution) and "role/rubbing-maker" in one.value.roles]


def _described(clause: NoteClause) -> Impression:
    """A facsimile's impression is that of the rubbing which it reproduces."""
    if pattern("<vocab/technique vocab/ink>{1,2}本?|拓制?于.*").fullmatch(clause.folded):
        return _parsed(clause.text)
    if facsimile := pattern(_FACSIMILE).fullmatch(clause.folded):
        model = _of_rubbing(clause.part(*facsimile.span("model")))
        process = _parsed(facsimile["process"]).techniques
        return Impression(model.dates, process or ("technique/reproduction",))
    return _of_rubbing(clause)


def _of_rubbing(clause: NoteClause) -> Impression:
    found = pattern(_IMPRESSION).fullmatch(clause.folded)
    if not found or "拓" not in found["core"] or _compares_or_denies(found["lead"]):
        return Impression()
    # The state of the stone is no part of the date: 清光緒十四年未刻跋拓本.
    parsed = _parsed(clause.text[slice(*found.span("lead"))] + clause.text[slice(*found.span("verb"))])
    if not parsed.dates and not pattern("(?:<vocab/technique vocab/ink>|[、本片]|原石|整[纸幅])+").fullmatch(
        found["core"]
    ):
        return Impression()
    return (
        replace(parsed, dates=tuple(replace(date, text=clause.text) for date in parsed.dates))
        if found["state"]
        else parsed
    )


def _compares_or_denies(lead: str) -> bool:
    """Some eras, years and states of the stone only look as if they did: 同治, 乙未, 未斷."""
    bare = pattern("同治|同光|咸同|[乙丁己辛癸]未|未[断损泐]|以[前后]$").sub("", lead)
    return bool(pattern("<existence denials recuts>|[以最藏《“「]|[早晚]于").search(bare))


def _parsed(text: str) -> Impression:
    return next(iter(parse_impression(text).values), Impression())
