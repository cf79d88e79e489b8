"""Finds the records that show different faces of one stone, or an epitaph and its lid."""

from collections import defaultdict
from collections.abc import Iterable, Iterator

from tapian.matching.merging import Pair
from tapian.matching.stones import share_monument
from tapian.model.match_keys import INSCRIPTION
from tapian.storage.transaction import Transaction

_MOST_RECORDS = 50  # a title that more bear, and that the register lacks, names no one stone


def faces_of_one_stone(transaction: Transaction, records: Iterable[str]) -> Iterator[Pair]:
    named = defaultdict(list)
    for record in sorted(records):
        named[transaction.keys(record).stone.monument].append(record)
    named.pop("", None)
    for first, *rest in named.values():
        if transaction.keys(first).stone.entry:
            yield from ((first, other) for other in rest)
        elif len(rest) < _MOST_RECORDS:
            yield from _by_title(transaction, [first, *rest])


def _by_title(transaction: Transaction, records: list[str]) -> Iterator[Pair]:
    """A face joins its front, or failing that the other faces. If it could belong to either of two, neither."""
    keys = {record: transaction.keys(record) for record in records}
    for record, face in keys.items():
        fitting = [
            other
            for other, one in keys.items()
            if face.stone.faces
            and one.stone.faces != face.stone.faces
            and share_monument(face.stone, one.stone, in_one_source=one.source == face.source)
        ]
        partners = [other for other in fitting if not keys[other].stone.faces] or fitting
        inscriptions = {transaction.canonical(INSCRIPTION + other) for other in partners}
        if len(inscriptions) == len({keys[other].stone.faces for other in partners}):
            yield from ((record, other) for other in partners)
