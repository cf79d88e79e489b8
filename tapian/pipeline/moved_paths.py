"""Follows the places whose paths change when a new version or word list reads the same records differently.

A place's path is made from its key and its parent's path, so 長安 moves once it is known to lie in 陝西. The first
release did not store which record had which place, so the old paths are worked out.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from itertools import product

from tapian.chinese.place_identities import Chain, identify
from tapian.chinese.places import parse_places
from tapian.chinese.vocabulary import scheme
from tapian.model.match_keys import PLACE
from tapian.rdf.nodes import place_path
from tapian.storage.transaction import Transaction


def _earlier_chains(chain: Chain, provinces: list[str]) -> Iterator[Chain]:
    """The chain without some of its parents, and under each other province."""
    for cut in range(1, len(chain)):
        yield chain[cut:]
        yield from ((province, *chain[cut:]) for province in provinces)


def _successors(gone: set[str], before: set[str], earlier: Mapping[str, Iterable[str]]) -> dict[str, set[str]]:
    """For each path that is gone, the new ones that it could have become; failing those, the only old one."""
    found = defaultdict(set)
    for path, paths in earlier.items():
        for old in gone.intersection(paths):
            found[old].add(path)
    return {old: paths - before or paths for old, paths in found.items() if paths - before or len(paths) == 1}


def follow_places(transaction: Transaction) -> None:
    before = transaction.resources.live(PLACE)
    if not (gone := before.difference(transaction.fragments.paths(PLACE))):
        return
    named = {chain for record in transaction.prepared.ids() for chain in transaction.keys(record).places}
    chains = {chain[:length] for chain in named for length in range(1, len(chain) + 1)}
    provinces = [place.key for one in scheme("province") for place in parse_places(one.labels[0]).values]
    earlier: dict[str, list[str]] = defaultdict(list)
    as_read = {}  # paths from before the gazetteer knew a name. These are no guess.
    for chain in chains:
        path = place_path(identify(chain).keys)
        earlier[path] += gone.intersection(map(place_path, _earlier_chains(chain, provinces)))
        if place_path(chain) in gone:
            as_read[place_path(chain)] = {path}
    moves = {old: paths for old, paths in _successors(gone, before, earlier).items() if len(paths) == 1} | as_read
    for old, (new,) in moves.items():
        transaction.resources.redirect(old, new, overrule=old in as_read)
    _carry_decisions(transaction, moves)


def _carry_decisions(transaction: Transaction, moves: Mapping[str, set[str]]) -> None:
    """Each is repeated under the release that it was made in, so that a rollback treats both alike."""
    for decision in transaction.decisions.standing() if moves else ():
        for subject, other in product(*(sorted(moves.get(path, [path])) for path in decision[:2])):
            if subject != other and transaction.decisions.last_release(subject, other) is None:
                moved = decision._replace(subject=subject, object=other)
                transaction.decide(moved, transaction.decisions.last_release(*decision[:2]))
