"""The pairs of inscriptions that may be one, but not so surely that they are merged."""

from collections import defaultdict
from collections.abc import Iterator

from tapian.chinese.titles.identity import core_title, is_common, usual_form
from tapian.matching import stones
from tapian.matching.pairing import Pairing
from tapian.model.match_keys import INSCRIPTION, MatchKeys
from tapian.model.values import Tie
from tapian.storage.transaction import Transaction

_NEIGHBOURS_COMPARED = 20  # in a long run of one title, each stone is compared with those next to it in time
_SHORTEST_TITLE = 3


def _titles(keys: MatchKeys) -> set[str]:
    return {usual_form(core_title(title)) for title in (keys.stone.title, *keys.titles[1:])}


def _signs(keys: MatchKeys, short_titles: set[str]) -> Iterator[str]:
    """What a record shares with those worth comparing: a title or its end, its dead, or a day's work."""
    stone = keys.stone
    for title in _titles(keys):
        yield title
        yield from short_titles.intersection(title[start:] for start in range(1, len(title)))
    yield from (f"{name} {stone.title[-1:]}" for name in stone.commemorated)
    if stone.days and stone.days[0] == stone.days[1]:
        yield from (f"{stone.days[0]} {name}" for name in stone.calligraphers)


def likely_stones(transaction: Transaction) -> Iterator[Pairing]:
    records = [record for record in transaction.prepared.ids() if _is_open(transaction.keys(record))]
    titles = (title for record in records for title in _titles(transaction.keys(record)))
    short_titles = {title for title in titles if len(title) >= _SHORTEST_TITLE and not is_common(title)}
    sharing: dict[str, dict[str, str]] = defaultdict(dict)  # by a sign: a record of each inscription
    for record in records:
        for sign in _signs(transaction.keys(record), short_titles):
            sharing[sign].setdefault(transaction.canonical(INSCRIPTION + record), record)

    found: dict[frozenset[str], Pairing | None] = {}
    for group in (group for _, group in sorted(sharing.items()) if len(group) > 1):
        members = sorted(group, key=lambda leader: (transaction.keys(group[leader]).stone.years, leader))
        for place, leader in enumerate(members):
            for other in members[place + 1 : place + 1 + _NEIGHBOURS_COMPARED]:
                if not found.get(pair := frozenset((leader, other))):
                    found[pair] = _pair(transaction, group[leader], group[other])
    yield from filter(None, found.values())


def _is_open(keys: MatchKeys) -> bool:
    return keys.has_stone and not any(named.state == "doubtful" for named in keys.entries)


def _pair(transaction: Transaction, one: str, other: str) -> Pairing | None:
    ours, theirs = transaction.keys(one), transaction.keys(other)
    first, second = ours.stone, theirs.stone
    if (first.entry and second.entry) or first.faces != second.faces or _is_ruled_out(ours, theirs):
        return None
    agreeing, against = stones.agreements(first, second), stones.differences(first, second)
    if {"carving", "dynasty"} & {*against} or (
        is_common(first.title) and not {"day", "month", "wording"} & {*agreeing}
    ):
        return None
    # Catalogues do disagree on one point about a stone, when all else shows that it is one.
    if against and (len(against) > 1 or len(agreeing) < 3):
        return None
    # The pieces of a series, and the cuttings of a text, share a title and are still many.
    is_one_of_many = first.is_piece or second.is_piece or any(named.tie == Tie.PART for named in ours.entries)
    if is_one_of_many and ("title" not in agreeing or not (first.is_piece or len(agreeing) > 1)):
        return None
    if "title" not in agreeing and any(a.endswith(b) or b.endswith(a) for a in _titles(ours) for b in _titles(theirs)):
        agreeing.insert(0, "similar title")
    elif "title" not in agreeing and not set(first.commemorated).isdisjoint(second.commemorated):
        agreeing.insert(0, "commemorated")
    elif "title" not in agreeing and "day" not in agreeing:  # they only end alike
        return None
    return Pairing(INSCRIPTION + one, INSCRIPTION + other, "suggested", tuple(agreeing), tuple(against))


def _is_ruled_out(one: MatchKeys, other: MatchKeys) -> bool:
    """Whether either is known to be a copy of the register's stone that the other is, or was decided not to be it."""
    return any(named.entry == b.stone.entry for a, b in ((one, other), (other, one)) for named in a.entries)
