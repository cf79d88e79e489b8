"""What a note says of the copy: 明拓本, 據宋拓本影印, 烏金拓, 經折裝."""

from dataclasses import replace

from tapian.chinese.impressions import parse_impression
from tapian.chinese.notes.clauses import Clause
from tapian.chinese.notes.dates import opening_date
from tapian.chinese.notes.makers import read_makers
from tapian.chinese.notes.state import NoteState
from tapian.chinese.notes.topics import NO_TOPIC, THIS_STONE, Statement, Topic
from tapian.chinese.notes.words import pattern
from tapian.chinese.term_lists import labels
from tapian.chinese.vocabulary import lineage
from tapian.model.claims import ClaimedValue
from tapian.model.values import Contribution

_FACSIMILE = (
    "(?:据|用|以)(?:.{0,12}藏)?(?P<model>.*?)(?:《.*》)?(?P<process>(?:珂罗版|原大|放大|缩小|[石胶]版)?[影景石缩]印)本?"
)
_IMPRESSION = (
    "(?:.{2,8}旧藏)?(?P<core>(?P<lead>.*?)(?P<state>未[^拓]{1,3}?)?(?P<verb>拓[本片印制]?|本))(?:一[册轴张纸幅份])?"
)


def read_impression(clause: Clause, state: NoteState) -> list[Statement]:
    values = _values(clause)
    if not values:
        return []
    # A summary and a note on the stone list the rubbings that are known, and this may be none of them.
    is_sure = clause.subject is Topic.COPY or state.is_short or not (state.in_summary or state.in_stone_note)
    date = opening_date(clause, state)
    makers = [
        one for one in read_makers(clause.part(len(date.text) if date else 0), state) if _is_rubbing_maker(one.value)
    ]
    return makers + [
        Statement(value, THIS_STONE if is_sure and not getattr(value, "doubtful", False) else NO_TOPIC)
        for value in values
    ]


def _is_rubbing_maker(value: ClaimedValue) -> bool:
    return isinstance(value, Contribution) and "role/rubbing-maker" in value.roles


def _values(clause: Clause) -> list[ClaimedValue]:
    for scheme in ("mounting", "technique", "ink"):
        term = labels(scheme).get(clause.folded) or labels(scheme).get(clause.folded.removesuffix("本"))
        if term and pattern("[拓装印轴]").search(clause.folded):
            return [term]
    if not pattern("[拓印]").search(clause.folded):
        return []
    if facsimile := pattern(_FACSIMILE).fullmatch(clause.folded):
        process = [one for one in _parsed(facsimile["process"]) if isinstance(one, str)]
        model = _of_rubbing(clause.part(*facsimile.span("model")))
        return [*model, *(process if any("technique/reproduction" in lineage(one) for one in process) else [])]
    return _of_rubbing(clause)


def _of_rubbing(clause: Clause) -> list[ClaimedValue]:
    if pattern("拓制?于").match(clause.folded):
        return _parsed(clause.text)
    found = pattern(_IMPRESSION).fullmatch(clause.folded)
    if (
        not found
        or "拓" not in found["core"]
        or pattern("<existence denials recuts>|[以最藏《“「]").search(_bare(found["lead"]))
    ):
        return []
    # The state of the stone is no part of the date: 清光緒十四年未刻跋拓本.
    text = clause.text[slice(*found.span("lead"))] + clause.text[slice(*found.span("verb"))]
    values = _parsed(text)
    dates = [one for one in values if not isinstance(one, str)]
    if not dates and not pattern("(?:<vocab/technique vocab/ink>|[、本片]|原石|整纸|整幅)+").fullmatch(found["core"]):
        return []
    if found["state"]:
        return [one if isinstance(one, str) else replace(one, text=clause.text) for one in values]  # type: ignore[type-var]
    return values


def _bare(lead: str) -> str:
    """Without the eras and the years whose names hold a word of denial or comparison: 同治, 乙未."""
    return pattern("同治|同光|咸同|[乙丁己辛癸]未|未[断损泐]").sub("", lead)


def _parsed(text: str) -> list[ClaimedValue]:
    return [value for one in parse_impression(text).values for value in (*one.dates, *one.techniques, *one.inks)]
