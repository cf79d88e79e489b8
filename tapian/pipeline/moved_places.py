"""Keeps the URI of a place answering when a new version or word list puts the place under other parents.

A place's path is made from its key and its parent's path. So 長安 moves once it is known to lie in 陝西.
"""

import functools
from collections import defaultdict
from collections.abc import Iterator

from tapian.chinese.places import parse_places
from tapian.chinese.vocabulary import scheme
from tapian.model.match_keys import PLACE
from tapian.rdf.nodes import place_path
from tapian.storage.transaction import Transaction

Chain = tuple[str, ...]  # the keys of a place and its parents, from the outside in


def _path(chain: Chain) -> str:
    return functools.reduce(place_path, chain, "")


def _earlier_chains(chain: Chain, provinces: list[str]) -> Iterator[Chain]:
    """The chain without some of its parents, and under each other province."""
    for cut in range(1, len(chain)):
        yield chain[cut:]
        yield from ((province, *chain[cut:]) for province in provinces)


def redirect_moved_places(transaction: Transaction) -> None:
    """After every record was read again: a place that is gone leads to the one new place that it could have become."""
    before = transaction.resources.live(PLACE)
    if not (gone := before.difference(transaction.fragments.paths(PLACE))):
        return
    named = {chain for record in transaction.prepared.ids() for chain in transaction.keys(record).places}
    chains = {chain[:length] for chain in named for length in range(1, len(chain) + 1)}
    provinces = [place.key for one in scheme("province") for place in parse_places(one.labels[0]).values]
    successors = defaultdict(set)
    for chain in chains:
        for earlier in gone.intersection(map(_path, _earlier_chains(chain, provinces))):
            successors[earlier].add(_path(chain))
    for path, found in successors.items():
        if len(candidates := found - before or found) == 1:
            transaction.resources.redirect(path, min(candidates), overrule=False)
