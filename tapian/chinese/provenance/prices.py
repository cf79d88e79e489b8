"""Takes the price of a copy out of a text, and leaves what an inscription says of money."""

import re
from bisect import bisect_left
from collections.abc import Iterator
from enum import Enum, auto
from itertools import pairwise

from tapian import definitions
from tapian.chinese.characters import HAN_RANGES
from tapian.chinese.excision import Span, excise
from tapian.chinese.folding import fold
from tapian.chinese.money_words import has, source
from tapian.chinese.provenance.amounts import Amount, Money, find_amounts, may_name_money, without_lookalikes
from tapian.chinese.provenance.history_numbers import doubtful_clauses, may_hold_price, without_names
from tapian.chinese.provenance.payers import Telling, is_price_in_transcription

_BREAKS = r"[;。!?\n\r|()\[\]【】〔〕]|(?<!\d),|,(?!\d{3}(?![\d年]))|(?<!\bno)(?<!\b[md]r)(?<!\bca)\.(?=\s|$)|\s/\s"
_SEPARATOR = re.compile(_BREAKS)
_FINE_SEPARATOR = re.compile(rf"{_BREAKS}|、|--|——|\t|(?<=[{HAN_RANGES}》])[ /](?!\d{{1,4}} ?[年月日])")
_SENTENCE_ENDS = frozenset("。!?\n.")


class TextKind(Enum):
    HISTORY = auto()  # of the copy, where any unexplained number may be a price
    NOTE = auto()  # where a round sum is a price unless something explains it
    PROSE = auto()
    NAME = auto()  # a title or a holder, which must outlive a price that is run on to it
    TRANSCRIPTION = auto()


@definitions.cached
def _patterns() -> tuple[re.Pattern[str], re.Pattern[str]]:
    """A clause that is only a label, and the words after which a text is the inscription's."""
    label = rf" ?(?:{source('label_leads')} ?){{0,2}}{source('labels')}[: ]{{0,2}}"
    return re.compile(label), re.compile(rf"(?<![^\W\d]){source('quoting')}:")


@definitions.cached
def _rest_of_title() -> re.Pattern[str]:
    return re.compile(rf"[^\W\d]{{0,5}}{source('after_a_name')}")


def split_price(text: str, kind: TextKind = TextKind.HISTORY, title: str = "") -> tuple[str, str]:
    """The text without what it says of a price, and those words. The record's title may show whose money it is."""
    folded = fold(text)
    if kind is not TextKind.HISTORY and not may_name_money(folded, in_note=kind is TextKind.NOTE):
        return text.strip(), ""
    if kind is TextKind.HISTORY:
        folded = without_names(folded)
    public, prices = excise(text, sorted(_prices(folded, kind, fold(title))))
    return public.strip(), "，".join(prices)


def _prices(folded: str, kind: TextKind, title: str) -> Iterator[Span]:
    plain = without_lookalikes(folded)
    amounts = list(find_amounts(plain, in_note=kind is TextKind.NOTE))
    if kind is TextKind.NAME:  # a sum in the middle of a title is a part of it: 捐銀百兩碑
        amounts = [one for one in amounts if not _rest_of_title().match(plain, one.end)]
    is_history = kind is TextKind.HISTORY
    clauses = _clauses(plain, amounts, _SEPARATOR if is_history else _FINE_SEPARATOR)
    doubtful = set(doubtful_clauses(folded, clauses)) if is_history else set()
    if not amounts and not doubtful:
        return
    label, quoting = _patterns()
    telling = Telling(hinted=has(title, "settings", "giving", "land", "works", "coin_words"))
    is_quoted, previous, was_price = False, (0, 0), False
    for (start, end), following in pairwise([*clauses, (0, 0)]):
        clause, gap = plain[start:end], plain[previous[1] : start]
        if not _SENTENCE_ENDS.isdisjoint(gap):
            telling.end_sentence()
        telling.read(clause, plain[slice(*following)])
        is_quoted = is_quoted or bool(quoting.search(clause))
        within = amounts[bisect_left(amounts, (start,)) : bisect_left(amounts, (end,))]
        is_aside = gap == "(" and plain[end : end + 1] == ")"
        if not within:
            is_price = (start, end) in doubtful and not (telling.sentence.speech and telling.sentence.gifts)
            is_price |= was_price and is_aside and has(clause, "labels", "trade")  # 300元（含佣金）
        elif is_history and not telling.sentence.speech:
            is_price = True
        else:
            money, is_bare = max(one.money for one in within), _is_bare(plain, (start, end), within[0])
            if kind is TextKind.TRANSCRIPTION:
                is_added = is_bare and is_aside and money is Money.MODERN
                is_price = is_added or is_price_in_transcription(clause, money)
            else:
                judge = telling.is_price_after_quotation if is_quoted else telling.is_price
                is_price = judge(money, is_bare, plain[start : within[0].start])
        if is_price:
            if is_aside and (was_price or label.fullmatch(plain, *previous)):
                yield start - 1, end + 1
            if label.fullmatch(plain, *previous):  # 售價（300元）
                yield previous
            yield _narrowed(plain, (start, end), within, kind)
        previous, was_price = (start, end), is_price


def _is_bare(plain: str, clause: Span, amount: Amount) -> bool:
    return not any(map(str.isalpha, _rest(plain, clause, amount))) and not has(plain[slice(*clause)], "labels", "leads")


def _clauses(plain: str, amounts: list[Amount], separator: re.Pattern[str]) -> list[Span]:
    """No clause ends inside an amount."""
    edges = [0]
    for found in separator.finditer(plain):
        last = bisect_left(amounts, (found.start() + 1,)) - 1
        if last < 0 or amounts[last].end <= found.start():
            edges += found.span()
    spans = zip(edges[::2], [*edges[1::2], len(plain)], strict=True)
    return [(start, end) for start, end in spans if plain[start:end].strip()]


def _rest(plain: str, clause: Span, amount: Amount) -> str:
    return f"{plain[clause[0] : amount.start]} {plain[amount.end : clause[1]]}"


def _narrowed(plain: str, clause: Span, amounts: list[Amount], kind: TextKind) -> Span:
    """Just the amount, where the rest reads well as a purchase or a name; otherwise all of the clause."""
    if not amounts:
        return clause
    first = amounts[0]
    if kind is TextKind.NAME and clause[0] == 0 and plain[: first.start].strip():
        return first.start, clause[1]
    lead_in = plain[max(clause[0], first.start - 4) : first.start]
    # 以小米|三斗 and 購置經|費: the words before the amount would be left unfinished.
    if lead_in[-1:].isalpha() and ("以" in lead_in or (first.end == clause[1] and has(lead_in, "buying"))):
        return clause
    rest = _rest(plain, clause, first)
    is_purchase = has(rest, "buying") and len(rest.strip(" :")) > 1 and not may_hold_price(rest, may_be_year=True)
    return (first.start, first.end) if len(amounts) == 1 and is_purchase else clause
