"""Cuts English prose into clauses, and tells which part of each speaks of the stone."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from tapian import definitions
from tapian.english.words import PROSE, Passage, any_phrase

FINITE_VERB = re.compile(r"\b(?:is|are|was|were|has|had|have|died|lived|served|stood|stands|shows|exists|survives)\b")

_LONGEST_CLAUSE = 600
_ASIDE = re.compile(r'\([^()]{0,200}\)|"[^"]{0,200}"')
_ABBREVIATIONS = ("ca", "c", "d", "b", "r", "fl", "mt", "no", "st", "mr", "mrs", "dr", "cf", "e", "i", "n", "s", "w")
_NOT_ABBREVIATED = "".join(rf"(?<!\b{word}\.)" for word in _ABBREVIATIONS)
_BREAK = re.compile(
    rf'[;\n|]|\.(?i:{_NOT_ABBREVIATED})"? +(?=[A-Z"(]|in )|\.(?<=[A-Z]\.[A-Z]\.) +(?=(?:Th|In|Rub|Now|St)[a-z]* )'
    r"|,? (?:but|although|though|whereas) |(?:,| and|, and) (?=th(?:is|ese|e) rubbings? )"
)
_OTHER_THING = r"<other_things>(?! (?:before|after|extant|survive))"
_GOES_ON = r" *(?:$|(?:and|at|in|on|from|for|during|near|by|also)\b|<doubt>)"
_TOPIC = (
    r"<topics>(?! (?:its |the )?dedication| \d)|:"
    r"|<buildings>(?= (?:was )?(?:erected|built|set up|dedicated|made|commissioned)\b)"
)


class Clause(NamedTuple):
    passage: Passage
    bare: str  # in lower case, with blanks for what stands in brackets and quotation marks
    topic: int  # where what the inscription tells of begins
    end: int  # where what is denied, or said of another thing, begins
    doubt: int  # where doubt begins
    opens_sentence: bool

    def words(self, start: int, end: int) -> str:
        return self.passage.written[start:end].strip(" ,")

    def doubts(self, end: int) -> bool:
        """Whether what ends here is in doubt, by a word before it or a mark after it."""
        return self.doubt < end or bool(PROSE.pattern(r",? ?[(\[]?(?:\?|<doubt>[)\]])").match(self.passage.lower, end))


def _blanked(aside: re.Match[str]) -> str:
    closing = aside[0][-2:] if aside[0].endswith('."') else aside[0][-1]
    return aside[0][0] + "_" * (len(aside[0]) - 1 - len(closing)) + closing


def clause_of(passage: Passage, *, opens_sentence: bool = True) -> Clause:
    bare = _ASIDE.sub(_blanked, passage.lower)

    def first(source: str) -> int:
        found = PROSE.pattern(source).search(bare)
        return found.start() if found else len(bare)

    end = first(_OTHER_THING)
    return Clause(passage, bare, min(first(_TOPIC), end), end, first(r"<doubt>(?! \d)"), opens_sentence)


def clauses(passage: Passage) -> Iterator[Clause]:
    masked = _ASIDE.sub(_blanked, passage.text)
    start, opens_sentence = 0, True
    for cut in [*_BREAK.finditer(masked), None]:
        end = cut.start() + 2 * cut[0].startswith('."') if cut else len(masked)
        words = masked[start:end]
        if words.strip(" ."):
            first = end - len(words.lstrip())
            last = min(start + len(words.rstrip(" .")), first + _LONGEST_CLAUSE)
            yield clause_of(passage.cut(first, last), opens_sentence=opens_sentence)
        start, opens_sentence = cut.end() if cut else end, bool(cut and cut[0][0] in ".\n|")


@definitions.cached
def _verb() -> re.Pattern[str]:
    known = (*PROSE.words("dating"), *PROSE.words("stays"), *PROSE.words("irregular_verbs"), "recut", "re-cut")
    # After an article, a participle only describes a noun: "an unidentified donor".
    others = rf"(?<!\ba )(?<!\ban )(?<!\bthe )(?!{any_phrase(PROSE.words('not_verbs'))})[a-z-]+ed\b"
    return re.compile(rf"(?<![a-z-])(?!(?:inscribed|engraved|carved) with)(?:{any_phrase(known)}|{others})")


def verbs_before(clause: Clause, position: int, start: int = 0) -> list[str] | None:
    """The verbs before the preposition at `position`, nearest last.

    None if the preposition belongs to a description of a person: "erected by Li, magistrate in Qufu".
    """
    first, *later = re.split(r",(?!\d)", clause.bare[start:position])
    if later and not (_verb().search(later[-1]) or PROSE.pattern(_GOES_ON).match(later[-1])):
        return None
    # A verb deep inside a pair of commas governs nothing after them: ", in fulfillment of a vow made by his mother,".
    # A dedication does, wherever it stands.
    between = [words for words in later[:-1] if _verb().search(" ".join(words.split()[:3])) or "dedication" in words]
    return [verb for words in (first, *between, *later[-1:]) for verb in _verb().findall(words)]
