"""Reads that a copy is from a recut or a forgery, where 版本 says so in a phrase: 清翻刻本, 此本為偽刻."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import replace

from tapian import definitions
from tapian.chinese.dates import parse_dates
from tapian.chinese.dates.phrases import as_range
from tapian.chinese.folding import fold
from tapian.chinese.impressions import Statement, is_of_another_copy, opening_date_length, statements
from tapian.chinese.term_lists import any_term, labels, term_lists
from tapian.model.claims import Claim
from tapian.model.values import ConceptId, HistoricalDate

_RECUT, _FORGED = "carving/recut", "carving/forged"
_LONGEST_CLAUSE = 60
_LONGEST_MAKER = 8
_HEDGE = re.compile("[?疑传似或]|一说")
_MODEL = re.compile("[据依以从用]")  # 明據宋拓本翻刻
_EARLIER_EVENT = re.compile(".*(?:拓本?|[本碑石刻帖])")  # 唐碑宋翻
# What may follow the word when it is said of this copy: 翻刻本, 翻宋拓本, 重刻清拓本, 翻刻於清代.
_ENDING = re.compile(r"[本石碑帖]?(?:.{0,8}(?:拓[本片]?|本)|于(?P<date>.+))?[?\]]*")


@definitions.cached
def _words() -> tuple[Mapping[str, ConceptId], re.Pattern[str]]:
    lists = term_lists("impressions")
    words = {label: one for label, one in labels("carving").items() if one in (_RECUT, _FORGED)}
    words |= dict.fromkeys(lists["more_recuts"], _RECUT) | dict.fromkeys(lists["more_forgeries"], _FORGED)
    return words, re.compile(any_term(words))


def _date_span(clause: str, word: re.Match[str], ending: re.Match[str]) -> tuple[int, int]:
    """Where the date of the recutting stands; an empty span if there is none."""
    start, end = ending.span("date") if ending["date"] else (0, word.start())
    if model := _MODEL.search(clause, start, end):
        end = model.start()
    if earlier := _EARLIER_EVENT.match(clause, start, end):
        start = earlier.end()
    length = opening_date_length(clause[start:end])
    return start, start + (length if end - start - length <= _LONGEST_MAKER else 0)


def _dates(written: str, label: str) -> Iterator[HistoricalDate]:
    for date in parse_dates(as_range(written)).dates if written else ():
        if (date.end_year or 0) >= term_lists("impressions")["earliest_year"]:
            yield replace(date, text=label, basis="date-basis/recut")


def _claims(statement: Statement, is_disputed: bool) -> Iterator[Claim]:
    (concepts, pattern), (written, clause, doubtful) = _words(), statement
    word = pattern.search(clause) if len(clause) <= _LONGEST_CLAUSE else None
    ending = _ENDING.fullmatch(clause, word.end()) if word else None
    if not word or not ending or is_of_another_copy(clause, *word.span()):
        return
    doubtful = doubtful or is_disputed or bool(_HEDGE.search(clause))
    yield Claim(concepts[word[0]], written[word.start() : word.end()], doubtful)
    if concepts[word[0]] == _RECUT:
        start, end = _date_span(clause, word, ending)
        words = written[min(start, word.start()) : max(end, word.end())]
        yield from (Claim(date, words, doubtful) for date in _dates(written[start:end], words))


def parse_carving(text: str) -> tuple[Claim, ...]:
    """The carving, and the date of a recutting. Both are doubtful if the copy is said to be of the original too."""
    is_disputed = bool(re.search("(?<![据依非])原[石刻](?:[拓本]|$|[,;。、])", fold(text)))
    return tuple(claim for statement in statements(text) for claim in _claims(statement, is_disputed))
