"""What a clause is about, and under which topics each kind of statement is true of this stone or this copy."""

from enum import Enum, auto
from typing import NamedTuple

from tapian.chinese.notes.words import pattern
from tapian.model.claims import ClaimedValue


class Topic(Enum):
    STONE = auto()
    COPY = auto()
    PERSON = auto()  # the life of the person commemorated
    UNCLEAR = auto()  # after a clause that was not understood
    HEADING = auto()  # or the lid
    OTHER_TEXT = auto()  # a colophon, or a later addition
    OTHER_THING = auto()  # a building, a relative
    OTHER_STONE = auto()  # or another copy


Topics = frozenset[Topic]

# For words that could be said of anything: 建, 在, 20行.
STONE_ONLY: Topics = frozenset({Topic.STONE})
# For words that could be said of a rubbing too: 現藏, 已佚.
NOT_THE_COPY: Topics = STONE_ONLY | {Topic.UNCLEAR}
# For words that are said of an inscription and of nothing else: 隸書, 撰, 立石.
THIS_TEXT: Topics = NOT_THE_COPY | {Topic.COPY, Topic.PERSON}
# For what is true of every text on the stone: 出土.
THIS_STONE: Topics = THIS_TEXT | {Topic.HEADING, Topic.OTHER_TEXT}
# For what a curator must always confirm.
NO_TOPIC: Topics = frozenset()
OTHERS: Topics = frozenset({Topic.OTHER_TEXT, Topic.OTHER_THING, Topic.OTHER_STONE})

_HEADING = "^有?([碑志]?[额盖])(?:$|[题文曰刻为作“「:]|[篆隶楷正行]书)"


class NoteValue(NamedTuple):
    """A value that a clause gives, if its topic is one of `sure_under`. Under another it is doubtful, or is dropped."""

    value: ClaimedValue
    sure_under: Topics
    words: str = ""  # where they are not those of the whole clause


def topic_after(folded: str, topic: Topic) -> Topic:
    """The topic that a clause leaves, if it could not be read. The clause comes without its subject."""
    if pattern("<other_things recuts>|伪").search(folded) and not pattern("并?非|不是").match(folded):
        return Topic.OTHER_STONE
    if topic is Topic.OTHER_THING:
        return topic
    named = None if _stays_with_stone(folded) else _topic_named(folded, topic)
    return named or (Topic.UNCLEAR if topic is Topic.STONE else topic)


def _topic_named(folded: str, topic: Topic) -> Topic | None:
    signs = (
        ("^<relatives>.*<other_stones>$", Topic.OTHER_STONE),
        (r"^<relatives>|^\w{0,5}?<buildings>(?:<of_buildings>|$)", Topic.OTHER_THING),
        ("<copy_descriptions>", Topic.COPY),
        (_HEADING, Topic.HEADING),
        ("<other_texts>", Topic.OTHER_TEXT),
        ("<descriptions>", topic),
        ("[篆隶楷行草正]书$", Topic.OTHER_TEXT),  # the next clause may go on with a list of scripts
        ("<lives>|^[字号].{1,4}$|..人$", Topic.PERSON),
        ("《|<other_stones>$", Topic.OTHER_STONE),
    )
    return next((named for sign, named in signs if pattern(sign).search(folded)), None)


def heading_named(folded: str) -> slice | None:
    """Where a clause names the heading or the lid that it describes: 額題“某某之碑”."""
    found = pattern(_HEADING).match(folded)
    return slice(*found.span(1)) if found else None


def _stays_with_stone(folded: str) -> bool:
    if pattern("<namings>|.{1,6}[据见]《|.*著录$").match(folded):
        return True
    return bool(pattern("<retellings>").match(folded) and not pattern("<other_stones>$").search(folded))
