"""Reads 數量, the extent of a rubbing."""

import re
from collections import defaultdict
from decimal import Decimal
from typing import NamedTuple

from tapian import definitions
from tapian.chinese.folding import fold
from tapian.chinese.numerals import NUMBER, read_number
from tapian.chinese.term_lists import any_term, labels, says_unknown, term_lists
from tapian.model.findings import Parsed, Problem
from tapian.model.values import ConceptId, Quantity

UNREAD_EXTENT = Problem.named("unread-extent")

_BREAK = re.compile(r"[,;。、:(+\n]")


class _Grammar(NamedTuple):
    quantity: re.Pattern[str]
    aside: re.Pattern[str]
    total: re.Pattern[str]
    part: re.Pattern[str]


class _CountedUnit(NamedTuple):
    number: Decimal
    is_total: bool  # 共16開
    of_part: bool  # 碑陰1張
    added: bool  # +1張
    in_note: bool


@definitions.cached
def _grammar() -> _Grammar:
    words, unit = term_lists("measures")["extent"], any_term(labels("unit"))
    return _Grammar(
        # Every number matches, with a unit or without, so that none is scanned twice.
        re.compile(
            rf"(?P<number>[0-9]{{1,3}}(?:,[0-9]{{3}}){{1,2}}(?![0-9])|{NUMBER})"
            rf"(?:\]?\s*(?:(?:ink|folded|mounted) )?(?P<unit>{unit})(?P<half>半(?![开叶页]))?)?"
        ),
        # The second half is a range, or a number that was read only in part.
        re.compile(rf"{any_term(words['asides'])}|(?:{NUMBER})[-~—至到./]?$"),
        re.compile(rf"{any_term(words['totals'])}\s*$"),
        re.compile(rf"{any_term(term_lists('calligraphy')['parts'])}\s*$"),
    )


def _whole(mentions: list[_CountedUnit]) -> Decimal | None:
    """The count of the whole, among all that a statement gives in one unit."""
    mentions = [mention for mention in mentions if not mention.in_note] or mentions
    if totals := {mention.number for mention in mentions if mention.is_total}:
        return totals.pop() if len(totals) == 1 else None
    if all(mention.added for mention in mentions[1:]) or all(mention.of_part for mention in mentions):
        return sum((mention.number for mention in mentions), Decimal())
    wholes = {mention.number for mention in mentions if not mention.of_part}
    return wholes.pop() if len(wholes) == 1 else None


def parse_extent(text: str) -> Parsed[Quantity]:
    """One total for each unit: 1冊（32開，半開12行） is one volume and 32 openings."""
    folded, grammar = fold(text), _grammar()
    mentions: dict[ConceptId, list[_CountedUnit]] = defaultdict(list)
    position = depth = 0
    in_breakdown = False  # 其中序銘10開、後記2開
    for match in grammar.quantity.finditer(folded):
        if not match["unit"]:
            continue
        gap, position = folded[position : match.start()], match.end()
        depth = max(0, depth + gap.count("(") - gap.count(")"))
        lead = _BREAK.split(gap[-40:])[-1]
        in_breakdown = bool(grammar.aside.search(lead)) or (in_breakdown and gap.startswith("、"))
        count = read_number(match["number"].replace(",", ""))
        if count and not in_breakdown:
            count += Decimal("0.5") if match["half"] else 0
            is_total, of_part = bool(grammar.total.search(lead)), bool(grammar.part.search(lead))
            mentions[labels("unit")[match["unit"]]].append(
                _CountedUnit(count, is_total, of_part, "+" in gap, depth > 0)
            )
    quantities = tuple(Quantity(count, unit) for unit, found in mentions.items() if (count := _whole(found)))
    is_read = len(quantities) == len(mentions) and (bool(quantities) or says_unknown(folded))
    return Parsed(quantities, () if is_read else (UNREAD_EXTENT.found(text),))
