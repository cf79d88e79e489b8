"""The pairs of people who may be one, but not so surely that they are merged."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import combinations

from tapian.chinese.dynasties import periods
from tapian.matching.pairing import Pairing
from tapian.matching.persons import BY_CURATOR, LIFETIME_YEARS, is_listed, years_apart
from tapian.model.match_keys import AGENT, Person
from tapian.storage.transaction import Transaction


def likely_persons(transaction: Transaction) -> Iterator[Pairing]:
    for name in transaction.mentions.shared_names():
        persons, offered = transaction.mentions.persons(name), set()
        for one, other in combinations(sorted(persons), 2):
            first, second = persons[one], persons[other]
            leaders = frozenset((transaction.canonical(one), transaction.canonical(other)))
            if len(leaders) == 2 and leaders not in offered and _may_be_one(first, second):
                offered.add(leaders)
                differing = first.dynasty and second.dynasty and first.dynasty != second.dynasty
                yield Pairing(one, other, "suggested", ("name",), ("dynasty",) if differing else ())

    linked: dict[str, dict[str, str]] = defaultdict(dict)
    for decision in transaction.decisions.standing():
        is_link = decision.verdict == "same" and not decision.object.startswith("/")
        if is_link and decision.subject.startswith(AGENT) and transaction.mentions.name_key(decision.subject):
            linked[decision.object].setdefault(transaction.canonical(decision.subject), decision.subject)
    for uri, agents in linked.items():
        first_agent, *rest = agents.values()
        yield from (Pairing(agent, first_agent, "suggested", ("authority record", uri)) for agent in rest)


def _may_be_one(one: Person, other: Person) -> bool:
    if (one.distinction and other.distinction) or (is_listed(one.known) and is_listed(other.known)):
        return False
    if one.apart.startswith(BY_CURATOR) != other.apart.startswith(BY_CURATOR):
        return False
    gap = years_apart(_dated(one), _dated(other))
    # A dynasty that is only the stone's may not be the person's: old writing was often cut anew.
    return one.stated != other.stated or gap is None or gap <= LIFETIME_YEARS


def _dated(person: Person) -> Person:
    """With the years of the dynasty, where no work has one."""
    if person.first_year is not None or not person.dynasty:
        return person
    return person._replace(first_year=periods()[person.dynasty].start, last_year=periods()[person.dynasty].end)
