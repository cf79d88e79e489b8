"""Follows what a note is about from one clause to the next."""

from tapian.chinese.folding import fold
from tapian.chinese.notes.clauses import NoteClause
from tapian.chinese.notes.state import NoteState
from tapian.chinese.notes.topics import Topic, heading_named, topic_after
from tapian.chinese.notes.words import has, pattern
from tapian.chinese.responsibility import concerns_copy
from tapian.model.claims import Claim, ClaimedValue
from tapian.model.values import Agent, Contribution, HistoricalDate, Stay, Whereabouts, Writing

_WRITERS_ON_A_COPY = frozenset({"role/colophon-writer", "role/label-writer"})
_SCHEMES_OF_COPY = ("technique/", "ink/", "mounting/")


def take_subject(clause: NoteClause, state: NoteState, *, opens_sentence: bool = False) -> None:
    # In 另有翻刻本，石在西安 the stone is the other one. Only 此 or 原 comes back to this.
    comes_back = opens_sentence or clause.of_original or pattern("<demonstratives>").match(clause.whole_folded)
    if clause.subject and (comes_back or state.topic is not Topic.OTHER_STONE):
        state.topic, state.of_original = clause.subject, clause.of_original
        state.has_named_stone = clause.subject is Topic.STONE


def follow_topic(clause: NoteClause, was_read: bool, claims: list[Claim], state: NoteState) -> None:
    if state.topic is Topic.OTHER_STONE or not clause.folded:
        return
    if state.topic is Topic.OTHER_THING:
        state.topic = topic_after(clause.folded, state.topic)
        return
    heading = heading_named(clause.folded)
    state.heading = clause.text[heading] if heading else state.heading
    if not was_read:
        state.cites_a_book = bool(pattern("[见据].*《|著录").search(clause.folded))
        is_quotation = ":" in clause.folded and not heading
        state.topic = Topic.OTHER_TEXT if is_quotation else topic_after(clause.folded, state.topic)
    elif heading and clause.folded.endswith(("”", "」")):  # 額篆書“某某之碑”，2行
        state.topic = Topic.HEADING
    for claim in claims:
        _follow_claim(claim, state)


def _follow_claim(claim: Claim, state: NoteState) -> None:
    match claim.value:
        case "carving/recut":
            # What follows is said of the recut, which may not be this stone.
            state.topic, state.of_original = Topic.OTHER_STONE if claim.doubtful else state.topic, False
        case Whereabouts(stay=Stay.UNEARTHED | Stay.ERECTED) if not claim.doubtful:
            state.topic, state.has_named_stone = Topic.STONE, True
        case Writing(part=part) if state.topic is Topic.STONE and has("other_texts", fold(part)):
            state.topic = Topic.UNCLEAR
        case Agent():
            state.topic = Topic.PERSON
        case Contribution(roles=roles) if not _WRITERS_ON_A_COPY.isdisjoint(roles):
            state.topic = Topic.OTHER_TEXT
        case value if _is_of_copy(value):
            state.topic = Topic.COPY
        case Contribution() if not claim.doubtful:
            state.has_named_maker = True


def _is_of_copy(value: ClaimedValue) -> bool:
    if isinstance(value, Contribution):
        return concerns_copy(value)
    if isinstance(value, HistoricalDate):
        return value.of_rubbing
    return isinstance(value, str) and value.startswith(_SCHEMES_OF_COPY)
