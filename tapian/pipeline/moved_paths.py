"""Follows the places whose paths change when a new version or word list reads the same records differently.

A place's path is made from its key and its parent's path, so 長安 moves once it is known to lie in 陝西. The first
release did not store which record had which place, so the old paths are worked out, and the old names are read again.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from itertools import product
from pathlib import Path

from pyoxigraph import Literal, NamedNode

from tapian.chinese.characters import HAN
from tapian.chinese.place_identities import Chain, identify
from tapian.chinese.places import parse_places
from tapian.chinese.vocabulary import scheme
from tapian.describe.cell_parsers import parse_whereabouts
from tapian.errors import TapianError
from tapian.matching.stone_keys import place_keys
from tapian.model.match_keys import PLACE
from tapian.model.namespaces import expand
from tapian.model.values import Stay
from tapian.pipeline.bindings import paths_as_read
from tapian.rdf.nodes import place_path
from tapian.release.reading import Release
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


def _published_names(release: Release, path: str) -> list[str]:
    """The labels of a place and its parents, from the outside in."""
    uri = release.uri(path)
    said = {
        quad.predicate.value: quad.object.value
        for quad in release.describe(uri)
        if quad.subject == NamedNode(uri) and isinstance(quad.object, Literal | NamedNode)
    }
    parent = release.path(said.get(expand("tp:within"), ""))
    return [*(_published_names(release, parent) if parent else ()), said.get(expand("rdfs:label"), "")]


def _read_again(releases: Path, gone: set[str]) -> dict[str, str]:
    """The path that each place's published name gives now: 直隸正定 was once one name, and is now a county of 河北."""
    try:
        with Release.current(releases) as release:
            addresses = {path: _published_names(release, path) for path in gone}
    except (OSError, RuntimeError, TapianError):  # a rebuild is also the remedy for a lost or damaged release
        return {}
    found = {}
    for path, names in addresses.items():
        text = " ".join(names) if HAN.search(names[-1]) else ", ".join(reversed(names))
        stays = parse_whereabouts(text, Stay.UNSPECIFIED).values
        if len(stays) == 1 and stays[0].place and not stays[0].keeper:
            found[path] = place_path(identify(place_keys(stays[0].place)).keys)
    return found


def follow_places(transaction: Transaction, releases: Path) -> None:
    before = transaction.resources.live(PLACE)
    live = set(transaction.fragments.paths(PLACE))
    if not (gone := before - live):
        return
    named = {chain for record in transaction.prepared.ids() for chain in transaction.keys(record).places}
    chains = {chain[:length] for chain in named for length in range(1, len(chain) + 1)}
    provinces = [place.key for one in scheme("province") for place in parse_places(one.labels[0]).values]
    earlier: dict[str, list[str]] = defaultdict(list)
    for chain in chains:
        path = place_path(identify(chain).keys)
        earlier[path] += gone.intersection(map(place_path, _earlier_chains(chain, provinces)))
    sure = {old: {new} for old, new in _read_again(releases, gone).items() if new in live}
    sure |= {old: {new} for old, new in paths_as_read(named).items() if old in gone}
    moves = {old: paths for old, paths in _successors(gone, before, earlier).items() if len(paths) == 1} | sure
    for old, (new,) in moves.items():
        transaction.resources.redirect(old, new, overrule=old in sure)
    _carry_decisions(transaction, moves)


def _carry_decisions(transaction: Transaction, moves: Mapping[str, set[str]]) -> None:
    """Each is repeated under the release that it was made in, so that a rollback treats both alike."""
    for decision in transaction.decisions.standing() if moves else ():
        for subject, other in product(*(sorted(moves.get(path, [path])) for path in decision[:2])):
            if subject != other and transaction.decisions.last_release(subject, other) is None:
                moved = decision._replace(subject=subject, object=other)
                transaction.decide(moved, transaction.decisions.last_release(*decision[:2]))
