"""Pairs for a curator to look at: likely ones, those that were merged unasked, and those already decided."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import combinations
from typing import Literal, NamedTuple

from tapian.catalogue import stones
from tapian.catalogue.database import column
from tapian.catalogue.decisions import Decision, standing_decisions
from tapian.catalogue.identities import AGENT, INSCRIPTION, canonical
from tapian.catalogue.ledger import Ledger
from tapian.catalogue.persons import persons_named, years_apart
from tapian.model.description import Kind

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


def pairings(ledger: Ledger) -> Iterator[Pairing]:
    db = ledger.db
    decisions = standing_decisions(db)
    decided = {frozenset(canonical(db, path) for path in decision[:2]) for decision in decisions}
    likely = [*_likely_stones(ledger), *_likely_persons(ledger)]
    yield from (pair for pair in likely if frozenset(canonical(db, path) for path in pair[:2]) not in decided)
    by_hand = {path for decision in decisions if decision.object.startswith("/") for path in decision[:2]}
    for path, leader in db.execute(
        "SELECT path, canonical FROM identity WHERE path NOT LIKE '/artifact/%' ORDER BY 2, 1"
    ):
        if not {path, leader} <= by_hand:
            yield Pairing(path, leader, "merged", *_evidence(ledger, path, leader))
    for decision in decisions:
        if decision.verdict and is_minted(ledger, decision.subject):
            evidence = _evidence(ledger, decision.subject, decision.object)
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


def is_minted(ledger: Ledger, path: str) -> bool:
    """Whether a published record mints this path, though it may be published under another."""
    if path.startswith(INSCRIPTION):
        record = path.removeprefix(INSCRIPTION)
        return ledger.is_published(record) and ledger.facts(record).kind == Kind.RUBBING
    return bool(column(ledger.db, "SELECT 1 FROM fragment WHERE path = ? LIMIT 1", canonical(ledger.db, path)))


def objection(ledger: Ledger, decision: Decision) -> str | None:
    """Why a decision cannot be carried out, if it cannot."""
    subject, other = decision.subject, decision.object
    if decision.verdict is None:
        return None
    if missing := [path for path in (subject, other) if path.startswith("/") and not is_minted(ledger, path)]:
        return f"{missing[0]} is not in the catalogue"
    if not other.startswith("/"):
        return None if subject.startswith((AGENT, "/place/")) else "only agents and places link to authorities"
    if subject == other:
        return "both sides name the same thing"
    if subject.startswith(INSCRIPTION) and other.startswith(INSCRIPTION):
        recut = "carving" in _evidence(ledger, subject, other)[1]
        return "a recut is never merged with its original" if recut and decision.verdict == "same" else None
    persons = all(column(ledger.db, "SELECT 1 FROM mention WHERE path = ? LIMIT 1", path) for path in (subject, other))
    return None if persons else "only two inscriptions, or two people, can be merged"


def _evidence(ledger: Ledger, one: str, other: str) -> tuple[tuple[str, ...], tuple[str, ...]]:
    if not (one.startswith(INSCRIPTION) and is_minted(ledger, one) and is_minted(ledger, other)):
        names = [
            column(ledger.db, "SELECT name_key FROM mention WHERE path = ? LIMIT 1", path) for path in (one, other)
        ]
        return ("name",) if names[0] and names[0] == names[1] else (), ()
    first, second = (ledger.facts(path.removeprefix(INSCRIPTION)).stone for path in (one, other))
    return tuple(stones.agreements(first, second)), tuple(stones.differences(first, second))


def _likely_stones(ledger: Ledger) -> Iterator[Pairing]:
    db = ledger.db
    sharing: dict[str, dict[str, str]] = defaultdict(dict)  # by a title or a day's work: a record of each inscription
    for record in column(db, "SELECT record FROM draft ORDER BY record"):
        facts = ledger.facts(record)
        if facts.kind == Kind.RUBBING:
            stone, leader = facts.stone, canonical(db, INSCRIPTION + record)
            one_day = stone.days and stone.days[0] == stone.days[1]
            works = [f"{stone.days[0]} {name}" for name in stone.calligraphers] if one_day else []
            for key in [*map(stones.core_title, facts.titles), *works]:
                sharing[key].setdefault(leader, record)

    found: dict[frozenset[str], Pairing] = {}
    for group in (group for group in sharing.values() if len(group) > 1):
        members = sorted(group, key=lambda leader: (ledger.facts(group[leader]).stone.years, leader))
        for place, leader in enumerate(members):
            later = members[place + 1 : place + 1 + _NEIGHBOURS_COMPARED]
            pairs = {other: pair for other in later if (pair := _stone_pair(ledger, group[leader], group[other]))}
            for other in sorted(pairs, key=lambda other: -len(pairs[other].agreeing))[:_PARTNERS_SUGGESTED]:
                found.setdefault(frozenset((leader, other)), pairs[other])
    yield from sorted(found.values(), key=lambda pair: (len(pair.against), -len(pair.agreeing), pair))


def _stone_pair(ledger: Ledger, one: str, other: str) -> Pairing | None:
    first, second = ledger.facts(one).stone, ledger.facts(other).stone
    agreeing, against = stones.agreements(first, second), stones.differences(first, second)
    if {"carving", "dynasty"} & {*against} or (
        stones.is_common(first.title) and not {"day", "month", "wording"} & {*agreeing}
    ):
        return None
    # Catalogues do disagree on one point about a stone, when all else shows that it is one.
    if against and (len(against) > 1 or len(agreeing) < 3):
        return None
    shown = agreeing if "title" in agreeing else ["similar title" if _akin(ledger, one, other) else "", *agreeing]
    return Pairing(INSCRIPTION + one, INSCRIPTION + other, "suggested", tuple(filter(None, shown)), tuple(against))


def _akin(ledger: Ledger, one: str, other: str) -> bool:
    first, second = ({*map(stones.core_title, ledger.facts(record).titles)} for record in (one, other))
    return not first.isdisjoint(second)


def _likely_persons(ledger: Ledger) -> Iterator[Pairing]:
    db = ledger.db
    for name in column(db, "SELECT name_key FROM mention GROUP BY name_key HAVING min(path) != max(path)"):
        persons, offered = persons_named(db, name), set()
        for one, other in combinations(sorted(persons), 2):
            first, second = persons[one], persons[other]
            leaders = frozenset((canonical(db, one), canonical(db, other)))
            gap = years_apart(first, second)
            # A dynasty that is only the stone's may not be the person's: old writing was often cut anew.
            plausible = first.stated != second.stated or gap is None or gap <= _LIFETIME_YEARS
            distinguished = first.distinction and second.distinction
            if len(leaders) == 2 and leaders not in offered and plausible and not distinguished:
                offered.add(leaders)
                differing = first.dynasty and second.dynasty and first.dynasty != second.dynasty
                yield Pairing(one, other, "suggested", ("name",), ("dynasty",) if differing else ())

    linked: dict[str, dict[str, str]] = defaultdict(dict)
    for decision in standing_decisions(db):
        if decision.verdict == "same" and decision.subject.startswith(AGENT) and not decision.object.startswith("/"):
            linked[decision.object].setdefault(canonical(db, decision.subject), decision.subject)
    for uri, agents in linked.items():
        first_agent, *rest = agents.values()
        for agent in rest:
            if not objection(ledger, Decision(agent, first_agent, "same")):
                yield Pairing(agent, first_agent, "suggested", ("authority record", uri))
