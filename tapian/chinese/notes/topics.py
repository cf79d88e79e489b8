"""What a clause is about, and under which topics each kind of statement is true of this stone or this copy."""

from enum import Enum, auto
from typing import NamedTuple

from tapian.chinese.notes.words import has, pattern
from tapian.model.claims import ClaimedValue


class Topic(Enum):
    STONE = auto()
    COPY = auto()
    PERSON = auto()  # the life of the person commemorated
    UNCLEAR = auto()  # after a clause that was not understood
    HEADING = auto()  # or the lid
    OTHER_TEXT = auto()  # a colophon, or a later addition
    OTHER_THING = auto()  # another stone or copy, a building, a relative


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
OTHERS: Topics = frozenset({Topic.OTHER_TEXT, Topic.OTHER_THING})


class Statement(NamedTuple):
    """A value that a clause gives, if its topic is one of `sure_under`. Under another it is doubtful, or is dropped."""

    value: ClaimedValue
    sure_under: Topics
    words: str = ""  # where they are not those of the whole clause


def topic_after(folded: str, topic: Topic) -> Topic:
    """The topic that a clause leaves, if it could not be read. The clause comes without its subject."""
    if _turns_to_another_thing(folded):
        return Topic.OTHER_THING
    if topic is Topic.OTHER_THING:
        return topic
    if has("copy_descriptions", folded):
        return Topic.COPY
    if _stays_with_stone(folded):
        return Topic.UNCLEAR if topic is Topic.STONE else topic
    if heading_named(folded):
        return Topic.HEADING
    if has("other_texts", folded):
        return Topic.OTHER_TEXT
    if has("descriptions", folded):
        return topic
    if pattern("[篆隶楷行草正]书$").search(folded):  # the next clause may go on with a list of scripts
        return Topic.OTHER_TEXT
    if pattern("<lives>|^[字号].{1,4}$|..人$").search(folded):
        return Topic.PERSON
    if pattern("《|<other_stones>$").search(folded):
        return Topic.OTHER_THING
    return Topic.UNCLEAR if topic is Topic.STONE else topic


def heading_named(folded: str) -> slice | None:
    """Where a clause names the heading or the lid that it describes: 額題“某某之碑”."""
    found = pattern("有?([碑志]?[额盖])(?:$|[题文曰刻为作“「:]|[篆隶楷正行]书)").match(folded)
    return slice(*found.span(1)) if found else None


def _stays_with_stone(folded: str) -> bool:
    if pattern("<namings>|.{1,6}[据见]《|.*著录$").match(folded):
        return True
    return bool(pattern("<retellings>").match(folded) and not pattern("<other_stones>$").search(folded))


def _turns_to_another_thing(folded: str) -> bool:
    if pattern("<other_things recuts>|伪").search(folded) and not pattern("并?非|不是").match(folded):
        return True
    if _stays_with_stone(folded):
        return False
    return bool(pattern(r"<relatives>|\w{0,5}?<buildings>(?:<of_buildings>|$)").match(folded))
