"""Pairs for a curator to look at: likely ones, those that were merged unasked, and those already decided."""

from tapian.chinese.titles.identity import core_title, is_common
from collections import defaultdict
from collections.abc import Iterator
from itertools import combinations
from typing import Literal, NamedTuple

from tapian.matching import stones
from tapian.matching.persons import years_apart
from tapian.model.description import Kind
from tapian.model.match_keys import AGENT, INSCRIPTION
from tapian.storage.decisions import VALUE, Decision
from tapian.storage.transaction import Transaction

_NEIGHBOURS_COMPARED = 20  # in a long run of one title, each stone is compared with those next to it in time
_PARTNERS_SUGGESTED = 3
_LIFETIME_YEARS = 80


class Pairing(NamedTuple):
    """Two minted paths, or one and an authority's URI, with the evidence."""

    subject: str
    object: str
    state: Literal["suggested", "merged", "same", "different"] = "suggested"
    agreeing: tuple[str, ...] = ()  # names of points, such as `title` or `dynasty`, or texts ready to be shown
    against: tuple[str, ...] = ()
    score: float | None = None
    decided_by: str = ""
    authority: str = ""
    licence: str = ""
    object_label: str = ""  # for an authority's record, which the site cannot describe
    object_details: str = ""


def pairings(transaction: Transaction) -> Iterator[Pairing]:
    decisions = [one for one in transaction.decisions.standing() if not one.object.startswith(VALUE)]
    decided = {frozenset(transaction.canonical(path) for path in decision[:2]) for decision in decisions}
    likely = [*_likely_stones(transaction), *_likely_persons(transaction)]
    yield from (pair for pair in likely if frozenset(transaction.canonical(path) for path in pair[:2]) not in decided)
    by_hand = {path for decision in decisions if decision.object.startswith("/") for path in decision[:2]}
    for path, leader in transaction.identities.merges():
        if not {path, leader} <= by_hand:
            yield Pairing(path, leader, "merged", *_evidence(transaction, path, leader))
    for decision in decisions:
        if decision.verdict and transaction.is_minted(decision.subject):
            evidence = _evidence(transaction, decision.subject, decision.object)
            yield Pairing(
                decision.subject,
                decision.object,
                decision.verdict,
                *evidence,
                decision.score,
                decision.decided_by,
                decision.authority,
                decision.licence,
            )


def objection(transaction: Transaction, decision: Decision) -> str | None:
    """Why a decision cannot be carried out, if it cannot."""
    subject, other = decision.subject, decision.object
    if decision.verdict is None:
        return None
    if other.startswith(VALUE):
        return None if transaction.is_minted(subject) else f"{subject} is not in the catalogue"
    if missing := [path for path in (subject, other) if path.startswith("/") and not transaction.is_minted(path)]:
        return f"{missing[0]} is not in the catalogue"
    if not other.startswith("/"):
        return None if subject.startswith((AGENT, "/place/")) else "only agents and places link to authorities"
    if subject == other:
        return "both sides name the same thing"
    if subject.startswith(INSCRIPTION) and other.startswith(INSCRIPTION):
        recut = "carving" in _evidence(transaction, subject, other)[1]
        return "a recut is never merged with its original" if recut and decision.verdict == "same" else None
    persons = all(map(transaction.prepared.name_key, (subject, other)))
    return None if persons else "only two inscriptions, or two people, can be merged"


def _evidence(transaction: Transaction, one: str, other: str) -> tuple[tuple[str, ...], tuple[str, ...]]:
    if not (one.startswith(INSCRIPTION) and transaction.is_minted(one) and transaction.is_minted(other)):
        names = [transaction.prepared.name_key(path) for path in (one, other)]
        return ("name",) if names[0] and names[0] == names[1] else (), ()
    first, second = (transaction.keys(path.removeprefix(INSCRIPTION)).stone for path in (one, other))
    return tuple(stones.agreements(first, second)), tuple(stones.differences(first, second))


