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
    OTHER_TEXT = auto()  # a heading, a colophon or a later addition
    OTHER_THING = auto()  # another stone or copy, a building, a relative


Topics = frozenset[Topic]

# For words that could be said of anything: 建, 在, 20行.
STONE_ONLY: Topics = frozenset({Topic.STONE})
# For words that could be said of a rubbing too: 現藏, 已佚.
NOT_THE_COPY: Topics = STONE_ONLY | {Topic.UNCLEAR}
# For words that are said of an inscription and of nothing else: 隸書, 撰, 立石.
THIS_TEXT: Topics = NOT_THE_COPY | {Topic.COPY, Topic.PERSON}
# For what is true of every text on the stone: 出土.
THIS_STONE: Topics = THIS_TEXT | {Topic.OTHER_TEXT}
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
    if pattern("<retellings>").match(folded):
        return Topic.UNCLEAR if topic is Topic.STONE else topic
    if has("other_texts", folded):
        return Topic.OTHER_TEXT
    if has("descriptions", folded):
        return topic
    if pattern("<lives>|^[字号].{1,4}$|..人$").search(folded):
        return Topic.PERSON
    if pattern("《|(?:碑|<memorials>)$").search(folded) and not folded.endswith("著录"):
        return Topic.OTHER_THING
    return Topic.UNCLEAR if topic is Topic.STONE else topic


def _turns_to_another_thing(folded: str) -> bool:
    if pattern("<other_things recuts>|伪").search(folded) and not pattern("并?非|不是").match(folded):
        return True
    if pattern("<retellings>").match(folded):
        return False
    return bool(pattern(r"<relatives>|\w{0,5}?<buildings>(?:<of_buildings>|$)").match(folded))
