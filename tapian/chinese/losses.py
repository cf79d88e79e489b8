"""Reads that a stone is lost or destroyed, and when: 石已佚, 清嘉慶十年燬於火."""

import re
from typing import NamedTuple

from tapian import definitions
from tapian.chinese.dates import parse_dates
from tapian.chinese.dates.phrases import as_range, date_length
from tapian.chinese.folding import fold
from tapian.chinese.term_lists import WordLists, pieces, without_translation
from tapian.model.values import HistoricalDate, Loss

_LONGEST_CLAUSE = 60
_CLAUSE = re.compile(r"(?:\([^()]{0,60}\)|(?<=[a-z]) |[^,;。、|\s])+")


class LossClause(NamedTuple):
    loss: Loss
    of_the_stone: bool  # false for a bare 已毀, which in prose may go on about a temple
    doubtful: bool


class _Grammar(NamedTuple):
    word: re.Pattern[str]
    verb: re.Pattern[str]
    run_on: re.Pattern[str]
    found_again: re.Pattern[str]
    other_object: re.Pattern[str]


@definitions.cached
def _grammar() -> _Grammar:
    words = WordLists("losses")
    stone, adverb, vanished = words.pattern("stones"), words.pattern("adverbs"), words.pattern("vanished")
    any_verb = words.pattern("vanished", "destroyed", "english")
    return _Grammar(
        re.compile(
            rf"(?P<stone>{stone})|(?P<hedge>{words.pattern('hedges')})|{words.pattern('adverbs', 'causes')}|now | "
        ),
        re.compile(rf"{any_verb}(?=[于在(]|(?:[矣了]|已久)?$)"),
        re.compile(
            rf"(?<=出土)(?=后?{stone}?{adverb}{{0,3}}{any_verb}$)|(?=(?:今|现)已?{vanished}$)(?<=..)(?<![石碑志盖额阴侧截半拓本片])"
        ),
        re.compile(words.pattern("found_again")),
        re.compile(words.pattern("other_objects")),
    )


def _date(words: str) -> HistoricalDate | None:
    return next(iter(parse_dates(as_range(words)).dates), None) if words else None


def _date_after(written: str, folded: str) -> str:
    """The date in what follows the verb: 於清咸豐十年兵火, （1805）."""
    words = folded[1:].removesuffix(")") if folded.startswith("(") else folded[1:]
    return written[1 : 1 + date_length(words)]


def read_loss(clause: str) -> LossClause | None:
    """What one clause says, if all of it tells of the loss of a whole stone. 寺已毀, 下截佚 and 佚名 do not."""
    written = clause.strip(" \t.。,，;；[]")
    folded, grammar = fold(written), _grammar()
    is_queried = folded.endswith("?")
    folded = folded.rstrip("?")
    if len(folded) > _LONGEST_CLAUSE:
        return None
    position, date, seen = 0, "", set()
    while not (verb := grammar.verb.match(folded, position)):
        if not date and (length := date_length(folded[position:], bare=False)):
            date, position = written[position : position + length], position + length
        elif word := grammar.word.match(folded, position):
            seen.add(word.lastgroup)
            position = word.end()
        else:
            return None
    if date and fold(date) + "已" in folded:  # 宋時已佚 says only that it was gone by then
        date = ""
    date = date or _date_after(written[verb.end() :], folded[verb.end() :])
    of_the_stone = "stone" in seen or verb[0] in WordLists("losses").words("vanished")
    return LossClause(Loss(_date(date)), of_the_stone, is_queried or "hedge" in seen)


def run_on_loss(folded: str) -> int:
    """Where a loss begins that follows other words without a comma, as in 孟縣出土今佚; or 0."""
    found = _grammar().run_on.search(folded) if len(folded) <= _LONGEST_CLAUSE else None
    return found.start() if found else 0


def is_found_again(clause: str) -> bool:
    """Whether a clause that follows a loss says that the stone, or a piece of it, is there after all."""
    folded, grammar = fold(clause), _grammar()
    return bool(grammar.found_again.search(folded)) and not grammar.other_object.search(folded)


def parse_loss(text: str) -> Loss | None:
    """The loss that a statement about the stone (金石所在地, 存佚) tells of without doubt, and does not take back."""
    text = without_translation(text)
    loss, is_of_copy, before = None, False, ""
    for written, clause in pieces(_CLAUSE, text, fold(text)):
        said = read_loss(written) or read_loss(written[run_on_loss(clause) :])
        is_of_copy = bool(_grammar().other_object.search(clause)) or (is_of_copy and not said)
        if said and not said.doubtful:
            # In 清嘉慶十年，燬於火 the date is a clause of its own.
            date = (
                said.loss.date
                or (loss and loss.date)
                or _date(before if date_length(fold(before)) == len(before) else "")
            )
            loss = Loss(date)
        elif not is_of_copy and is_found_again(written) and not _is_an_earlier_find(written, loss):
            loss = None
        before = written
    return loss


def _is_an_earlier_find(clause: str, loss: Loss | None) -> bool:
    """In 已佚，清康熙間安平出土 the find is only told last. After a dated loss, a find is a second one."""
    folded = fold(clause)
    return bool(loss and not loss.date and folded.endswith("出土") and not re.search("[复重再又]", folded))