def _likely_stones(transaction: Transaction) -> Iterator[Pairing]:
    sharing: dict[str, dict[str, str]] = defaultdict(dict)  # by a title or a day's work: a record of each inscription
    for record in transaction.prepared.ids():
        keys = transaction.keys(record)
        if keys.kind == Kind.RUBBING:
            stone, leader = keys.stone, transaction.canonical(INSCRIPTION + record)
            one_day = stone.days and stone.days[0] == stone.days[1]
            works = [f"{stone.days[0]} {name}" for name in stone.calligraphers] if one_day else []
            for key in [*map(core_title, keys.titles), *works]:
                sharing[key].setdefault(leader, record)

    found: dict[frozenset[str], Pairing] = {}
    for group in (group for group in sharing.values() if len(group) > 1):
        members = sorted(group, key=lambda leader: (transaction.keys(group[leader]).stone.years, leader))
        for place, leader in enumerate(members):
            later = members[place + 1 : place + 1 + _NEIGHBOURS_COMPARED]
            pairs = {other: pair for other in later if (pair := _stone_pair(transaction, group[leader], group[other]))}
            for other in sorted(pairs, key=lambda other: -len(pairs[other].agreeing))[:_PARTNERS_SUGGESTED]:
                found.setdefault(frozenset((leader, other)), pairs[other])
    yield from sorted(found.values(), key=lambda pair: (len(pair.against), -len(pair.agreeing), pair))


def _stone_pair(transaction: Transaction, one: str, other: str) -> Pairing | None:
    first, second = transaction.keys(one).stone, transaction.keys(other).stone
    agreeing, against = stones.agreements(first, second), stones.differences(first, second)
    if {"carving", "dynasty"} & {*against} or (
        is_common(first.title) and not {"day", "month", "wording"} & {*agreeing}
    ):
        return None
    # Catalogues do disagree on one point about a stone, when all else shows that it is one.
    if against and (len(against) > 1 or len(agreeing) < 3):
        return None
    shown = agreeing if "title" in agreeing else ["similar title" if _akin(transaction, one, other) else "", *agreeing]
    return Pairing(INSCRIPTION + one, INSCRIPTION + other, "suggested", tuple(filter(None, shown)), tuple(against))


def _akin(transaction: Transaction, one: str, other: str) -> bool:
    first, second = ({*map(core_title, transaction.keys(record).titles)} for record in (one, other))
    return not first.isdisjoint(second)


def _likely_persons(transaction: Transaction) -> Iterator[Pairing]:
    for name in transaction.prepared.shared_names():
        persons, offered = transaction.prepared.persons(name), set()
        for one, other in combinations(sorted(persons), 2):
            first, second = persons[one], persons[other]
            leaders = frozenset((transaction.canonical(one), transaction.canonical(other)))
            gap = years_apart(first, second)
            # A dynasty that is only the stone's may not be the person's: old writing was often cut anew.
            plausible = first.stated != second.stated or gap is None or gap <= _LIFETIME_YEARS
            distinguished = first.distinction and second.distinction
            if len(leaders) == 2 and leaders not in offered and plausible and not distinguished:
                offered.add(leaders)
                differing = first.dynasty and second.dynasty and first.dynasty != second.dynasty
                yield Pairing(one, other, "suggested", ("name",), ("dynasty",) if differing else ())

    linked: dict[str, dict[str, str]] = defaultdict(dict)
    for decision in transaction.decisions.standing():
        if decision.verdict == "same" and decision.subject.startswith(AGENT) and not decision.object.startswith("/"):
            linked[decision.object].setdefault(transaction.canonical(decision.subject), decision.subject)
    for uri, agents in linked.items():
        first_agent, *rest = agents.values()
        for agent in rest:
            if not objection(transaction, Decision(agent, first_agent, "same")):
                yield Pairing(agent, first_agent, "suggested", ("authority record", uri))
