"""Japanese notes: plain clauses are put into Chinese words, and read as a Chinese note is."""

import re
from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import NamedTuple

from tapian import definitions
from tapian.chinese.characters import HAN_RANGES
from tapian.chinese.enclosures import masked
from tapian.chinese.folding import fold
from tapian.chinese.notes.weighing import is_recut
from tapian.chinese.notes.words import pattern
from tapian.chinese.places import parse_whereabouts
from tapian.chinese.term_lists import term_lists
from tapian.model.claims import Claim, TextContext
from tapian.model.values import HistoricalDate, Whereabouts, Writing

_READING = "[＠@(（][ぁ-ゖー]{1,20}[＠@)）]"
_NAME = f"(?:[{HAN_RANGES}の・]|{_READING}){{2,40}}?"
_KEPT = f"(?:^|(?<=[。、]))<japanese_stones>[はも]、?(?:现在、?)?({_NAME})<japanese_kept>(?=。|$)"
_CLAUSE = re.compile(r"([^、。，,；;\n]+)([、，,]?)")
_LONGEST_CLAUSE = 60


class _Clause(NamedTuple):
    start: int
    end: int
    chinese: str  # with the comma or full stop after it


def read_japanese(text: str, context: TextContext, read: Callable[[str, TextContext], list[Claim]]) -> list[Claim]:
    """`read` is the reader of Chinese notes."""
    clauses = list(_in_chinese(text))
    chinese = "".join(clause.chinese for clause in clauses)
    claims = [_as_written(claim, text, chinese, clauses) for claim in read(chinese, context)]
    kept = _keepers(text, context)
    return kept + [claim for claim in claims if not any(claim.words in one.words for one in kept)]


@definitions.cached
def _rewritings() -> list[tuple[re.Pattern[str], str]]:
    return [(re.compile(source), chinese) for source, chinese in term_lists("japanese-notes")["rewritings"]]


def _rewritten(clause: str) -> str:
    for source, chinese in _rewritings() if len(clause) <= _LONGEST_CLAUSE else ():
        for found in reversed(list(source.finditer(fold(clause)))):
            clause = clause[: found.start()] + _filled(chinese, found, clause) + clause[found.end() :]
    return clause


def _filled(chinese: str, found: re.Match[str], written: str) -> str:
    """The replacement, with each group as it is written and not as it was folded."""
    return re.sub(r"\\([1-9])", lambda group: written[slice(*found.span(int(group[1])))], chinese)


def _in_chinese(text: str) -> Iterator[_Clause]:
    """After a clause with a subject that was not understood, the rest of the sentence stays as it is."""
    is_of_other = False
    for found in _CLAUSE.finditer(masked(text)):
        written = text[slice(*found.span(1))]
        chinese = f"は{written}" if is_of_other else _rewritten(written.strip())
        is_of_other = bool(found[2] and re.search("(?<![ぁ-ゖ])[はがも]|[にでと]は", chinese))
        yield _Clause(*found.span(1), chinese + ("，" if found[2] else "。"))


def _as_written(claim: Claim, text: str, chinese: str, clauses: list[_Clause]) -> Claim:
    """The claim with the words of the note, in place of the Chinese ones."""
    if claim.words in text:
        return claim
    start, position, quoted = max(chinese.find(claim.words), 0), 0, []
    for clause in clauses:
        if position < start + len(claim.words) and start < position + len(clause.chinese):
            quoted.append(clause)
        position += len(clause.chinese)
    words, value = text[quoted[0].start : quoted[-1].end].strip(), claim.value
    if isinstance(value, HistoricalDate | Whereabouts | Writing):
        value = replace(value, text=words)
    return Claim(value, words, claim.doubtful)


def _keepers(text: str, context: TextContext) -> list[Claim]:
    """A sentence such as 碑石は某博物館に現存します is of this stone, whatever went before it."""
    folded = fold(text)
    if is_recut(context) or pattern("<recuts>").search(folded):
        return []  # 原石 is then another stone
    return [
        Claim(where, text[slice(*found.span())])
        for found in pattern(_KEPT).finditer(folded)
        for where in _kept_at(text[slice(*found.span(1))])
    ]


def _kept_at(written: str) -> list[Whereabouts]:
    name = re.sub(f"{_READING}|[の・]", "", written)
    stays = parse_whereabouts(f"現藏{name}").values
    return [replace(where, text=written) for where in stays if where.keeper and where.keeper.organization]
