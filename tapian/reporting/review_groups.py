"""Gathers the pairs for review into groups, each of one proposed stone or person, the most useful first."""

import functools
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator

from tapian.matching.pairing import Pairing
from tapian.matching.suggestions import STONE_VALUE, decided_pairs, merged_groups, open_pairs, unsettled_decisions
from tapian.model.match_keys import INSCRIPTION
from tapian.reporting.review_details import Sketch, sketch
from tapian.storage.decisions import RECORD, VALUE
from tapian.storage.transaction import Transaction

Group = list[Pairing]

_LARGEST_GROUP = 20  # what is left over is asked once these are decided


def review_groups(transaction: Transaction) -> list[Group]:
    sketched = functools.cache(functools.partial(sketch, transaction))
    asked = [pair for pair in open_pairs(transaction) if _can_be_answered(*map(sketched, pair[:2]))]
    by_entry = defaultdict(list)
    for pair in asked:
        by_entry[pair.object if pair.object.startswith(STONE_VALUE) else ""].append(pair)
    groups = [*_around_the_likeliest(by_entry.pop("", []), transaction.canonical), *by_entry.values()]
    groups.sort(key=functools.partial(_use, transaction))
    conflicts = {pair[:2]: pair for pair in unsettled_decisions(transaction)}
    decided = (pair for pair in decided_pairs(transaction) if pair[:2] not in conflicts)
    return [
        *([pair] for pair in conflicts.values()),
        *groups,
        *([pair] for pair in decided),
        *merged_groups(transaction),
    ]


def _can_be_answered(one: Sketch, other: Sketch) -> bool:
    """Each side must show more than its title, and the two must not show the same."""
    shown = [(side.grounds, side.image) for side in (one, other)]
    return all(map(any, shown)) and (shown[0] != shown[1] or one.label != other.label)


def _around_the_likeliest(pairs: Iterable[Pairing], canonical: Callable[[str], str]) -> Iterator[Group]:
    """Whatever is in the most pairs heads a group of its partners. Nothing stands in two groups."""
    partners: dict[str, list[Pairing]] = defaultdict(list)  # each pair is turned so that the key is its object
    for pair in sorted(pairs, key=lambda pair: (len(pair.against), -len(pair.agreeing), pair)):
        partners[canonical(pair.object)].append(pair)
        partners[canonical(pair.subject)].append(_turned(pair))
    placed: set[str] = set()
    for head in sorted(partners, key=lambda head: (-len(partners[head]), head)):
        free = {canonical(pair.subject): pair for pair in partners[head] if canonical(pair.subject) not in placed}
        if head not in placed and (rows := list(free.values())[: _LARGEST_GROUP - 1]):
            placed |= {head, *(canonical(row.subject) for row in rows)}
            yield [_turned(rows[0]), *(row._replace(object=rows[0].object) for row in rows)]


def _turned(pair: Pairing) -> Pairing:
    return pair._replace(subject=pair.object, object=pair.subject)


def _use(transaction: Transaction, group: Group) -> tuple[bool, int, int, Pairing]:
    """Groups with nothing against them come first; then those that would join the most sources and records."""
    records = {record for pair in group for path in pair[:2] for record in _records(transaction, path)}
    sources = {transaction.keys(record).source for record in records}
    return all(pair.against for pair in group), -len(sources), -len(records), group[0]


def _records(transaction: Transaction, path: str) -> list[str]:
    if path.startswith(INSCRIPTION):
        return transaction.identities.records_merged_with(INSCRIPTION, path.removeprefix(INSCRIPTION))
    if path.startswith(RECORD):
        return [path.removeprefix(RECORD)]
    if path.startswith(VALUE):
        return transaction.prepared.in_block(path.removeprefix(VALUE))
    return transaction.fragments.records(transaction.canonical(path))
