"""Groups things that are the same, from evidence and from curators' decisions. The smallest name leads a group."""

from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping
from itertools import combinations, product
from typing import Generic, TypeVar

E = TypeVar("E", bound=Hashable)
Pair = tuple[str, str]


def merge(
    evidence: Mapping[str, E],
    alike: Callable[[E, E], bool],
    clash: Callable[[E, E], bool],
    same: Iterable[Pair] = (),
    different: Iterable[Pair] = (),
) -> dict[str, str]:
    """The leader of each member's group.

    Pairs that are the `same` are joined whatever their evidence. Members that are `alike` are joined unless that
    would bring together two that `clash`. Pairs that are `different` never share a group; the first of such a pair
    is the one that leaves.
    """
    apart = sorted(different)
    leaving = {first for first, _ in apart}
    group_of = {member: _Group(member, facts) for member, facts in evidence.items()}

    def join(first: str, second: str, *, forced: bool) -> None:
        small, large = sorted((group_of[first], group_of[second]), key=lambda group: len(group.members))
        if small is large or any({group_of[a], group_of[b]} == {small, large} for a, b in apart):
            return
        if forced or not any(clash(a, b) for a, b in product(small.evidence, large.evidence)):
            large.members += small.members
            large.evidence |= small.evidence
            group_of.update(dict.fromkeys(small.members, large))

    for first, second in sorted(same):
        join(first, second, forced=True)
    members = sorted(evidence, key=lambda member: (member in leaving, member))
    for first, second in sorted(
        _alike_pairs(members, evidence, alike, clash), key=lambda pair: bool(leaving & {*pair})
    ):
        join(first, second, forced=False)
    leaders = {group: min(group.members) for group in set(group_of.values())}
    return {member: leaders[group] for member, group in group_of.items()}


class _Group(Generic[E]):
    def __init__(self, member: str, evidence: E) -> None:
        self.members = [member]
        self.evidence = {evidence}


def _alike_pairs(
    members: list[str], evidence: Mapping[str, E], alike: Callable[[E, E], bool], clash: Callable[[E, E], bool]
) -> Iterator[Pair]:
    twins: dict[E, list[str]] = {}
    for member in members:
        twins.setdefault(evidence[member], []).append(member)
    neighbours: dict[E, list[E]] = {facts: [] for facts in twins}
    for one, other in combinations(twins, 2):
        if alike(one, other):
            neighbours[one].append(other)
            neighbours[other].append(one)
    # What is like each of two that clash could be either, and joins neither.
    torn = {facts for facts, near in neighbours.items() if any(clash(a, b) for a, b in combinations(near, 2))}
    for facts, (first, *rest) in twins.items():
        if rest and alike(facts, facts):
            yield from ((first, member) for member in rest)
        if facts not in torn:
            yield from ((first, twins[other][0]) for other in neighbours[facts] if other not in torn)
