"""Groups things that are the same, from evidence and from curators' decisions. The smallest name leads a group."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Mapping
from dataclasses import dataclass
from itertools import combinations
from typing import TypeVar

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
    leaving, apart = set(), defaultdict(list)
    for first, second in different:
        leaving.add(first)
        apart[first].append(second)
        apart[second].append(first)
    twins: dict[E, list[str]] = {}
    for member in sorted(evidence, key=lambda member: (member in leaving, member)):
        twins.setdefault(evidence[member], []).append(member)
    # From here on the first of a set of twins stands for their evidence.
    near, far = _compare({members[0]: known for known, members in twins.items()}, alike, clash)
    group_of = {
        member: _Group([member], {first}, set(far[first]), set(apart[member]))
        for first, *rest in twins.values()
        for member in (first, *rest)
    }

    def join(first: str, second: str, *, forced: bool) -> None:
        small, large = sorted((group_of[first], group_of[second]), key=lambda group: len(group.members))
        if small is large or not large.parted_from.isdisjoint(small.members):
            return
        if forced or small.evidence.isdisjoint(large.clashing):
            large.members += small.members
            large.evidence |= small.evidence
            large.clashing |= small.clashing
            large.parted_from |= small.parted_from
            group_of.update(dict.fromkeys(small.members, large))

    # What is like each of two that clash could be either, and joins neither.
    torn = {first for first, others in near.items() if any(not far[other].isdisjoint(others) for other in others)}
    likely = [(first, twin) for known, (first, *rest) in twins.items() if rest and alike(known, known) for twin in rest]
    likely += [(first, other) for first in near.keys() - torn for other in near[first] - torn if first < other]
    for first, second in sorted(same):
        join(first, second, forced=True)
    for first, second in sorted(likely, key=lambda pair: (not leaving.isdisjoint(pair), pair)):
        join(first, second, forced=False)
    leaders = {group: min(group.members) for group in set(group_of.values())}
    return {member: leaders[group] for member, group in group_of.items()}


@dataclass(eq=False)
class _Group:
    members: list[str]
    evidence: set[str]
    clashing: set[str]
    parted_from: set[str]


def _compare(
    evidence: Mapping[str, E], alike: Callable[[E, E], bool], clash: Callable[[E, E], bool]
) -> tuple[dict[str, set[str]], dict[str, set[str]]]:
    """For each member, those that it is like and those that it clashes with."""
    near: dict[str, set[str]] = {member: set() for member in evidence}
    far: dict[str, set[str]] = {member: set() for member in evidence}
    for (one, first), (other, second) in combinations(evidence.items(), 2):
        if found := far if clash(first, second) else near if alike(first, second) else None:
            found[one].add(other)
            found[other].add(one)
    return near, far
