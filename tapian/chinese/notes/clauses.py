"""Cuts a note into sentences and clauses, and takes the subject and the hedge off each clause."""

import re
from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

from tapian.chinese.characters import HAN_RANGES
from tapian.chinese.enclosures import masked
from tapian.chinese.folding import fold
from tapian.chinese.notes.topics import Topic
from tapian.chinese.notes.words import pattern

_MOST_CLAUSES = 100  # of a sentence; more is a list or a transcription
_SENTENCE = re.compile(r"(?:[^。;!\n|.]|(?<=[0-9])\.(?=[0-9]))+")
# A space divides clauses only between characters: 第 2 行 is one.
_CLAUSE = re.compile(rf"(?:[^,\s]|(?<![{HAN_RANGES}])[^\S\n]|[^\S\n](?![{HAN_RANGES}]))+")
_IN_BRACKETS = re.compile(r"\([^(),]+\)|\[[^][,]+\]")
_SUBJECT = (
    "(?P<original><originals>)(?![本拓])|(?P<copy><copies>)"
    "|(?P<stone><demonstratives><stones>文?(?![阴阳侧额盖])|<plain_stones>(?![阴阳侧额盖])"
    "|<short_stones>(?=<predicates>|[0-9])|此(?=<copulas>)|(?:以上|右)(?:[二三四五六七八九十]|诸)<stones>)"
)
_LEAD = "(?P<hedge>(?:<rivals hedges>(?!<after_no_hedge>)){1,2})?:?(?:<copulas>(?![墨州县]))?"


class NoteClause(NamedTuple):
    start: int
    whole: str  # as written
    text: str  # as written, without the label, subject, hedge and copula
    folded: str  # the same, folded, with what stands between quotation marks hidden
    subject: Topic | None = None
    of_original: bool = False  # its subject is 原石 or the like
    hedged: bool = False

    @property
    def end(self) -> int:
        return self.start + len(self.whole)

    @property
    def whole_folded(self) -> str:
        return fold(self.whole)

    def part(self, start: int, end: int | None = None) -> "NoteClause":
        """The same clause, with only this stretch of its text left to read."""
        return self._replace(text=self.text[start:end], folded=self.folded[start:end])


def split_sentences(text: str, title: str) -> Iterator[list[NoteClause]]:
    hidden = masked(text)
    for sentence in _SENTENCE.finditer(hidden):
        found = (
            clause_at(text, *clause.span(), title)
            for clause in _CLAUSE.finditer(hidden, *sentence.span())
            if clause[0].strip()
        )
        if clauses := list(islice(found, _MOST_CLAUSES)):
            yield clauses


def clause_at(text: str, start: int, end: int, title: str = "") -> NoteClause:
    whole = text[start:end].strip()
    whole = whole[1:-1] if _IN_BRACKETS.fullmatch(fold(whole)) else whole
    start = text.index(whole, start)
    folded = _without_quotations(whole)
    label = pattern("(?:<labels>: *)?").match(folded)
    subject, of_original, position = _subject(folded, label.end() if label else 0, fold(title))
    lead = pattern(_LEAD).match(folded, position)
    assert lead is not None
    last = len(folded.rstrip("? "))
    hedged = bool(lead["hedge"] or pattern(r"\?|或|\(<hedges rivals refutations>").search(folded))
    return NoteClause(start, whole, whole[lead.end() : last], folded[lead.end() : last], subject, of_original, hedged)


def _without_quotations(written: str) -> str:
    """Folded, with quotations hidden. Brackets stay readable, since they hold years and dynasties."""
    return re.sub(r"[“「『‘\"][^”」』’\"]{0,120}[”」』’\"]", lambda quoted: masked(quoted[0]), fold(written))


def _subject(folded: str, start: int, title: str) -> tuple[Topic | None, bool, int]:
    """The topic that a clause names, whether that is the original of a recut, and where the name ends."""
    for name in (f"《{title}》", title) if len(title) > 2 else ():
        if folded.startswith(name, start) and not pattern("碑?[阴侧额盖]").match(folded, start + len(name)):
            return Topic.STONE, False, start + len(name)
    subject = pattern(_SUBJECT).match(folded, start)
    if not subject or pattern("<originals_stated types>").fullmatch(folded, start):
        return None, False, start
    return Topic.COPY if subject["copy"] else Topic.STONE, bool(subject["original"]), subject.end()
