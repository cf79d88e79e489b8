"""Whether two mentions of one name are of one person."""

from tapian.model.match_keys import Person

_WORKING_LIFE_YEARS = 40


def years_apart(one: Person, other: Person) -> int | None:
    if one.first_year is None or one.last_year is None or other.first_year is None or other.last_year is None:
        return None
    return max(one.first_year - other.last_year, other.first_year - one.last_year, 0)


def are_namesakes(one: Person, other: Person) -> bool:
    """Whether something speaks for two people. 歐陽詢 wrote stones under the Sui and the Tang, and is one."""
    if one.distinction and other.distinction:
        return one.distinction != other.distinction
    if one.dynasty == other.dynasty or not (one.dynasty and other.dynasty):
        return False
    gap = years_apart(one, other)
    return bool(one.stated and other.stated) or gap is None or gap > _WORKING_LIFE_YEARS


def are_one(one: Person, other: Person) -> bool:
    return one.name_key == other.name_key and not are_namesakes(one, other)
