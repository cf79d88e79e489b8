"""Reads what an unlabelled Chinese note says of a stone or a copy. docs/reading/notes.md has the rules.

`clauses` cuts the note up. `sentences` offers each clause to the readers (`writing`, `dates`, `places` and the others),
and keeps what they find if the topic allows it (`topics`, `following`). `weighing` then compares the claims.
"""

from tapian.chinese.folding import fold
from tapian.chinese.notes.clauses import split_sentences
from tapian.chinese.notes.japanese import read_japanese
from tapian.chinese.notes.sentences import NoteClaim, read_sentence
from tapian.chinese.notes.state import NoteState
from tapian.chinese.notes.weighing import weigh
from tapian.chinese.notes.words import pattern
from tapian.chinese.term_lists import KANA_OR_HANGUL
from tapian.model.claims import Claim, TextContext

_LONGEST_SHORT_NOTE = 16


def read_note(text: str, context: TextContext) -> list[Claim]:
    if KANA_OR_HANGUL.search(text):
        return read_japanese(text, context, _read_chinese)
    return _read_chinese(text, context)


def _read_chinese(text: str, context: TextContext) -> list[Claim]:
    state = NoteState(context, is_short=len(text) <= _LONGEST_SHORT_NOTE)
    found: list[NoteClaim] = []
    for clauses in split_sentences(text, context.title):
        state.begin_sentence()
        found += read_sentence(text, clauses, state)
    return weigh(found, text, context) if found else []


def is_summary(text: str) -> bool:
    """Whether a text opens by speaking of the stone or the copy (此碑…), as no inscription does."""
    return bool(pattern("<summary_openings>").match(fold(text[:8])))
