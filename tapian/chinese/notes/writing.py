"""Script and layout in a note: 正書，額篆書，31行，行45字."""

from collections.abc import Iterator
from dataclasses import replace

from tapian.chinese.calligraphy import parse_calligraphy
from tapian.chinese.faces import faces_named
from tapian.chinese.folding import fold
from tapian.chinese.notes.clauses import NoteClause
from tapian.chinese.notes.state import NoteState
from tapian.chinese.notes.topics import NO_TOPIC, STONE_ONLY, THIS_STONE, THIS_TEXT, NoteValue, Topic
from tapian.chinese.notes.words import pattern, words
from tapian.chinese.vocabulary import lineage
from tapian.model.values import Writing

_HEADINGS = frozenset({"face/head", "face/lid"})
# A heading or a lid has a few large characters.
_MOST_LINES_OF_HEADING = 8
_MOST_CHARACTERS_OF_HEADING = 64


def writing_span(clause: NoteClause) -> tuple[int, int] | None:
    """Where in the note a clause says how the text is written, if it says nothing else."""
    if _is_all_writing(clause.whole):
        return clause.start, clause.end
    lead = pattern("<writing_leads>|[^阴侧盖]{0,4}[铸刻]有?(?=铭)").match(clause.folded)
    for start in (0, lead.end()) if lead else (0,):
        tail = pattern("<writing_tails>$|题?[“「]").search(clause.folded, start)
        core = clause.text[start : tail.start() if tail else None]
        if core != clause.whole and _is_all_writing(core):
            at = clause.start + clause.whole.rindex(clause.text) + start
            return at, at + len(core)
    return None


def _is_all_writing(text: str) -> bool:
    if (
        len(text) < 2
        or not pattern("[书行字文篆隶楷草分体刻格]").search(fold(text))
        or pattern("[“「《]|[碑志]阴刻").search(fold(text))
    ):
        return False
    parsed = parse_calligraphy(text)
    return not parsed.findings and bool(parsed.values or "不" in text[-2:])  # 行字不等


def read_writing(text: str, state: NoteState) -> Iterator[NoteValue]:
    """Reads a run of such clauses."""
    for writing in _with_layout_of_main_text(parse_calligraphy(text).values):
        if faces_named(writing.part):
            yield NoteValue(writing, THIS_STONE, writing.text)
        elif state.topic is Topic.HEADING and not writing.part and not _is_long(writing):
            # Another script may well be that of the main text.
            is_sure = all("script/seal" in lineage(script) for script in writing.scripts)
            yield NoteValue(replace(writing, part=state.heading), THIS_STONE if is_sure else NO_TOPIC, writing.text)
        elif not writing.part or fold(writing.part) in words("main_parts"):
            is_telling = writing.scripts or writing.part or (writing.lines or 0) > _MOST_LINES_OF_HEADING
            yield NoteValue(writing, THIS_TEXT if is_telling else STONE_ONLY, writing.text)


def _is_long(writing: Writing) -> bool:
    characters = writing.characters or (writing.lines or 1) * (writing.characters_per_line or 1)
    return (writing.lines or 0) > _MOST_LINES_OF_HEADING or characters > _MOST_CHARACTERS_OF_HEADING


def _with_layout_of_main_text(writings: tuple[Writing, ...]) -> Iterator[Writing]:
    """In 正書，額篆書，31行，行45字 the counts are too great for the heading that they follow."""
    for writing in writings:
        comma = fold(writing.text).find(",")
        if _is_long(writing) and comma > 0 and faces_named(writing.part) & _HEADINGS:
            yield from parse_calligraphy(writing.text[:comma]).values
            yield from (replace(rest, part="") for rest in parse_calligraphy(writing.text[comma + 1 :]).values)
        else:
            yield writing
