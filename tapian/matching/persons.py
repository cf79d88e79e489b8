"""Whether two mentions are of one person."""

from tapian.model.match_keys import Person
from tapian.model.values import ConceptId
from tapian.register import PEOPLE
from tapian.storage.transaction import Transaction

LIFETIME_YEARS = 80
BY_CURATOR = "record "  # opens what sets apart the person of one record
_WORKING_LIFE_YEARS = 40


def years_apart(one: Person, other: Person) -> int | None:
    if one.first_year is None or one.last_year is None or other.first_year is None or other.last_year is None:
        return None
    return max(one.first_year - other.last_year, other.first_year - one.last_year, 0)


def are_namesakes(one: Person, other: Person) -> bool:
    """Whether something speaks for two people. 歐陽詢 wrote stones under the Sui and the Tang, and is one."""
    if one.apart != other.apart and (one.apart.startswith(BY_CURATOR) or other.apart.startswith(BY_CURATOR)):
        return True
    if is_listed(one.known) and is_listed(other.known):
        return one.known != other.known
    if one.known == other.known != "":
        return False
    if one.apart and other.apart and one.dynasty == other.dynasty:
        return one.apart != other.apart
    if one.distinction and other.distinction:
        return one.distinction != other.distinction
    if one.dynasty == other.dynasty or not (one.dynasty and other.dynasty):
        return False
    gap = years_apart(one, other)
    return bool(one.stated and other.stated) or gap is None or gap > _WORKING_LIFE_YEARS


def are_one(one: Person, other: Person) -> bool:
    if one.known != other.known and (is_listed(one.known) or is_listed(other.known)):
        # The register knows the name, and would have said so if the other's date fitted.
        unlisted = other if is_listed(one.known) else one
        if unlisted.dynasty or unlisted.distinction:
            return False
    return (one.name_key == other.name_key or one.known == other.known != "") and not are_namesakes(one, other)


def is_listed(known: str) -> bool:
    return known.startswith(f"{PEOPLE}/")


def known_as(transaction: Transaction, path: str, person: Person) -> str:
    """Who the register says that a person is, unless a curator has parted them from another who is that one."""
    if not person.known or person.apart.startswith(BY_CURATOR):
        return ""
    decided = transaction.decisions.about(path)
    others = (one.object for one in decided if one.subject == path and one.verdict == "different")
    return "" if person.known in map(transaction.mentions.known, others) else person.known


def entries_of(transaction: Transaction, published: str) -> list[ConceptId]:
    """The register's entries for a published person: one, unless a curator has merged two."""
    paths = transaction.identities.merged_with(published)
    people = ((path, transaction.mentions.person(path)) for path in paths)
    return sorted({known for path, one in people if one and is_listed(known := known_as(transaction, path, one))})
