"""What a clause is read in the light of."""

from dataclasses import dataclass

from tapian.chinese.notes.topics import OTHERS, Topic
from tapian.model.claims import TextContext
from tapian.model.elements import Element
from tapian.model.values import HistoricalDate


@dataclass(slots=True)
class NoteState:
    """The record that a note stands in, and what the note has said so far."""

    context: TextContext
    is_short: bool  # too short to tell a history
    topic: Topic = Topic.STONE
    of_original: bool = False
    has_named_stone: bool = False  # by a subject, or by telling where it was found
    has_named_maker: bool = False  # in this sentence
    cites_a_book: bool = False  # in this sentence
    heading: str = ""  # 額 or 蓋, while that is the topic
    last_date: HistoricalDate | None = None  # what 同年 refers to

    @property
    def in_summary(self) -> bool:
        return self.context.element == Element.SUMMARY

    @property
    def in_stone_note(self) -> bool:
        return self.context.element in (Element.ARTIFACT_NOTE, Element.CARVING_NOTE)

    @property
    def in_copy_note(self) -> bool:
        return self.context.element in (Element.RUBBING_NOTE, Element.IMPRESSION_NOTE)

    def begin_sentence(self) -> None:
        """The sentences of a note stand alone, but those of a summary go on with what the last was about."""
        self.has_named_maker = self.cites_a_book = False
        if self.in_copy_note:
            self.topic = Topic.COPY
        elif self.topic is Topic.HEADING or (self.topic in OTHERS and not self.in_summary):
            self.topic = Topic.UNCLEAR
        elif self.topic is not Topic.COPY and not self.in_summary:
            self.topic = Topic.STONE
